#include "twoscale/coupler/budget/levels.hpp"

#include <algorithm>

#include "twoscale/coupler/budget/means.hpp"

namespace twoscale {
namespace {

double temperature_of(const MeanAir& air) {
    return air.pressure / (gas_constant * air.density);
}

/// For output with no pressure, whose density a reader has balanced against a standard one at the surface.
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

/// Where the output has no temperature, a reader puts in the standard atmosphere's, which says nothing of the day.
bool is_standard(const std::vector<MeanAir>& column) {
    constexpr double lapse_rate = 0.0065;
    return std::all_of(column.begin(), column.end(), [&](const MeanAir& air) {
        const double rise = air.height - column[0].height;
        return std::abs(temperature_of(air) - temperature_of(column[0]) + lapse_rate * rise) <= 2e-5 * rise;
    });
}

}  // namespace

std::vector<MeanAir> mean_column(const Frame& frame, const Footprint& footprint, double top) {
    struct Cell {
        int j;
        int i;
        double weight;
    };
    std::vector<Cell> cells;
    for (int cell = 0; cell < footprint.window.cells() && top > 0; ++cell) {
        if (footprint.share[cell] > 0)
            cells.push_back({cell / footprint.window.nx, cell % footprint.window.nx, footprint.weight(cell)});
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

}  // namespace twoscale
