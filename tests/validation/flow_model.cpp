#include <fmt/format.h>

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
        "\n## The flow model on WRF twins\n\nThis tests the flow model's ζ. Each row is an uncalibrated hindcast from "
        "the control run alone, against "
        "a WRF run that was coupled in line.\n`japan` is real weather, and the others are scripted. The one "
        "constant of that ζ was fitted on these twins, which have none of the turbines' own\nmixing. Both "
        "sides take "
        "the layout factor and `inflow: layer`. The last column is "
        "the root mean square of the deficit map's error, and of the\ntwin's deficit itself, over 80 × 80 km.\n\n"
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
    page.text +=
        "\nThis is the two-scale equation for the farm as a whole, with the flow model's ζ. The model has each "
        "simulation's wind, potential temperature,\n"
        "friction velocity and C_T*, and finds the boundary layer's height itself. None of the constants of that ζ was "
        "fitted to them.\n";
}

}  // namespace

void add_flow_model(const std::string& data, Page& page) {
    add_twins(data, page);
    add_simulations(inflow_checks(data), page);
}

}  // namespace twoscale::testing
