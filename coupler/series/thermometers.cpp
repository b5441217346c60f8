#include "coupler/series/thermometers.hpp"

#include <fmt/core.h>

#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

constexpr double freezing_point = 273.15;

/// In °C, of a thermometer with enough values to tell; otherwise missing.
double constant_temperature(const Channel& channel) {
    if (channel.measure != Measure::Temperature) return missing;
    double first = missing;
    std::size_t count = 0;
    for (const double value : channel.values) {
        if (!known(value)) continue;
        first = value_or(first, value);
        if (value != first) return missing;
        ++count;
    }
    return count >= 6 ? first - freezing_point : missing;
}

}  // namespace

void drop_absent_thermometers(Series& file, Remarks& remarks) {
    for (Channel& channel : file.channels) {
        // An open circuit reads zero or the end of its range, and a user writes a site's mean.
        const double celsius = constant_temperature(channel);
        if (!known(celsius) || (celsius >= 1 && celsius <= 30)) continue;
        channel.values.assign(channel.values.size(), missing);
        remarks.warnings.add(
            "absent-thermometer",
            fmt::format("{}: \"{}\" is {:.3g} °C at all times, as from an absent sensor, and is taken as a gap. To use "
                        "it, set {}. To confirm the gap, give it holds: none under {}.",
                        file.source, printable(channel.name), celsius, remarks.key("keep_stuck"),
                        remarks.key("columns")));
    }
}

void drop_stuck_thermometers(Series& series, Remarks& remarks) {
    for (Channel& channel : series.channels) {
        if (const double celsius = constant_temperature(channel); known(celsius)) {
            remarks.warnings.add(
                "constant-temperature",
                fmt::format("\"{}\" is {:.3g} °C at all times, and is used as it is. If it is a dead sensor, leave it "
                            "out under {}.",
                            printable(channel.name), celsius, remarks.key("columns")));
            continue;
        }
        if (channel.measure != Measure::Temperature || !series.dated) continue;
        std::vector<double>& values = channel.values;
        const Time step = std::min<Time>(usual_step(series.times), 21600);
        std::size_t stuck = 0;
        for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
            while (end < values.size() && values[end] == values[first]) ++end;
            // Air over the sea may keep to one whole degree for days.
            const Time longest = Time{86400} * (values[first] == freezing_point ? 2 : 10);
            if (static_cast<Time>(end - first) * step < longest) continue;
            std::fill(values.data() + first, values.data() + end, missing);
            stuck += end - first;
        }
        remarks.count_fault(
            "stuck-thermometer",
            "stay the same for days, as from an absent sensor, and are taken as gaps. To use them, set " +
                remarks.key("keep_stuck") + ".",
            channel.name, stuck);
    }
}

}  // namespace twoscale::point
