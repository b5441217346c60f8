#include "adapters/report/wake_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "adapters/report/farms_table.hpp"
#include "adapters/report/map_view.hpp"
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
            paths.at(number) += fmt::format("M{} {}h{}v1h{}z", i, j, end - i, i - end);
        }
    }
    std::string svg;
    for (std::size_t number = 0; number < deficit_colours.size(); ++number) {
        if (paths.at(number).empty()) continue;
        svg += fmt::format(R"(<path d="{}" fill="{}"><title>{}</title></path>)", paths.at(number),
                           deficit_colours.at(number), label_of(number));
    }
    return svg;
}

std::string deficit_svg(const DeficitMap& map, const std::vector<double>& deficit, const std::string& title,
                        std::size_t named) {
    // From the corner of the first cell, in cells, to metres east and north.
    const auto on_ground = [&](Vec2 place) {
        return rotated({place.x * map.spacing.x, place.y * map.spacing.y}, map.rotation);
    };
    std::vector<Vec2> covered;
    for (int cell = 0; cell < map.nx * map.ny; ++cell) {
        if (known(deficit[cell])) covered.push_back((map.index(cell) - map.first) / map.step);
    }
    if (covered.empty()) return "";
    const Vec2 low = bounds_of({{covered}}).low;
    const Vec2 high = bounds_of({{covered}}).high + Vec2{1, 1};
    const Ring edge{on_ground(low), on_ground({high.x, low.y}), on_ground(high), on_ground({low.x, high.y}),
                    on_ground(low)};
    const MapView view(edge, 380);
    const Vec2 corner = view({});
    const Vec2 along_i = view(on_ground({1, 0})) - corner;
    const Vec2 along_j = view(on_ground({0, 1})) - corner;
    std::string svg =
        svg_opening(title) +
        fmt::format(
            R"svg(<g transform="matrix({:.4f} {:.4f} {:.4f} {:.4f} {:.1f} {:.1f})" shape-rendering="crispEdges">{}</g>)svg",
            along_i.x, along_i.y, along_j.x, along_j.y, corner.x, corner.y, cells_svg(map, deficit)) +
        fmt::format(R"(<path d="{}" fill="none" stroke="#999"/>)", view.path({{edge}}));
    std::vector<std::pair<std::string, Outline>> outlines;
    for (const auto& [name, outline] : map.outlines) {
        const Bounds box = bounds_of(outline);
        const Vec2 middle = ((box.low + box.high) / 2 - map.first) / map.step;
        if (middle.x < low.x || middle.y < low.y || middle.x > high.x || middle.y > high.y) continue;
        outlines.emplace_back(name, transformed(outline, [&](Vec2 index) {
                                  return on_ground((index - map.first) / map.step + Vec2{0.5, 0.5});
                              }));
        svg += fmt::format(R"(<path d="{}" fill-opacity="0" stroke="#111" stroke-width="0.7"><title>{}</title></path>)",
                           view.path(outlines.back().second), escape_html(name));
    }
    // More names would hide the wakes, and the map of the farms has them.
    if (outlines.size() > 8) outlines.resize(std::min(named, outlines.size()));
    if (map.outlines.size() > 1) svg += view.names(outlines);
    for (std::size_t number = 0; number < deficit_colours.size(); ++number) {
        const double y = 214 - 20.0 * static_cast<double>(number);
        svg += fmt::format(R"(<rect x="392" y="{}" width="18" height="20" fill="{}" stroke="#ccc"/>)", y,
                           deficit_colours.at(number)) +
               svg_text({416, y + 14}, label_of(number), "start");
    }
    return svg + view.scale_bar(fmt::format("The lowest {:.0f} m of the air.", map.layer_height)) + "</svg>\n";
}

}  // namespace

std::string wake_section(const Results& results) {
    const DeficitMap& map = results.map;
    if (map.empty()) return "";
    const auto own = static_cast<std::size_t>(
        std::ranges::count_if(results.farms, [](const FarmResult& one) { return !one.farm.cluster; }));
    std::string maps;
    if (!map.model.empty()) maps += deficit_svg(map, map.model, "Mean wind deficit, by the flow model", own);
    if (!map.twin.empty())
        maps +=
            deficit_svg(map, map.twin, fmt::format("Mean wind deficit, at {} times of the twin", map.twin_times), own);
    return "<h2>Wakes</h2>\n<div class=\"plots\">" + maps + "</div>\n";
}

std::string takings_section(const FarmResult& result) {
    std::vector<TextRow> rows = taking_rows(result, 12);
    if (rows.empty()) return "";
    rows.insert(rows.begin(), {"Taken by", "Energy " + yield_of(result).words, "Of the gross"});
    return "<h3>Who takes what</h3>\n" + figures_table(rows, true) +
           "<p>The loss to all other farms is shared among them by how much each slows this one's wind. Removing one "
           "would gain a little less, since the rest would then take more. A negative figure is a gain.</p>\n";
}

}  // namespace twoscale
