#pragma once

#include <cstddef>
#include <vector>

namespace twoscale {

/// Part of one file's work, from one share of it to another.
struct Share {
    std::size_t file;
    double from;
    double to;

    /// The first of `count` items that this part holds, and one past the last.
    [[nodiscard]] std::size_t first(std::size_t count) const;
    [[nodiscard]] std::size_t end(std::size_t count) const;
};

/// Lays the files end to end by their cost, and cuts that line into equal parts. So work is even however the files
/// differ in length, and only a file at a cut is opened by more than one rank.
[[nodiscard]] std::vector<Share> shares_of(const std::vector<double>& costs, int rank, int ranks);

}  // namespace twoscale
