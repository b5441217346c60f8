#include "coupler/flow/profile.hpp"

#include <algorithm>

#include "coupler/core/numerics.hpp"

namespace twoscale::flow {
namespace {

/// In stable air the farm's own turbulence adds this share of H_F to the Obukhov length. Fitted on WRF twins.
constexpr double stirred_length = 0.3;

/// Schemes define the boundary layer's height in their own ways, and YSU may put it at the second level of a neutral
/// layer 500 m deep. So it is at least this share of the height that the profile itself shows.
constexpr double least_believed = 0.8;

/// Up to this height, m, the gradient of θ follows the fluxes at the surface.
constexpr double surface_layer = 120;
/// What evaporation adds to the scale of virtual θ where the air has 6 g/kg less water than the sea's surface, K.
constexpr double most_moistening = 0.04;

// The air that stands in where a profile has none.
constexpr double standard_theta = 288;       ///< K
constexpr double standard_lapse = 0.0033;    ///< of θ in the standard atmosphere, K/m
constexpr double standard_inversion = 2;     ///< K
constexpr double inversion_thickness = 100;  ///< m
/// A profile that reaches this high holds nearly all that matters, m.
constexpr double enough_height = 2000;
/// Waves still leave through a top that is not stratified, as N in 1/s.
constexpr double least_buoyancy = 1e-3;

/// Appends `count` layers up to `top` that thicken by one ratio, starting from `first` if that is thinner than even
/// ones.
void add_layers(std::vector<double>& faces, double top, double first, int count) {
    const double bottom = faces.back();
    const double span = (top - bottom) / first;
    const auto total = [&](double ratio) {
        double sum = 0;
        for (int n = 0; n < count; ++n) sum = sum * ratio + 1;
        return sum;
    };
    const double ratio = span <= count ? 1
                                       : narrow_root([&](double r) { return std::log(total(r) / span); },
                                                     {1, std::pow(span, 1.0 / (count - 1))})
                                             .middle();
    double depth = (top - bottom) / total(ratio);
    for (int n = 1; n < count; ++n, depth *= ratio) faces.push_back(faces.back() + depth);
    faces.push_back(top);
}

/// Linear in the logarithm of height. Beyond the profile's ends it follows the log law within the boundary layer.
Vec2 wind_at(const Profile& profile, double z, double depth) {
    const std::vector<double>& height = profile.height;
    const auto by_log_law = [&](Vec2 wind, double ratio) {
        const double gain = profile.friction_velocity / von_karman * std::log(ratio) / norm(wind);
        return std::max(1 + value_or(gain, 0), 0.25) * wind;
    };
    if (z <= height.front()) return by_log_law(profile.wind.front(), z / height.front());
    if (z >= height.back()) return by_log_law(profile.wind.back(), std::max(std::min(z, depth) / height.back(), 1.0));
    const std::size_t above = std::upper_bound(height.begin(), height.end(), z) - height.begin();
    const double part = std::log(z / height[above - 1]) / std::log(height[above] / height[above - 1]);
    return profile.wind[above - 1] + part * (profile.wind[above] - profile.wind[above - 1]);
}

double theta_at(const Profile& profile, double z, double depth) {
    const std::span<const double> height(profile.height.data(), profile.theta.size());
    const double top = height.empty() ? 0 : height.back();
    if (!height.empty() && z <= top) return interpolate(height, profile.theta, z);
    const double last = height.empty() ? standard_theta : profile.theta.back();
    const double base = std::max(top, depth);
    // A profile that stops just above the boundary layer has seen part of the inversion already.
    const double seen = top > depth ? std::max(last - interpolate(height, profile.theta, depth), 0.0) : 0;
    const double jump = top < depth + inversion_thickness ? std::max(standard_inversion - seen, 0.0) : 0;
    return last + jump * std::clamp((z - base) / inversion_thickness, 0.0, 1.0) +
           standard_lapse * std::max(z - base, 0.0);
}

/// K = κ·w_s·z·(1 − z/h)² over the farm, where the friction velocity is √M times the surface's own.
std::vector<double> viscosity_of(const Profile& profile, std::span<const double> faces, double depth,
                                 double layer_height, double stirring) {
    const double friction = profile.friction_velocity * std::sqrt(stirring);
    const double undisturbed = inverse_obukhov_length(profile);
    // In unstable air the heat flux stays as it was, so L grows with the cube of the friction velocity.
    const double stability = undisturbed < 0 ? undisturbed / (stirring * std::sqrt(stirring))
                                             : undisturbed / (1 + stirred_length * layer_height * undisturbed);
    std::vector<double> viscosity;
    viscosity.reserve(faces.size());
    for (const double z : faces) {
        const double scale = stability < 0
                                 ? friction * std::sqrt(std::sqrt(1 - 16 * stability * std::min(z, 0.1 * depth)))
                                 : friction / (1 + 5 * z * stability);
        viscosity.push_back(von_karman * scale * z * square(std::max(1 - z / depth, 0.0)));
    }
    return viscosity;
}

/// The height at which the bulk Richardson number reaches a quarter; missing if it never does.
double richardson_depth(const Profile& profile) {
    constexpr double critical = 0.25;
    double below = 0;
    for (std::size_t n = 1; n < profile.theta.size(); ++n) {
        const double richardson = gravity * (profile.theta[n] / profile.theta[0] - 1) * profile.height[n] /
                                  std::max(dot(profile.wind[n], profile.wind[n]), 1.0);
        if (richardson >= critical)
            return std::lerp(profile.height[n - 1], profile.height[n], (critical - below) / (richardson - below));
        below = richardson;
    }
    return missing;
}

}  // namespace

double inverse_obukhov_length(const Profile& profile) {
    const double scale = von_karman * gravity / (profile.theta.empty() ? standard_theta : profile.theta.front()) /
                         square(profile.friction_velocity);
    const double by_flux = -scale * profile.heat_flux / profile.friction_velocity;
    if (profile.height.size() < 2) return value_or(by_flux, 0);
    std::size_t upper = 1;
    while (upper + 1 < profile.height.size() && profile.height[upper] < 2 * profile.height[0]) ++upper;
    const double logarithm = std::log(profile.height[upper] / profile.height[0]);
    const double linear = 5 * (profile.height[upper] - profile.height[0]);
    if (upper >= profile.theta.size()) {
        const double gain = norm(profile.wind[upper]) - norm(profile.wind[0]);
        return value_or(by_flux, std::max(von_karman * gain / profile.friction_velocity - logarithm, 0.0) / linear);
    }
    const double rise = scale * von_karman * (profile.theta[upper] - profile.theta[0]);
    const double by_theta = 2 * rise / (logarithm + std::sqrt(square(logarithm) + 4 * linear * std::max(rise, 0.0)));
    if (!known(by_flux)) return by_theta;
    // The flux is of sensible heat alone. Evaporation adds buoyancy, which the virtual θ of low levels shows.
    return profile.height[upper] < surface_layer ? std::clamp(by_theta, by_flux - scale * most_moistening, by_flux)
                                                 : by_flux;
}

Assumed assumed_of(const Profile& profile) {
    return {profile.theta.empty(), profile.height.empty() || profile.height.back() < enough_height,
            !(profile.boundary_layer_height > 0), !known(profile.heat_flux)};
}

double boundary_layer_depth(const Profile& profile) {
    const double depth = richardson_depth(profile);
    return profile.boundary_layer_height > 0 ? std::fmax(profile.boundary_layer_height, least_believed * depth) : depth;
}

std::optional<Column> column_of(const Profile& profile, double layer_height, double stirring,
                                const Resolution& resolution) {
    const double depth = boundary_layer_depth(profile);
    if (profile.wind.empty() || !(profile.friction_velocity > 0) || !known(depth + stirring)) return std::nullopt;
    // The turbines mix their own layer even where the boundary layer is shallower.
    const double mixed = std::max(depth, layer_height);
    Column column;
    column.faces = {0};
    add_layers(column.faces, mixed, layer_height / 16, resolution.mixed_layers);
    add_layers(column.faces, std::max(model_top, mixed + 1000), mixed / resolution.upper_layers,
               resolution.upper_layers);
    double theta = theta_at(profile, 0, depth);
    for (std::size_t n = 1; n < column.faces.size(); ++n) {
        const double above = theta_at(profile, column.faces[n], depth);
        column.wind.push_back(wind_at(profile, (column.faces[n - 1] + column.faces[n]) / 2, depth));
        // Unstable air overturns, which the mixing stands for. In a steady model it would grow without end.
        column.stratification.push_back(
            std::max(gravity * (1 - theta / above) / (column.faces[n] - column.faces[n - 1]), 0.0));
        theta = above;
    }
    if (!(norm(column.wind[0]) > 0 && norm(column.mean_wind(layer_height)) > 0)) return std::nullopt;
    column.viscosity = viscosity_of(profile, std::span(column.faces).subspan(1, column.wind.size() - 1), mixed,
                                    layer_height, std::max(stirring, 1.0));
    column.drag.resize(column.wind.size());
    column.drag[0] = 1;
    column.heading = column.wind[0] / norm(column.wind[0]);
    column.stress = square(profile.friction_velocity);
    column.hydrostatic_depth = mixed;
    column.coriolis = profile.coriolis;
    column.buoyancy_above = std::max(std::sqrt(column.stratification.back()), least_buoyancy);
    return column;
}

}  // namespace twoscale::flow
