#include "coupler/series/air.hpp"

#include <algorithm>

#include "coupler/budget/drag.hpp"
#include "coupler/budget/rotor_wind.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale::point {
namespace {

/// The temperature that the flow model takes where none is given, K.
constexpr double surface_theta = 288;
/// The range of 1/L that shear is trusted to show, and that within which the profile's laws are used, 1/m.
constexpr Bracket shown_stability{-1.0 / 100, 1.0 / 20};
constexpr Bracket usable_stability{-1.0 / 10, 1.0 / 10};
/// The wind goes on rising this far even above a shallow boundary layer, m.
constexpr double least_sheared_depth = 300;
constexpr double least_speed = 0.01;

/// ψ_m of z/L: Paulson 1970 in unstable air, and Beljaars & Holtslag 1991 in stable air.
double stability_term(double ratio) {
    if (ratio >= 0) return -(ratio + 2.0 / 3 * ((ratio - 5 / 0.35) * std::exp(-0.35 * ratio) + 5 / 0.35));
    const double x = std::sqrt(std::sqrt(1 - 16 * ratio));
    return std::log(square(1 + x) * (1 + x * x) / 8) - 2 * std::atan(x) + pi / 2;
}

/// κ·ΔU/u* from one height to another, by Monin-Obukhov similarity.
double scaled_gain(double from, double to, double inverse_length) {
    return std::log(to / from) - stability_term(to * inverse_length) + stability_term(from * inverse_length);
}

/// 0.15·u*/f, but no less than the mixed layer that air usually brings with it. Stable air is held to Zilitinkevich's
/// 0.4·√(u*·L/f).
double depth_from_stress(double friction, double inverse_length, double coriolis) {
    const double rotation = std::max(std::abs(coriolis), 2e-5);
    const double neutral = std::clamp(0.15 * friction / rotation, 500.0, 1500.0);
    const double stable = rotation * std::max(inverse_length, 0.0) / (square(0.4) * std::max(friction, 0.01));
    return std::max(1 / std::sqrt(1 / square(neutral) + stable), 50.0);
}

/// The level whose shear from the lowest shows the stability: as high as the surface layer allows. 0 if there is none.
std::size_t shear_level(const std::vector<Vec2>& speeds) {
    std::size_t found = 0;
    for (std::size_t n = 1; n < speeds.size(); ++n) {
        if (speeds[n].x >= least_height_ratio * speeds[0].x && (found == 0 || speeds[n].x <= 110)) found = n;
    }
    return found;
}

/// The first level above a height, which must lie between the lowest and the highest.
const Vec2* level_above(const std::vector<Vec2>& levels, double height) {
    return &*std::find_if(levels.begin(), levels.end(), [&](Vec2 level) { return level.x > height; });
}

}  // namespace

Air::Air(Known given, double coriolis) : known_(std::move(given)) {
    for (Vec2& level : known_.speeds) level = {level.x - known_.displacement, std::max(level.y, least_speed)};
    if (!(known_.friction_velocity > 0)) known_.friction_velocity = missing;
    inverse_length_ = std::clamp(find_stability(), usable_stability.low, usable_stability.high);
    friction_ = friction_at(inverse_length_);
    // A given u* sets the stress. Where the roughness is known too, the profile keeps to that and to the measured wind.
    profile_friction_ = known(known_.roughness) ? friction_from_wind(inverse_length_) : friction_;
    depth_ = value_or(known_.boundary_layer_height, depth_from_stress(friction_, inverse_length_, coriolis));
}

double Air::friction_at(double inverse_length) const {
    return known(known_.friction_velocity) ? known_.friction_velocity : friction_from_wind(inverse_length);
}

double Air::friction_from_wind(double inverse_length) const {
    const Vec2 lowest = known_.speeds.front();
    const double term = stability_term(lowest.x * inverse_length);
    // The law is ln((z − d)/z0) above a displacement height, and otherwise ln(1 + z/z0), which is calm at the ground.
    const double shift = known_.displacement > 0 ? 0 : 1;
    const auto over = [&](double z0) {
        return von_karman * lowest.y / std::max(std::log(shift + lowest.x / z0) - term, 1.0);
    };
    if (known(known_.roughness)) return over(known_.roughness);
    double friction = over(2e-4);
    for (int pass = 0; pass < 5; ++pass) friction = over(sea_roughness(friction));
    return friction;
}

double Air::find_stability() const {
    if (known(known_.inverse_obukhov_length)) return known_.inverse_obukhov_length;
    if (known(known_.heat_flux)) {
        const double buoyancy = gravity / surface_theta * known_.heat_flux / (known_.density * heat_capacity);
        double inverse_length = 0;
        for (int pass = 0; pass < 8; ++pass) {
            inverse_length = std::clamp(-von_karman * buoyancy / cube(friction_at(inverse_length)),
                                        usable_stability.low, shown_stability.high);
        }
        return inverse_length;
    }
    const Vec2 lower = known_.speeds.front();
    const Vec2 upper = known_.speeds[shear_level(known_.speeds)];
    if (upper.x == lower.x) return 0;
    const auto excess = [&](double inverse_length) {
        return friction_at(inverse_length) / von_karman * scaled_gain(lower.x, upper.x, inverse_length) -
               (upper.y - lower.y);
    };
    const bool stable = excess(0) < 0;
    const double end = stable ? shown_stability.high : shown_stability.low;
    if ((excess(end) < 0) == stable) return end;
    return narrow_root(excess, {std::min(end, 0.0), std::max(end, 0.0)}).middle();
}

