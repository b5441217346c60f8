#include <fmt/core.h>

#include "coupler/core/numerics.hpp"
#include "tests/support/flow_cases.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

void add_twins(const std::string& data, Page& page) {
    const auto flow = regime_checks(data, ZetaSource::Flow);
    const auto ratio = regime_checks(data, ZetaSource::StressRatio);
    const auto height = regime_checks(data, ZetaSource::Height);
    page.text +=
        "\n## The flow model on WRF twins\n\nEach row is an uncalibrated hindcast from the control run alone, against "
        "a WRF run that was coupled in line. `japan` is real weather,\nand the others are scripted. The model's one "
        "constant was fitted on these twins; [Figures](figures.md) has others that were held out. Both sides take "
        "the\nlayout factor and `inflow: layer`. The last column is "
        "the root mean square of the deficit map's error, and of the twin's deficit itself, over 80 × 80 km.\n\n"
        "| Twin | Net energy: `flow` | `stress_ratio` | `height` | ζ over the twin's | In its interval | Map: error, "
        "deficit |\n|---|---|---|---|---|---|---|\n";
    for (std::size_t n = 0; n < flow.size(); ++n) {
        page.text +=
            fmt::format("| `{}` | {:+.1f}% | {:+.1f}% | {:+.1f}% | {:.2f} | {} | {:.1f}%, {:.1f}% |\n", flow[n].name,
                        100 * flow[n].error, 100 * ratio[n].error, 100 * height[n].error, flow[n].zeta_ratio,
                        flow[n].covered ? "yes" : "no", 100 * flow[n].map_error, 100 * flow[n].map_size);
    }
    const auto errors = [](const auto& checks) { return mean_and_worst(collect(checks, &TwinCheck::error)); };
    page.text += fmt::format("| Mean size | {} | {} | {} | | | |\n", errors(flow), errors(ratio), errors(height));
}

void add_simulations(const std::vector<InflowCheck>& checks, Page& page) {
    const auto errors = [&](auto error) { return mean_and_worst(collect(checks, error)); };
    page.table("The flow model on 27 large-eddy simulations");
    page.row({"Mean error of β³ against the farm-scale efficiency", "5.68% on 29, given their stress ratio",
              errors(&InflowCheck::error)});
    page.row({"The same against their own β³", "",
              errors([](const InflowCheck& one) { return cube(one.modelled_beta / one.beta) - 1; })});
    page.row({"Mean error of the first row's power", "",
              errors([](const InflowCheck& one) { return one.modelled_first_row / one.first_row - 1; })});
    page.text +=
        "\nThe simulations are those of Lanzilao & Meyers (2024), with the inflow profiles of EUFLOW/WIFA_UQ (MIT "
        "licence). The model has their wind,\npotential temperature, friction velocity and C_T*, and finds the "
        "boundary layer's height itself. None of its constants was fitted to them. The first\nrow's power is over a "
        "lone "
        "turbine's; the model's is the cube of the farm layer's wind on the farm's front edge. A name gives the\n"
        "inversion's height (m) and strength (K), and the lapse rate above it (K/km).\n\n"
        "| Simulation | Farm-scale efficiency | Model's β³ | First row | Model's |\n|---|---|---|---|---|\n";
    Series first_rows{"27 simulations", Mark::Dots, {}};
    for (const InflowCheck& one : checks) {
        page.text += fmt::format("| {} | {:.3f} | {:.3f} | {:.2f} | {:.2f} |\n", one.name, one.efficiency,
                                 cube(one.modelled_beta), one.first_row, one.modelled_first_row);
        first_rows.points.push_back({one.first_row, one.modelled_first_row});
    }
    page.plot("6-first-row", {"The first row's power over a lone turbine's",
                              "simulated",
                              "flow model",
                              {first_rows, {"equal", Mark::Line, {{0.4, 0.4}, {1, 1}}}}});
}

void add_turbines(const std::vector<TurbineCheck>& checks, Page& page) {
    const auto errors = [&](auto error) { return mean_and_worst(collect(checks, error)); };
    page.text += "\n## Each turbine in those simulations\n";
    page.header({"Error of", "Mean of the 27"});
    page.row({"The farm's power", errors(&TurbineCheck::power_error)});
    page.row({"The first row's power", errors(&TurbineCheck::first_row_error)});
    page.row({"Each turbine's share", errors(&TurbineCheck::share_error)});
}

}  // namespace

void add_flow_model(const std::string& data, Page& page) {
    add_twins(data, page);
    add_simulations(inflow_checks(data), page);
    add_turbines(turbine_checks(data), page);
}

}  // namespace twoscale::testing
