#include "coupler/hindcast/typical.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/turbine_site.hpp"
#include "coupler/hindcast/values.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

constexpr double offshore_cf0 = 0.002;

struct AirSums {
    Values cf0;
    Values turbulence;
    std::uint64_t directions = 0;
    bool has_twin = false;
    double fastest = 0;  ///< at the rotors, and at the standard density

    template <class Archive>
    void serialize(Archive& archive) {
        archive(cf0, turbulence, directions, has_twin, fastest);
    }
};

AirSums air_sums(const std::vector<Diagnosis>& diagnoses, const Farm& farm) {
    AirSums sums;

    for (const Diagnosis& one : diagnoses) {
        if (one.flag != Flag::SpinUp) sums.cf0.add_by_hours(one.cf0, one);
        sums.turbulence.add_by_hours(turbulence_intensity(one.control, farm.footprint.hub_height), one);
        sums.directions |= std::uint64_t{1}
                           << static_cast<unsigned>(wrap_degrees(value_or(one.control.direction, 0)) / 10);
        sums.has_twin = sums.has_twin || known(one.farm_run().zeta);
        sums.fastest = std::fmax(sums.fastest, density_corrected(rotor_wind(one), rotor_density(one)));
    }
    return sums;
}

}  // namespace

/// In a neutral surface layer σ_u is about 2.4 u*, and the stress falls linearly to
/// the top of the boundary layer. A quarter of the stress is kept at least, since the air above is not laminar.
double turbulence_intensity(const RunState& control, double hub_height) {
    if (known(control.conditions.turbulence)) return control.conditions.turbulence;
    const double height = control.conditions.boundary_layer_height;
    const double share = height > 0 ? std::max(1 - hub_height / height, 0.25) : 1;
    const double intensity = 2.4 * std::sqrt(share * control.tau_w / control.conditions.density) / control.speed;
    return known(intensity) ? std::clamp(intensity, 0.01, 0.5) : missing;
}

TypicalWeather typical_weather(Communicator& comm, const WeatherSource& source, const FarmSet& set) {
    const std::vector<Farm>& farms = set.farms;
    double fastest = 0;
    std::vector<AirSums> totals(farms.size());
    TypicalWeather typical;
    std::size_t number = 0;
    for_each_block(
        comm, source.blocks(),
        [&](std::size_t block) {
            const Block<Diagnosis> diagnoses = source.read(block);
            std::vector<AirSums> sums;
            for (std::size_t farm = 0; farm < farms.size(); ++farm)
                sums.push_back(air_sums(diagnoses[farm], farms[farm]));
            return sums;
        },
        [&](const std::vector<AirSums>& sums) {
            for (std::size_t farm = 0; farm < farms.size(); ++farm) {
                totals[farm].cf0.merge(sums[farm].cf0);
                totals[farm].turbulence.merge(sums[farm].turbulence);
                fastest = std::max(fastest, sums[farm].fastest);
                typical.directions |= sums[farm].directions;
            }
            if (std::any_of(sums.begin(), sums.end(), std::mem_fn(&AirSums::has_twin)))
                typical.twin_blocks.push_back(number);
            ++number;
        });
    return from_root(comm, [&] {
        const auto check_curves = [&](const Farm& farm) {
            for (const TurbineType& type : farm.local.types) require_curves_up_to(type, fastest);
        };
        std::ranges::for_each(farms, check_curves);
        std::ranges::for_each(set.neighbours, check_curves);
        for (AirSums& sums : totals) {
            typical.farms.push_back({value_or(sums.cf0.median(), offshore_cf0), sums.turbulence.median()});
        }
        return typical;
    });
}

}  // namespace twoscale
