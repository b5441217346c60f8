#include "coupler/weather/mean_profile.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/parallel/blocks.hpp"
#include "coupler/theory/momentum.hpp"

namespace twoscale {
namespace {

std::vector<double> profile_in(const RunState& state, double top) {
    if (!state.conditions.profile.empty()) return state.conditions.profile;
    const auto heights = collect(state.conditions.levels, [](const Level& level) { return std::log(level.height); });
    const auto speeds = collect(state.conditions.levels,
                                [&](const Level& level) { return dot(level.wind(), downwind(state.direction)); });
    std::vector<double> profile;
    for (int n = 1; n * profile_step <= top; ++n)
        profile.push_back(interpolate(heights, speeds, std::log((n - 0.5) * profile_step)));
    return profile;
}

}  // namespace

std::vector<Farm> for_profiles(std::vector<Farm> farms) {
    for (Farm& farm : farms) farm.footprint.volume_height = 3.3 * farm.footprint.hub_height;
    return farms;
}

MeanProfiles mean_profiles(Communicator& comm, const WeatherSource& source, const std::vector<Farm>& farms) {
    MeanProfiles none;
    for (const Farm& farm : farms)
        none.emplace_back(static_cast<std::size_t>(farm.footprint.volume_height / profile_step));
    const auto sums_of = [&](std::size_t block) {
        const Block<Diagnosis> diagnoses = source.read(block);
        MeanProfiles sums = none;
        for (std::size_t farm = 0; farm < farms.size(); ++farm) {
            for (const Diagnosis& one : diagnoses[farm]) {
                if (one.flag == Flag::SpinUp || !known(one.control.speed)) continue;
                const std::vector<double> profile = profile_in(one.control, farms[farm].footprint.volume_height);
                if (known(profile.back()))
                    add_each(sums[farm], collect(profile, [&](double wind) { return one.hours * wind; }));
            }
        }
        return sums;
    };
    MeanProfiles totals = none;
    for_each_block(comm, source.blocks(), sums_of, [&](const MeanProfiles& sums) {
        for (std::size_t farm = 0; farm < farms.size(); ++farm) add_each(totals[farm], sums[farm]);
    });
    share(comm, totals);
    return totals;
}

double matching_layer(const Farm& farm, const std::vector<double>& profile) {
    std::vector<double> bounds(profile.size() + 1);
    for (std::size_t k = 0; k < bounds.size(); ++k) bounds[k] = profile_step * static_cast<double>(k);
    const double hub = farm.footprint.hub_height;
    return farm_layer_from_profile(bounds, profile, hub, 2 * (farm.local.top_tip() - hub));
}

}  // namespace twoscale
