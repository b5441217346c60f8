#include "coupler/weather/mean_profile.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/parallel/blocks.hpp"
#include "coupler/theory/momentum.hpp"

namespace twoscale {
namespace {

void add_profile(const RunState& state, double hours, std::vector<double>& profile) {
    const auto heights = collect(state.conditions.levels, [](const Level& level) { return std::log(level.height); });
    const auto speeds = collect(state.conditions.levels, [&](const Level& level) {
        return dot({level.east, level.north}, downwind(state.direction));
    });
    for (std::size_t k = 0; k < profile.size(); ++k)
        profile[k] += hours * interpolate(heights, speeds, std::log((static_cast<double>(k) + 0.5) * profile_step));
}

MeanProfiles sum_profiles(Communicator& comm, std::size_t blocks, std::size_t farms,
                          const std::function<MeanProfiles(std::size_t)>& sums_of) {
    MeanProfiles totals(farms);
    for_each_block(comm, blocks, sums_of, [&](const MeanProfiles& sums) {
        for (std::size_t farm = 0; farm < farms; ++farm) add_each(totals[farm], sums[farm]);
    });
    share(comm, totals);
    return totals;
}

}  // namespace

std::vector<Farm> for_profiles(std::vector<Farm> farms) {
    for (Farm& farm : farms) farm.footprint.volume_height = 3.3 * farm.footprint.hub_height;
    return farms;
}

MeanProfiles mean_profiles(Communicator& comm, const RunSamples& run, Time spin_up) {
    return sum_profiles(comm, (run.times.size() + block_length - 1) / block_length, run.farms, [&](std::size_t block) {
        const OutputTime* first = &run.times[block * block_length];
        const Block<Sample> samples =
            run.load({first, first + std::min(block_length, run.times.size() - block * block_length)});
        MeanProfiles sums(run.farms);
        for (std::size_t farm = 0; farm < sums.size(); ++farm) {
            for (const Sample& sample : samples[farm]) {
                if (sample.time - sample.start >= spin_up && known(sample.profile.back()))
                    add_each(sums[farm], sample.profile);
            }
        }
        return sums;
    });
}

MeanProfiles mean_profiles(Communicator& comm, const WeatherSource& source, const std::vector<Farm>& farms) {
    return sum_profiles(comm, source.blocks(), farms.size(), [&](std::size_t block) {
        const Block<Diagnosis> diagnoses = source.read(block);
        MeanProfiles sums(farms.size());
        for (std::size_t farm = 0; farm < sums.size(); ++farm) {
            sums[farm].resize(static_cast<std::size_t>(farms[farm].footprint.volume_height / profile_step));
            for (const Diagnosis& one : diagnoses[farm]) {
                if (one.flag != Flag::SpinUp && known(one.control.speed))
                    add_profile(one.control, one.hours, sums[farm]);
            }
        }
        return sums;
    });
}

double matching_layer(const Farm& farm, const std::vector<double>& profile) {
    // With no time after spin-up, it is a profile of no wind.
    std::vector<double> winds = profile;
    if (winds.empty()) winds.resize(static_cast<std::size_t>(farm.footprint.volume_height / profile_step));
    std::vector<double> bounds(winds.size() + 1);
    for (std::size_t k = 0; k < bounds.size(); ++k) bounds[k] = profile_step * static_cast<double>(k);
    const double hub = farm.footprint.hub_height;
    return farm_layer_from_profile(bounds, winds, hub, 2 * (farm.local.top_tip() - hub));
}

}  // namespace twoscale
