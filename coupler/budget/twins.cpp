#include "coupler/budget/twins.hpp"

#include <fmt/format.h>

#include <set>

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// The median relative difference in wind speed at the window's most upwind corner.
double upstream_difference(const Footprint& footprint, const std::vector<Sample>& control,
                           const std::vector<Sample>& farm_run) {
    std::vector<double> differences;
    auto twin = control.begin();
    for (const Sample& sample : farm_run) {
        while (twin != control.end() && twin->time < sample.time) ++twin;
        if (twin == control.end()) break;
        if (twin->time != sample.time || sample.map.empty() || twin->map.empty() || sample.time == sample.start)
            continue;
        const int corner = (twin->hub_wind.y > 0 ? 0 : footprint.window.ny - 1) * footprint.window.nx +
                           (twin->hub_wind.x > 0 ? 0 : footprint.window.nx - 1);
        differences.push_back(std::abs(sample.map[corner] / twin->map[corner] - 1));
    }
    return median(differences);
}

/// A layer's mean wind depends on where it is sampled. A farm moves the levels by a few metres at most, which may take
/// one of them across the layer's top.
void compare_levels(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const TwinNames& names) {
    const auto differs = [&](const Diagnosis& diagnosis) {
        const Conditions& a = diagnosis.control.conditions;
        const Conditions& b = diagnosis.farm_run().conditions;
        const double more = a.levels_in_layer - b.levels_in_layer;
        const double heights = a.mean_level * a.levels_in_layer - b.mean_level * b.levels_in_layer;
        return std::abs(more) > 1 || std::abs(heights - more * farm.footprint.layer_height) > 4 * a.levels_in_layer ||
               std::abs(a.lowest_level - b.lowest_level) > 3 + 0.05 * a.lowest_level;
    };
    const auto shared = std::count_if(diagnoses.begin(), diagnoses.end(),
                                      [](const Diagnosis& diagnosis) { return known(diagnosis.farm_run().beta); });
    if (8 * std::count_if(diagnoses.begin(), diagnoses.end(), differs) <= shared) return;
    throw InputError(
        "twin-levels-differ",
        fmt::format(
            "{} and {} have different levels in the farm layer of \"{}\", which β would hold as well as the farm",
            names.control, names.farm_run, farm.name),
        "Give control and farm_run the same levels, and the same winds at 10 and 100 m.");
}

void check_representation(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::string& run,
                          Warnings& warnings) {
    const auto typical = [&](auto get) {
        return median(collect(diagnoses, [&](const Diagnosis& diagnosis) {
            return diagnosis.sound() ? get(diagnosis.farm_run().conditions) : missing;
        }));
    };
    if (const double stray = typical([](const Conditions& c) { return c.stray_drag; }); stray > 0.03) {
        warnings.add("roughness-outside-boundary",
                     fmt::format("The farm run's roughness spills over the boundary of farm \"{}\": cut cells hold "
                                 "{:.0f}% more drag than "
                                 "their shares, which M leaves out. Draw the boundary round the roughened cells.",
                                 farm.name, 100 * stray));
    }
    if (farm.footprint.fitch.turbines.empty()) {
        if (!(typical([](const Conditions& c) { return c.model_power; }) > 0)) return;
        warnings.add(
            "power-in-rough-farm",
            fmt::format("Farm \"{}\" is taken as roughness, but the farm run wrote POWER well inside its boundary. M "
                        "and ζ lack the "
                        "thrust of those Fitch turbines. If they are this farm's, set representation: fitch.",
                        farm.name));
        return;
    }
    const double wiped_thrust = median(collect(diagnoses, [](const Diagnosis& diagnosis) {
        const Conditions& c = diagnosis.farm_run().conditions;
        return known(c.model_thrust) ? c.unwritten_power / c.table_power : missing;
    }));
    if (wiped_thrust > 0.005) {
        throw InputError(
            "thrust-wiped",
            fmt::format("{} has no THRUST in whole rows of the cells of farm \"{}\", so its drag is unknown", run,
                        farm.name),
            "Run WRF with one tile on each rank (numtiles = 1, and one OpenMP thread): each tile wipes the "
            "THRUST of those before it.");
    }
    if (const double lost = typical([](const Conditions& c) { return c.unwritten_power / c.table_power; });
        lost > 0.005) {
        warnings.add(
            "power-wiped",
            fmt::format(
                "POWER is zero in whole rows of the cells of farm \"{}\", which make {:.0f}% of its power. WRF does "
                "that "
                "when "
                "it runs with several tiles (numtiles, or OpenMP threads): each wipes the POWER of those before it. "
                "The "
                "drag, M and ζ are not affected, but power_fitch is too low. If the run had one tile, it lacked those "
                "turbines, and M and ζ are too high.",
                farm.name, 100 * lost));
    }
    if (const double more = typical([](const Conditions& c) { return c.unlisted_power / c.model_power; });
        more > 0.005) {
        warnings.add(
            "unlisted-turbines",
            fmt::format(
                "The farm run wrote {:.0f}% more POWER inside farm \"{}\", in cells where the list has none of its "
                "turbines. M and ζ lack that thrust, and the loss is too high. Unless they are another farm's, put the "
                "run's own turbine list beside its output.",
                100 * more, farm.name));
    }
    const double ratio = typical([](const Conditions& c) {
        return c.model_power > 0 && !known(c.model_thrust) ? (c.table_power - c.unwritten_power) / c.model_power
                                                           : missing;
    });
    if (std::abs(ratio - 1) > 0.02) {
        throw InputError(
            "fitch-power-differs",
            fmt::format("the turbines of farm \"{}\" give {:.0f}% of the POWER in {}, so their tables do not "
                        "give its thrust either",
                        farm.name, 100 * ratio, run),
            "Put the run's own turbine list and tables beside its output, or set wrf.fitch_tables. A WRF "
            "with windfarm_induction must keep THRUST in its output. A run with windfarm_opt = 2 cannot be "
            "used.");
    }
}

}  // namespace

