#pragma once

#include "config/case.hpp"
#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"
#include "coupler/farm/grid.hpp"

// From a farm's files to its layout.

namespace twoscale {

/// What a case's farms are placed on.
struct FarmGround {
    bool geographic = true;      ///< otherwise positions are metres
    const Grid* grid = nullptr;  ///< a model's, if the case has one
};

/// The farm's turbines and boundary, in the ground's coordinates.
[[nodiscard]] Layout read_layout(const FarmSpec& spec, const Case& settings, const FarmGround& ground,
                                 Warnings& warnings);

/// Whether the farm's turbines can be put on the Earth, and are not merely x and y.
[[nodiscard]] bool has_place(const FarmSpec& spec, const Case& settings);

}  // namespace twoscale
