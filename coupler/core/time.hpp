#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twoscale {

/// Seconds since 1970-01-01 00:00 UTC on the proleptic Gregorian calendar, which is WRF's.
using Time = std::int64_t;

/// The times from the first until before the second. By default it has all times.
struct Interval {
    Time from = std::numeric_limits<Time>::min();
    Time until = std::numeric_limits<Time>::max();

    [[nodiscard]] bool holds(Time time) const { return from <= time && time < until; }
    [[nodiscard]] bool empty() const { return until <= from; }
    /// The times that both have.
    [[nodiscard]] Interval within(Interval other) const {
        return {from > other.from ? from : other.from, until < other.until ? until : other.until};
    }
    bool operator==(const Interval&) const = default;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(from, until);
    }
};

struct Date {
    int year;
    int month;
    int day;
    int hour;
    int minute;
    int second;
};

[[nodiscard]] Date date_of(Time time);

/// Reads `2024-03-10_02:00:00`, with `_`, `T` or a space in the middle and `:` or `_` in the clock.
[[nodiscard]] std::optional<Time> parse_time(std::string_view text);

/// Reads `2024-03-10T02:00:00`, or as much of its start as gives the year, the month, the day or the minute. The rest
/// is the earliest that it can be. A `Z` may follow.
[[nodiscard]] std::optional<Time> parse_date(std::string_view text);

/// `from 2024-03-10T02:00:00Z until 2025-01-01T00:00:00Z`, without an end that is open.
[[nodiscard]] std::string interval_text(Interval interval);

/// How many of some ascending times lie in an interval.
[[nodiscard]] std::size_t count_within(const std::vector<Time>& times, Interval interval);

/// `2024-03-10T02:00:00Z`
[[nodiscard]] std::string iso_time(Time time);

/// `2024-03-10_02:00:00`
[[nodiscard]] std::string wrf_time(Time time);

/// The median step between ascending times; 0 with fewer than two.
[[nodiscard]] Time usual_step(const std::vector<Time>& times);

/// For each step between ascending times, whether it is a gap in the record: a step over 1.5 times the usual one,
/// unless it equals a neighbour and is at most six hours, which makes it a stretch of coarser output.
[[nodiscard]] std::vector<bool> find_gaps(const std::vector<Time>& times);

/// The hours for which each of some ascending times stands: half the step to each neighbour, and half a usual step
/// toward a gap or an end.
[[nodiscard]] std::vector<double> hours_of(const std::vector<Time>& times);

}  // namespace twoscale
