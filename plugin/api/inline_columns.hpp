#pragma once

#include <span>

#include "coupler/budget/frame.hpp"
#include "coupler/core/error.hpp"
#include "coupler/coupling/patches.hpp"
#include "plugin/api/host_arrays.hpp"

// A host's columns over a farm, on their way from its arrays to a frame.

namespace twoscale {

/// The columns that one rank has of a farm's footprint. Cells beside the farm only show the bare surface, so of those
/// it holds just the lowest level.
class HostColumns {
public:
    /// The footprint is in the host's indices, and must outlive the object.
    HostColumns(const Footprint& footprint, const Owners& owners, int rank, int levels);

    /// `places` has where the host keeps each of the rank's cells of the footprint, in their order.
    void read(const HostAir& air, std::span<const HostPlace> places);
    [[nodiscard]] const std::vector<int>& cells() const { return cells_; }
    [[nodiscard]] std::span<std::byte> bytes() { return std::as_writable_bytes(std::span(values_)); }

    /// Makes a frame of the columns of all of a farm's holders, and returns the bare surface's roughness. Throws
    /// InputError if they cannot be air, or are too short.
    [[nodiscard]] static Field assemble(std::span<const HostColumns> parts, const std::string& farm, Frame& frame);

private:
    [[nodiscard]] int levels_at(int cell) const { return footprint_->share[cell] > 0 ? levels_ : 1; }
    /// Returns whether all values are finite, and positive where they must be.
    bool fill(Frame& frame, Field& friction, Field& bare) const;

    const Footprint* footprint_;
    std::vector<int> cells_;
    int levels_;
    /// For each cell: u*, the bare and the present z0, and then u, v, thickness and density for each level.
    std::vector<float> values_;
};

/// The error for a `fault` of the host's fields over a farm.
[[nodiscard]] InputError bad_host_fields(const std::string& farm, const char* fault);

}  // namespace twoscale
