#include "adapters/report/yield_section.hpp"

#include <fmt/format.h>

#include "adapters/report/charts.hpp"
#include "adapters/results/answer.hpp"

namespace twoscale {
namespace {

constexpr const char* speed_axis = "wind in the farm layer without the farm (m/s)";

/// In percent of the gross energy.
double total_loss(const Energy& energy) {
    return 100 * value_or(1 - energy.net / energy.gross, 0);
}

}  // namespace

std::string yield_plots(const FarmResult& result, bool by_weather) {
    const EnergyAccount& account = result.energy;
    Labelled years;
    for (const YearlyEnergy::Year& one : account.yearly.years) {
        if (one.whole) years.emplace_back(std::to_string(one.year), one.energy.net / 1000);
    }
    std::string html = bars_svg("Net energy by year", "whole year", "energy (GWh)", years);
    if (!by_weather || !(account.total.net > 0)) return html;
    const auto share = [&](const Energy& energy) { return 100 * energy.net / account.total.net; };
    const auto capacity = [&](const Energy& energy) {
        return 100 * energy.capacity_factor(result.farm.local.rated_power());
    };
    for (const Breakdown& breakdown : account.breakdowns) {
        if (breakdown.name == "month")
            html += bars_svg("Capacity factor by month", "month", "net capacity factor (%)",
                             values_of(breakdown, capacity));
        if (breakdown.name == "direction")
            html += rose_svg("Net energy by direction", "Share of the net energy", values_of(breakdown, share));
        if (breakdown.name == "speed")
            html +=
                bars_svg("Net energy by speed", speed_axis, "share of the net energy (%)", values_of(breakdown, share));
    }
    return html;
}

std::string loss_plots(const EnergyAccount& account) {
    const std::map<std::string, std::string> axes{{"speed", "undisturbed wind (m/s)"},
                                                  {"hour", "hour of day (UTC)"},
                                                  {"month", "month"},
                                                  {"stability", "stability"}};
    // Within a day or two, these would only repeat the power over time.
    if (account.total.hours < 48) return "";
    std::string html;
    for (const Breakdown& breakdown : account.breakdowns) {
        const std::string title = "Total loss by " + breakdown.name;
        const Labelled losses = values_of(breakdown, total_loss);
        std::string axis = breakdown.name == "direction" ? "" : axes.at(breakdown.name);
        if (std::any_of(losses.begin(), losses.end(), [](const auto& bar) { return bar.second < -0.5; }))
            axis += breakdown.name == "speed" ? "; past cut-out, a slowed wind keeps turbines running"
                                              : "; below 0 is a gain";
        html += breakdown.name == "direction"
                    ? rose_svg(title, "Loss in each direction, over that direction's energy", losses)
                    : bars_svg(title, axis, "loss (% of that bar's energy)", losses);
    }
    return html;
}

std::string years_table(const FarmResult& result) {
    const YearlyEnergy& yearly = result.energy.yearly;
    if (yearly.whole_years == 0) return "";
    std::string html =
        "<h3>Energy by year</h3>\n<table class=\"figures\"><tr><th>Year</th><th>Hours with a "
        "result</th><th>Gross</th><th>Net</th>"
        "<th>Capacity factor</th><th>Total loss</th></tr>\n";
    for (const YearlyEnergy::Year& one : yearly.years) {
        html += fmt::format(
            "<tr><td>{}{}</td><td>{:.1f}%</td><td>{}</td><td>{}</td><td>{:.1f}%</td><td>{:.1f}%</td></tr>\n", one.year,
            one.whole ? "" : " (part)", 100 * one.coverage, energy_text(one.energy.gross), energy_text(one.energy.net),
            100 * one.energy.capacity_factor(result.farm.local.rated_power()), total_loss(one.energy));
    }
    return html +
           "</table>\n<p>A whole year's gaps take their month's mean. A part year has only its own hours, and is in "
           "neither the yearly energy nor the spread.</p>\n";
}

}  // namespace twoscale
