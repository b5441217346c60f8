#include "coupler/series/sensors.hpp"

#include <fmt/core.h>

#include <map>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/series/air.hpp"

namespace twoscale::point {
namespace {

/// Wind may drop above a jet, and more toward the ground on a still night, but not by this much in a fresh wind.
bool contradicts(const Channel& witness, const Channel& cup, std::size_t time) {
    const double apart = witness.height / cup.height;
    if (apart > 3 || apart < 0.05 || cup.height > 300) return false;
    return witness.values[time] > 4 && cup.values[time] < (apart > 1.2 ? 0.12 : 0.2) * witness.values[time];
}

/// The ratio of two sensors' means over the times that both have.
double mean_ratio(const Channel& a, const Channel& b) {
    Vec2 sums;
    for (std::size_t n = 0; n < a.values.size(); ++n) {
        if (known(a.values[n] + b.values[n])) sums += {a.values[n], b.values[n]};
    }
    return sums.x / sums.y;
}

double usual_angle(const Channel& a, const Channel& b) {
    std::vector<double> angles;
    for (std::size_t n = 0; n < a.values.size(); ++n)
        angles.push_back(std::abs(std::remainder(a.values[n] - b.values[n], 360)));
    return median(angles);
}

void compare_sensors(const Channel& a, const Channel& b, const std::string& source, Remarks& remarks) {
    const bool speed = a.measure == Measure::Speed;
    if (!speed && a.measure != Measure::Direction) return;
    const double apart = speed ? 100 * std::abs(mean_ratio(a, b) - 1) : usual_angle(a, b);
    if (!(apart > (speed ? 3 : 10))) return;
    const std::string found =
        fmt::format("\"{}\" and \"{}\" are both taken as the {} at {:g} m, but differ by {:.0f}{}", printable(a.name),
                    printable(b.name), lower(name_of(a.measure)), a.height, apart, speed ? "%" : "°");
    const std::string remedy = "Leave the wrong one out under " + remarks.key("columns") + ".";
    if (apart > (speed ? 15 : 30)) throw InputError("sensors-differ", source + ": " + found, remedy);
    remarks.warnings.add("sensors-differ", found + ". " + remedy);
}

void warn_of_shear(const Channel& low, const Channel& high, Remarks& remarks) {
    const double ratio = mean_ratio(high, low);
    const double apart = high.height / low.height;
    if (!(ratio < 0.95 * std::pow(apart, -0.15) || ratio > 1.05 * std::pow(apart, 0.6))) return;
    remarks.warnings.add(
        "unlikely-shear",
        fmt::format("The mean of \"{}\" is {:.2f} times that of \"{}\", which no profile of the wind gives. Check "
                    "their heights and units, and set those under {}.",
                    printable(high.name), ratio, printable(low.name), remarks.key("columns")));
}

}  // namespace

void drop_contradicted(Series& series, Remarks& remarks) {
    const std::vector<const Channel*> witnesses = series.all(Measure::Speed);
    for (Channel& cup : series.channels) {
        std::vector<std::size_t> times;
        for (std::size_t n = 0; n < cup.values.size() && cup.measure == Measure::Speed; ++n) {
            if (std::any_of(witnesses.begin(), witnesses.end(),
                            [&](const Channel* one) { return contradicts(*one, cup, n); }))
                times.push_back(n);
        }
        // A front that passes between two heights does this now and then, in a reanalysis too.
        if (times.size() <= 2 + cup.values.size() / 1000) continue;
        for (const std::size_t n : times) cup.values[n] = missing;
        remarks.count_fault(
            "iced-sensor",
            "are a fifth or less of another speed in a fresh wind, as from an iced or dead sensor, and are taken as "
            "gaps. To use them, set " +
                remarks.key("keep_stuck") + ".",
            cup.name, times.size());
    }
}

void pool_sensors(Series& series, Remarks& remarks) {
    std::map<std::pair<Measure, double>, std::vector<Channel>> groups;
    for (Channel& channel : series.channels)
        groups[{channel.measure, value_or(channel.height, -1)}].push_back(std::move(channel));
    series.channels.clear();
    for (auto& entry : groups) {
        std::vector<Channel>& group = entry.second;
        Channel& first = group.front();
        for (std::size_t other = 1; other < group.size(); ++other) {
            compare_sensors(first, group[other], series.source, remarks);
            first.name += ", " + group[other].name;
        }
        for (std::size_t n = 0; n < series.times.size() && group.size() > 1; ++n)
            first.values[n] = mean_of(first.measure, collect(group, [&](const Channel& one) { return one.values[n]; }));
        if (group.size() > 1)
            remarks.assumed.add("Sensors that share a height are averaged, as far as each has a value.");
        series.channels.push_back(std::move(first));
    }
}

void warn_of_unlikely_wind(const Series& series, Remarks& remarks) {
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    const Channel& top = *speeds.back();
    const std::size_t count = series.times.size();
    const double days =
        static_cast<double>(series.dated ? series.times.back() - series.times.front() : 3600 * count) / 86400;
    const double usual = mean(top.values);
    if ((days >= 30 && (usual < 2.5 || usual > 14)) || (days >= 2 && usual > 16)) {
        remarks.warnings.add(
            "unlikely-mean-wind",
            fmt::format("The mean of \"{}\" is {:.1f} m/s, which hardly any site has. Check its unit, and set that "
                        "under {}.",
                        printable(top.name), usual, remarks.key("columns")));
    }
    // Over a displacement height, the lowest winds do not count from the ground.
    const bool displaced = series.site.displacement >= least_displacement;
    for (std::size_t n = 1; n < speeds.size() && !displaced; ++n) warn_of_shear(*speeds[n - 1], *speeds[n], remarks);
    if (count < 48) return;
    if (const std::size_t zeros = std::count(top.values.begin(), top.values.end(), 0.0); zeros > 2 + count / 100) {
        remarks.warnings.add(
            "zero-for-gap",
            fmt::format("\"{}\" is exactly 0 at {} of {} times, which count as calms. If the logger writes 0 for no "
                        "value, the energy "
                        "is too low: empty those cells.",
                        printable(top.name), zeros, count));
    }
    for (const Channel* vane : series.all(Measure::Direction)) {
        const double highest = quantile(vane->values, 1);
        if (highest > 36 || highest - quantile(vane->values, 0) < 10) continue;
        remarks.warnings.add(
            "direction-unit",
            fmt::format("\"{}\" never passes 36. If it is in tens of degrees or in sectors, turn it into degrees.",
                        printable(vane->name)));
    }
}

}  // namespace twoscale::point
