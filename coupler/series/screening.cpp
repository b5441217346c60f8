#include "coupler/series/screening.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "coupler/core/text.hpp"
#include "coupler/farm/grid.hpp"
#include "coupler/series/resolution.hpp"
#include "coupler/series/sensors.hpp"
#include "coupler/series/stuck.hpp"

namespace twoscale::point {
namespace {

void drop_impossible(Channel& channel, Remarks& remarks) {
    Bracket range = facts_of(channel.measure).possible;
    // If any direction passes 180°, the range is 0° to 360°, and a negative value is a code for no value.
    const auto past_half = [](double value) { return value > 180.5 && value <= 360; };
    if (channel.measure == Measure::Direction && std::ranges::any_of(channel.values, past_half)) range.low = -0.5;
    const auto impossible = [&](double value) { return value < range.low || value > range.high; };
    remarks.count_fault("impossible-values",
                        "are impossible, as marks such as -999 are, and are taken as gaps. If their unit is wrong, "
                        "set it under " +
                            remarks.key("columns") + ".",
                        channel.name, std::ranges::count_if(channel.values, impossible));
    std::ranges::replace_if(channel.values, impossible, missing);
}

bool is_empty(const Channel& channel) {
    return !known(mean(channel.values));
}

/// Removes the channels that have no value. A variable that still has one at another height is not listed as unused.
void remove_empty(Series& series, Remarks& remarks) {
    std::set<std::string> names;
    for (const Channel& channel : series.channels) names.insert(channel.name);
    std::erase_if(series.channels, is_empty);
    for (const Channel& channel : series.channels) names.erase(channel.name);
    for (const std::string& name : names) remarks.unused.add(name);
}

/// Gives the case's height to a file's one channel of a measure, if that has none. A lone vane needs none.
void give_height(Series& file, Measure measure, double stated, Remarks& remarks) {
    const bool needed = measure != Measure::Direction;
    std::vector<Channel*> bare;
    double top = missing;
    for (Channel& channel : file.channels) {
        if (channel.measure != measure || is_empty(channel)) continue;
        if (channel.height > 0) {
            top = std::fmax(top, channel.height);
        } else {
            bare.push_back(&channel);
        }
    }
    if (bare.empty() && needed && known(stated + top) && top != stated) {
        throw InputError("heights-differ",
                         fmt::format("{} has a wind at {:g} m, and the case sets {:g} m", file.source, top, stated),
                         "Remove height from the case, or overrule the file under " + remarks.key("columns") + ".");
    }
    for (Channel* channel : bare) {
        channel->height = stated;
        if (!known(top) && bare.size() == 1 && (known(stated) || !needed)) continue;
        remarks.refuse_or_warn(
            !known(top), known(top) ? Code("wind-without-height") : Code("no-wind-height"),
            fmt::format("{}: {} has no height, so it cannot be used", file.source, in_quotes(channel->name)),
            "Put the height in the heading, as in speed_100m, or set " +
                remarks.key(known(top) || bare.size() > 1 ? "columns" : "height") + ".");
        std::ranges::fill(channel->values, missing);
    }
}

/// The place and the times of several files, with no channels yet. Only the files with a wind give it times.
Series common_frame(const std::vector<Series>& files) {
    Series all{files.front().source, {}, {}, missing_vector, files.front().dated, {}, {}, files.front().stops};
    for (const Series& file : files) {
        if (!file.dated && files.size() > 1)
            throw InputError("undated-file", file.source + " has no dates, so it cannot be joined to the other files",
                             "Give one file.");
        if (!known(all.position)) all.position = file.position;
        if (const double apart = distance(true, all.position, file.position); known(file.position) && apart > 2000)
            throw InputError("several-places",
                             fmt::format("{} is {:.0f} km from the files before it", file.source, apart / 1000),
                             "Give the files of one point.");
        all.site.fill_from(file.site);
        if (std::ranges::any_of(file.channels, is_wind, &Channel::measure)) append(all.times, file.times);
    }
    if (files.size() > 1) all.source += fmt::format(" and {} more file(s)", files.size() - 1);
    std::ranges::sort(all.times);
    all.times.erase(std::unique(all.times.begin(), all.times.end()), all.times.end());
    return all;
}

/// Joins the files into one series. Where several give a value for one time, the first is kept.
Series merged(std::vector<Series> files, Remarks& remarks) {
    const std::vector<Time>& own = files.front().times;
    if (files.size() == 1 && std::ranges::adjacent_find(own, std::greater_equal<>()) == own.end())
        return std::move(files.front());
    Series all = common_frame(files);
    std::map<std::tuple<Measure, double, int>, std::size_t> numbers;  // by measure, height and sensor
    std::set<Time> conflicts;
    for (Series& file : files) {
        std::map<std::pair<Measure, double>, int> sensors;
        for (const Channel& channel : std::exchange(file.channels, {})) {
            const double height = value_or(channel.height, -1);
            const int sensor = is_empty(channel) ? -1 : sensors[{channel.measure, height}]++;
            const auto [number, fresh] =
                numbers.emplace(std::tuple(channel.measure, height, sensor), all.channels.size());
            if (fresh) all.channels.push_back({channel.measure, channel.height, channel.name, channel.unit, {}});
            std::vector<double>& values = all.channels[number->second].values;
            values.resize(all.times.size(), missing);
            const bool speed = channel.measure == Measure::Speed || channel.measure == Measure::East;
            std::size_t lost = 0;
            for (std::size_t n = 0; n < file.times.size(); ++n) {
                const auto [place, end] = std::equal_range(all.times.begin(), all.times.end(), file.times[n]);
                lost += place == end ? 1 : 0;
                if (place == end) continue;
                double& value = values[place - all.times.begin()];
                if (speed && std::abs(value - channel.values[n]) > 0.02) conflicts.insert(file.times[n]);
                value = value_or(value, channel.values[n]);
            }
            remarks.count_fault("times-without-wind", "are at times that no file with a wind has, and are left out.",
                                channel.name, lost);
        }
    }
    if (!conflicts.empty()) {
        remarks.refuse_or_warn(conflicts.size() > 6 + all.times.size() / 100, "conflicting-times",
                               fmt::format("{} repeats {} time(s) with other winds, first {}", all.source,
                                           conflicts.size(), iso_time(*conflicts.begin())),
                               "Only the first of each can be used. Do the times follow summer time, or lack their "
                               "hour or their AM and PM?");
    }
    return all;
}

/// Throws InputError if one component stays 0, throughout or for 48 values, while the `other` changes its sign. Where
/// that keeps its sign, the pair is how a made-up wind from one direction is written.
void check_component(const Channel& one, const Channel& other, const Series& series, const Remarks& remarks) {
    const auto is_given = [](double value) { return std::abs(value) > 0; };
    for (auto first = one.values.begin(); first != one.values.end();) {
        const auto end = std::find_if(first, one.values.end(), is_given);
        const auto start = first - one.values.begin();
        const std::vector<double> beside(other.values.begin() + start, other.values.begin() + start + (end - first));
        const bool lasts = std::count(first, end, 0.0) >= 48 || beside.size() == one.values.size();
        if (lasts && quantile(beside, 0) * quantile(beside, 1) < 0)
            throw InputError("zero-component",
                             series.source + ": " + in_quotes(one.name) + " stays 0" +
                                 (series.dated ? " from " + iso_time(series.times[start]) : ""),
                             "Give its values, or leave its cells empty. If the wind does keep to one line, set " +
                                 remarks.key("keep_stuck") + ".");
        first = std::find_if_not(end, one.values.end(), is_given);
    }
}

/// Turns each pair of components into a speed and a direction, unless the file has its own at that height.
void resolve_components(Series& series, bool keep_stuck, const Remarks& remarks) {
    std::set<std::pair<Measure, double>> given;
    for (const Channel& channel : series.channels) given.emplace(channel.measure, value_or(channel.height, 0));
    for (Channel& east : series.channels) {
        if (east.measure != Measure::East) continue;
        const auto north = std::ranges::find_if(series.channels, [&](const Channel& one) {
            return one.measure == Measure::North && one.height == east.height;
        });
        if (north == series.channels.end()) {
            throw InputError(
                "lone-component",
                fmt::format("{} has {} and no northward wind at that height", series.source, in_quotes(east.name)),
                "Give both components, or leave it out under " + remarks.key("columns") + ".");
        }
        if (!keep_stuck) {
            check_component(east, *north, series, remarks);
            check_component(*north, east, series, remarks);
        }
        for (std::size_t n = 0; n < series.times.size(); ++n) {
            const Vec2 wind{east.values[n], north->values[n]};
            east.values[n] = given.contains({Measure::Speed, east.height}) ? missing : norm(wind);
            north->values[n] = given.contains({Measure::Direction, east.height}) ? missing : wind_direction(wind);
        }
        east.measure = Measure::Speed;
        north->measure = Measure::Direction;
        north->name = east.name += ", " + north->name;
    }
    std::erase_if(series.channels, [](const Channel& one) { return one.measure == Measure::North; });
}

}  // namespace

Series screened(std::vector<Series> files, const Screening& options, Remarks& remarks) {
    using enum Measure;
    for (Series& file : files) {
        for (Channel& channel : file.channels) drop_impossible(channel, remarks);
        for (const Measure measure : {Speed, East, North, Direction})
            give_height(file, measure, options.height, remarks);
    }
    Series series = merged(std::move(files), remarks);
    const bool named = series.has(East) || (series.has(Speed) && series.has(Direction));
    remove_empty(series, remarks);
    resolve_components(series, options.keep_stuck, remarks);
    remove_empty(series, remarks);
    if (!options.keep_stuck) drop_stuck(series, remarks);
    remove_empty(series, remarks);
    remarks.sum_up();
    if (!series.has(Speed) || !series.has(Direction)) {
        std::vector<std::string> lines = remarks.warnings.all();
        lines.push_back(
            fmt::format("A series needs values of speed and direction, or of u and v. Name them under {}, "
                        "or add the file that has them to control.",
                        remarks.key("columns")));
        throw InputError(named ? Code("no-wind-values") : Code("no-wind-column"),
                         fmt::format("{} gives no wind {}. Not used: {}", series.source,
                                     series.has(Speed) ? "direction" : "speed", remarks.unused.first(60)),
                         join(lines, "\n  "));
    }
    for (Channel& channel : series.channels) {
        if (channel.measure != Direction) continue;
        for (double& value : channel.values) value = wrap_degrees(value + options.direction_offset);
    }
    settle_coarse_directions(series, options.wakes, remarks);
    pool_sensors(series, remarks);
    check_winds(series, remarks);
    return series;
}

void settle_step(Series& series, Remarks& remarks) {
    constexpr Time block = 600;
    const Time step = usual_step(series.times);
    const double hours = static_cast<double>(step) / 3600;
    if (hours > 6) {
        throw InputError("step-too-long", fmt::format("{} has a time every {:.3g} h", series.source, hours),
                         "Give steps of up to 6 hours, since longer means hide the winds that make the energy.");
    }
    if (hours > 1)
        remarks.assumed.add("Each time is taken as a sample. Means over several hours move the energy by up to 1%.");
    if (step == 0 || step >= block - 5) return;
    std::erase_if(series.channels, [](const Channel& one) { return is_turbulence(one.measure); });
    std::vector<Time>& times = series.times;
    for (Time& time : times) time -= (time % block + block) % block;
    for (std::size_t first = 0, end = 1; first < times.size(); first = end++) {
        while (end < times.size() && times[end] == times[first]) ++end;
        for (Channel& channel : series.channels) {
            double* values = channel.values.data();
            values[end - 1] = mean_of(channel.measure, {values + first, values + end});
        }
    }
    series.keep_times([&](std::size_t n) { return n + 1 == times.size() || times[n + 1] != times[n]; });
    remarks.assumed.add(fmt::format(
        "Values every {} s are averaged over ten minutes, as a power curve's are. Their turbulence is not used.",
        step));
}

}  // namespace twoscale::point
