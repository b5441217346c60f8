#include <fmt/format.h>

#include "adapters/report/figures.hpp"
#include "adapters/report/map_figure.hpp"
#include "adapters/report/plot.hpp"
#include "adapters/results/answer.hpp"
#include "adapters/results/turbine_table.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

/// Percentages in classes, each with its colour. There is one edge fewer than there are colours.
struct ColourScale {
    std::vector<double> edges;
    std::vector<const char*> colours;

    [[nodiscard]] const char* operator()(double percent) const {
        return known(percent) ? colours.at(std::ranges::upper_bound(edges, percent) - edges.begin()) : "none";
    }
    [[nodiscard]] MapFigure::Legend legend() const {
        MapFigure::Legend legend{{colours.back(), fmt::format("over {:g}%", edges.back())}};
        for (std::size_t n = edges.size() - 1; n > 0; --n)
            legend.emplace_back(colours[n], fmt::format("{:g} to {:g}%", edges[n - 1], edges[n]));
        legend.emplace_back(colours.front(), fmt::format("under {:g}%", edges.front()));
        return legend;
    }
};

/// In the map's own cells, as one path for each colour.
std::string cells_svg(const DeficitMap& map, const std::vector<double>& deficit, const ColourScale& scale) {
    std::map<std::string, std::string> paths;
    for (int j = 0; j < map.ny; ++j) {
        for (int i = 0, end = 0; i < map.nx; i = end) {
            const std::string colour = scale(100 * deficit[j * map.nx + i]);
            while (end < map.nx && scale(100 * deficit[j * map.nx + end]) == colour) ++end;
            paths[colour] += fmt::format("M{} {}h{}v1h{}z", i, j, end - i, i - end);
        }
    }
    std::string svg;
    for (const auto& [colour, label] : scale.legend())
        svg += fmt::format(R"(<path d="{}" fill="{}"><title>{}</title></path>)", paths[colour], colour, label);
    return svg;
}

/// `own` is the number of the case's own farms, whose outlines come first.
std::string deficit_map(const DeficitMap& map, const std::vector<double>& deficit, const std::string& title,
                        std::size_t own) {
    // The classes widen, since a wake is far weaker than the slowdown in its farm.
    const ColourScale scale{
        {-2, -0.5, 0.5, 1, 2, 4, 8, 12, 16},
        {"#e8964f", "#fae0c8", "#ffffff", "#e6f0f8", "#cce1f1", "#a6cbe6", "#78afd8", "#4a92c8", "#2471b0", "#0f4f8a"}};
    // From the model's (i, j) to metres east and north of the first cell's corner.
    const auto on_ground = [&](Vec2 index) {
        const Vec2 cells = (index - map.first) / map.step + Vec2{0.5, 0.5};
        return rotated({cells.x * map.spacing.x, cells.y * map.spacing.y}, map.rotation);
    };
    const auto extent_of = [&](const std::vector<double>& values) {
        std::vector<Vec2> covered;
        for (std::size_t cell = 0; cell < values.size(); ++cell) {
            if (known(values[cell])) covered.push_back(map.index(static_cast<int>(cell)));
        }
        const Vec2 half{map.step / 2, map.step / 2};
        return Bounds{bounds_of({{covered}}).low - half, bounds_of({{covered}}).high + half};
    };
    const auto edge_of = [&](Bounds box) {
        return transformed({{{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low}}},
                           on_ground);
    };
    const auto has_values = [](const std::vector<double>& values) {
        return std::ranges::any_of(values, [](double value) { return known(value); });
    };
    if (!has_values(deficit)) return "";
    const Bounds extent = extent_of(deficit);
    const Outline edge = edge_of(extent);
    // The flow model's map holds the twin's, and frames both, so that they have one scale.
    MapFigure figure(title, bounds_of(has_values(map.model) ? edge_of(extent_of(map.model)) : edge), 0, scale.legend());
    const Vec2 corner = figure({});
    const Vec2 along_i = figure(rotated({map.spacing.x, 0}, map.rotation)) - corner;
    const Vec2 along_j = figure(rotated({0, map.spacing.y}, map.rotation)) - corner;
    figure.add(fmt::format(
        R"svg(<g transform="matrix({:.4f} {:.4f} {:.4f} {:.4f} {:.1f} {:.1f})" shape-rendering="crispEdges">{}</g>)svg",
        along_i.x, along_i.y, along_j.x, along_j.y, corner.x, corner.y, cells_svg(map, deficit, scale)));
    figure.add_outline(edge, "none", "The map's edge");
    std::vector<std::pair<std::string, Bounds>> named;
    for (const auto& [name, outline] : map.outlines) {
        if (!extent.holds((bounds_of(outline).low + bounds_of(outline).high) / 2)) continue;
        figure.add_outline(transformed(outline, on_ground), "transparent", name,
                           "#ff3fb4");  // which shows on dark blue
        named.emplace_back(name, bounds_of(transformed(outline, on_ground)));
    }
    // More names would hide the wakes, and the map of the farms has them.
    if (named.size() > 8) named.resize(std::min(own, named.size()));
    if (map.outlines.size() > 1) figure.add_names(named);
    return figure.svg(fmt::format("The lowest {:.0f} m of the air.", map.layer_height));
}

