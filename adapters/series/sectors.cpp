#include "adapters/series/sectors.hpp"

#include <fmt/format.h>

#include <regex>
#include <set>
#include <utility>

#include "adapters/series/channels.hpp"
#include "adapters/series/title.hpp"
#include "adapters/text/table.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

/// The names of Weibull's A and k.
const std::vector<Names>& weibull_names() {
    static const std::vector<Names> names{words("a weibulla aweibull scale weibullscale c weibullc"),
                                          words("k weibullk kweibull shape weibullshape")};
    return names;
}

/// Whether the directions only count the sectors, from 0 or from 1.
bool are_counted(const std::vector<WindClass>& sectors) {
    for (std::size_t n = 0; n < sectors.size(); ++n) {
        if (sectors[n].direction != sectors[0].direction + static_cast<double>(n)) return false;
    }
    return sectors.size() > 2 && sectors.size() < 360 && sectors[0].direction <= 1;
}

/// The directions in a column of compass points. There are none if it holds anything else.
std::vector<double> compass_points_in(const Table& table, std::size_t column) {
    std::vector<double> points;
    for (std::size_t row = 0; row < table.rows(); ++row) points.push_back(compass_point(table.text(row, column)));
    if (!std::ranges::all_of(points, [](double point) { return known(point); })) return {};
    // Twelve sectors go by the points that are nearest to their centres: N, NNE, ENE, E.
    const auto centres = collect(points, [](double point) { return 30 * std::round(point / 30); });
    const bool twelve = std::set(points.begin(), points.end()).size() == 12 &&
                        std::ranges::none_of(points, [](double point) { return std::fmod(point, 90) == 45; });
    return twelve ? centres : points;
}

}  // namespace

bool has_sector_header(const std::string& text) {
    const auto found = find_header(text, true, [](const TableRow& row) { return has_shape(row, {weibull_names()}); });
    return found && found->has_numbers;
}

void complete_sectors(std::vector<WindClass>& sectors, const std::string& source) {
    const bool directed = std::ranges::any_of(sectors, [](const WindClass& one) { return known(one.direction); });
    if (sectors.size() == 1) sectors[0].frequency = value_or(sectors[0].frequency, 1);
    std::set<double> seen;
    for (WindClass& sector : sectors) {
        if (!directed)
            sector.direction = 360.0 * static_cast<double>(seen.size()) / static_cast<double>(sectors.size());
        if (known(sector.direction) && !seen.insert(wrap_degrees(sector.direction)).second)
            throw InputError("repeated-sector",
                             fmt::format("{}: the sector at {:g}° is given twice", source, sector.direction),
                             "Give the sectors of one site, each once for each height.");
    }
}

Climate rose_of(const Series& rows, const std::vector<double>& frequencies, Remarks& remarks) {
    const std::vector<const Channel*> speeds = rows.all(Measure::Speed);
    const std::vector<const Channel*> directions = rows.all(Measure::Direction);
    if (speeds.size() != 1 || directions.size() != 1)
        throw InputError("rose-at-several-heights",
                         rows.source + " has frequencies, but not one speed and one direction",
                         "Give the rose at one height.");
    Climate climate{rows.source, {}, rows.position, site_of_climate(rows, remarks), true};
    std::vector<WindClass>& classes = climate.heights[value_or(speeds[0]->height, 0)];
    for (std::size_t n = 0; n < frequencies.size(); ++n) {
        const double speed = speeds[0]->values[n];
        classes.push_back(
            {.direction = directions[0]->values[n], .frequency = frequencies[n], .low = speed, .high = speed});
    }
    return climate;
}

Climate parse_sectors(const std::string& text, const std::string& source, const Choices& choices, Remarks& remarks) {
    // Frequencies are scaled by their sum, so their percent signs say nothing.
    static const std::regex percent(R"((\d) ?%)");
    const Table table(std::regex_replace(text, percent, "$1"), source, {weibull_names()},
                      "Head the columns direction, frequency, A and k.");
    std::vector<Label> labels;
    for (std::size_t n = 0; n < table.headings().size(); ++n)
        labels.push_back({table.headings()[n], table.under_heading(n)});
    const auto column = [&](const Names& names, const std::string& unit) {
        const auto found = table.find(names);
        if (!found) return std::vector<double>(table.rows(), missing);
        const std::string subject = source + ": " + in_quotes(std::exchange(labels[*found], {}).name);
        if (auto points = compass_points_in(table, *found); unit == "degree" && !points.empty()) return points;
        return unit.empty() ? table.numbers(*found)
                            : converted(table.numbers(*found), table.unit(*found), unit, subject);
    };
    const auto directions =
        column(words("direction winddirection wd dir centre center sectorcentre sectorcenter angle sector"), "degree");
    const auto frequencies = column(words("freq* sectorfreq* f prob* sectorprob* p share percent* weight"), "");
    const auto scales = column(weibull_names()[0], "m/s");
    const auto shapes = column(weibull_names()[1], "");
    const auto heights = column({"height", "z", "hubheight"}, "m");
    Title title = read_title(table.title());
    append(title.free_text, split(table.row_comments(), '\n'));
    const Meaning scale{.unit = table.unit(table.column(weibull_names()[0]))};
    check_free_text(title, {{{}, Use::Weather, scale}}, choices, source, remarks);
    std::vector<Column> others = columns_of(labels, {}, source, remarks);
    for (std::size_t n = 0; n < others.size(); ++n) {
        if (others[n].use != Use::Weather || others[n].holds_wind()) others[n].use = Use::None;
        if (others[n].use == Use::Weather) others[n].values = table.numbers(n, Table::WithGaps);
    }
    Series air{source};
    add_columns(air, others, {}, remarks);
    Climate climate{source, {}, title.position, site_of_climate(air, remarks)};
    climate.site.fill_from(title.site);
    for (std::size_t row = 0; row < table.rows(); ++row)
        climate.heights[value_or(heights[row], 0)].push_back(
            {directions[row], frequencies[row], scales[row], shapes[row]});
    for (auto& [height, sectors] : climate.heights) {
        const bool counted = are_counted(sectors);
        for (WindClass& sector : sectors) sector.direction = counted ? missing : sector.direction;
        if (!known(sectors.front().direction) && sectors.size() > 1)
            remarks.assumed.add(
                "The sectors have no directions, so the first is centred on north and the rest follow clockwise.");
        complete_sectors(sectors, source);
        if (collect(sectors, &WindClass::direction) != collect(climate.heights.begin()->second, &WindClass::direction))
            throw InputError("sectors-differ",
                             fmt::format("{} has other sectors at {:g} m than at its lowest height", source, height),
                             "Give the same sectors, in the same order, at each height.");
    }
    return climate;
}

}  // namespace twoscale::point
