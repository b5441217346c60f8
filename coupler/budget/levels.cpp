#include "coupler/budget/levels.hpp"

#include <algorithm>

#include "coupler/budget/means.hpp"
#include "coupler/budget/rotor_wind.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// One level's mean over a farm. The wind follows the grid.
struct MeanAir {
    double height;
    Vec2 wind;
    double density;
    double pressure;

    [[nodiscard]] double temperature() const { return pressure / (gas_constant * density); }
};

/// The levels up to the first that reaches `top`. Where the frame has no pressure, that is a standard one at the
/// surface less the weight of the air.
std::vector<MeanAir> mean_column(const Frame& frame, const Footprint& footprint, double top) {
    constexpr double scale_height = 8400;
    std::vector<MeanAir> column;
    MeanAir below{
        0, {}, missing, 101325 * std::exp(-value_or(surface_mean(frame.terrain, footprint), 0) / scale_height)};
    for (int k = 0; k < frame.levels() && below.height < top; ++k) {
        const auto mean = [&](const Field& field) {
            return farm_mean(footprint, [&](int cell) { return field(k, cell); });
        };
        MeanAir air{mean(frame.height), farm_mean(footprint, [&](int cell) { return frame.wind(k, cell); }),
                    mean(frame.density), missing};
        if (k == 0) below.density = air.density * std::exp(air.height / scale_height);
        const double between = (below.density + air.density + 4 * std::sqrt(below.density * air.density)) / 6;
        air.pressure = frame.pressure.empty() ? below.pressure - gravity * between * (air.height - below.height)
                                              : mean(frame.pressure);
        if (!(known(air.wind) && known(air.pressure) && air.density > 0 && air.height > below.height)) break;
        below = column.emplace_back(air);
    }
    return column;
}

/// Whether the temperature is the standard atmosphere's, which a reader puts in where the output has none.
bool is_standard(const std::vector<MeanAir>& column) {
    constexpr double lapse_rate = 0.0065;
    return std::all_of(column.begin(), column.end(), [&](const MeanAir& air) {
        const double rise = air.height - column[0].height;
        return std::abs(air.temperature() - column[0].temperature() + lapse_rate * rise) <= 2e-5 * rise;
    });
}

/// What stable air adds to ln z in the wind's profile, for z/L (Beljaars & Holtslag 1991).
double stable_term(double ratio) {
    return ratio + 2.0 / 3 * (ratio - 5 / 0.35) * std::exp(-0.35 * ratio);
}

}  // namespace

void add_levels(Conditions& air, const Frame& frame, const Footprint& footprint) {
    const double tip = footprint.hub_height + footprint.rotor_diameter / 2;
    const std::vector<MeanAir> column = mean_column(frame, footprint, std::max(footprint.profile_height, tip));
    if (column.empty()) return;
    const bool measured = !is_standard(column);
    air.levels.reserve(column.size());
    for (const MeanAir& level : column) {
        const Vec2 wind = rotated(level.wind, footprint.mean_rotation);
        const double theta = level.temperature() * std::pow(1e5 / level.pressure, gas_constant / heat_capacity);
        air.levels.push_back({static_cast<float>(level.height), static_cast<float>(wind.x), static_cast<float>(wind.y),
                              static_cast<float>(measured ? theta : missing)});
    }
    air.rotor_speed = rotor_equivalent_speed(air.levels, footprint.hub_height, footprint.rotor_diameter);
    air.hub_density =
        interpolate(collect(column, &MeanAir::height), collect(column, &MeanAir::density), footprint.hub_height);
    air.thinning = 1 / density_scale_height;
    if (footprint.profile_height == 0) air.levels.clear();
}

// In stable air the surface layer's wind follows Monin-Obukhov similarity. Otherwise it is
// logarithmic in height, with a linear part that fits the two lowest levels.
void extend_downward(Sample& sample) {
    constexpr double height = 10;
    constexpr double highest = 120;  // above which a level says little of the surface layer
    std::vector<Level>& levels = sample.conditions.levels;
    if (levels.size() < 2 || levels[0].height <= highest_first_level || levels[0].height > highest) return;
    const Level low = levels[0];
    const Level high = levels[1];
    const Conditions& air = sample.conditions;
    const double friction = std::sqrt(norm(sample.stress) / air.density);
    const Vec2 wind = low.wind();
    const Vec2 slope = friction / von_karman / norm(wind) * wind;
    const double reach = (height - low.height) / (high.height - low.height);
    Vec2 linear = reach * (high.wind() - wind - std::log(1.0 * high.height / low.height) * slope);
    // This is 1/L, with the Obukhov length L of air at 285 K.
    const double inverse_length =
        -von_karman * gravity * air.heat_flux / (285 * air.density * heat_capacity * cube(friction));
    if (inverse_length > 0) {
        const double gain = stable_term(height * inverse_length) - stable_term(low.height * inverse_length);
        linear += (gain - dot(linear, slope) / dot(slope, slope)) * slope;
    }
    Vec2 added = wind + std::log(height / low.height) * slope + linear;
    if (!known(added)) return;
    // Similarity overstates the shear where the level lies above a shallow boundary layer.
    added += std::max(0.4 - dot(added, wind) / dot(wind, wind), 0.0) * wind;
    levels.insert(levels.begin(), {height, static_cast<float>(added.x), static_cast<float>(added.y),
                                   static_cast<float>(low.theta + reach * (high.theta - low.theta))});
}

}  // namespace twoscale
