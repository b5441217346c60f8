#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tests/support/flow_cases.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

template <class Checks, class Covered>
std::string count_covered(const Checks& checks, Covered covered) {
    return fmt::format("{} of {}", std::ranges::count_if(checks, covered), checks.size());
}

double worst_size(const std::vector<double>& errors, double share = 1) {
    return quantile(collect(errors, [](double error) { return std::abs(error); }), share);
}

void add_each_simulation(const std::vector<TurbineCheck>& checks, Page& page) {
    page.text +=
        "\n### Each turbine in those simulations\n\nThis table has the default spread. A name gives the inversion's "
        "height (m) and strength (K), and the "
        "lapse rate above it (K/km).\nThe efficiency and the first row's power are over a lone turbine's.\n";
    page.header(
        {"Simulation", "Efficiency", "Its error", "First row", "Its error", "Error of the shares", "Error of 1 − β"});
    Series first_rows{"27 simulations", Mark::Dots, {}};
    for (const TurbineCheck& one : checks) {
        page.text += fmt::format("| {} | {:.3f} | {:+.1f}% | {:.2f} | {:+.1f}% | {:.1f}% | {:+.1f}% |\n", one.name,
                                 one.efficiency, 100 * one.power_error, one.first_row, 100 * one.first_row_error,
                                 100 * one.share_error, 100 * one.slowdown_error);
        first_rows.points.push_back({one.first_row, one.first_row * (1 + one.first_row_error)});
    }
    page.plot("6-first-row", {"The first row's power over a lone turbine's",
                              "simulated",
                              "twoscale",
                              {first_rows, {"equal", Mark::Line, {{0.4, 0.4}, {1, 1}}}}});
}

void add_large_eddies(const std::string& data, Page& page) {
    const std::vector<TurbineCheck> usual = turbine_checks(data);
    HindcastOptions options = options_with("wake");
    const double spread = std::exchange(options.internal.direction_spread, 0);
    const std::vector<TurbineCheck> steady = turbine_checks(data, options);
    const auto percent = [&](double TurbineCheck::*error) { return 100 * mean_size(collect(usual, error)); };
    page.score("27 simulations: the farm's power, %", percent(&TurbineCheck::power_error), 1);
    page.score("The same at worst, %", 100 * worst_size(collect(usual, &TurbineCheck::power_error)), 1);
    page.score("27 simulations: each turbine's share, %", percent(&TurbineCheck::share_error), 1);
    page.score("27 simulations: the first row's power, %", percent(&TurbineCheck::first_row_error), 1);
    page.text += R"(
## 27 large-eddy simulations

These are the simulations of Lanzilao & Meyers (2024), with the profiles and powers of EUFLOW/WIFA_UQ (MIT licence). The
farm has 160 turbines in 16 staggered rows. The models get its layout, the C_T of 0.97 that its discs exert, and each
inflow's wind, potential temperature and friction velocity. **The wakes' constants were fitted to these, so they are no
test.** A turbine's share is its power over the farm's mean, and the error of the shares is their mean size in one
simulation. The simulated wind does not turn, so the last column is the closer likeness.
)";
    page.header({"Mean size of the error of", fmt::format("With the default spread of {}°", spread), "With no spread"});
    for (const auto& [name, error] : {std::pair{"The farm's power", &TurbineCheck::power_error},
                                      std::pair{"The first row's power", &TurbineCheck::first_row_error},
                                      std::pair{"Each turbine's share", &TurbineCheck::share_error},
                                      std::pair{"The slowdown, 1 − β", &TurbineCheck::slowdown_error}})
        page.row({name, mean_and_worst(collect(usual, error)), mean_and_worst(collect(steady, error))});
    const auto bias = [](const auto& checks) {
        return fmt::format("{:+.1f}%", 100 * mean(collect(checks, &TurbineCheck::power_error)));
    };
    page.row({"The bias of the farm's power", bias(usual), bias(steady)});
    page.row({"Powers within the interval", count_covered(usual, &TurbineCheck::covered),
              count_covered(steady, &TurbineCheck::covered)});
    add_each_simulation(usual, page);
    IntervalRow& row = page.intervals.emplace_back(IntervalRow{IntervalRow::Sizing, "27 large-eddy simulations", {}});
    for (const TurbineCheck& one : usual) row.checks.push_back(one.interval);
}

void add_rans(const std::string& data, Page& page) {
    page.text += R"(
## RANS simulations of five farms

Thibaud Rasse and Antoine Mathieu of EDF simulated these in neutral air with code_saturne (CC BY 4.0, through
EUFLOW/WIFA_UQ). `HR` is Horns Rev 1, `NYSTED` is Nysted, and the others have 100 turbines of 15 MW in three staggered
layouts. The models get each layout, its curves and its inflow's profile, with no spread in direction and an assumed
latitude of 55°. The data hold no lone turbine, so the error is that of the power itself, and includes any difference
between the simulated discs and their curves. Nysted's simulations are the least sure. Its C_T jumps from 0.68 at 7 m/s to
0.86 at 8 m/s, neighbours in one row make either about 480 or about 750 kW, and some make 10% more than the curve allows.

`HR1`, `HR3` and `NYSTED1` state directions round 0°. They are read as angles anticlockwise from the x axis, since that gives
the directions which `HR2` and `NYSTED2` have for the same roughness, and puts the lowest power along the rows. The
staggered farms' powers are read with rows and columns exchanged, since only then do the upwind turbines make the most.
)";
    page.header({"Set, height and thickness of the inversion", "Simulations", "Error of the farm's power", "Bias",
                 "Error of the shares"});
    const auto add = [&](const RansCheck& one) {
        page.row({one.name, std::to_string(one.power_errors.size()), mean_and_worst(one.power_errors),
                  fmt::format("{:+.1f}%", 100 * mean(one.power_errors)), mean_and_worst(one.share_errors)});
    };
    RansCheck all{"All"};
    IntervalRow groups{IntervalRow::Sizing, "EDF's RANS, each farm under each inversion", {}};
    for (const RansCheck& one : rans_checks(data)) {
        add(one);
        append(all.power_errors, one.power_errors);
        append(all.share_errors, one.share_errors);
        append(all.intervals, one.intervals);
        groups.checks.push_back(one.together);
    }
    add(all);
    append(page.intervals, {groups, {IntervalRow::OneDirection, "EDF's RANS", all.intervals}});
    page.text += R"(