double Air::speed_at(double height) const {
    const std::vector<Vec2>& speeds = known_.profile.empty() ? known_.speeds : known_.profile;
    const Vec2 top = speeds.back();
    const double z = std::min(height, std::max({depth_, least_sheared_depth, top.x}));
    if (speeds.size() == 1 && known(known_.shear)) return top.y * std::pow(z / top.x, known_.shear);
    if (const Vec2 lowest = speeds.front(); z <= lowest.x)
        return std::max(lowest.y - profile_friction_ / von_karman * scaled_gain(z, lowest.x, inverse_length_),
                        0.1 * lowest.y);
    if (z < top.x) {
        const Vec2* above = level_above(speeds, z);
        const Vec2 below = *(above - 1);
        return below.y * std::pow(above->y / below.y, std::log(z / below.x) / std::log(above->x / below.x));
    }
    // Levels close together give a slope that is mostly noise.
    Vec2 below = speeds.front();
    for (const Vec2 level : speeds) below = least_height_ratio * level.x <= top.x ? level : below;
    if (1.2 * below.x <= top.x)
        return top.y +
               std::clamp((top.y - below.y) / std::log(top.x / below.x), 0.0, 0.4 * top.y) * std::log(z / top.x);
    const double within = std::clamp(depth_, top.x, z);
    return top.y +
           profile_friction_ / von_karman * (scaled_gain(top.x, within, inverse_length_) + std::log(z / within));
}

double Air::direction_at(double height) const {
    const std::vector<Vec2>& directions = known_.directions;
    if (height <= directions.front().x) return directions.front().y;
    if (height >= directions.back().x) return directions.back().y;
    const Vec2* above = level_above(directions, height);
    const Vec2 below = *(above - 1);
    return below.y +
           std::remainder(above->y - below.y, 360) * std::log(height / below.x) / std::log(above->x / below.x);
}

Vec2 Air::wind_at(double height) const {
    return speed_at(std::max(height - known_.displacement, 0.01)) * downwind(direction_at(height));
}

RunState Air::state_over(const Footprint& footprint) const {
    RunState state;
    state.direction = wrap_degrees(direction_at(footprint.hub_height));
    const Vec2 along = downwind(state.direction);
    // The steps are even in the root of the height, so that they follow the log law's bend.
    constexpr int steps = 24;
    state.speed = 0;
    for (int n = 0; n < steps; ++n) {
        const double root = (n + 0.5) / steps;
        state.speed += 2 * root / steps * dot(wind_at(square(root) * footprint.layer_height), along);
    }
    Conditions& air = state.conditions;
    const double sheared = std::max({depth_, least_sheared_depth, known_.speeds.back().x, footprint.layer_height});
    // The profile bends where it was given, and rotors of other sizes take their wind from these levels.
    std::vector<double> heights{10, 25, 50, 80, 120, 170, 230, 300, 400, 550, 750, 1100, 1500, 1950};
    for (const Vec2 given : known_.profile.empty() ? known_.speeds : known_.profile) {
        const double height = given.x + known_.displacement;
        const auto above = std::lower_bound(heights.begin(), heights.end(), height - 1);
        if (above != heights.begin() && above != heights.end() && *above > height + 1) heights.insert(above, height);
    }
    air.levels.reserve(heights.size());
    for (const double height : heights) {
        const Vec2 wind = wind_at(height);
        air.levels.push_back({static_cast<float>(height), static_cast<float>(wind.x), static_cast<float>(wind.y),
                              static_cast<float>(missing)});
        if (height >= sheared) break;
    }
    state.tau_w = known_.density * square(friction_) * std::max(dot(downwind(direction_at(10)), along), 0.5);
    state.thrust = 0;
    air.density = known_.density;
    air.z0 = known_.roughness;
    air.boundary_layer_height = depth_;
    air.heat_flux =
        -inverse_length_ * cube(friction_) * surface_theta / (von_karman * gravity) * air.density * heat_capacity;
    air.rotor_speed = rotor_equivalent_speed([&](double height) { return wind_at(height); }, footprint.hub_height,
                                             footprint.rotor_diameter);
    return state;
}

/// The sizes are from series that were cut from WRF runs, against those runs in full: docs/series.md has the figures.
double Air::assumed_error(const Footprint& footprint, bool all_seasons) const {
    const bool stability_given = known(known_.inverse_obukhov_length) || known(known_.heat_flux);
    // At sea, the errors of a year's stable and unstable spells nearly cancel. On land those of stable nights dominate.
    const double neutral = all_seasons && value_or(known_.roughness, 0) <= roughest_sea ? 0.15 : 0.38;
    const double stability = stability_given ? 0 : shear_level(known_.speeds) > 0 ? 0.12 : neutral;
    const double stress = known(known_.friction_velocity) ? 0 : 0.05;
    const double depth = known(known_.boundary_layer_height) ? 0 : 0.18;
    const double profile = 0.08 * std::log(std::max(footprint.layer_height / known_.speeds.back().x, 1.0));
    return std::sqrt(square(stability) + square(stress) + square(depth) + square(profile));
}

}  // namespace twoscale::point
