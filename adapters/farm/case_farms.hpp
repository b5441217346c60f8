#pragma once

#include "config/case.hpp"
#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale {

/// What a case's farms are placed on.
struct FarmGround {
    bool geographic = true;      ///< otherwise positions are metres
    const Grid* grid = nullptr;  ///< a model's, if the case has one
};

/// Whether the farm's turbines can be put on the Earth, and are not merely x and y.
[[nodiscard]] bool has_place(const FarmSpec& spec, const Case& settings);

/// The turbines and boundaries of the case's own farms, in the ground's coordinates.
[[nodiscard]] std::vector<Layout> read_layouts(const Case& settings, const FarmGround& ground, Warnings& warnings);

/// The case's farms with those layouts, its clusters and its neighbours.
[[nodiscard]] FarmSet load_farms(const Case& settings, const std::vector<Layout>& layouts, const FarmGround& ground,
                                 Warnings& warnings);

/// Sets each H_F to the height of the layer whose mean wind is the rotor's, in that farm's mean profile.
void match_layers(std::vector<Farm>& farms, const std::vector<std::vector<double>>& profiles, const Case& settings,
                  Warnings& warnings);

/// The case's internal model, with its files read.
[[nodiscard]] InternalInputs read_internal_model(const Case& settings);

}  // namespace twoscale
