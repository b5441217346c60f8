#include "coupler/series/climate.hpp"

#include <fmt/format.h>

#include <numeric>

#include "coupler/hindcast/years.hpp"

namespace twoscale::point {
namespace {

/// No turbine runs in a stronger wind, so one state stands for all the winds above, m/s.
constexpr double storm_speed = 40;
constexpr std::size_t most_states = 500000;

void check_class(const WindClass& winds, const std::string& source) {
    const auto require = [&](bool holds, const std::string& fault) {
        if (!holds)
            throw InputError("impossible-sector",
                             fmt::format("{}: the sector at {:g}° has {}", source, winds.direction, fault),
                             "Check the values, their order and their units: degrees and m/s.");
    };
    require(std::abs(winds.direction) <= 720, "no direction of the compass");
    require(winds.frequency >= 0 && winds.frequency < 1e12, fmt::format("the frequency {:g}", winds.frequency));
    if (winds.frequency == 0) return;
    if (known(winds.low)) {
        require(winds.low >= 0 && winds.high >= winds.low && winds.high <= 100,
                fmt::format("winds from {:g} to {:g} m/s", winds.low, winds.high));
    } else {
        require(winds.scale >= 0.1 && winds.scale <= 40 && winds.shape >= 0.5 && winds.shape <= 20,
                fmt::format("A = {:g} m/s and k = {:g}, which no wind has", winds.scale, winds.shape));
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

/// Each state's speed at another height: the one that is passed as often in its sector there.
Channel speeds_at(double height, const std::vector<WindClass>& there, const std::vector<WindClass>& here,
                  const std::vector<double>& speeds, const std::vector<std::size_t>& class_of_state) {
    Channel channel{Measure::Speed, height, "", "", {}};
    for (std::size_t state = 0; state < speeds.size(); ++state) {
        const WindClass& from = here[class_of_state[state]];
        const WindClass& to = there.at(class_of_state[state]);
        channel.values.push_back(
            to.frequency > 0 ? to.scale * std::pow(speeds[state] / from.scale, from.shape / to.shape) : missing);
    }
    return channel;
}

double total_frequency(const std::vector<WindClass>& classes, const std::string& source, Remarks& remarks) {
    double total = 0;
    for (const WindClass& winds : classes) total += winds.frequency;
    if (!(total > 0))
        throw InputError("zero-frequencies", source + ": all frequencies are zero",
                         "Give each sector its share of the time.");
    const auto falls_short = [&](double whole) { return total > 0.5 * whole && total <= 0.985 * whole; };
    if (falls_short(1) || falls_short(100) || falls_short(1000)) {
        throw InputError(
            "incomplete-climate", fmt::format("{}: the frequencies add up to only {:.4g}", source, total),
            "Add the calms or sectors that were left out. If none were, scale them to add up to 1, 100 or 1,000.");
    }
    const auto near = [&](double whole) { return std::abs(total / whole - 1) < 0.015; };
    if (!near(1) && !near(100) && !near(1000)) {
        remarks.warnings.add(
            "frequencies-scaled",
            fmt::format("The frequencies of {} add up to {:.4g}, and are scaled to fill the year. If calms or sectors "
                        "were left out, the energy is wrong.",
                        source, total));
    }
    return total;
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
    for (const auto& level : climate.heights) {
        for (const WindClass& winds : level.second) check_class(winds, climate.source);
    }
    const auto [height, classes] = classes_near(climate, hub_height);
    const double total = total_frequency(classes, climate.source, remarks);
    std::map<double, std::map<double, double>> sectors;
    std::map<double, double> as_given;
    std::map<double, std::size_t> class_at;
    for (const WindClass& winds : classes) {
        const double given = as_given.emplace(wrap_degrees(winds.direction), winds.direction).first->second;
        if (given != winds.direction) {
            throw InputError("repeated-sector",
                             fmt::format("{}: one sector is given twice, at {:g}° and at {:g}°", climate.source, given,
                                         winds.direction),
                             "Remove one if it only closes the circle. If each is half of the sector, add them up.");
        }
        std::map<double, double>& frequencies = sectors[wrap_degrees(winds.direction)];
        class_at[wrap_degrees(winds.direction)] = &winds - classes.data();
        if (winds.frequency > 0) spread_over_speeds(winds, steps.speed, frequencies);
    }
    // A lone Weibull sector stands for all directions, whereas a lone sector of listed speeds keeps its one direction.
    double width = sectors.size() == 1 && classes.front().low == classes.front().high ? 0 : 360;
    double before = sectors.rbegin()->first - 360;
    for (const auto& sector : sectors) {
        width = std::min(width, sector.first - before);
        before = sector.first;
    }
    const int parts = std::max(static_cast<int>(std::ceil(width / steps.direction - 0.02)), 1);
    Series series{climate.source,
                  {},
                  {{Measure::Speed, height, "", "", {}}, {Measure::Direction, height, "", "", {}}},
                  climate.position,
                  false};
    series.site = climate.site;
    series.site.climate_shear = shear_between_heights(climate);
    std::vector<std::size_t> class_of_state;
    for (const auto& [centre, frequencies] : sectors) {
        if (series.times.size() + parts * frequencies.size() > most_states)
            throw InputError("too-many-states",
                             fmt::format("{} makes more than {} states", climate.source, most_states),
                             "Raise climate.direction_step or climate.speed_step.");
        for (int part = 0; part < parts; ++part) {
            for (const auto& [speed, frequency] : frequencies) {
                series.times.push_back(static_cast<Time>(series.times.size()));
                class_of_state.push_back(class_at.at(centre));
                series.channels[0].values.push_back(speed);
                series.channels[1].values.push_back(wrap_degrees(centre + width * ((part + 0.5) / parts - 0.5)));
                series.hours.push_back(hours_in_year * frequency / total / parts);
            }
        }
    }
    const auto weibull = [](const WindClass& winds) { return !known(winds.low); };
    if (climate.heights.size() > 1 && sectors.size() == classes.size() &&
        std::all_of(classes.begin(), classes.end(), weibull)) {
        auto heights = climate.heights;
        heights[height] = classes;
        for (const auto& [level, there] : heights)
            series.profile.push_back(speeds_at(level, there, classes, series.channels[0].values, class_of_state));
    }
    remarks.assumed.add(fmt::format(
        "States: {} sector(s) of {:.3g}°, each split evenly into {} direction(s), make {} states of a year of 8,766 h.",
        sectors.size(), width, parts, series.times.size()));
    if (climate.heights.size() > 1 && !climate.heights.contains(height))
        remarks.assumed.add(fmt::format("The climate at {:.4g} m is interpolated between the file's heights.", height));
    return series;
}

void weigh_equally(Series& series, Remarks& remarks) {
    const auto has = [&](const std::vector<const Channel*>& channels, std::size_t n) {
        return std::any_of(channels.begin(), channels.end(), [&](const Channel* one) { return known(one->values[n]); });
    };
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    const std::vector<const Channel*> directions = series.all(Measure::Direction);
    std::size_t kept = 0;
    for (std::size_t n = 0; n < series.times.size(); ++n) {
        if (!has(speeds, n) || !has(directions, n)) continue;
        for (Channel& channel : series.channels) channel.values[kept] = channel.values[n];
        series.times[kept++] = series.times[n];
    }
    if (kept == 0)
        throw InputError("no-wind-values", series.source + " has no time with both a speed and a direction",
                         "Check that it is whole.");

    remarks.assumed.add(fmt::format("States: the {} of the series' {} times that have a wind share a year of 8,766 h.",
                                    kept, series.times.size()));
    series.times.resize(kept);
    for (Channel& channel : series.channels) channel.values.resize(kept);
    series.hours = hours_of(series, remarks);
    std::iota(series.times.begin(), series.times.end(), 0);
    series.dated = false;
}

}  // namespace twoscale::point
