#pragma once

#include <algorithm>

#include "coupler/budget/diagnosis.hpp"

namespace twoscale {

/// How many times a block holds. It is the same on any number of ranks, and so are the sums over blocks.
inline constexpr std::size_t block_length = 128;

/// The weather over some farms, diagnosed a block of times at a time. Any rank can read any block.
class WeatherSource {
public:
    virtual ~WeatherSource() = default;

    /// The record's times, in ascending order. A climate has none.
    [[nodiscard]] virtual const std::vector<Time>& times() const = 0;
    /// The hours for which each time, or each state of a climate, stands.
    [[nodiscard]] virtual const std::vector<double>& hours() const = 0;
    [[nodiscard]] virtual bool has_farm_run() const { return false; }
    [[nodiscard]] virtual Block<Diagnosis> read(std::size_t block) const = 0;

    [[nodiscard]] std::size_t blocks() const { return (hours().size() + block_length - 1) / block_length; }
    /// The number of a block's first time in the record, and of the one after its last.
    [[nodiscard]] std::pair<std::size_t, std::size_t> range_of(std::size_t block) const {
        return {block * block_length, std::min((block + 1) * block_length, hours().size())};
    }
};

}  // namespace twoscale
