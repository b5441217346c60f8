#pragma once

#include "adapters/farm/case_farms.hpp"
#include "adapters/farm/equip.hpp"

// From a farm's files to its layout.

namespace twoscale {

/// A farm's files in the ground's coordinates.
struct PlacedFiles {
    LayoutFile turbines;
    LayoutFile boundary;

    [[nodiscard]] PointNumbers all_points() const;
};

/// With `several_farms`, the turbines' file may be a whole register.
[[nodiscard]] PlacedFiles read_placed(const FarmSpec& spec, const Case& settings, const FarmGround& ground,
                                      bool several_farms, Warnings& warnings);

/// The `wanted` turbines with their types, their boundary and the account of their files, after the physical check.
[[nodiscard]] Layout layout_of(const PlacedFiles& files, const PointNumbers& wanted, const FarmSpec& spec,
                               const Case& settings, bool geographic, Warnings& warnings);

/// The case's neighbours, without the turbines that repeat its `own` or each other's. A register gives one for each of
/// its farms within reach, of which the first says how the file was understood.
[[nodiscard]] std::vector<Neighbour> read_neighbours(const Case& settings, const std::vector<Layout>& own,
                                                     const FarmGround& ground, Warnings& warnings);

}  // namespace twoscale
