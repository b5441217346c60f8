#include "coupler/series/resolution.hpp"

#include <fmt/format.h>

#include <numbers>
#include <set>
#include <span>

namespace twoscale::point {
namespace {

/// A centre such as 22.5° may itself be written in whole degrees.
bool is_centre(double angle, int sectors) {
    return std::abs(std::remainder(angle, 360.0 / sectors)) <= 1;
}

/// The leading directions that lie whole sectors from the first. Up to one in ten, and six in a row, may have been
/// filled in between the centres.
std::span<const double> leading_stretch(std::span<const double> directions, int sectors) {
    std::size_t length = 1;
    int credit = 0;
    for (std::size_t n = 1; known(directions[0]) && n < directions.size() && credit >= 0; ++n) {
        if (is_centre(directions[n] - directions[0], sectors)) {
            length = n + 1;
            credit = std::min(credit + 1, 6 * 9);
        } else if (known(directions[n])) {
            credit -= 9;
        }
    }
    return directions.first(length);
}

/// Whether such a stretch is a measured wind, which veers and backs. A made-up one sweeps one way round or jumps among
/// a few directions.
bool is_measured(std::span<const double> stretch, int sectors, double least_turns) {
    std::vector<long> visited;
    for (const double direction : stretch) {
        if (is_centre(direction - stretch[0], sectors))
            visited.push_back(std::lround(wrap_degrees(direction - stretch[0]) * sectors / 360) % sectors);
    }
    visited.erase(std::unique(visited.begin(), visited.end()), visited.end());
    double veers = 0;
    double backs = 0;
    double to_neighbour = 0;
    for (std::size_t n = 1; n < visited.size(); ++n) {
        const double turn = std::remainder(visited[n] - visited[n - 1], sectors);
        ++(turn > 0 ? veers : backs);
        to_neighbour += std::abs(turn) == 1 ? 1 : 0;
    }
    // Of the jumps among N directions, chance takes under 3/N to a neighbour.
    const auto distinct = static_cast<double>(std::set(visited.begin(), visited.end()).size());
    return std::min(veers, backs) >= std::max(least_turns, (veers + backs) / 4) &&
           (distinct > 8 || to_neighbour / (veers + backs) > 3.4 / distinct);
}

}  // namespace

std::vector<double> sector_widths(const std::vector<double>& directions, double least_turns) {
    std::vector<double> widths(directions.size());
    // Wider sectors come last, since their centres may be those of narrower ones too.
    for (const int sectors : {36, 24, 18, 16, 12, 8, 6, 4}) {
        for (std::size_t first = 0; first < directions.size();) {
            const auto stretch = leading_stretch(std::span(directions).subspan(first), sectors);
            const double turns = 2 * stretch.size() > directions.size() ? 5 : least_turns;
            if (stretch.size() > 10 && is_measured(stretch, sectors, turns))
                std::ranges::fill(std::span(widths).subspan(first, stretch.size()), 360.0 / sectors);
            first += stretch.size();
        }
    }
    return widths;
}

void settle_coarse_directions(Series& series, bool wakes, Remarks& remarks) {
    for (Channel& channel : series.channels) {
        const bool rounded = channel.unit == rounded_unit;
        if (channel.measure != Measure::Direction || channel.unit == exact_unit || (!wakes && !rounded)) continue;
        // With fewer turns, tens of degrees would keep to twenties by chance somewhere in a long record.
        std::vector<double> widths = sector_widths(channel.values, 15);
        // The usual spread of the wakes smooths over steps of 10°.
        std::ranges::replace(widths, 10.0, 0.0);
        const double width = std::ranges::max(widths);
        if (width == 0) continue;
        const std::string cause = fmt::format("{} keeps to sectors of {:g}°{}", in_quotes(channel.name), width,
                                              mean(widths) < 0.9 * width ? " in part of the record" : "");
        if (!rounded)
            throw InputError(
                "coarse-directions", series.source + ": " + cause + ", and may be exact or rounded",
                fmt::format("Say which for each such column under {}, as in [{{name: HEADING, holds: direction, unit: "
                            "{}}}] or with unit: {}. Give u and v as a speed and a direction for that.",
                            remarks.key("columns"), rounded_unit, exact_unit));
        if (width > 45)
            throw InputError("coarse-directions", series.source + ": " + cause + ", too wide to show the wakes",
                             "Give directions to 45° or finer, and leave this one out under " + remarks.key("columns") +
                                 ". To take the wind as even within each sector, give it as climate.sectors.");
        remarks.assumed.add(cause +
                            ", so its times are dealt evenly over each. Only sums over many times show the wakes.");
        // Steps of the golden ratio fill a sector evenly. All heights, and all times that will be averaged into one,
        // move alike.
        double place = 0;
        for (std::size_t n = 0; n < series.times.size(); ++n) {
            if (n > 0 && series.times[n] / 600 != series.times[n - 1] / 600)
                place = std::remainder(place + std::numbers::phi, 1);
            channel.values[n] = wrap_degrees(channel.values[n] + widths[n] * place);
        }
    }
}

}  // namespace twoscale::point
