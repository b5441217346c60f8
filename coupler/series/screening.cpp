#include "coupler/series/screening.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/grid.hpp"
#include "coupler/series/sensors.hpp"
#include "coupler/series/stuck.hpp"

namespace twoscale::point {
namespace {

constexpr Time one_hour = 3600;

/// What the weather can be, by measure. Loggers' marks for no value, such as −999 and 9999, lie outside.
constexpr std::array<Bracket, 14> possible_values{{{0, 75},
                                                   {-180, 360.5},
                                                   {-75, 75},
                                                   {-75, 75},
                                                   {200, 335},
                                                   {5e4, 1.1e5},
                                                   {0, 9},
                                                   {0, 20},
                                                   {0.6, 1.7},
                                                   {0, 5},
                                                   {1, 7000},
                                                   {-90, 90},
                                                   {-900, 900},
                                                   {1e-7, 10}}};

void drop_impossible(Channel& channel, Remarks& remarks) {
    Bracket range = possible_values.at(static_cast<std::size_t>(channel.measure));
    if (channel.measure == Measure::Direction) {
        // If any direction passes 180°, the range is 0° to 360°, and a negative value is a code for no value.
        const auto past_half = [](double value) { return value > 180.5 && value <= 360; };
        if (std::any_of(channel.values.begin(), channel.values.end(), past_half)) range.low = -0.5;
    }
    std::size_t dropped = 0;
    for (double& value : channel.values) {
        if (std::isnan(value) || (value >= range.low && value <= range.high)) continue;
        value = missing;
        ++dropped;
    }
    remarks.count_fault("impossible-values",
                        fmt::format("are impossible, as marks such as -999 are, and are taken as gaps. If their unit "
                                    "is wrong, set it under {}.",
                                    remarks.key("columns")),
                        channel.name, dropped);
}

/// Removes the channels that have no value, and adds them to `emptied` without their values.
void remove_empty(Series& series, std::vector<Channel>& emptied) {
    std::erase_if(series.channels, [&](const Channel& one) {
        if (std::any_of(one.values.begin(), one.values.end(), [](double value) { return known(value); })) return false;
        emptied.push_back({one.measure, one.height, one.name, one.unit, {}});
        return true;
    });
}

/// Lists those of `emptied` for which no other file had values either.
void note_empty(const std::vector<Channel>& emptied, const Series& series, Remarks& remarks) {
    DistinctTexts names;
    for (const Channel& one : emptied) {
        bool elsewhere = false;
        bool here = false;
        for (const Channel& kept : series.channels) {
            if (kept.name == one.name) (known(one.height) && kept.height != one.height ? elsewhere : here) = true;
        }
        if (!here) names.add(in_quotes(one.name) + (elsewhere ? fmt::format(" at {:g} m", one.height) : ""));
    }
    if (!names.all().empty()) remarks.assumed.add("Not used, having no values: " + join(names.all()) + ".");
}

/// Throws InputError for a series that lacks the speed or the direction, saying what became of its columns.
[[noreturn]] void refuse_windless(const Series& series, Measure lacking, const std::vector<Channel>& emptied,
                                  const Remarks& remarks) {
    DistinctTexts names;
    for (const Channel& one : emptied) {
        if (one.measure == lacking || one.measure == Measure::East || one.measure == Measure::North)
            names.add(in_quotes(one.name));
    }
    const std::string cause = fmt::format("{} has no {}", series.source, lower(name_of(lacking)));
    if (!names.all().empty()) {
        std::vector<std::string> lines = remarks.fault_warnings().all();
        lines.push_back("Give a file with values, or name another column under " + remarks.key("columns") + ".");
        throw InputError("no-wind-values", cause + ", since no value is left in " + first_few(names, 4),
                         join(lines, "\n  "));
    }
    for (const std::string& name : remarks.unused.all()) names.add(in_quotes(name));
    throw InputError(
        "no-wind-column",
        cause + ", since no name is known as one" + (names.all().empty() ? "" : ". Not used: " + first_few(names, 60)),
        "A series needs speed and direction, or u and v. Name them under " + remarks.key("columns") +
            ", or add the file that has them to control.");
}

void give_heights(Series& file, double stated, Remarks& remarks) {
    for (const Measure measure : {Measure::Speed, Measure::East, Measure::North, Measure::Direction}) {
        std::vector<std::string> bare;
        const std::vector<const Channel*> all = file.all(measure);
        for (const Channel* channel : all) {
            if (!(channel->height > 0)) bare.push_back('"' + printable(channel->name) + '"');
        }
        const auto lacks = [&](const Channel& channel) { return channel.measure == measure && !(channel.height > 0); };
        if (bare.empty()) {
            if (measure == Measure::Direction || all.empty() || !known(stated) || all.back()->height == stated)
                continue;
            throw InputError("heights-differ",
                             fmt::format("{} has \"{}\" at {:g} m, and the case sets a height of {:g} m", file.source,
                                         printable(all.back()->name), all.back()->height, stated),
                             "Remove height from the case, or overrule the file under " + remarks.key("columns") + ".");
        }
        if (bare.size() < all.size()) {
            remarks.warnings.add(
                "wind-without-height",
                fmt::format("{}: no height is given for {}, which is left out. To use it, name it under {}.",
                            file.source, join(bare), remarks.key("columns")));
            std::erase_if(file.channels, lacks);
            continue;
        }
        if (bare.size() > 1 || (measure != Measure::Direction && !known(stated))) {
            throw InputError("no-wind-height",
                             fmt::format("{} does not say at what height it has {}", file.source, join(bare)),
                             "Put the height in the heading, as in speed_100m, or set " +
                                 remarks.key(bare.size() > 1 ? "columns" : "height") + ".");
        }
        std::find_if(file.channels.begin(), file.channels.end(), lacks)->height = stated;
    }
}

Vec2 common_position(const std::vector<Series>& files) {
    const Series* placed = nullptr;
    for (const Series& file : files) {
        if (!known(file.position)) continue;
        if (placed == nullptr) placed = &file;
        if (const double apart = distance(true, placed->position, file.position); apart > 2000) {
            throw InputError(
                "several-places",
                fmt::format("{} and {} are of places {:.0f} km apart", placed->source, file.source, apart / 1000),
                "Give the files of one point.");
        }
    }
    return placed != nullptr ? placed->position : missing_vector;
}

/// Drops the times of a file with no wind that no file with a wind has. They would change the record's step and span.
void drop_times_without_wind(std::vector<Series>& files, Remarks& remarks) {
    const auto windless = [](const Series& file) {
        return !file.headings.empty() && std::none_of(file.channels.begin(), file.channels.end(),
                                                      [](const Channel& one) { return one.measure <= Measure::North; });
    };
    if (std::none_of(files.begin(), files.end(), windless)) return;
    std::vector<Time> times;
    for (const Series& file : files) {
        if (!windless(file)) times.insert(times.end(), file.times.begin(), file.times.end());
    }
    if (times.empty()) return;
    std::sort(times.begin(), times.end());
    for (Series& file : files) {
        if (!windless(file)) continue;
        std::size_t kept = 0;
        const std::size_t count = file.times.size();
        for (std::size_t n = 0; n < count; ++n) {
            if (!std::binary_search(times.begin(), times.end(), file.times[n])) continue;
            for (Channel& channel : file.channels) channel.values[kept] = channel.values[n];
            file.times[kept++] = file.times[n];
        }
        file.times.resize(kept);
        for (Channel& channel : file.channels) channel.values.resize(kept);
        if (kept == count || file.channels.empty()) continue;
        remarks.warnings.add(
            "times-without-wind",
            fmt::format("{} has no column that is known as a wind, and {} of its {} times are in no file that has. "
                        "Those are left out. If it has a wind, name that under {}.",
                        file.source, count - kept, count, remarks.key("columns")));
    }
}

/// Joins the files into one series. Where several give a value for one time, the first is kept.
Series merged(std::vector<Series> files, Remarks& remarks) {
    Series& first = files.front();
    if (files.size() == 1 &&
        std::adjacent_find(first.times.begin(), first.times.end(), std::greater_equal<>()) == first.times.end())
        return {first.source, std::move(first.times), std::move(first.channels), first.position, first.dated};
    Series all{files.front().source + (files.size() > 1 ? fmt::format(" and {} more file(s)", files.size() - 1) : ""),
               {},
               {},
               common_position(files),
               files.front().dated};
    for (const Series& file : files) all.times.insert(all.times.end(), file.times.begin(), file.times.end());
    std::sort(all.times.begin(), all.times.end());
    all.times.erase(std::unique(all.times.begin(), all.times.end()), all.times.end());
    std::map<std::tuple<Measure, double, int>, std::size_t> numbers;
    std::set<std::size_t> repeats;
    std::set<std::size_t> conflicts;
    for (Series& file : files) {
        std::vector<std::size_t> places;
        for (const Time time : file.times)
            places.push_back(std::lower_bound(all.times.begin(), all.times.end(), time) - all.times.begin());
        std::map<std::pair<Measure, double>, int> sensors;
        for (Channel& channel : file.channels) {
            const double height = value_or(channel.height, -1);
            const auto [number, fresh] = numbers.emplace(
                std::tuple(channel.measure, height, sensors[{channel.measure, height}]++), all.channels.size());
            if (fresh) {
                all.channels.push_back({channel.measure, channel.height, channel.name, channel.unit,
                                        std::vector<double>(all.times.size(), missing)});
            }
            std::vector<double>& values = all.channels[number->second].values;
            const bool wind = channel.measure == Measure::Speed || channel.measure == Measure::East;
            for (std::size_t n = 0; n < places.size(); ++n) {
                double& value = values[places[n]];
                if (wind && known(value + channel.values[n]))
                    (std::abs(value - channel.values[n]) > 0.02 ? conflicts : repeats).insert(places[n]);
                value = value_or(value, channel.values[n]);
            }
            channel.values = std::vector<double>();
        }
    }
    if (!conflicts.empty()) {
        const std::string found = fmt::format("{} repeats {} time(s) with other winds, first {}", all.source,
                                              conflicts.size(), iso_time(all.times[*conflicts.begin()]));
        if (conflicts.size() > 6 + all.times.size() / 100)
            throw InputError("conflicting-times", found,
                             "Give one record of one point. Do the times lack their hour, or their AM and PM?");
        remarks.warnings.add("conflicting-times",
                             found + ". The first of each is used. A clock that follows summer time does this.");
    }
    std::erase_if(repeats, [&](std::size_t place) { return conflicts.contains(place); });
    if (!repeats.empty())
        remarks.assumed.add(
            fmt::format("{} time(s) are given twice with the same wind, and count once.", repeats.size()));
    return all;
}

void resolve_components(Series& series, const Remarks& remarks) {
    std::vector<Channel> found;
    for (Channel& east : series.channels) {
        if (east.measure != Measure::East) continue;
        const Channel* north = series.nearest(Measure::North, east.height);
        if (north == nullptr || north->height != east.height) {
            throw InputError(
                "lone-component",
                fmt::format("{} has \"{}\" and no northward wind at that height", series.source, printable(east.name)),
                "Give both components, or leave it out under " + remarks.key("columns") + ".");
        }
        for (const Measure measure : {Measure::Direction, Measure::Speed}) {
            if (const Channel* own = series.nearest(measure, east.height); own != nullptr && own->height == east.height)
                continue;
            // The speed is made last, so it can reuse the eastward component's storage.
            const bool speed = measure == Measure::Speed;
            Channel& made =
                found.emplace_back(Channel{measure, east.height, east.name + ", " + north->name, east.unit, {}});
            if (speed) {
                made.values.swap(east.values);
            } else {
                made.values = east.values;
            }
            for (std::size_t n = 0; n < series.times.size(); ++n) {
                const Vec2 wind{made.values[n], north->values[n]};
                made.values[n] = speed ? norm(wind) : wind_direction(wind);
            }
        }
    }
    std::erase_if(series.channels,
                  [](const Channel& c) { return c.measure == Measure::East || c.measure == Measure::North; });
    std::move(found.begin(), found.end(), std::back_inserter(series.channels));
}

}  // namespace

Series screened(std::vector<Series> files, const Screening& options, Remarks& remarks) {
    std::vector<Channel> emptied;
    if (files.front().dated) drop_times_without_wind(files, remarks);
    for (Series& file : files) {
        if (file.dated != files.front().dated || (!file.dated && files.size() > 1))
            throw InputError("undated-file",
                             file.source + " cannot be joined to the other files, since not all have dates",
                             "Give one file.");
        for (Channel& channel : file.channels) drop_impossible(channel, remarks);
        remove_empty(file, emptied);
        give_heights(file, options.height, remarks);
    }
    Site site;
    for (const Series& file : files) site.fill_from(file.site);
    Series series = merged(std::move(files), remarks);
    series.site = site;
    resolve_components(series, remarks);
    if (!options.keep_stuck) {
        drop_stuck(series, remarks);
        drop_contradicted(series, remarks);
    }
    for (Channel& channel : series.channels) {
        if (channel.measure != Measure::Direction) continue;
        for (double& value : channel.values) value = wrap_degrees(value + options.direction_offset);
    }
    remove_empty(series, emptied);
    note_empty(emptied, series, remarks);
    pool_sensors(series, remarks);
    for (const Measure measure : {Measure::Speed, Measure::Direction}) {
        if (series.all(measure).empty()) refuse_windless(series, measure, emptied, remarks);
    }
    remarks.warnings.add(remarks.fault_warnings());
    check_winds(series, remarks);
    return series;
}

void settle_step(Series& series, Remarks& remarks) {
    constexpr Time block = 600;
    const Time step = usual_step(series.times);
    if (step > 6 * one_hour) {
        throw InputError(
            "step-too-long",
            fmt::format("{} has a time every {:.3g} h, and means over so long hide the winds that make the energy",
                        series.source, static_cast<double>(step) / one_hour),
            "Give a series with steps of 10 minutes to 6 hours.");
    }
    if (step > one_hour) {
        remarks.assumed.add(
            fmt::format("The series has a time every {:.3g} h, and each is taken as a sample. Means over so long move "
                        "the energy by up to about 1%.",
                        static_cast<double>(step) / one_hour));
    }
    if (step == 0 || step >= block - 5) return;
    if (std::erase_if(series.channels, [](const Channel& one) { return is_turbulence(one.measure); }) > 0)
        remarks.assumed.add("The file's turbulence is not used, since it is that of less than ten minutes.");
    const auto opening = [&](std::size_t n) { return series.times[n] - (series.times[n] % block + block) % block; };
    std::vector<Time> times;
    for (std::size_t first = 0, end = 1; first < series.times.size(); first = end++) {
        while (end < series.times.size() && opening(end) == opening(first)) ++end;
        for (Channel& channel : series.channels)
            channel.values[times.size()] =
                mean_of(channel.measure, {channel.values.data() + first, channel.values.data() + end});
        times.push_back(opening(first));
    }
    series.times = std::move(times);
    for (Channel& channel : series.channels) channel.values.resize(series.times.size());
    remarks.assumed.add(
        fmt::format("Values every {} s are averaged over ten minutes, as those of a power curve are.", step));
}

}  // namespace twoscale::point
