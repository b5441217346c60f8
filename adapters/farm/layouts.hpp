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

struct NeighbourLayout {
    std::string name;
    std::size_t entry;  ///< in the case's neighbours
    bool from_register;
    Layout layout;
};

/// The case's neighbours, without the turbines that repeat its `own` or each other's. A register gives one for each of
/// its farms within reach, of which the first says how the file was understood.
[[nodiscard]] std::vector<NeighbourLayout> read_neighbours(const Case& settings, const std::vector<Layout>& own,
                                                           const FarmGround& ground, Warnings& warnings);

/// Whether the farm's turbines can be put on the Earth, and are not merely x and y.
[[nodiscard]] bool has_place(const FarmSpec& spec, const Case& settings);

}  // namespace twoscale
