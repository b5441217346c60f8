#include "adapters/report/turbine_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "adapters/report/plot.hpp"
#include "adapters/results/answer.hpp"
#include "adapters/results/turbine_table.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

/// From the lowest class to the highest. They lighten evenly, so they also read in grey.
constexpr std::array turbine_colours{"#3b1f6b", "#3a558c", "#26828e", "#35b07a", "#97d540", "#f8e41e"};

/// A turbine's line of the table, which is also what its dot says.
std::array<std::string, 4> turbine_figures(const FarmResult& result, std::size_t n) {
    const TurbineEnergy& energy = result.turbines[n];
    return {turbine_id(result.farm, n), energy_text(energy.net),
            fmt::format("{:.1f}%", 100 * turbine_capacity_factor(result, n)),
            energy.gross > 0 ? fmt::format("{:.1f}%", 100 * (1 - energy.net / energy.gross)) : "none"};
}

/// The layout with north up, and each turbine in the colour of its value, which is a percentage.
std::string turbine_map(const FarmResult& result, const std::vector<double>& values, const std::string& title) {
    const Layout& layout = result.farm.local;
    const std::vector<Vec2> points = positions_of(layout);
    const Bounds box = bounds_of({{points}});
    const Vec2 size = box.high - box.low + 4 * layout.diameter() * Vec2{1, 1};
    const double scale = std::min(350 / size.x, 250 / size.y);
    const std::vector<std::size_t> nearest = nearest_neighbours(points);
    std::vector<double> gaps;
    for (std::size_t n = 0; n < points.size(); ++n) gaps.push_back(norm(points[nearest[n]] - points[n]));
    const double radius = points.size() == 1 ? 8 : std::clamp(0.45 * scale * median(gaps), 1.5, 8.0);

    // Classes are never finer than the figures that label them.
    const double low = std::floor(10 * quantile(values, 0)) / 10;
    const double step = std::max(std::ceil(10 * (quantile(values, 1) - low) / turbine_colours.size()), 1.0) / 10;
    std::string svg = svg_opening(title) + R"(<g stroke="#333" stroke-width="0.4">)";
    for (std::size_t n = 0; n < points.size(); ++n) {
        const Vec2 at = scale * (points[n] - (box.low + box.high) / 2);
        const auto [id, net, capacity, loss] = turbine_figures(result, n);
        const auto number = static_cast<std::size_t>(std::max(value_or((values[n] - low) / step, 0), 0.0));
        svg += fmt::format(
            R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}"><title>{}: {}, capacity factor {}, loss {}</title></circle>)",
            200 + at.x, 168 - at.y, radius, turbine_colours.at(std::min(number, turbine_colours.size() - 1)),
            escape_html(id), net, capacity, loss);
    }
    svg += "</g>";
    for (std::size_t number = 0; number < turbine_colours.size(); ++number) {
        const double from = low + step * static_cast<double>(number);
        const double y = 190 - 20.0 * static_cast<double>(number);
        svg += fmt::format(R"(<rect x="392" y="{}" width="18" height="20" fill="{}" stroke="#ccc"/>)", y,
                           turbine_colours.at(number)) +
               svg_text({416, y + 14}, fmt::format("{:.1f} to {:.1f}%", from + 0.0, from + step), "start");
    }
    return svg +
           svg_text({20, 320},
                    fmt::format("{:.1f} × {:.1f} km; north is up. Point at a turbine for its figures.",
                                (box.high.x - box.low.x) / 1000, (box.high.y - box.low.y) / 1000),
                    "start") +
           "</svg>\n";
}

std::string turbine_rows(const FarmResult& result, std::span<const std::size_t> turbines) {
    std::string html =
        "<table class=\"figures\"><tr><th>Turbine</th><th>Net energy of the record</th><th>Capacity factor</th>"
        "<th>Total loss</th></tr>\n";
    for (const std::size_t n : turbines) {
        html += "<tr>";
        for (const std::string& cell : turbine_figures(result, n)) html += "<td>" + escape_html(cell) + "</td>";
        html += "</tr>\n";
    }
    return html + "</table>\n";
}

}  // namespace

std::string turbine_section(const FarmResult& result) {
    const std::vector<TurbineEnergy>& turbines = result.turbines;
    if (turbines.empty() || !(result.energy.total.gross > 0)) return "";
    std::vector<std::size_t> order(turbines.size());
    std::iota(order.begin(), order.end(), 0);
    const auto capacity = collect(order, [&](std::size_t n) { return 100 * turbine_capacity_factor(result, n); });
    std::string maps = turbine_map(result, capacity, "Each turbine's capacity factor");
    if (!result.taken_by.empty() && result.energy.total.alone > 0) {
        maps +=
            turbine_map(result, collect(turbines, [](const TurbineEnergy& one) { return 100 * one.net / one.alone; }),
                        "Each turbine's energy over that without the other farms");
    }
    const std::string all = turbine_rows(result, order);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return capacity[a] > capacity[b]; });
    constexpr int shown = 3;
    std::string tables = all;
    if (order.size() > std::size_t{2} * shown) {
        order.erase(order.begin() + shown, order.end() - shown);
        tables = "<p>The three best and the three worst:</p>\n" + turbine_rows(result, order) +
                 "<details><summary>All turbines</summary>\n" + all + "</details>\n";
    }
    return "<h3>Energy by turbine</h3>\n<div class=\"plots\">" + maps + "</div>\n" + tables +
           (known(result.energy.total.wakes_only)
                ? "<p>"
                : "<p>The chosen models know only the farm as a whole, so every turbine has its efficiency. ") +
           "turbine_energy.csv has the figures.</p>\n";
}

}  // namespace twoscale
