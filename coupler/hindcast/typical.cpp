#include "coupler/hindcast/typical.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/turbine_site.hpp"
#include "coupler/hindcast/values.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {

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
    std::vector<Values> cf0(farms.size());
    std::vector<Values> turbulence(farms.size());
    double fastest = 0;  // at the rotors, and at the standard density
    TypicalWeather typical;
    std::size_t number = 0;
    for_each_block(
        comm, source.blocks(), [&](std::size_t block) { return source.read(block); },
        [&](const Block<Diagnosis>& diagnoses) {
            bool has_twin = false;
            for (std::size_t farm = 0; farm < farms.size(); ++farm) {
                for (const Diagnosis& one : diagnoses[farm]) {
                    if (one.flag != Flag::SpinUp) cf0[farm].add_by_hours(one.cf0, one);
                    turbulence[farm].add_by_hours(turbulence_intensity(one.control, farms[farm].footprint.hub_height),
                                                  one);
                    has_twin = has_twin || known(one.farm_run().zeta);
                    fastest = std::fmax(fastest, density_corrected(rotor_wind(one), rotor_density(one)));
                }
            }
            if (has_twin) typical.twin_blocks.push_back(number);
            ++number;
        });
    return from_root(comm, [&] {
        const auto check_curves = [&](const Farm& farm) {
            for (const TurbineType& type : farm.local.types) require_curves_up_to(type, fastest);
        };
        std::ranges::for_each(farms, check_curves);
        std::ranges::for_each(set.neighbours, check_curves);
        constexpr double offshore_cf0 = 0.002;
        for (std::size_t farm = 0; farm < farms.size(); ++farm)
            typical.farms.push_back({value_or(cf0[farm].median(), offshore_cf0), turbulence[farm].median()});
        return typical;
    });
}

}  // namespace twoscale
