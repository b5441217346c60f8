#include "coupler/series/resolution.hpp"

#include <fmt/format.h>

#include <numbers>
#include <set>

namespace twoscale::point {
namespace {

/// Whether directions are rounded to a number of equal sectors, one of which is centred on `centre`. A measured wind
/// veers and backs, whereas a made-up one sweeps one way round or jumps among a few directions.
bool is_rounded(const std::vector<double>& directions, double centre, int sectors) {
    std::vector<long> visited;
    for (const double direction : directions) {
        // A centre such as 22.5° may itself be written in whole degrees.
        if (std::abs(std::remainder(direction - centre, 360.0 / sectors)) <= 1)
            visited.push_back(std::lround(wrap_degrees(direction - centre) * sectors / 360) % sectors);
    }
    if (10 * visited.size() < 9 * directions.size()) return false;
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
    return std::min(veers, backs) >= std::max(5.0, (veers + backs) / 4) &&
           (distinct > 8 || to_neighbour / (veers + backs) > 3.4 / distinct);
}

/// The width of the sectors to which directions are rounded. It is 0 if they are exact or finer than 15°, which
/// the usual spread of the wakes smooths over.
double sector_width(std::vector<double> directions) {
    std::erase_if(directions, [](double direction) { return !known(direction); });
    if (directions.empty()) return 0;
    const auto middle = directions.size() / 2;
    for (const int sectors : {4, 6, 8, 12, 16, 18, 24}) {
        // Any one value may be among the few that were filled in between the centres.
        for (const double centre : {directions.front(), directions[middle], directions.back()}) {
            if (is_rounded(directions, centre, sectors)) return 360.0 / sectors;
        }
    }
    return 0;
}

}  // namespace

void settle_coarse_directions(Series& series, bool exact, Remarks& remarks) {
    for (Channel& channel : series.channels) {
        const double width = channel.measure == Measure::Direction ? sector_width(channel.values) : 0;
        const bool rounded = channel.unit == rounded_unit;
        if (width == 0 || (exact && !rounded)) continue;
        const std::string cause = fmt::format("{} keeps to sectors of {:g}°", in_quotes(channel.name), width);
        if (!rounded)
            throw InputError(
                "coarse-directions", series.source + ": " + cause + ", and may be exact or rounded",
                fmt::format("If it is exact, set internal.direction_spread, which is usually 3. If not, set {} "
                            "to [{{name: {}, holds: direction, unit: {}}}].",
                            remarks.key("columns"), in_quotes(channel.name), rounded_unit));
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
            channel.values[n] = wrap_degrees(channel.values[n] + width * place);
        }
    }
}

}  // namespace twoscale::point
