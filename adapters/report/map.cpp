#include <fmt/format.h>

#include "adapters/report/map_view.hpp"
#include "adapters/report/plot.hpp"
#include "adapters/report/report.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

/// A register's farms are drawn up to this far from the case's own, m.
constexpr double drawn_reach = 60e3;

struct Drawn {
    const Farm* farm;
    bool own;
    double taken;  ///< from the case's farms, MWh
};

/// The case's farms, and then its neighbours from the one that takes most.
std::vector<Drawn> farms_to_draw(const Results& results) {
    std::vector<Drawn> drawn;
    std::map<std::string, double> taken;
    for (const FarmResult& result : results.farms) {
        if (!result.farm.cluster) drawn.push_back({&result.farm, true, 0});
        for (const Taking& taking : result.taken_by) taken[taking.name] += taking.energy;
    }
    const std::size_t own = drawn.size();
    for (const NeighbourResult& neighbour : results.neighbours) {
        const auto near = [&](const FarmResult& result) {
            return distance(results.geographic, middle_of(result.farm.on_map, results.geographic),
                            middle_of(neighbour.farm.on_map, results.geographic)) < drawn_reach;
        };
        if (!neighbour.farm.from_register || std::ranges::any_of(results.farms, near))
            drawn.push_back({&neighbour.farm, false, taken[neighbour.farm.name]});
    }
    std::ranges::stable_sort(std::span(drawn).subspan(own), std::greater(), &Drawn::taken);
    return drawn;
}

}  // namespace

std::string map_svg(const Results& results) {
    const std::vector<Drawn> drawn = farms_to_draw(results);
    const Plane plane(results.geographic, positions_of(drawn.front().farm->on_map));
    std::vector<std::vector<Vec2>> turbines;
    std::vector<std::pair<std::string, Outline>> boxes;
    std::vector<Vec2> corners;
    for (const Drawn& one : drawn) {
        turbines.push_back(positions_of(one.farm->on_map));
        for (Vec2& point : turbines.back()) point = plane.point_of(point);
        const Bounds box = bounds_of({{turbines.back()}});
        const Vec2 room = 2 * one.farm->local.diameter() * Vec2{1, 1};
        boxes.emplace_back(one.farm->name, Outline{{{box.low - room, box.high + room}}});
        append(corners, boxes.back().second[0][0]);
    }
    const Bounds all = bounds_of({{corners}});
    const Vec2 room = 0.08 * (all.high - all.low);  // for the names
    const MapView view({all.low - room, all.high + room}, figure_size.x - 20);
    const double dot = std::clamp(2.5 * drawn.front().farm->local.diameter() * (view({1, 0}).x - view({}).x), 1.6, 7.0);

    std::string svg = svg_opening(drawn.size() == 1 ? "The farm" : "The farms");
    for (std::size_t n = 0; n < drawn.size(); ++n) {
        std::string dots;
        for (const Vec2 point : turbines[n]) dots += fmt::format("M{:.1f} {:.1f}h0", view(point).x, view(point).y);
        svg += fmt::format(
            R"(<path d="{}" stroke="{}" stroke-width="{:.1f}" stroke-linecap="round"><title>{}</title></path>)", dots,
            drawn[n].own ? series_colour(0) : "#777", dot, escape_html(drawn[n].farm->name));
    }
    return svg + view.names(boxes) +
           view.scale_bar(drawn.back().own ? "Dots are turbines."
                                           : "Dots are turbines, and grey ones are neighbours.") +
           "</svg>\n";
}

}  // namespace twoscale
