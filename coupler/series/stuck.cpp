#include "coupler/series/stuck.hpp"

#include <fmt/format.h>

#include <set>

#include "coupler/series/resolution.hpp"

namespace twoscale::point {
namespace {

constexpr double freezing_point = 273.15;

/// The numbers of some of a series' times, in ascending order.
using Moments = std::vector<std::size_t>;

/// The times in those runs of equal values that pass a test, which is given a run's first time and its length.
Moments in_runs(const std::vector<double>& values, const std::function<bool(std::size_t, std::size_t)>& test) {
    Moments found;
    for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
        while (end < values.size() && values[end] == values[first]) ++end;
        if (!known(values[first]) || !test(first, end - first)) continue;
        for (std::size_t n = first; n < end; ++n) found.push_back(n);
    }
    return found;
}

std::size_t count_known(const Channel& channel) {
    return std::ranges::count_if(channel.values, [](double value) { return known(value); });
}

void make_gaps(Code code, const std::string& fault, const Moments& times, Channel& channel, Remarks& remarks) {
    for (const std::size_t n : times) channel.values[n] = missing;
    remarks.count_fault(code, fault + ", and are taken as gaps. To use them, set " + remarks.key("keep_stuck") + ".",
                        channel.name, times.size());
}

/// A steady wind keeps to one sector of 10° or more for days.
constexpr double hours_in_one_sector = 240;

/// The hours for which a working anemometer or vane may repeat a value.
double longest_repeat(const Channel& channel) {
    std::set<double> distinct;
    for (const double value : channel.values) {
        if (known(value) && distinct.size() < 100) distinct.insert(value);
    }
    if (channel.measure == Measure::Direction && distinct.size() > 1 && distinct.size() <= 37)
        return hours_in_one_sector;
    // Whole knots often repeat by chance.
    return distinct.size() < 100 ? 24 : 6;
}

void drop_stuck_winds(Series& series, Measure measure, double step_hours, Remarks& remarks) {
    std::vector<std::pair<Channel*, Moments>> sensors;
    // A record is taken as made up if none of its sensors works for as many as 48 values.
    bool made_up = true;
    for (Channel& channel : series.channels) {
        if (channel.measure != measure) continue;
        const double longest = longest_repeat(channel);
        const auto widths = measure == Measure::Direction ? sector_widths(channel.values, 5) : std::vector<double>();
        const Moments stuck = in_runs(channel.values, [&](std::size_t first, std::size_t length) {
            const double hours = !widths.empty() && widths[first] > 0 ? hours_in_one_sector : longest;
            return length >= 6 && static_cast<double>(length - 1) * step_hours >= hours;
        });
        made_up = made_up && count_known(channel) - stuck.size() < std::min<std::size_t>(stuck.size(), 48);
        if (!stuck.empty()) sensors.emplace_back(&channel, stuck);
    }
    for (const auto& [channel, stuck] : sensors) {
        const std::string fault = "stay the same for hours, first from " + iso_time(series.times[stuck.front()]);
        if (made_up) {
            remarks.count_fault("steady-wind", "stay the same for hours, as in a made-up wind, and are used.",
                                channel->name, stuck.size());
        } else {
            make_gaps("stuck-sensor", fault, stuck, *channel, remarks);
            // A speed and a direction that come from one pair of components have one name, and fail together.
            for (Channel& other : series.channels) {
                if (other.name != channel->name || other.height != channel->height) continue;
                for (const std::size_t n : stuck) other.values[n] = missing;
            }
        }
    }
}

/// Some loggers write 0 for no value. A true calm has light winds on at least one side.
void drop_false_calms(Channel& channel, Remarks& remarks) {
    const std::vector<double>& values = channel.values;
    const Moments zeros = in_runs(values, [&](std::size_t first, std::size_t length) {
        const double before = first > 0 ? values[first - 1] : missing;
        const double after = first + length < values.size() ? values[first + length] : missing;
        return values[first] == 0 && std::fmin(before, after) > 4;
    });
    if (values.size() >= 48 && zeros.size() > 2 + values.size() / 100)
        make_gaps("zero-for-gap", "are exactly 0 between fresh winds", zeros, channel, remarks);
}

void drop_stuck_temperatures(Channel& channel, double step_hours, Remarks& remarks) {
    const double least = quantile(channel.values, 0);
    const bool constant = count_known(channel) >= 6 && least == quantile(channel.values, 1);
    // An open circuit reads zero or the end of its range, whereas a user writes the site's mean.
    if (constant && least - freezing_point >= 1 && least - freezing_point <= 30) {
        remarks.count_fault(
            "constant-temperature",
            "are all the same, and are used. Leave a dead sensor out under " + remarks.key("columns") + ".",
            channel.name, count_known(channel));
        return;
    }
    // Air over the sea may keep to one whole degree for days.
    const Moments stuck = in_runs(channel.values, [&](std::size_t first, std::size_t length) {
        const double days = channel.values[first] == freezing_point ? 2 : 10;
        return constant || static_cast<double>(length) * step_hours >= 24 * days;
    });
    make_gaps("stuck-thermometer", "stay the same, as from an absent thermometer", stuck, channel, remarks);
}

/// An iced cup reads far less than another in a fresh wind. A jet or a still night slows the wind by less than this.
void drop_iced(Channel& cup, const std::vector<const Channel*>& others, Remarks& remarks) {
    Moments iced;
    for (std::size_t n = 0; n < cup.values.size() && cup.height <= 300; ++n) {
        const auto contradicts = [&](const Channel* other) {
            const double apart = other->height / cup.height;
            return apart <= 3 && apart >= 0.05 && other->values[n] > 4 &&
                   cup.values[n] < (apart > 1.2 ? 0.12 : 0.2) * other->values[n];
        };
        if (std::ranges::any_of(others, contradicts)) iced.push_back(n);
    }
    // A front that passes between two heights does this now and then, in a reanalysis too.
    if (iced.size() > 2 + cup.values.size() / 1000)
        make_gaps("iced-sensor", "are a fifth or less of another speed, as from an iced sensor", iced, cup, remarks);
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
    for (Channel& channel : series.channels) {
        if (channel.measure == Measure::Speed) drop_iced(channel, series.all(Measure::Speed), remarks);
    }
}

}  // namespace twoscale::point
