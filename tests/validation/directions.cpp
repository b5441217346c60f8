#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/real_farms.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

Series by_direction(const std::string& name, Mark mark, const std::vector<double>& directions,
                    const std::vector<double>& values) {
    Series series{name, mark, {}};
    for (std::size_t n = 0; n < directions.size(); ++n) series.points.push_back({directions[n], values[n]});
    return series;
}

struct Reference {
    std::string title;
    std::string kind;
    std::string file;
    int column;
    SteadyFarm farm;
    IntervalRow::Use use;
    bool in_summary = false;
    std::string plot = {};
};

/// Adds a row to the table, and returns the plot.
Plot compare(const std::string& data, const Reference& with, Page& page) {
    const auto directions = reference_column(data, with.file, 0);
    const auto reference = reference_column(data, with.file, with.column);
    const SolvedFarm solved = solve_steady(data, with.farm, directions);
    const std::string name = with.title + ", " + with.kind;
    std::vector<double> ours;
    std::vector<IntervalCheck> each;
    for (std::size_t n = 0; n < directions.size(); ++n) {
        ours.push_back(solved.efficiency(0, n));
        if (with.use == IntervalRow::Sizing) each.push_back(solved.check(reference[n], n));
    }
    page.intervals.push_back({with.use, name, {solved.check(mean(reference))}});
    if (!each.empty()) page.intervals.push_back({IntervalRow::OneDirection, name, each});
    if (with.in_summary) page.score(name + ": the efficiency by direction", mean_gap(ours, reference), 3);
    page.row({fmt::format("{} in {} directions", name, directions.size()), fmt::format("{:.3f}", mean(reference)),
              fmt::format("{:.3f}", mean(ours)), fmt::format("**{:.3f}**", mean_gap(ours, reference)),
              fmt::format("{:.3f}", mean_gap(efficiencies(data, with.farm, directions, "layout_factor"), reference))});
    return {with.title + "'s efficiency",
            "wind from (°)",
            "power over that of lone turbines",
            {by_direction(with.kind, Mark::Dots, directions, reference),
             by_direction("twoscale", Mark::Line, directions, ours)}};
}

std::string along_line(const std::vector<double>& values) {
    std::vector<std::string> cells;
    for (std::size_t n = 1; n < values.size(); ++n)
        cells.push_back(known(values[n]) ? fmt::format("{:.2f}", values[n]) : "–");
    return join(cells, " ");
}

void add_rows(const std::string& data, Page& page) {
    page.text +=
        "\n### Along the rows\n\nEach turbine's power over that of the first in its line, from `turbine_energy.csv`, "
        "in "
        "winds within 2.5° of the direction and with a spread\nof 3.3°. Both farms' figures are measured. A dash is a "
        "gap in the layout.\n";
    page.header({"Line", "Measured, from the second turbine on", "twoscale", "Mean error"});
    std::vector<RowCheck> checks = lillgrund_rows(data);
    const double at_lillgrund = mean(collect(checks, &RowCheck::error));
    checks.push_back(horns_rev_rows(data));
    for (const RowCheck& one : checks)
        page.row({one.name, along_line(one.measured), along_line(one.modelled), fmt::format("{:.3f}", one.error())});
    page.text += fmt::format(
        "\nLillgrund's eight lines are off by {:.3f} on average. twoscale gives the turbines deep in that dense farm "
        "too much power,\nmost of all where the wind crosses the lines.\n",
        at_lillgrund);
}

}  // namespace

void add_directions(const std::string& data, Page& page) {
    page.text += R"(
## Efficiency by direction

The efficiency is `power` over `power_gross`. Each farm gets a series of one speed at its hubs, 9 m/s at Lillgrund and
8 m/s at Horns Rev 1, in neutral air over the sea with a boundary layer of 500 m. `direction_spread` is 3.3° at
Lillgrund, and 0 for the large-eddy simulation (LES), whose wind does not turn. The data are those of PyWake (MIT
licence). The LES is from Zong et al. (2020), and the RANS simulation from van der Laan et al. (2015).
)";
    page.header({"Farm", "Its mean", "twoscale's mean", "Mean error", "With `layout_factor`"});
    const std::vector<Reference> references{
        {"Lillgrund", "measured", "Lillgrund_WFdata_WFeff.dat", 1, lillgrund, IntervalRow::Test, true, "8-lillgrund"},
        {"Horns Rev 1", "LES", "Hornsrev1_LES_WFeff.dat", 1, simulated_horns_rev, IntervalRow::Sizing, true,
         "9-horns-rev"},
        {"Lillgrund", "RANS", "Lillgrund_RANS_WFeff.dat", 2, lillgrund, IntervalRow::Sizing}};
    std::vector<Plot> plots;
    for (const Reference& reference : references) plots.push_back(compare(data, reference, page));
    const auto rans = [&](double direction) {
        return interpolate(reference_column(data, references[2].file, 0), reference_column(data, references[2].file, 2),
                           direction);
    };
    page.text += fmt::format(R"(
The RANS simulation is itself off by {:.3f} from Lillgrund's measurements. **None of these rows is a blind test:** the
wakes' constants were fitted to both simulations, and the measurements were in view while the model's form was chosen.
Lillgrund's file does not say what its power is divided by, and the LES's does not give its inflow.
)",
                             mean_gap(collect(reference_column(data, references[0].file, 0), rans),
                                      reference_column(data, references[0].file, 1)));
    for (std::size_t n = 0; n < 2; ++n) page.plot(references[n].plot, plots[n]);
    add_rows(data, page);
}

}  // namespace twoscale::testing
