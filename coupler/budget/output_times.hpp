#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "coupler/budget/row.hpp"
#include "coupler/budget/weather_file.hpp"
#include "coupler/core/sum.hpp"

// A run's times are judged as a whole, from a few numbers each. Their samples can then be taken a stretch at a time.

namespace twoscale {

/// One time of a run, for all farms.
struct OutputTime {
    Time time = 0;
    Time start = 0;
    Time resumed = unknown_start;    ///< see Frame
    Period period = unknown_period;  ///< over which the stress is summed
    double speed = missing;          ///< the farm layer's, as a mean over the farms that have one, m/s
    std::array<float, 2> wind{};     ///< the first farm's
    std::uint64_t journal = 0;       ///< where the batch with its samples is kept
    std::uint32_t offset = 0;
    std::uint32_t group = 0;  ///< the files that it was read from, and its number in them
    std::uint32_t record = 0;
    bool has_stress = false;  ///< over the first farm
    bool gap_follows = false;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(time, start, resumed, period, speed, wind, journal, offset, group, record, has_stress, gap_follows);
    }
};

/// By farm, and then by time. The times are the same for all.
using FarmRows = std::vector<std::vector<Row>>;

/// The `time` of each item.
template <class Items>
[[nodiscard]] std::vector<Time> times_of(const Items& items) {
    std::vector<Time> times;
    times.reserve(items.size());
    for (const auto& item : items) times.push_back(std::invoke(&Items::value_type::time, item));
    return times;
}

/// The one at `time` among items in ascending time; null if there is none.
template <class Item>
[[nodiscard]] const Item* find_at(const std::vector<Item>& items, Time time) {
    const auto found =
        std::lower_bound(items.begin(), items.end(), time, [](const Item& item, Time t) { return item.time < t; });
    return found != items.end() && found->time == time ? &*found : nullptr;
}

}  // namespace twoscale
