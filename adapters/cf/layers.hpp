#pragma once

#include "adapters/cf/vectors.hpp"

// From the levels that a file has to the layers that the budget sums over.

namespace twoscale {

/// Takes off the lowest levels as far as any cell has them underground. With `masked`, fill values in the lowest levels
/// mark that too.
void drop_buried_levels(Frame& frame, bool masked);

/// Starts the layers at the surface, and puts each bound that is still missing half way between two levels.
void complete_layers(Frame& frame);

/// Winds at fixed heights, such as ERA5's at 10 and 100 m, which fill in what the levels leave of the farm layer.
class LowWinds {
public:
    LowWinds() = default;
    /// Finds the file's winds at fixed heights up to `highest`, m.
    LowWinds(const Catalogue& catalogue, const VectorField& wind, double highest);

    /// Adds them as levels to frames that have none underground. The air there is interpolated.
    void add(const Catalogue& catalogue, std::size_t record, std::span<const Footprint> farms,
             std::span<Frame> frames) const;
    [[nodiscard]] std::vector<Part> parts() const;
    [[nodiscard]] bool polar() const {
        return std::any_of(winds_.begin(), winds_.end(), [](const auto& entry) { return entry.second.polar; });
    }

private:
    std::map<double, VectorField> winds_;  ///< by height above the surface
};

}  // namespace twoscale
