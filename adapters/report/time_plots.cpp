#include "adapters/report/time_plots.hpp"

#include <fmt/format.h>

#include "adapters/report/plot.hpp"

namespace twoscale {
namespace {

Plot plot_of(const TimeLines& all, const std::string& title, const std::string& y_label,
             const std::vector<std::pair<const char*, Line>>& lines) {
    Plot plot{title, all.calendar ? "time (UTC)" : "hours of the record, without its gaps", y_label, {}, all.calendar};
    if (const double hours = all.span_hours; hours > 0)
        plot.x_label +=
            ", as means over " + (hours < 48 ? fmt::format("{:.2g} h", hours) : fmt::format("{:.0f} days", hours / 24));
    for (const auto& [name, line] : lines)
        plot.series.push_back({name, Mark::Line, all.lines.at(static_cast<std::size_t>(line))});
    return plot;
}

std::string supply_plot(const FarmResult& result) {
    const Series seen{"twin", Mark::Dots, result.overview.supply};
    const double deepest = quantile(collect(seen.points, &Vec2::x), 1);
    if (!known(deepest)) return "";
    const double zeta = result.overview.zeta;
    return svg_of({"Momentum supply against slowdown",
                   "1 − β: the share of the wind that is lost",
                   "M: supply with the farm over without",
                   {seen,
                    {fmt::format("fit, whose slope is the extractability ζ = {:.1f}", zeta),
                     Mark::Line,
                     {{0, 1}, {deepest, 1 + zeta * deepest}}}}});
}

}  // namespace

std::string power_plot(const FarmResult& result) {
    if (result.climate || result.energy.total.hours == 0) return "";
    Plot plot =
        plot_of(result.time_lines, "Power over time", "power (MW)", {{"net", Line::Net}, {"gross", Line::Gross}});
    plot.from_zero = true;
    return svg_of(std::move(plot));
}

std::string momentum_plots(const FarmResult& result, bool twin) {
    const TimeLines& lines = result.time_lines;
    return svg_of(plot_of(lines, "Wind left in the farm layer", "β: wind with the farm over without",
                          {{"twin", Line::TwinBeta}, {"coupled", Line::CoupledBeta}})) +
           svg_of(plot_of(lines, "Wind extractability", "ζ: extra supply per unit of slowdown",
                          {{"twin", Line::TwinZeta}, {"modelled", Line::ModelledZeta}})) +
           supply_plot(result) +
           svg_of(plot_of(lines, twin ? "Momentum budget of the farm run" : "Momentum budget of the control run",
                          "force per farm area (Pa)",
                          {{"advection", Line::Advection},
                           {"diffusion", Line::Diffusion},
                           {"pressure", Line::Pressure},
                           {"Coriolis", Line::Coriolis},
                           {"unsteady", Line::Unsteady},
                           {"residual", Line::Residual}}));
}

}  // namespace twoscale
