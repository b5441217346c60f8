#include "adapters/report/wake_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "adapters/report/plot.hpp"

namespace twoscale {
namespace {

/// The bounds of the maps' classes, %. They widen, since a wake is far weaker than the slowdown in its farm.
constexpr std::array<double, 9> bounds{-2, -0.5, 0.5, 1, 2, 4, 8, 12, 16};
constexpr std::array<const char*, bounds.size() + 1> deficit_colours{
    "#e8964f", "#fae0c8", "#ffffff", "#e6f0f8", "#cce1f1", "#a6cbe6", "#78afd8", "#4a92c8", "#2471b0", "#0f4f8a"};

/// One past the colours where the deficit is not known.
std::size_t class_of(double deficit) {
    if (!known(deficit)) return deficit_colours.size();
    return std::upper_bound(bounds.begin(), bounds.end(), 100 * deficit) - bounds.begin();
}

std::string label_of(std::size_t number) {
    if (number == deficit_colours.size()) return "outside the output";
    if (number == 0) return fmt::format("under {:g}%", bounds.front());
    if (number == bounds.size()) return fmt::format("over {:g}%", bounds.back());
    return fmt::format("{:g} to {:g}%", bounds.at(number - 1), bounds.at(number));
}

/// In the map's own cells, as one path for each class.
std::string cells_svg(const DeficitMap& map, const std::vector<double>& deficit) {
    std::array<std::string, deficit_colours.size() + 1> paths;
    for (int j = 0; j < map.ny; ++j) {
        for (int i = 0, end = 0; i < map.nx; i = end) {
            const std::size_t number = class_of(deficit[j * map.nx + i]);
            while (end < map.nx && class_of(deficit[j * map.nx + end]) == number) ++end;
            paths.at(number) += fmt::format("M{} {}h{}v1h{}z", i, map.ny - 1 - j, end - i, i - end);
        }
    }
    std::string svg;
    for (std::size_t number = 0; number < paths.size(); ++number) {
        if (paths.at(number).empty()) continue;
        svg += fmt::format(R"(<path d="{}" fill="{}"><title>{}</title></path>)", paths.at(number),
                           number < deficit_colours.size() ? deficit_colours.at(number) : "#dcdcdc", label_of(number));
    }
    return svg;
}

std::string deficit_svg(const DeficitMap& map, const std::vector<double>& deficit, const std::string& title) {
    const Vec2 corner{20, 32};
    const Vec2 cell = std::min(360 / (map.nx * map.spacing.x), 270 / (map.ny * map.spacing.y)) * map.spacing;
    const auto on_page = [&](Vec2 index) {
        const Vec2 place = (index - map.first) / map.step;
        return corner + Vec2{(place.x + 0.5) * cell.x, (map.ny - 0.5 - place.y) * cell.y};
    };
    std::string svg =
        svg_opening(title) +
        fmt::format(R"svg(<g transform="translate({} {}) scale({:.4f} {:.4f})" shape-rendering="crispEdges">{}</g>)svg",
                    corner.x, corner.y, cell.x, cell.y, cells_svg(map, deficit)) +
        fmt::format(R"(<rect x="{}" y="{}" width="{:.1f}" height="{:.1f}" fill="none" stroke="#999"/>)", corner.x,
                    corner.y, map.nx * cell.x, map.ny * cell.y);
    std::vector<std::pair<Vec2, double>> names;  // where each is written, and half its width
    for (const auto& [name, outline] : map.outlines) {
        std::string path;
        for (const Polygon& polygon : transformed(outline, on_page)) {
            for (const Ring& ring : polygon) {
                for (const Vec2& point : ring)
                    path += fmt::format("{}{:.1f} {:.1f}", &point == ring.data() ? 'M' : 'L', point.x, point.y);
            }
        }
        svg += fmt::format(R"(<path d="{}" fill="#000" fill-opacity="0" stroke="#111"><title>{}</title></path>)", path,
                           escape_html(name));
        const Bounds box = bounds_of(outline);
        if (map.outlines.size() == 1 || map.outlines.size() > 6) continue;
        // Above the farm, or else below it. With no room for either, the name shows on hover.
        const double middle = (box.low.x + box.high.x) / 2;
        const double reach = 3.3 * static_cast<double>(name.size());
        for (const Vec2 at : {on_page({middle, box.high.y}) - Vec2{0, 4}, on_page({middle, box.low.y}) + Vec2{0, 12}}) {
            if (std::any_of(names.begin(), names.end(), [&](const auto& other) {
                    return std::abs(other.first.y - at.y) < 11 && std::abs(other.first.x - at.x) < other.second + reach;
                }))
                continue;
            names.emplace_back(at, reach);
            svg += svg_text(at, name, "middle");
            break;
        }
    }
    for (std::size_t number = 0; number < deficit_colours.size(); ++number) {
        const double y = 214 - 20.0 * static_cast<double>(number);
        svg += fmt::format(R"(<rect x="392" y="{}" width="18" height="20" fill="{}" stroke="#ccc"/>)", y,
                           deficit_colours.at(number)) +
               svg_text({416, y + 14}, label_of(number), "start");
    }
    const Vec2 north = rotated({0, 22}, -map.rotation);
    return svg +
           fmt::format(R"(<path d="M420 295l{:.1f} {:.1f}" stroke="#111" stroke-width="2"/>)", north.x, -north.y) +
           svg_text({420 + 1.2 * north.x, 295 - 1.2 * north.y}, "N", "middle") +
           svg_text({20, 320},
                    fmt::format("{:.0f} × {:.0f} km; the lowest {:.0f} m of the air.{}", map.nx * map.spacing.x / 1000,
                                map.ny * map.spacing.y / 1000, map.layer_height,
                                known(deficit.front()) ? "" : " Grey lies outside the output."),
                    "start") +
           "</svg>\n";
}

std::string takings_table(const Results& results) {
    std::string rows;
    for (const FarmResult& result : results.farms) {
        const double alone = result.energy.total.alone;
        for (const Taking& taking : result.taken_by) {
            // With many farms, most pairs have next to nothing to do with each other.
            if (!(alone > 0) || (result.taken_by.size() > 4 && std::abs(taking.energy) < 1e-3 * alone)) continue;
            rows +=
                fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td><td>{:.1f}%</td></tr>\n", escape_html(taking.name),
                            escape_html(result.farm.name), energy_text(taking.energy), 100 * taking.energy / alone);
        }
    }
    if (rows.empty()) return "";
    return "<h3>Who takes energy from whom</h3>\n<table><tr><th>Taken by</th><th>From</th><th>Energy</th><th>Of its "
           "energy alone</th></tr>\n" +
           rows +
           "</table>\n<p>A farm's loss to all others is shared among them by how much each slows its wind. That is not "
           "quite what it would gain if one "
           "of them were removed, since the rest would then take more. A negative figure is a gain, from the faster "
           "wind beside a farm.</p>\n";
}

}  // namespace

std::string wake_section(const Results& results) {
    const DeficitMap& map = results.map;
    if (map.empty()) return "";
    std::string maps;
    if (!map.model.empty()) maps += deficit_svg(map, map.model, "Mean wind deficit, by the flow model");
    if (!map.twin.empty())
        maps += deficit_svg(map, map.twin, fmt::format("Mean wind deficit, at {} times of the twin", map.twin_times));
    return "<h2>Wakes</h2>\n<div class=\"plots\">" + maps + "</div>\n" + takings_table(results);
}

}  // namespace twoscale