The 78 simulations of aligned farms at 13 m/s are left out, because their powers do not fit their inflow and curves. At
that speed C_T is about 0.33, and no wake of such a rotor is slower than 10.4 m/s. Yet the second row's power is that of
a wind under 10 m/s. The first row of `IEA22` makes under 90% of its rated power even under an inversion at 3,000 m, and the 16
cases of `IEA10` have only 10 different results.
)";
}

void add_default_twins(const std::string& data, Page& page) {
    page.text += R"(
## The default models on WRF twins

Each row sets an uncalibrated hindcast from the control run alone beside the same models' hindcast of
[the twin](#the-flow-model-on-wrf-twins). Both sides have the same near wakes, so the energy tests only the atmosphere's
response. The farm runs had the drag of the layout factor, or of Fitch's scheme in `fitch`, so a slowdown or a map also
differs by as much as the drag does. The maps' figures are root mean squares over 80 × 80 km, and the one in brackets is
the error under the layout factor. **The wakes' constants were fitted to these twins' far wakes, so the maps are no
test.**
)";
    page.header({"Twin", "Net energy", "In its interval", "Drag over the twin's", "1 − β over the twin's",
                 "Error of the map", "The twin's deficit"});
    const std::vector<DefaultTwinCheck> checks = default_twin_checks(data);
    const std::vector<TwinCheck> even = regime_checks(data, ZetaSource::Flow);
    for (std::size_t n = 0; n < checks.size(); ++n) {
        const DefaultTwinCheck& one = checks[n];
        page.text += fmt::format("| `{}` | {:+.1f}% | {} | {:.2f} | {:.2f} | {:.1f}% ({:.1f}%) | {:.1f}% |\n", one.name,
                                 100 * one.error, one.covered ? "yes" : "no", one.drag_ratio, one.slowdown_ratio,
                                 100 * one.map_error, 100 * even[n].map_error, 100 * one.map_size);
    }
    page.text +=
        fmt::format("| All | {} | {} | | | {:.2f}% ({:.2f}%) | |\n", mean_and_worst(collect(checks, &TwinCheck::error)),
                    count_covered(checks, &TwinCheck::covered), 100 * mean(collect(checks, &TwinCheck::map_error)),
                    100 * mean(collect(even, &TwinCheck::map_error)));
}

/// Adds the table of the rows that have one use, and returns all their checks.
std::vector<IntervalCheck> add_interval_table(IntervalRow::Use use, Page& page) {
    page.header({"Reference", "Mean error", "Size at 95%", "Largest", "Half the interval", "Within it"});
    const auto add = [&](const std::string& name, const std::vector<IntervalCheck>& checks) {
        const auto errors = collect(checks, &IntervalCheck::error);
        page.text += fmt::format("| {} | {:+.2f} | {} | {:.2f} | {:.2f} | {} |\n", name, mean(errors),
                                 errors.size() < 20 ? "" : fmt::format("{:.2f}", worst_size(errors, 0.95)),
                                 worst_size(errors), mean(collect(checks, &IntervalCheck::half_width)),
                                 count_covered(checks, &IntervalCheck::covered));
    };
    std::vector<IntervalCheck> all;
    for (const IntervalRow& row : page.intervals) {
        if (row.use != use) continue;
        add(row.name, row.checks);
        append(all, row.checks);
    }
    if (use != IntervalRow::Test) add("All", all);
    return all;
}

}  // namespace

void add_default_models(const std::string& data, Page& page) {
    page.text += "\n# Simulated farms\n";
    add_large_eddies(data, page);
    add_rans(data, page);
    add_default_twins(data, page);
}

void add_interval(Page& page) {
    page.text += R"(
# The interval on net energy

The [95% interval](hindcast.md#the-interval) is one on the logarithm of the slowdown that turbines cause each other. So
each error here is the logarithm of the factor by which that slowdown would have to be divided to give the reference. It
is positive where twoscale overstates the loss. The interval joins the turbine model's own error with those of the
atmosphere's response and of what was assumed about the weather, so it is wider for a series than for a whole profile.

The interval is sized on the simulations. Each counts once for a farm in one kind of air, with its directions summed as
in an energy. The constants were fitted to some of them, which makes those errors too small.
)";
    const auto sizing = collect(add_interval_table(IntervalRow::Sizing, page), &IntervalCheck::error);
    page.text += fmt::format(R"(
To hold 95% of them takes a half-width of {:.2f} in all. The measurements have no part in the sizing, and test it. So do
[the WRF twins](#the-default-models-on-wrf-twins), for the atmosphere's response alone.
)",
                             worst_size(sizing, 0.95));
    add_interval_table(IntervalRow::Test, page);
    page.text +=
        "\nThe interval is not meant for the power in one direction. These are the simulations' errors in each.\n";
    add_interval_table(IntervalRow::OneDirection, page);
}

}  // namespace twoscale::testing
