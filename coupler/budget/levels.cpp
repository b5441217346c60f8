#include "coupler/budget/levels.hpp"

#include <algorithm>

#include "coupler/budget/means.hpp"
#include "coupler/budget/plausibility.hpp"

namespace twoscale {
namespace {

double temperature_of(const MeanAir& air) {
    return air.pressure / (gas_constant * air.density);
}

/// Fills in the pressures of a column that has none, from a standard pressure at the surface and the weight of the air.
void weigh_air(std::vector<MeanAir>& column, double terrain) {
    constexpr double scale_height = 8400;
    MeanAir below{0,
                  {},
                  column[0].density * std::exp(column[0].height / scale_height),
                  101325 * std::exp(-terrain / scale_height)};
    for (MeanAir& air : column) {
        const double mean = (below.density + air.density + 4 * std::sqrt(below.density * air.density)) / 6;
        air.pressure = below.pressure - gravity * mean * (air.height - below.height);
        below = air;
    }
}

/// Whether the temperature is the standard atmosphere's, which a reader puts in where the output has none.
bool is_standard(const std::vector<MeanAir>& column) {
    constexpr double lapse_rate = 0.0065;
    return std::all_of(column.begin(), column.end(), [&](const MeanAir& air) {
        const double rise = air.height - column[0].height;
        return std::abs(temperature_of(air) - temperature_of(column[0]) + lapse_rate * rise) <= 2e-5 * rise;
    });
}

/// What stable air adds to ln z in the wind's profile, for z/L (Beljaars & Holtslag 1991).
double stable_term(double ratio) {
    return ratio + 2.0 / 3 * (ratio - 5 / 0.35) * std::exp(-0.35 * ratio);
}

}  // namespace

std::vector<MeanAir> mean_column(const Frame& frame, const Footprint& footprint, double top) {
    struct Cell {
        int j;
        int i;
        double weight;
    };
    std::vector<Cell> cells;
    for (int cell = 0; cell < footprint.cells() && top > 0; ++cell) {
        if (footprint.share[cell] > 0)
            cells.push_back({cell / frame.density.nx, cell % frame.density.nx, footprint.weight(cell)});
    }
    std::vector<MeanAir> column;
    for (int k = 0; k < frame.levels() && (column.empty() ? 0 : column.back().height) < top; ++k) {
        MeanAir& air = column.emplace_back();
        for (const auto& [j, i, weight] : cells) {
            air.height += weight * frame.height(k, j, i);
            air.wind += weight * frame.wind(k, j, i);
            air.density += weight * frame.density(k, j, i);
            if (!frame.pressure.empty()) air.pressure += weight * frame.pressure(k, j, i);
        }
    }
    return column;
}

std::vector<Level> levels_of(std::vector<MeanAir> column, const Frame& frame, const Footprint& footprint) {
    std::size_t whole = 0;
    for (double below = 0; whole < column.size() && below < footprint.profile_height; below = column[whole++].height) {
        const MeanAir& air = column[whole];
        if (!(known(air.wind) && known(air.pressure) && air.density > 0 && air.height > below)) break;
    }
    column.resize(whole);
    if (column.empty()) return {};
    if (frame.pressure.empty()) weigh_air(column, value_or(surface_mean(frame.terrain, footprint), 0));
    const bool measured = !is_standard(column);
    std::vector<Level> levels;
    levels.reserve(column.size());
    for (const MeanAir& air : column) {
        const Vec2 wind = rotated(air.wind, footprint.mean_rotation);
        const double theta = temperature_of(air) * std::pow(1e5 / air.pressure, gas_constant / heat_capacity);
        levels.push_back({static_cast<float>(air.height), static_cast<float>(wind.x), static_cast<float>(wind.y),
                          static_cast<float>(measured ? theta : missing)});
    }
    return levels;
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
    const Vec2 wind{low.east, low.north};
    const Vec2 slope = friction / von_karman / norm(wind) * wind;
    const double reach = (height - low.height) / (high.height - low.height);
    Vec2 linear = reach * (Vec2{high.east, high.north} - wind - std::log(1.0 * high.height / low.height) * slope);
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
