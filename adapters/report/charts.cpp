#include <fmt/format.h>

#include "adapters/report/account.hpp"
#include "adapters/report/figures.hpp"
#include "adapters/report/plot.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// Empty for one or two bins, which show no pattern.
std::string bars_of(const Breakdown& breakdown, const std::string& title, const std::string& x_label,
                    const char* y_label, const std::function<double(const Energy&)>& value) {
    Plot plot{title + " by " + breakdown.name, x_label, y_label, {{y_label, Mark::Bars, {}}}};
    for (const auto& [label, energy] : breakdown.bins) {
        plot.series[0].points.push_back({static_cast<double>(plot.categories.size()), value(energy)});
        plot.categories.push_back(label);
    }
    return plot.categories.size() < 3 ? "" : svg_of(plot);
}

/// The β by which the loop judged its last run, on the spans of the twin's line. Empty where it is the coupled one.
Series target_line(const FarmResult& result, const LoopState& loop) {
    const TimeLines& all = result.time_lines;
    Series line{"coupled, allowing for cut cells", Mark::Line, {}};
    if (loop.farm_runs() == 0 || !all.calendar || !(result.overview.outline_ratio < 1)) return line;
    const std::vector<FarmIteration>& farms = loop.iterations.back().farms;
    const auto own = std::ranges::find(farms, result.farm.name, &FarmIteration::farm);
    if (own == farms.end()) return line;
    for (const Vec2 twin : all.lines.at(static_cast<std::size_t>(Line::TwinBeta))) {
        const auto errors = collect(own->trials, [&](const Trial& trial) {
            return std::abs(static_cast<double>(trial.time) - twin.x) <= 1800 * all.span_hours ? trial.error : missing;
        });
        line.points.push_back({twin.x, twin.y - mean(errors)});
    }
    return line;
}

}  // namespace

std::string waterfall_chart(const std::string& title, const Energy& energy, bool others) {
    if (!(energy.gross > 0 && energy.no_blockage > 0)) return "";
    const auto losses = loss_steps(energy, others);
    const double scale = (figure_width - 16) / std::max(energy.gross, energy.net);
    std::string svg = svg_opening(title, {figure_width, 46 * static_cast<double>(losses.size()) + 146});
    double y = 0;
    const auto draw = [&](const char* name, double from, double to, const std::string& sign, std::size_t colour) {
        const std::string amount = sign + table_energy(std::abs(to - from), energy);
        y += 46;
        svg += svg_text({8, y}, name, "start") + svg_text({figure_width - 72, y}, amount, "end") +
               svg_text({figure_width - 8, y}, sign + percent_text(std::abs(to - from) / energy.gross), "end") +
               fmt::format(R"(<path d="M{:.1f} {}v20H{:.1f}v-20z" fill="{}"><title>{}: {}</title></path>)",
                           8 + scale * from, y + 5, 8 + scale * to, series_colour(colour), name, amount);
    };
    draw("Gross", 0, energy.gross, "", 0);
    double left_over = energy.gross;
    for (const auto& [name, loss] : losses) {
        draw(name, left_over, left_over - loss, loss < 0 ? "+" : "−", loss < 0 ? 2 : 1);
        left_over -= loss;
    }
    draw("Net", 0, energy.net, "", 0);
    return svg + svg_text({8, y + 46}, "Gross is each turbine alone. Each figure is rounded.", "start") + "</svg>\n";
}

