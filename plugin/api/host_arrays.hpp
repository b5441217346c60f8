#pragma once

#include <array>
#include <optional>
#include <span>
#include <unordered_map>

#include "coupler/farm/farm.hpp"

// A host's arrays, whether they hold a patch of a grid or a list of cells.

namespace twoscale {

/// Where a cell is in the arrays. A list is one row.
using HostPlace = std::pair<int, int>;

struct HostField {
    void* data;
    int value_size;
    std::ptrdiff_t stride_i;
    std::ptrdiff_t stride_j;
    std::ptrdiff_t stride_k;

    [[nodiscard]] bool usable() const {
        return data != nullptr && (value_size == sizeof(float) || value_size == sizeof(double));
    }
    [[nodiscard]] double get(HostPlace place, int k = 0) const {
        const std::ptrdiff_t at = place.first * stride_i + place.second * stride_j + k * stride_k;
        return value_size == sizeof(float) ? static_cast<float*>(data)[at] : static_cast<double*>(data)[at];
    }
    void set(HostPlace place, double value) const {
        const std::ptrdiff_t at = place.first * stride_i + place.second * stride_j;
        if (value_size == sizeof(float)) static_cast<float*>(data)[at] = static_cast<float>(value);
        if (value_size == sizeof(double)) static_cast<double*>(data)[at] = value;
    }
};

struct HostAir {
    HostField u, v, thickness, density, friction_velocity, bare_z0, z0;
};

/// The drag, the hub height, the diameter and H_F.
using HostRotors = std::array<HostField, 4>;

/// What one rank hands over in a call: a patch or a list.
struct HostCells {
    Window patch;
    std::span<const int> numbers = {};
    int levels = 0;

    [[nodiscard]] bool empty() const { return numbers.empty() && (patch.nx <= 0 || patch.ny <= 0); }
};

/// The same from call to call, with a way to find a cell in it.
class HostLayout {
public:
    /// `size` is that of the model's whole grid. Throws InputError if a list has a cell twice, or one that is not in
    /// it.
    explicit HostLayout(const HostCells& cells, std::pair<int, int> size = {});

    [[nodiscard]] bool matches(const HostCells& cells) const;
    [[nodiscard]] bool lists(int count) const { return count == std::ssize(numbers_) && patch_.cells() == 0; }
    [[nodiscard]] int levels() const { return levels_; }
    /// For a cell at (i, j) in the model.
    [[nodiscard]] std::optional<HostPlace> find(std::pair<int, int> index) const;

private:
    Window patch_;
    std::vector<int> numbers_;
    int levels_;
    int row_length_;
    std::unordered_map<int, int> places_;  ///< by number
};

}  // namespace twoscale
