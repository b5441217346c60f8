#pragma once

#include "coupler/farm/outline.hpp"
#include "coupler/field/field.hpp"

namespace twoscale {

/// The box over which the two-scale theory takes its means: a farm's outline, up to the top of its layer.
class FarmBox {
public:
    FarmBox(Outline outline, double height);

    /// The mean slowdown in it by a field's last solution, before any scale, m/s.
    [[nodiscard]] double slowdown(const field::Field& field, const float* tables) const {
        return mean_over(inside_, spacing_, field, tables);
    }
    /// The same at `flow::upstream_distance` ahead of it, in a wind along the unit vector `heading`.
    [[nodiscard]] double slowdown_ahead(const field::Field& field, const float* tables, Vec2 heading);

private:
    [[nodiscard]] double mean_over(std::span<const Vec2> places, double width, const field::Field& field,
                                   const float* tables) const;

    Outline outline_;
    double height_;
    double spacing_;
    std::vector<Vec2> inside_;
    std::array<std::vector<Vec2>, 360> ahead_;  ///< for each whole degree, once it is needed
};

}  // namespace twoscale