std::string time_charts(const FarmResult& result, bool runs, bool twin, const LoopState& loop) {
    if (result.climate) return "";
    const TimeLines& all = result.time_lines;
    std::string x_label = all.calendar ? "time (UTC)" : "hours without gaps";
    if (const double hours = all.span_hours; hours > 0)
        x_label +=
            ", as means over " + (hours < 48 ? fmt::format("{:.2g} h", hours) : fmt::format("{:.0f} days", hours / 24));
    const auto chart = [&](const char* title, const char* y_label,
                           const std::vector<std::pair<const char*, Line>>& lines) {
        Plot plot{title, x_label, y_label, {}, all.calendar, {}, lines.front().second == Line::Net};
        for (const auto& [name, line] : lines)
            plot.series.push_back({name, Mark::Line, all.lines.at(static_cast<std::size_t>(line))});
        if (lines.front().second == Line::TwinBeta) plot.series.push_back(target_line(result, loop));
        return svg_of(plot);
    };
    std::string power = chart("Power over time", "power (MW)", {{"net", Line::Net}, {"gross", Line::Gross}});
    if (!runs) return power;
    return power +
           chart("Wind left in the farm layer", "β: wind with farm over without",
                 {{"twin", Line::TwinBeta}, {"coupled", Line::CoupledBeta}}) +
           chart("Wind extractability", "ζ: extra supply over slowdown",
                 {{"twin", Line::TwinZeta}, {"modelled", Line::ModelledZeta}}) +
           chart(twin ? "Momentum budget of the farm run" : "Momentum budget of the control run",
                 "force per farm area (Pa)",
                 {{"advection", Line::Advection},
                  {"diffusion", Line::Diffusion},
                  {"pressure", Line::Pressure},
                  {"Coriolis", Line::Coriolis},
                  {"unsteady", Line::Unsteady},
                  {"residual", Line::Residual}});
}

std::string energy_charts(const FarmResult& result) {
    const EnergyAccount& account = result.energy;
    // Within a day or two, these would only repeat the power over time.
    if (account.total.hours < 48 || !(account.total.net > 0)) return "";
    Breakdown years{"year"};
    for (const YearlyEnergy::Year& one : account.yearly.years) {
        if (one.whole) years.bins.emplace_back(std::to_string(one.year), one.energy);
    }
    std::string svg =
        bars_of(years, "Net energy", "whole year", "energy (GWh)", [](const Energy& one) { return one.net / 1000; });
    const std::map<std::string, std::string> axes{{"month", "month"},
                                                  {"hour", "hour of day (UTC)"},
                                                  {"direction", "wind from (degrees from north)"},
                                                  {"speed", "undisturbed wind (m/s); gains are at cut-out"},
                                                  {"stability", "stability"}};
    const double rated = result.farm.local.rated_power();
    for (const Breakdown& breakdown : account.breakdowns) {
        const std::string& axis = axes.at(breakdown.name);
        if (breakdown.name == "month")
            svg += bars_of(breakdown, "Capacity factor", axis, "net capacity factor (%)",
                           [&](const Energy& one) { return 100 * one.capacity_factor(rated); });
        if (breakdown.name == "direction" || breakdown.name == "speed")
            svg += bars_of(breakdown, "Net energy", axis, "share of the net energy (%)",
                           [&](const Energy& one) { return 100 * one.net / account.total.net; });
        svg += bars_of(breakdown, "Total loss", axis, "loss (% of that bar's gross energy)",
                       [](const Energy& one) { return 100 * value_or(1 - one.net / one.gross, 0); });
    }
    return svg;
}

std::string convergence_chart(const Results& results, const std::string& farm) {
    constexpr std::size_t most_runs = 6;
    Plot plot{"Convergence of the loop", "time (UTC)", "run's distance from the coupled β", {}, true, {}, true};
    std::vector<double> judged;
    for (const Iteration& iteration : results.loop.iterations) {
        const auto own = std::ranges::find(iteration.farms, farm, &FarmIteration::farm);
        if (own == iteration.farms.end() || iteration.fingerprint.empty()) continue;
        plot.series.push_back({fmt::format("run {}", plot.series.size() + 1), Mark::Line, {}});
        for (const Trial& trial : own->trials) {
            plot.series.back().points.push_back({static_cast<double>(trial.time), std::abs(trial.error)});
            if (known(trial.error)) judged.push_back(static_cast<double>(trial.time));
        }
    }
    if (judged.empty()) return "";
    if (plot.series.size() > most_runs) plot.series.erase(plot.series.begin(), plot.series.end() - most_runs);
    const auto [first, last] = std::ranges::minmax(judged);
    plot.series.push_back({"tolerance", Mark::Line, {{first, results.loop_tolerance}, {last, results.loop_tolerance}}});
    return svg_of(plot);
}

}  // namespace twoscale
