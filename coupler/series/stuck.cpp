#include "coupler/series/stuck.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace twoscale::point {
namespace {

constexpr double freezing_point = 273.15;

/// The values from `first` up to `end`, which are all the same.
struct Run {
    std::size_t first;
    std::size_t end;

    [[nodiscard]] std::size_t size() const { return end - first; }
};

/// The runs of a channel that pass a test.
template <class Test>
std::vector<Run> runs_of(const Channel& channel, Test test) {
    const std::vector<double>& values = channel.values;
    std::vector<Run> runs;
    for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
        while (end < values.size() && values[end] == values[first]) ++end;
        if (known(values[first]) && test(Run{first, end})) runs.push_back({first, end});
    }
    return runs;
}

std::size_t values_in(const std::vector<Run>& runs) {
    std::size_t count = 0;
    for (const Run run : runs) count += run.size();
    return count;
}

std::size_t count_known(const Channel& channel) {
    return std::count_if(channel.values.begin(), channel.values.end(), [](double value) { return known(value); });
}

void drop_runs(Code code, const std::string& fault, const std::vector<Run>& runs, Channel& channel, Remarks& remarks) {
    for (const Run run : runs) std::fill_n(&channel.values[run.first], run.size(), missing);
    remarks.count_fault(
        code, fmt::format("{}, and are taken as gaps. To use them, set {}.", fault, remarks.key("keep_stuck")),
        channel.name, values_in(runs));
}

/// The hours for which a working anemometer or vane may repeat a value.
double longest_repeat(const Channel& channel) {
    std::set<double> distinct;
    for (auto value = channel.values.begin(); value != channel.values.end() && distinct.size() < 100; ++value) {
        if (known(*value)) distinct.insert(*value);
    }
    const bool compass = channel.measure == Measure::Direction && distinct.size() > 1 &&
                         std::all_of(distinct.begin(), distinct.end(),
                                     [](double value) { return std::abs(std::remainder(value, 22.5)) <= 0.5; });
    // Whole knots or tens of degrees often repeat by chance, and a steady wind keeps to one compass point for days.
    return compass ? 240 : distinct.size() < 100 ? 24 : 6;
}

void drop_stuck_winds(Series& series, Measure measure, double step_hours, Remarks& remarks) {
    std::vector<std::pair<Channel*, std::vector<Run>>> sensors;
    // A record is taken as made up if none of its sensors works for as many as 48 values.
    bool made_up = true;
    for (Channel& channel : series.channels) {
        if (channel.measure != measure) continue;
        const double longest = longest_repeat(channel);
        sensors.emplace_back(&channel, runs_of(channel, [&](Run run) {
            return run.size() >= 6 && static_cast<double>(run.size() - 1) * step_hours >= longest;
        }));
        const std::size_t stuck = values_in(sensors.back().second);
        made_up = made_up && count_known(channel) - stuck < std::min<std::size_t>(stuck, 48);
    }
    for (const auto& [channel, runs] : sensors) {
        if (made_up) {
            remarks.count_fault("steady-wind",
                                "stay the same for hours, as in a made-up wind, and are used as they are.",
                                channel->name, values_in(runs));
        } else if (!runs.empty()) {
            drop_runs("stuck-sensor",
                      "stay the same for hours, first from " + iso_time(series.times[runs.front().first]), runs,
                      *channel, remarks);
        }
    }
}

/// Some loggers write 0 for no value. A true calm has light winds on at least one side.
void drop_false_calms(Channel& channel, Remarks& remarks) {
    const std::vector<double>& values = channel.values;
    const std::vector<Run> runs = runs_of(channel, [&](Run run) {
        const double before = run.first > 0 ? values[run.first - 1] : missing;
        const double after = run.end < values.size() ? values[run.end] : missing;
        return values[run.first] == 0 && std::fmin(before, after) > 4;
    });
    if (values.size() >= 48 && values_in(runs) > 2 + values.size() / 100)
        drop_runs("zero-for-gap", "are exactly 0 between fresh winds", runs, channel, remarks);
}

void drop_stuck_temperatures(Channel& channel, double step_hours, Remarks& remarks) {
    std::vector<Run> runs = runs_of(channel, [](Run) { return true; });
    const auto value_of = [&](Run run) { return channel.values[run.first]; };
    const bool constant = values_in(runs) >= 6 && std::all_of(runs.begin(), runs.end(), [&](Run run) {
                              return value_of(run) == value_of(runs.front());
                          });
    // An open circuit reads zero or the end of its range, whereas a user writes the site's mean.
    if (const double celsius = constant ? value_of(runs.front()) - freezing_point : missing;
        celsius >= 1 && celsius <= 30) {
        remarks.warnings.add(
            "constant-temperature",
            fmt::format(
                "{} is {:.3g} °C at all times, and is used as it is. If it is a dead sensor, leave it out under {}.",
                in_quotes(channel.name), celsius, remarks.key("columns")));
        return;
    }
    // Air over the sea may keep to one whole degree for days.
    std::erase_if(runs, [&](Run run) {
        const double days = value_of(run) == freezing_point ? 2 : 10;
        return !constant && static_cast<double>(run.size()) * step_hours < 24 * days;
    });
    drop_runs("stuck-thermometer", "stay the same, as from an absent thermometer", runs, channel, remarks);
}

}  // namespace

void drop_stuck(Series& series, Remarks& remarks) {
    // Rows with no dates follow no order, so no run of them lasts any time.
    const double step_hours = series.dated ? std::min(static_cast<double>(usual_step(series.times)) / 3600, 6.0) : 0;
    for (Channel& channel : series.channels) {
        if (channel.measure == Measure::Speed && series.dated) drop_false_calms(channel, remarks);
        if (channel.measure == Measure::Temperature) drop_stuck_temperatures(channel, step_hours, remarks);
    }
    for (const Measure measure : {Measure::Speed, Measure::Direction})
        drop_stuck_winds(series, measure, step_hours, remarks);
}

}  // namespace twoscale::point
