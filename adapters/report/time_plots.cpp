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
           svg_of(plot_of(lines, twin ? "Momentum budget of the farm run" : "Momentum budget of the control run",
                          "force per farm area (Pa)",
                          {{"advection", Line::Advection},
                           {"diffusion", Line::Diffusion},
                           {"pressure", Line::Pressure},
                           {"Coriolis", Line::Coriolis},
                           {"unsteady", Line::Unsteady},
                           {"residual", Line::Residual}}));
}

std::string convergence_plot(const Results& results, const std::string& farm) {
    constexpr std::size_t most_runs = 6;
    Plot plot{"Convergence of the loop", "time (UTC)", "distance of the run's β from the coupled β", {}, true};
    int run = 0;
    Bounds span{missing_vector, missing_vector};
    for (const Iteration& iteration : results.loop.iterations) {
        const auto own = std::ranges::find(iteration.farms, farm, &FarmIteration::farm);
        if (own == iteration.farms.end() || iteration.fingerprint.empty()) continue;
        Series& series = plot.series.emplace_back(Series{fmt::format("run {}", ++run), Mark::Line, {}});
        for (const Trial& trial : own->trials) {
            const auto time = static_cast<double>(trial.time);
            series.points.push_back({time, std::abs(trial.error)});
            if (known(trial.error)) span = {{std::fmin(span.low.x, time), 0}, {std::fmax(span.high.x, time), 0}};
        }
    }
    if (!known(span.low)) return "";
    if (plot.series.size() > most_runs) plot.series.erase(plot.series.begin(), plot.series.end() - most_runs);
    plot.series.push_back(
        {"tolerance", Mark::Line, {{span.low.x, results.loop_tolerance}, {span.high.x, results.loop_tolerance}}});
    plot.from_zero = true;
    return svg_of(std::move(plot));
}

}  // namespace twoscale
