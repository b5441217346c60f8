#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace twoscale {

inline constexpr std::size_t most_dimensions = 8;
using Index = std::array<std::size_t, most_dimensions>;

struct Attributes {
    std::map<std::string, std::string> texts;
    std::map<std::string, std::vector<double>> values;
    std::set<std::string> floating = {};  ///< those of the values that are stored in floating point

    /// Empty or missing if there is none.
    [[nodiscard]] std::string text(const std::string& name) const;
    [[nodiscard]] std::vector<double> numbers(const std::string& name) const;
    [[nodiscard]] double number(const std::string& name) const;
};

/// A NetCDF variable's shape, and how its stored values become numbers.
struct Variable {
    std::string name;
    int id = -1;   ///< the library's, if that described it
    int type = 0;  ///< NetCDF's number for it
    std::vector<std::string> dimensions;
    std::vector<std::size_t> shape;
    Attributes attributes = {};
    double scale = 1;
    double offset = 0;
    std::vector<double> fills;  ///< stored values that mean no value
    /// Stored values outside these are none either.
    double least = -std::numeric_limits<double>::infinity();
    double most = std::numeric_limits<double>::infinity();

    [[nodiscard]] std::size_t rank() const { return shape.size(); }
    /// In bytes; 0 if the values are not numbers.
    [[nodiscard]] std::size_t value_size() const;
    /// Sets the scale, the offset, the fills and the limits from the attributes (CF conventions, 2.5.1 and 8.1).
    void read_packing();
    /// Turns stored values, in this machine's byte order, into numbers. Fill values become missing.
    void decode(const std::byte* stored, std::size_t count, double* out) const;
};

/// A box of a variable, and where its values go, with the last dimension fastest.
struct Slab {
    Index start{};
    Index count{};
    double* out = nullptr;

    [[nodiscard]] std::size_t size(std::size_t rank) const;
};

/// Calls `visit(index)` at the start of each row of a box, in storage order. A row runs along the last dimension.
template <class Visit>
void for_each_row(std::size_t rank, const Index& start, const Index& count, Visit visit) {
    Index index = start;
    while (true) {
        visit(index);
        std::size_t axis = rank > 0 ? rank - 1 : 0;
        while (axis > 0 && ++index[axis - 1] == start[axis - 1] + count[axis - 1]) {
            --axis;
            index[axis] = start[axis];
        }
        if (axis == 0) return;
    }
}

/// Calls `copy(from, to, length)` for each row that a slab shares with a box, with its place in the box and in the
/// slab.
template <class Copy>
void for_each_shared_row(std::size_t rank, const Slab& box, const Slab& slab, Copy copy) {
    Index start{};
    Index count{};
    for (std::size_t axis = 0; axis < rank; ++axis) {
        start[axis] = std::max(slab.start[axis], box.start[axis]);
        const std::size_t end = std::min(slab.start[axis] + slab.count[axis], box.start[axis] + box.count[axis]);
        if (end <= start[axis]) return;
        count[axis] = end - start[axis];
    }
    for_each_row(rank, start, count, [&](const Index& index) {
        std::size_t from = 0;
        std::size_t to = 0;
        for (std::size_t axis = 0; axis < rank; ++axis) {
            from = from * box.count[axis] + index[axis] - box.start[axis];
            to = to * slab.count[axis] + index[axis] - slab.start[axis];
        }
        copy(from, to, count[rank - 1]);
    });
}

}  // namespace twoscale
