#pragma once

#include <fmt/format.h>

#include "adapters/series/files.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/series/screening.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::point {

inline constexpr Time new_year_2020 = 1577836800;

/// Reads series and climates from texts.
class PointFiles : public ::testing::Test {
protected:
    Series series_at(const std::vector<std::string>& paths, const Choices& choices = {},
                     const Screening& screening = {}) {
        std::vector<Series> files;
        for (const std::string& path : paths) files.push_back(std::get<Series>(read_wind(path, choices, {}, remarks_)));
        check_named_columns(paths.front(), choices, remarks_);
        return screened(files, screening, remarks_);
    }
    Series series(const std::string& text, const Choices& choices = {}, const Screening& screening = {}) {
        return series_at({scratch_.write("wind.csv", text)}, choices, screening);
    }
    Series states(const std::string& name, const std::string& text, const Setting& setting = {}) {
        const auto wind = read_wind(scratch_.write(name, text), {}, setting, remarks_);
        return states_of(std::get<Climate>(wind), setting.hub_height, {5, 0.5}, remarks_);
    }
    std::string netcdf(const std::string& body, const std::string& kind = "classic") {
        scratch_.write("wind.cdl", "netcdf wind {" + body + "}");
        scratch_.must("ncgen -k " + kind + " -o wind.nc wind.cdl");
        return scratch_ / "wind.nc";
    }
    [[nodiscard]] std::string said() const {
        return join(remarks_.assumed.all()) + testing::text_of(remarks_.warnings);
    }

    testing::Scratch scratch_;
    Remarks remarks_;
};

inline const std::vector<double>& values_of(const Series& series, Measure measure, double height = 0) {
    return series.nearest(measure, height)->values;
}

inline std::ptrdiff_t gaps(const std::vector<double>& values) {
    return std::count_if(values.begin(), values.end(), [](double v) { return !known(v); });
}

/// The year's share of the states from between two directions, and their mean speed.
inline Vec2 share_and_speed(const Series& states, double from = 0, double to = 360) {
    Vec2 sum;
    for (std::size_t n = 0; n < states.hours.size(); ++n) {
        const double direction = values_of(states, Measure::Direction)[n];
        if (direction >= from && direction < to)
            sum += states.hours[n] / 8766 * Vec2{1, values_of(states, Measure::Speed)[n]};
    }
    return {sum.x, sum.y / sum.x};
}

/// Rows every `step` seconds from the start of 2020, each ending as `cells(n)` says.
template <class Cells>
std::string timed_rows(int count, Time step, Cells cells) {
    std::string text;
    for (int n = 0; n < count; ++n) text += iso_time(new_year_2020 + n * step) + "," + cells(n) + "\n";
    return text;
}

}  // namespace twoscale::point
