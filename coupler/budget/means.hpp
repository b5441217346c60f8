#pragma once

#include "coupler/budget/frame.hpp"
#include "coupler/farm/farm.hpp"

// Means over a farm's true area. Vectors follow the grid.

namespace twoscale {

/// The mean of `value(cell)` over the farm.
template <class Value>
[[nodiscard]] auto farm_mean(const Footprint& footprint, Value value) {
    decltype(value(0)) sum{};
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (footprint.share[cell] > 0) sum += footprint.weight(cell) * value(cell);
    }
    return sum;
}

/// The wind at a height above the surface in one cell, linear between levels.
[[nodiscard]] Vec2 wind_at(const Frame& frame, int cell, double height);

/// The mean of that over the farm.
[[nodiscard]] Vec2 mean_wind_at(const Frame& frame, const Footprint& footprint, double height);

struct LayerMean {
    Vec2 wind;
    double density = 0;
};

/// The mean from the surface to `top` in one cell; layers count by their thickness.
[[nodiscard]] LayerMean layer_mean(const Frame& frame, int cell, double top);

/// The mean of that over the farm.
[[nodiscard]] LayerMean layer_mean(const Frame& frame, const Footprint& footprint, double top);

/// Means over a rotor's disc in one cell, in which each layer counts by its share of the disc.
struct DiscMean {
    Vec2 drag;           ///< of ρ·|U|·U, Pa
    Vec2 load;           ///< of |U|·U
    double squared = 0;  ///< of |U|²
    double cubed = 0;    ///< of |U|³
};
[[nodiscard]] DiscMean disc_mean(const Frame& frame, int cell, double hub_height, double diameter);

/// The mean of a field's lowest level; missing if the field is empty.
[[nodiscard]] double surface_mean(const Field& field, const Footprint& footprint);

struct SurfaceDrag {
    Vec2 stress = missing_vector;  ///< per farm area, Pa
    /// The drag that roughness adds beside the farm and that is not counted in it, over the drag that is.
    double stray = 0;
};

/// The surface's drag on a farm. Cells count by their share of it. If `rough`, the farm is roughness, and what it adds
/// to a cut cell counts whole, as far as it is no more than that cell's share of the farm would add.
[[nodiscard]] SurfaceDrag surface_drag(const Frame& frame, const Footprint& footprint, bool rough);

/// The roughness of a cell wholly inside the farm, from each cell's neutral drag coefficient.
[[nodiscard]] double farm_roughness(const std::vector<double>& drag, const Footprint& footprint, double height);

/// Each cell's neutral drag coefficient from its roughness, or empty if the frame has none.
[[nodiscard]] std::vector<double> drag_from_roughness(const Frame& frame);

/// Each cell's drag coefficient from its stress and lowest wind, or empty if the frame has no stress.
[[nodiscard]] std::vector<double> drag_from_stress(const Frame& frame);

}  // namespace twoscale
