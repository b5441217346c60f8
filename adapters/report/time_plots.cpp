#include "adapters/report/time_plots.hpp"

#include <fmt/core.h>

#include "adapters/report/plot.hpp"
#include "adapters/report/time_lines.hpp"
#include "coupler/budget/output_times.hpp"

namespace twoscale {
namespace {

/// One farm's plots over time.
class TimePlots {
public:
    TimePlots(const FarmResult& result, bool twin)
        : result_(result), twin_(twin), timeline_(times_of(result.rows), row_hours(result.rows)) {}

    [[nodiscard]] Plot plot(const std::string& title, const std::string& y_label,
                            const std::vector<std::pair<const char*, Line>>& lines) const {
        const bool averaged = !result_.means.lines.empty();
        const bool calendar = averaged ? result_.means.calendar : timeline_.calendar;
        Plot plot{title, calendar ? "time (UTC)" : "hours of the record, without its gaps", y_label, {}, calendar};
        if (averaged) plot.x_label += ", as means over " + span_text();
        for (const auto& [name, line] : lines)
            plot.series.push_back({name, Mark::Line, averaged ? means(line) : points(line)});
        return plot;
    }

private:
    [[nodiscard]] std::vector<Vec2> points(Line line) const {
        const std::vector<Row>& rows = result_.rows;
        const std::vector<double>& places = timeline_.places;
        const std::vector<bool> gaps = find_gaps(times_of(rows));
        std::vector<Vec2> points;
        for (std::size_t n = 0; n < rows.size(); ++n) {
            if (n > 0 && gaps[n - 1]) points.push_back({(places[n - 1] + places[n]) / 2, missing});
            if (rows[n].flag != Flag::SpinUp || !points.empty())
                points.push_back({places[n], value_on(line, rows[n], twin_)});
        }
        return points;
    }

    [[nodiscard]] std::string span_text() const {
        const SpanMeans& all = result_.means;
        const double hours = (all.to - all.from) / plot_spans / (all.calendar ? 3600 : 1);
        return hours < 48 ? fmt::format("{:.2g} h", hours) : fmt::format("{:.0f} days", hours / 24);
    }

    [[nodiscard]] std::vector<Vec2> means(Line line) const {
        const SpanMeans& all = result_.means;
        std::vector<Vec2> points;
        for (const double mean : all.lines.at(static_cast<std::size_t>(line)))
            points.push_back(
                {std::lerp(all.from, all.to, (static_cast<double>(points.size()) + 0.5) / plot_spans), mean});
        return points;
    }

    const FarmResult& result_;
    bool twin_;
    TimeAxis timeline_;
};

std::string supply_plot(const FarmResult& result) {
    Series seen{"twin", Mark::Dots, {}};
    double deepest = missing;
    for (const Row& row : result.rows) {
        if (!row.sound()) continue;
        seen.points.push_back({1 - row.beta, row.m});
        deepest = std::fmax(deepest, 1 - row.beta);
    }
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
    if (weighted_states(result.rows) || result.energy.total.hours == 0) return "";
    Plot plot =
        TimePlots(result, false).plot("Power over time", "power (MW)", {{"net", Line::Net}, {"gross", Line::Gross}});
    plot.from_zero = true;
    return svg_of(std::move(plot));
}

std::string momentum_plots(const FarmResult& result, bool twin) {
    const TimePlots plots(result, twin);
    return svg_of(plots.plot("Wind left in the farm layer", "β: wind with the farm over without",
                             {{"twin", Line::TwinBeta}, {"coupled", Line::CoupledBeta}})) +
           svg_of(plots.plot("Wind extractability", "ζ: extra supply per unit of slowdown",
                             {{"twin", Line::TwinZeta}, {"modelled", Line::ModelledZeta}})) +
           supply_plot(result) +
           svg_of(plots.plot(twin ? "Momentum budget of the farm run" : "Momentum budget of the control run",
                             "force per farm area (Pa)",
                             {{"advection", Line::Advection},
                              {"diffusion", Line::Diffusion},
                              {"pressure", Line::Pressure},
                              {"Coriolis", Line::Coriolis},
                              {"unsteady", Line::Unsteady},
                              {"residual", Line::Residual}}));
}

}  // namespace twoscale
