#include "coupler/series/sensors.hpp"

#include <fmt/format.h>

#include "coupler/series/air.hpp"

namespace twoscale::point {
namespace {

double days_of(const Series& series) {
    return static_cast<double>(series.dated ? series.times.back() - series.times.front()
                                            : 3600 * std::ssize(series.times)) /
           86400;
}

/// Over this many days, the mast's shadow and the weather of single nights average out.
constexpr double settled_days = 30;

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

void compare_sensors(const Channel& a, const Channel& b, const Series& series, Remarks& remarks) {
    const bool speed = a.measure == Measure::Speed;
    if (!speed && a.measure != Measure::Direction) return;
    const double apart = speed ? 100 * std::abs(mean_ratio(a, b) - 1) : usual_angle(a, b);
    if (!(apart > (speed ? 3 : 10))) return;
    const double most = !speed ? 30 : days_of(series) >= settled_days ? 5 : 15;
    remarks.refuse_or_warn(apart > most, "sensors-differ",
                           fmt::format("{}: {} and {} are both at {:g} m, but differ by {:.0f}{}", series.source,
                                       in_quotes(a.name), in_quotes(b.name), a.height, apart, speed ? "%" : "°"),
                           "Leave the wrong one out under " + remarks.key("columns") + ".");
}

void check_shear(const Channel& low, const Channel& high, const Series& series, Remarks& remarks) {
    const double ratio = mean_ratio(high, low);
    const double apart = high.height / low.height;
    if (!(ratio < 0.95 * std::pow(apart, -0.15) || ratio > 1.05 * std::pow(apart, 0.6))) return;
    remarks.refuse_or_warn(days_of(series) >= settled_days, "unlikely-shear",
                           fmt::format("{}: the mean of {} is {:.2f} times that of {}, which no profile gives",
                                       series.source, in_quotes(high.name), ratio, in_quotes(low.name)),
                           "Set their heights and units under " + remarks.key("columns") + ", or leave one out there.");
}

void check_mean_speed(const Series& series, Remarks& remarks) {
    const Channel& speed = *series.nearest(Measure::Speed, 100);
    const double days = days_of(series);
    const double usual = mean(speed.values);
    if (!(days >= settled_days && (usual < 2.5 || usual > 14)) && !(days >= 2 && usual > 16)) return;
    // A stormy month at sea may reach 17 m/s.
    remarks.refuse_or_warn(speed.unit.empty() && days >= settled_days && usual > (days >= 180 ? 14 : 18),
                           "unlikely-mean-wind",
                           fmt::format("{}: the mean of {} is {:.1f} m/s, which hardly any site has", series.source,
                                       in_quotes(speed.name), usual),
                           "Check its unit, and give that in its heading or under " + remarks.key("columns") + ".");
}

}  // namespace

void pool_sensors(Series& series, Remarks& remarks) {
    std::map<std::pair<Measure, double>, std::vector<Channel>> groups;
    for (Channel& channel : series.channels)
        groups[{channel.measure, value_or(channel.height, -1)}].push_back(std::move(channel));
    series.channels.clear();
    for (auto& entry : groups) {
        std::vector<Channel>& group = entry.second;
        Channel& first = group.front();
        for (std::size_t other = 1; other < group.size(); ++other) {
            compare_sensors(first, group[other], series, remarks);
            first.name += ", " + group[other].name;
            remarks.assumed.add("Sensors that share a height are averaged, as far as each has a value.");
        }
        for (std::size_t n = 0; n < series.times.size() && group.size() > 1; ++n)
            first.values[n] = mean_of(first.measure, collect(group, [&](const Channel& one) { return one.values[n]; }));
        series.channels.push_back(std::move(first));
    }
}

void check_winds(const Series& series, Remarks& remarks) {
    // With a displacement height, the lowest winds may not count from the ground.
    const bool displaced = series.site.displacement >= least_displacement;
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    for (std::size_t n = 1; n < speeds.size() && !displaced; ++n)
        check_shear(*speeds[n - 1], *speeds[n], series, remarks);
    check_mean_speed(series, remarks);
}

}  // namespace twoscale::point
