#include "coupler/series/climate.hpp"

#include <fmt/format.h>

#include <numeric>

#include "coupler/hindcast/years.hpp"

namespace twoscale::point {
namespace {

/// No turbine runs in a stronger wind, so one state stands for all the winds above, m/s.
constexpr double storm_speed = 40;
constexpr std::size_t most_states = 500000;

void check_classes(const Climate& climate) {
    const double lowest = climate.heights.begin()->first;
    if (!(lowest >= 1 && lowest <= 1000) && (lowest != 0 || climate.heights.size() > 1))
        throw InputError("impossible-height", fmt::format("{} has a wind at {:g} m", climate.source, lowest),
                         "Give heights of 1 to 1,000 m above the surface.");
    for (const auto& [height, classes] : climate.heights) {
        for (const auto& [direction, frequency, scale, shape, low, high] : classes) {
            if (!known(direction + frequency) || (frequency > 0 && !known(value_or(scale, low))))
                throw InputError("incomplete-climate", climate.source + " lacks a direction, a frequency or a speed",
                                 "Give each for every sector or row.");
            const bool possible = known(low) ? low >= 0 && high >= low && high <= 100
                                             : scale >= 0.1 && scale <= 40 && shape >= 0.5 && shape <= 20;
            if (std::abs(direction) <= 720 && (frequency == 0 || (frequency > 0 && frequency < 1e12 && possible)))
                continue;
            throw InputError("impossible-sector",
                             fmt::format("{}: the sector at {:g}° has the frequency {:g} and {}", climate.source,
                                         direction, frequency,
                                         known(scale) ? fmt::format("A = {:g} m/s, k = {:g}", scale, shape)
                                                      : fmt::format("winds from {:g} to {:g} m/s", low, high)),
                             "No wind has those. Check their order and their units: degrees and m/s.");
        }
    }
}

/// Interpolates a climate's classes linearly in the logarithm of height.
std::pair<double, std::vector<WindClass>> classes_near(const Climate& climate, double height) {
    const auto above = climate.heights.lower_bound(height);
    if (above == climate.heights.end()) return *climate.heights.rbegin();
    if (above == climate.heights.begin() || above->first == height) return *above;
    const auto below = std::prev(above);
    const double part = std::log(height / below->first) / std::log(above->first / below->first);
    std::vector<WindClass> classes = below->second;
    for (std::size_t n = 0; n < classes.size(); ++n) {
        for (double WindClass::*member : {&WindClass::frequency, &WindClass::scale, &WindClass::shape})
            classes[n].*member = std::lerp(classes[n].*member, above->second.at(n).*member, part);
    }
    return {height, classes};
}

/// The power law's exponent between the mean winds at the lowest and the highest height; missing if they are too near.
double shear_between_heights(const Climate& climate) {
    const auto mean_speed = [](const std::vector<WindClass>& classes) {
        Vec2 sum;
        for (const WindClass& winds : classes) {
            const double speed =
                known(winds.low) ? (winds.low + winds.high) / 2 : winds.scale * std::tgamma(1 + 1 / winds.shape);
            if (winds.frequency > 0) sum += winds.frequency * Vec2{speed, 1};
        }
        return sum.x / sum.y;
    };
    const auto& [low, below] = *climate.heights.begin();
    const auto& [high, above] = *climate.heights.rbegin();
    return high > 1.2 * low ? std::log(mean_speed(above) / mean_speed(below)) / std::log(high / low) : missing;
}

void spread_over_speeds(const WindClass& winds, double step, std::map<double, double>& frequencies) {
    if (known(winds.low)) {
        const int parts = std::max(static_cast<int>(std::ceil((winds.high - winds.low) / step - 1e-6)), 1);
        for (int n = 0; n < parts; ++n)
            frequencies[std::lerp(winds.low, winds.high, (n + 0.5) / parts)] += winds.frequency / parts;
        return;
    }
    double left = 1;
    for (int n = 1; left > 0; ++n) {
        double beyond = std::exp(-std::pow(n * step / winds.scale, winds.shape));
        if (beyond < 1e-6 || n * step > storm_speed) beyond = 0;
        if (left > beyond) frequencies[(n - 0.5) * step] += winds.frequency * (left - beyond);
        left = beyond;
    }
}

double total_frequency(const std::vector<WindClass>& classes, const std::string& source, Remarks& remarks) {
    double total = 0;
    for (const WindClass& winds : classes) total += winds.frequency;
    bool whole = false;
    bool short_of_whole = total == 0;
    for (const double share : {total, total / 100, total / 1000}) {
        whole = whole || std::abs(share - 1) < 0.015;
        short_of_whole = short_of_whole || (share > 0.5 && share <= 0.985);
    }
    if (!whole) {
        remarks.refuse_or_warn(
            short_of_whole, short_of_whole ? Code("incomplete-climate") : Code("frequencies-scaled"),
            fmt::format("{}: the frequencies, which must stand for a whole year, add up to {:.4g}", source, total),
            "Add any calms or sectors that were left out. If none were, scale them to add up to 1, 100 or 1,000.");
    }
    return total;
}

/// All the winds from one direction.
struct Sector {
    std::size_t first_class;
    std::map<double, double> frequencies = {};  ///< by speed
};

/// The sectors by their centres.
std::map<double, Sector> sectors_of(const std::vector<WindClass>& classes, double step, const std::string& source) {
    std::map<double, Sector> sectors;
    for (std::size_t n = 0; n < classes.size(); ++n) {
        Sector& sector = sectors.try_emplace(wrap_degrees(classes[n].direction), Sector{n}).first->second;
        if (const double first = classes[sector.first_class].direction; first != classes[n].direction) {
            throw InputError(
                "repeated-sector",
                fmt::format("{}: one sector is at both {:g}° and {:g}°", source, first, classes[n].direction),
                "Remove one if it only closes the circle. If each is half of the sector, add them up.");
        }
        if (classes[n].frequency > 0) spread_over_speeds(classes[n], step, sector.frequencies);
    }
    return sectors;
}

/// The hours of a year for which each time stands. Each month counts by its length, if all months have enough times.
std::vector<double> hours_of(const Series& series, Remarks& remarks) {
    const auto count = static_cast<double>(series.times.size());
    std::vector<double> hours(series.times.size(), hours_in_year / count);
    if (!series.dated) return hours;
    Months in_month{};
    for (const Time time : series.times) ++in_month.at(date_of(time).month - 1);
    if (*std::min_element(in_month.begin(), in_month.end()) < count / 60) {
        remarks.warnings.add("part-of-year", series.source +
                                                 " has few or no winds in some months, so its climate is that of the "
                                                 "other seasons, and its yearly energy is not the site's.");
        return hours;
    }
    const Months lengths = mean_month_hours();
    for (std::size_t n = 0; n < hours.size(); ++n) {
        const std::size_t month = date_of(series.times[n]).month - 1;
        hours[n] = lengths.at(month) / in_month.at(month);
    }
    return hours;
}

}  // namespace

Series states_of(const Climate& climate, double hub_height, Steps steps, Remarks& remarks) {
    check_classes(climate);
    const auto [height, classes] = classes_near(climate, hub_height);
    const double total = total_frequency(classes, climate.source, remarks);
    const std::map<double, Sector> sectors = sectors_of(classes, steps.speed, climate.source);
    // A lone Weibull sector stands for all directions, whereas a lone sector of listed speeds keeps its one direction.
    double width = sectors.size() == 1 && classes.front().low == classes.front().high ? 0 : 360;
    double before = sectors.rbegin()->first - 360;
    for (const auto& sector : sectors) {
        width = std::min(width, sector.first - before);
        before = sector.first;
    }
    const int parts = std::max(static_cast<int>(std::ceil(width / steps.direction - 0.02)), 1);
    Series series{climate.source, {}, {}, climate.position, false, {}, climate.site};
    series.channels = {{Measure::Speed, height}, {Measure::Direction, height}};
    series.site.climate_shear = shear_between_heights(climate);
    auto heights = climate.heights;
    heights[height] = classes;
    if (heights.size() > 1 && sectors.size() == classes.size() && !known(classes.front().low)) {
        for (const auto& level : heights) series.profile.push_back({Measure::Speed, level.first});
    }
    for (const auto& [centre, sector] : sectors) {
        if (series.times.size() + parts * sector.frequencies.size() > most_states)
            throw InputError("too-many-states", climate.source + " makes more than 500,000 states",
                             "Raise climate.direction_step or climate.speed_step.");
        for (int part = 0; part < parts; ++part) {
            for (const auto& [speed, frequency] : sector.frequencies) {
                series.times.push_back(std::ssize(series.times));
                series.channels[0].values.push_back(speed);
                series.channels[1].values.push_back(wrap_degrees(centre + width * ((part + 0.5) / parts - 0.5)));
                series.hours.push_back(hours_in_year * frequency / total / parts);
                // A state's speed at another height is the one that is passed as often in its sector there.
                for (Channel& level : series.profile) {
                    const WindClass& from = classes[sector.first_class];
                    const WindClass& to = heights.at(level.height).at(sector.first_class);
                    level.values.push_back(
                        to.frequency > 0 ? to.scale * std::pow(speed / from.scale, from.shape / to.shape) : missing);
                }
            }
        }
    }
    remarks.sum_up();
    remarks.assumed.add(fmt::format(
        "States: {} sector(s) of {:.3g}°, each split evenly into {} direction(s), make {} states of a year of 8,766 h.",
        sectors.size(), width, parts, series.times.size()));
    if (!climate.heights.contains(height))
        remarks.assumed.add(fmt::format("The climate at {:.4g} m is interpolated between the file's heights.", height));
    return series;
}

std::vector<std::size_t> points_under(const std::vector<Vec2>& grid, const std::vector<Vec2>& turbines, double reach,
                                      const std::string& source) {
    std::vector<std::size_t> under;
    for (const Vec2 turbine : turbines) {
        const auto found = std::ranges::min_element(grid, {}, [&](Vec2 point) { return norm(point - turbine); });
        if (norm(*found - turbine) <= reach) under.push_back(found - grid.begin());
    }
    if (!under.empty() && under.size() == turbines.size()) return under;
    throw InputError(
        "turbines-off-grid",
        fmt::format("{} has {} points, and not every turbine is known to be among them", source, grid.size()),
        "Give the layout in the grid's own x and y, with no crs or origin; or cut the file to one point.");
}

void note_pooling(const std::string& source, std::size_t places, Remarks& remarks) {
    remarks.warnings.assume("pooled-places",
                            fmt::format("{} gives the wind at {} places of turbines. They are pooled into one wind, so "
                                        "each turbine's own energy lacks their differences.",
                                        source, places));
}

void weigh_equally(Series& series, Remarks& remarks) {
    const std::size_t count = series.times.size();
    for (const Measure measure : {Measure::Speed, Measure::Direction}) {
        const std::vector<const Channel*> channels = series.all(measure);
        series.keep_times([&](std::size_t n) {
            return std::ranges::any_of(channels, [&](const Channel* one) { return known(one->values[n]); });
        });
    }
    if (series.times.empty())
        throw InputError("no-wind-values", series.source + " has no time with both a speed and a direction",
                         "Check that it is whole.");
    remarks.assumed.add(fmt::format("States: the {} of the series' {} times that have a wind share a year of 8,766 h.",
                                    series.times.size(), count));
    series.hours = hours_of(series, remarks);
    std::iota(series.times.begin(), series.times.end(), 0);
    series.dated = false;
}

}  // namespace twoscale::point
