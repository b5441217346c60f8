#include "adapters/series/sectors.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/series/channels.hpp"
#include "adapters/series/title.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

Names scale_names() {
    return {"a", "weibulla", "aweibull", "scale", "weibullscale", "c", "weibullc"};
}

Names shape_names() {
    return {"k", "weibullk", "kweibull", "shape", "weibullshape"};
}

Table sector_table(const std::string& text, const std::string& source) {
    return {text, source, {{scale_names(), shape_names()}}, "Head the columns direction, frequency, A and k."};
}

/// Whether the directions only count the sectors, from 0 or from 1.
bool are_counted(const std::vector<WindClass>& sectors) {
    for (std::size_t n = 0; n < sectors.size(); ++n) {
        if (sectors[n].direction != sectors[0].direction + static_cast<double>(n)) return false;
    }
    return sectors.size() > 2 && sectors.size() < 360 && sectors[0].direction <= 1;
}

}  // namespace

bool has_sector_header(const std::string& text) {
    try {
        // A heading that is not UTF-8 is left for `parse_sectors` to refuse.
        const std::string head = text.substr(0, text.size() > 65536 ? text.rfind('\n', 65536) : text.size());
        return sector_table(replace_all(head, "\uFFFD", ""), "").rows() > 0;
    } catch (const InputError&) {
        return false;
    }
}

void complete_sectors(std::vector<WindClass>& sectors, const std::string& source) {
    const bool directed =
        std::any_of(sectors.begin(), sectors.end(), [](const WindClass& one) { return known(one.direction); });
    if (sectors.size() == 1) sectors[0].frequency = value_or(sectors[0].frequency, 1);
    std::set<double> seen;
    for (WindClass& sector : sectors) {
        if (!directed)
            sector.direction = 360.0 * static_cast<double>(seen.size()) / static_cast<double>(sectors.size());
        if (!known(sector.direction + sector.frequency))
            throw InputError("incomplete-climate",
                             fmt::format("{}: sector {} lacks its direction or its frequency", source, seen.size() + 1),
                             "Give both for every sector.");
        if (!seen.insert(wrap_degrees(sector.direction)).second)
            throw InputError("repeated-sector",
                             fmt::format("{}: the sector at {:g}° is given twice", source, sector.direction),
                             "Give the sectors of one site, each once for each height.");
    }
}

Climate rose_of(Series rows, const std::vector<double>& frequencies, Remarks& remarks) {
    average_into_site(rows, remarks);
    const std::vector<const Channel*> speeds = rows.all(Measure::Speed);
    const std::vector<const Channel*> directions = rows.all(Measure::Direction);
    if (speeds.size() != 1 || directions.size() != 1)
        throw InputError("rose-at-several-heights",
                         rows.source + " has frequencies, but not one speed and one direction",
                         "Give the rose at one height.");
    Climate climate{rows.source, {}, rows.position, rows.site, true};
    std::vector<WindClass>& classes = climate.heights[value_or(speeds[0]->height, 0)];
    for (std::size_t n = 0; n < frequencies.size(); ++n) {
        const double speed = speeds[0]->values[n];
        if (!known(speed + directions[0]->values[n] + frequencies[n]))
            throw InputError("incomplete-climate",
                             fmt::format("{}: row {} of the rose has an empty cell", rows.source, n + 1),
                             "Fill it in, or remove the row.");
        classes.push_back(
            {.direction = directions[0]->values[n], .frequency = frequencies[n], .low = speed, .high = speed});
    }
    return climate;
}

Climate parse_sectors(const std::string& text, const std::string& source, const Choices& choices, Remarks& remarks) {
    const Table table = sector_table(text, source);
    std::set<std::size_t> taken;
    const auto column = [&](const Names& names, const std::string& unit) {
        const auto found = table.find(names);
        if (!found) return std::vector<double>(table.rows(), missing);
        taken.insert(*found);
        std::vector<double> values = table.numbers(*found);
        if (unit.empty() || table.unit(*found).empty()) return values;
        const auto conversion = find_conversion(table.unit(*found), unit);
        if (!conversion) {
            throw InputError(
                "wrong-unit",
                fmt::format("{}: {} has a unit that is not read here", source, in_quotes(table.headings()[*found])),
                "Give speeds in m/s, directions in degrees and heights in m.");
        }
        conversion->apply(values);
        return values;
    };
    const auto directions =
        column(words("direction winddirection wd dir centre center sectorcentre sectorcenter angle sector"), "degree");
    const auto frequencies = column(words("freq* sectorfreq* f prob* sectorprob* p share percent* weight"), "");
    const auto scales = column(scale_names(), "m/s");
    const auto shapes = column(shape_names(), "");
    const auto heights = column({"height", "z", "hubheight"}, "m");
    const Title title = read_title(table, remarks);
    check_free_text(title, {Meaning{Measure::Speed, missing, table.unit(table.column(scale_names()))}}, choices, source,
                    remarks);
    Series air{source, {}, {}};
    for (std::size_t n = 0; n < table.headings().size(); ++n) {
        const auto meaning = meaning_of({table.headings()[n], table.under_heading(n)}, {});
        if (!taken.contains(n) && meaning && meaning->measure > Measure::North)
            add_channel(air, *meaning, table.headings()[n], table.numbers_with_gaps(n), remarks);
    }
    average_into_site(air, remarks);
    air.site.fill_from(title.site);
    Climate climate{source, {}, title.position, air.site};
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (heights[row] < 1 || heights[row] > 1000)
            throw InputError("impossible-height",
                             fmt::format("{}: the height is {:g} m", table.where(row), heights[row]),
                             "Give one of 1 to 1,000 m above the surface.");
        climate.heights[value_or(heights[row], 0)].push_back(
            {directions[row], frequencies[row], scales[row], shapes[row]});
    }
    const auto same_direction = [](const WindClass& a, const WindClass& b) { return a.direction == b.direction; };
    for (auto& [height, sectors] : climate.heights) {
        const bool counted = are_counted(sectors);
        for (WindClass& sector : sectors) sector.direction = counted ? missing : sector.direction;
        if (!known(sectors.front().direction) && sectors.size() > 1)
            remarks.assumed.add(
                "The sectors have no directions, so the first is centred on north and the rest follow clockwise.");
        complete_sectors(sectors, source);
        const std::vector<WindClass>& lowest = climate.heights.begin()->second;
        if (!std::equal(sectors.begin(), sectors.end(), lowest.begin(), lowest.end(), same_direction))
            throw InputError("sectors-differ",
                             fmt::format("{} has other sectors at {:g} m than at its lowest height", source, height),
                             "Give the same sectors, in the same order, at each height.");
    }
    return climate;
}

}  // namespace twoscale::point