void compare_physics(const RunInfo& control, const RunInfo& farm_run, Warnings& warnings) {
    for (const auto& [name, value] : control.physics) {
        for (const auto& [other_name, other_value] : farm_run.physics) {
            if (name == other_name && value != other_value) {
                warnings.add(
                    "twin-physics-differ",
                    fmt::format(
                        "The runs are not twins: {} is {} in the control and {} in the farm run. β and M hold that "
                        "difference as well as the farm. Repeat one run with the other's namelist.",
                        name, value, other_value));
            }
        }
    }
}

void check_twins(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::vector<Sample>& control,
                 const std::vector<Sample>& farm_run, const TwinNames& names, Warnings& warnings) {
    bool differ = false;
    bool stressed = false;
    bool started_apart = false;
    std::set<Time> branches;  // of which find_starts has spoken
    for (const Sample& sample : farm_run) branches.insert(sample.resumed);
    for (const Diagnosis& diagnosis : diagnoses) {
        if (!known(diagnosis.farm_run().beta)) continue;
        stressed = stressed || known(diagnosis.farm_run().m);
        differ = differ || std::abs(diagnosis.farm_run().beta - 1) > 1e-7 ||
                 std::abs(diagnosis.farm_run().tau_w / diagnosis.control.tau_w - 1) > 1e-7;
        if (!started_apart && diagnosis.farm_run().start != diagnosis.control.start &&
            !branches.contains(diagnosis.farm_run().start)) {
            started_apart = true;
            warnings.add("twin-starts-differ",
                         fmt::format("The runs may not be twins: the control starts at {} and the farm run at {}. "
                                     "Unless one was started "
                                     "from the other's state, β holds their different weather.",
                                     iso_time(diagnosis.control.start), iso_time(diagnosis.farm_run().start)));
        }
        if (diagnosis.time() == diagnosis.control.start && diagnosis.time() == diagnosis.farm_run().start &&
            !known(diagnosis.farm_run().m) && std::abs(diagnosis.farm_run().beta - 1) > 1e-3) {
            warnings.add("twin-first-frames-differ",
                         fmt::format("The runs are not twins: their first frames differ by {:.1f}% over farm \"{}\". "
                                     "Start both from the "
                                     "same initial state.",
                                     100 * std::abs(diagnosis.farm_run().beta - 1), farm.name));
        }
    }
    if (stressed && !differ) {
        throw InputError(
            "twins-identical",
            fmt::format("{} and {} are the same run over farm \"{}\": their winds and stresses are identical",
                        names.control, names.farm_run, farm.name),
            "If the farm run was given a roughness, the model ignored it: stock WRF and MPAS do (see `twoscale hook`). "
            "Turbines that stand still throughout give the same. Otherwise check farm_run.");
    }
    compare_levels(farm, diagnoses, names);
    const double beta = median(collect(diagnoses, [](const Diagnosis& one) { return one.farm_run().beta; }));
    const double m = median(collect(diagnoses, [](const Diagnosis& one) { return one.farm_run().m; }));
    const double control_power = quantile(
        collect(diagnoses, [](const Diagnosis& diagnosis) { return diagnosis.control.conditions.model_power; }), 1);
    if (control_power > 0 || (beta > 1.005 && m < 0.9)) {
        throw InputError("twins-swapped",
                         fmt::format("the control run {} holds farm \"{}\" (β = {:.3f} against {})", names.control,
                                     farm.name, beta, names.farm_run),
                         "Are control and farm_run swapped?");
    }
    if (const double difference = upstream_difference(farm.footprint, control, farm_run); difference > 0.03) {
        warnings.add("twins-differ-upstream", fmt::format("The runs may not be twins: upstream of farm \"{}\" their "
                                                          "winds differ by {:.1f}% (median). Unless another "
                                                          "farm lies there, β holds a difference in weather.",
                                                          farm.name, 100 * difference));
    }
    if (!farm.cluster) check_representation(farm, diagnoses, names.farm_run, warnings);
}

}  // namespace twoscale
