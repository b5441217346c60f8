#include "coupler/internal/rotor_curves.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {

TurbineType with_rotor(TurbineType type, const Rotor& rotor, double tip_speed_ratio, double pitch) {
    const RotorLoads design = rotor_loads(rotor, tip_speed_ratio, pitch);
    if (!(design.cp_star > 0)) {
        throw InputError("rotor-gives-no-power",
                         fmt::format("the rotor gives no power at a tip-speed ratio of {:g} and a pitch of {:g}°",
                                     tip_speed_ratio, pitch),
                         "Check the blade table and the polar.");
    }
    const double rated = type.rated_power();
    const double flux = 0.5 * standard_density * type.area();
    const double rated_speed = std::cbrt(rated / (flux * design.cp_star));

    // The range in which the turbine's own curves make power.
    std::vector<double> running;
    for (std::size_t i = 0; i < type.speed.size(); ++i) {
        if (type.power[i] > 0) running.push_back(type.speed[i]);
    }
    type.speed = {running.back()};
    for (int step = 0; running.front() + 0.125 * step < running.back(); ++step)
        type.speed.push_back(running.front() + 0.125 * step);
    if (rated_speed > running.front() && rated_speed < running.back()) type.speed.push_back(rated_speed);
    std::sort(type.speed.begin(), type.speed.end());
    type.speed.erase(std::unique(type.speed.begin(), type.speed.end()), type.speed.end());
    type.power.clear();
    type.ct.clear();

    for (const double wind : type.speed) {
        RotorLoads loads = design;
        if (wind > rated_speed) {
            const double ratio = tip_speed_ratio * rated_speed / wind;
            const auto surplus = [&](double angle) {
                return rotor_loads(rotor, ratio, angle).cp_star * flux * cube(wind) - rated;
            };
            // Come from the feathered side, since a stalled blade also sheds power.
            double angle = 80;
            while (angle > pitch && surplus(angle) < 0) angle -= 2;
            loads = rotor_loads(
                rotor, ratio,
                surplus(angle) > 0 && angle < 80 ? narrow_root(surplus, {angle, angle + 2}).middle() : pitch);
        }
        type.power.push_back(std::clamp(loads.cp_star * flux * cube(wind), 0.0, rated));
        type.ct.push_back(std::max(loads.ct_star, 0.0));
    }
    return type;
}

}  // namespace twoscale