/// Each turbine in the colour of its value, which is a percentage.
std::string turbine_map(const FarmResult& result, const std::vector<double>& values, const std::string& title) {
    // The colours lighten evenly, so they also read in grey. The classes are never finer than their labels.
    ColourScale scale{{}, {"#3b1f6b", "#3a558c", "#26828e", "#35b07a", "#97d540", "#f8e41e"}};
    const double low = std::floor(10 * quantile(values, 0));
    const double step = std::max(std::ceil((10 * quantile(values, 1) - low) / 6), 1.0);
    for (int n = 1; n < 6; ++n) scale.edges.push_back((low + n * step) / 10);
    const std::vector<Vec2> places = positions_of(result.farm.local);
    const double diameter = result.farm.local.diameter();
    MapFigure figure(title, bounds_of({{places}}), 3 * diameter, scale.legend());
    for (std::size_t n = 0; n < places.size(); ++n)
        figure.add_dots({places[n]}, 3 * diameter, scale(values[n]),
                        fmt::format("{}: {:.1f}%, {} net", turbine_id(result.farm, n), values[n],
                                    energy_text(result.turbines[n].net)));
    return figure.svg("Point at a turbine for its figures.");
}

/// The case's farms, and then its neighbours from the one that takes most. Of a register, only those within 60 km.
std::vector<const Farm*> farms_to_draw(const Results& results) {
    std::vector<const Farm*> drawn;
    std::map<std::string, double> taken;
    for (const FarmResult& result : results.farms) {
        if (!result.farm.cluster) drawn.push_back(&result.farm);
        for (const Taking& taking : result.taken_by) taken[taking.name] += taking.energy;
    }
    const std::size_t own = drawn.size();
    const auto middle = [&](const Farm& farm) { return middle_of(farm.on_map, results.geographic); };
    for (const NeighbourResult& neighbour : results.neighbours) {
        const auto near = [&](const FarmResult& one) {
            return distance(results.geographic, middle(one.farm), middle(neighbour.farm)) < 60e3;
        };
        if (!neighbour.farm.from_register || std::ranges::any_of(results.farms, near)) drawn.push_back(&neighbour.farm);
    }
    std::ranges::stable_sort(std::span(drawn).subspan(own), std::greater(),
                             [&](const Farm* farm) { return taken[farm->name]; });
    return drawn;
}

std::size_t own_farms(const Results& results) {
    return std::ranges::count_if(results.farms, [](const FarmResult& one) { return !one.farm.cluster; });
}

}  // namespace

std::string farms_map(const Results& results) {
    const std::vector<const Farm*> drawn = farms_to_draw(results);
    const Plane plane(results.geographic, positions_of(drawn.front()->on_map));
    const double diameter = drawn.front()->local.diameter();
    Outline turbines;
    std::vector<std::pair<std::string, Bounds>> named;
    for (const Farm* farm : drawn) {
        append(turbines,
               transformed({{positions_of(farm->on_map)}}, [&](Vec2 place) { return plane.point_of(place); }));
        const Bounds box = bounds_of({turbines.back()});
        named.emplace_back(farm->name,
                           Bounds{box.low - 2 * Vec2{diameter, diameter}, box.high + 2 * Vec2{diameter, diameter}});
    }
    const Bounds all = bounds_of(turbines);
    MapFigure figure(drawn.size() == 1 ? "The farm" : "The farms", all, 2 * diameter + 0.06 * norm(all.high - all.low));
    for (std::size_t n = 0; n < drawn.size(); ++n)
        figure.add_dots(turbines[n][0], 2 * diameter, n < own_farms(results) ? series_colour(0) : "#777",
                        drawn[n]->name);
    figure.add_names(named);
    return figure.svg(drawn.size() > own_farms(results) ? "Dots are turbines, and grey ones are neighbours."
                                                        : "Dots are turbines.");
}

std::string deficit_maps(const Results& results) {
    const DeficitMap& map = results.map;
    return deficit_map(map, map.model, "Mean wind deficit by the flow model", own_farms(results)) +
           deficit_map(map, map.twin, fmt::format("Mean wind deficit in the twin ({} times)", map.twin_times),
                       own_farms(results));
}

std::string turbine_maps(const FarmResult& result) {
    std::vector<double> capacities;
    for (std::size_t n = 0; n < result.turbines.size(); ++n)
        capacities.push_back(100 * turbine_capacity_factor(result, n));
    std::string svg = turbine_map(result, capacities, "Each turbine's capacity factor");
    if (result.taken_by.empty() || !(result.energy.total.alone > 0)) return svg;
    const auto left_over = collect(result.turbines, [](const TurbineEnergy& one) { return 100 * one.net / one.alone; });
    return svg + turbine_map(result, left_over, "Energy over that without the other farms");
}

}  // namespace twoscale
