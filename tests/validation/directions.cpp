#include <fmt/core.h>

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
    SteadyFarm farm;
    double target;
    std::string plot;
};

/// Adds a row to the table, and returns the plot.
Plot compare(const std::string& data, const Reference& with, double peer_error, Page& page) {
    const auto directions = reference_column(data, with.file, 0);
    const auto reference = reference_column(data, with.file, 1);
    const auto ours = efficiencies(data, with.farm, directions);
    const auto plain = efficiencies(data, with.farm, directions, "layout_factor");
    page.target(fmt::format("{}'s efficiency by direction, against the {} one", with.title, with.kind),
                mean_gap(ours, reference), with.target, 3);
    page.row({fmt::format("{}, {} in {} directions", with.title, with.kind, directions.size()),
              fmt::format("{:.3f}", mean(reference)), fmt::format("{:.3f}", mean(ours)),
              fmt::format("**{:.3f}**", mean_gap(ours, reference)), fmt::format("{:.3f}", mean_gap(plain, reference)),
              known(peer_error) ? fmt::format("{:.3f}", peer_error) : ""});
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
    page.text += fmt::format("\nLillgrund's eight lines are off by {:.3f} on average.\n", at_lillgrund);
}

}  // namespace

void add_directions(const std::string& data, Page& page) {
    page.text +=
        "\n## Efficiency by direction\n\nThe efficiency is `power` over `power_gross`. Each farm gets a series of one "
        "speed "
        "at its hubs, 9 m/s at Lillgrund and 8 m/s at Horns Rev 1,\nin neutral air over the sea with a boundary layer "
        "of "
        "500 m. `direction_spread` is 3.3° for the measurements and 0 for the simulation, whose\nwind does not turn. "
        "The data "
        "are those of PyWake (MIT licence); the simulation is from Zong et al. (2020), and the RANS model from\nvan "
        "der Laan et al. (2015).\n";
    page.header({"Farm", "Its mean", "twoscale's mean", "Mean error", "With `layout_factor`", "RANS"});
    const std::vector<Reference> references{
        {"Lillgrund", "measured", "Lillgrund_WFdata_WFeff.dat", lillgrund, 0.04, "8-lillgrund"},
        {"Horns Rev 1", "simulated", "Hornsrev1_LES_WFeff.dat", simulated_horns_rev, 0.03, "9-horns-rev"}};
    const auto rans = [&](double direction) {
        return interpolate(reference_column(data, "Lillgrund_RANS_WFeff.dat", 0),
                           reference_column(data, "Lillgrund_RANS_WFeff.dat", 2), direction);
    };
    const double rans_error = mean_gap(collect(reference_column(data, references[0].file, 0), rans),
                                       reference_column(data, references[0].file, 1));
    const std::vector plots{compare(data, references[0], rans_error, page),
                            compare(data, references[1], missing, page)};
    page.text +=
        "\n**These two farms are not a blind test.** No constant was fitted to them, but about 30 variants of the "
        "[wake model](theory.md#the-wake-model) were scored on both\nwhile its form was chosen, and those scores had a "
        "part in the "
        "choice. They ran from 0.032 to 0.15 at Lillgrund, and from 0.018 to 0.12 at\nHorns Rev. The rows below and "
        "the "
        "capacity factors had no part in it. Lillgrund's file does not say what its power is divided by, and "
        "the\nsimulation's does not give its inflow.\n";
    for (std::size_t n = 0; n < plots.size(); ++n) page.plot(references[n].plot, plots[n]);
    add_rows(data, page);
}

}  // namespace twoscale::testing
