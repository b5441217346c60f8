#pragma once

#include <algorithm>
#include <functional>

#include "coupler/budget/sample.hpp"
#include "coupler/budget/weather_file.hpp"

// A run's times are judged as a whole, from a few numbers each. Their samples can then be taken a stretch at a time.

namespace twoscale {

/// One time of a run, for all farms.
struct OutputTime {
    Time time = 0;
    Time start = 0;
    Time resumed = unknown_start;    ///< see Frame
    Period period = unknown_period;  ///< over which the stress is summed
    double speed = missing;          ///< the farm layer's, as a mean over the farms that have one, m/s
    std::uint64_t part = 0;          ///< the file of the cache that has its samples, and their place in it
    std::uint32_t place = 0;
    std::uint32_t group = 0;  ///< the files that it was read from, its number in them, and how many times they hold
    std::uint32_t record = 0;
    std::uint32_t records = 0;
    bool has_stress = false;  ///< over the first farm
    bool summed = false;      ///< whether that is summed or averaged in time
    bool gap_follows = false;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(time, start, resumed, period, speed, part, place, group, record, records, has_stress, summed,
                gap_follows);
    }
};

/// The `time` of each item.
template <class Items>
[[nodiscard]] std::vector<Time> times_of(const Items& items) {
    std::vector<Time> times;
    times.reserve(items.size());
    for (const auto& item : items) times.push_back(std::invoke(&Items::value_type::time, item));
    return times;
}

/// At most `most` of `all`, spread evenly, and at no one hour of the day.
template <class Item>
[[nodiscard]] std::vector<Item> even_choice(const std::vector<Item>& all, std::size_t most) {
    if (all.size() <= most) return all;
    // One is taken from each equal part of the record, by steps of the golden ratio.
    std::vector<Item> chosen;
    for (std::size_t n = 0; n < most; ++n) {
        const std::size_t first = n * all.size() / most;
        const double part = std::fmod(static_cast<double>(n) * std::numbers::phi, 1);
        const std::size_t length = (n + 1) * all.size() / most - first;
        chosen.push_back(all[first + static_cast<std::size_t>(part * static_cast<double>(length))]);
    }
    return chosen;
}

/// The one at `time` among items in ascending time; null if there is none.
template <class Item>
[[nodiscard]] const Item* find_at(const std::vector<Item>& items, Time time) {
    const auto found =
        std::lower_bound(items.begin(), items.end(), time, [](const Item& item, Time t) { return item.time < t; });
    return found != items.end() && found->time == time ? &*found : nullptr;
}

}  // namespace twoscale
