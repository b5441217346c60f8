#pragma once

#include "adapters/farm/layouts.hpp"

namespace twoscale {

/// Those of the case's own farms.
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
