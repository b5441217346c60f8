#pragma once

#include <array>
#include <functional>
#include <optional>
#include <unordered_map>

#include "coupler/series/series.hpp"

// Dates and times as loggers, spreadsheets and archives write them, read by Howard Hinnant's date library.

namespace twoscale::point {

/// Hours ahead of UTC, if the whole text is a zone such as `UTC`, `GMT-6`, `+05:30`, `5.5` or `CET`; else missing.
[[nodiscard]] double zone_offset(std::string_view text);

/// How to read the times that do not say so themselves.
struct Clock {
    double utc_offset = missing;      ///< hours
    std::string date_order = "auto";  ///< as the case file spells it
    std::string zone_name = {};       ///< such as Europe/Oslo, in place of an offset
    bool points_mean_day_first = true;
};

/// The times of a record. Whether a date has its day or its month first shows only when all are there.
class Stamps {
public:
    /// Returns whether the text is a date, with or without a time of day and a zone.
    bool add(std::string_view text);
    [[nodiscard]] std::size_t size() const { return stamps_.size(); }
    [[nodiscard]] bool lack_zone() const;
    /// The times in UTC. Throws InputError, opening with `where(n)`, unless the dates fit exactly one order.
    [[nodiscard]] std::vector<Time> times(const Clock& clock, const std::function<std::string(std::size_t)>& where,
                                          Remarks& remarks) const;

private:
    /// The days since 1970 if the day, the month or the year is first.
    using Readings = std::array<std::optional<int>, 3>;
    struct TimeOfDay {
        int seconds;
        float zone;
    };

    bool add_date(std::string_view text);
    [[nodiscard]] static std::optional<TimeOfDay> parse_clock(std::string_view text);

    std::vector<Readings> dates_;
    std::vector<std::pair<std::uint32_t, TimeOfDay>> stamps_;  ///< each with its place in `dates_`
    bool dotted_ = true;                                       ///< whether all dates are as 31.01.2020
    // Parsed texts are remembered, since the library is slow and a record repeats its dates and times of day.
    std::string last_date_;
    std::unordered_map<std::string, std::optional<TimeOfDay>> clocks_;
};

}  // namespace twoscale::point
