#include "coupler/budget/twins.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

/// A layer's mean wind depends on where it is sampled. A farm moves the levels by a few metres at most, which may take
/// one of them across the layer's top.
bool levels_differ(const Conditions& a, const Conditions& b, double layer_height) {
    const double more = a.levels_in_layer - b.levels_in_layer;
    const double heights = a.mean_level * a.levels_in_layer - b.mean_level * b.levels_in_layer;
    return std::abs(more) > 1 || std::abs(heights - more * layer_height) > 4 * a.levels_in_layer ||
           std::abs(a.lowest_level - b.lowest_level) > 3 + 0.05 * a.lowest_level;
}

/// The median of `get(conditions)` over the farm run's sound times.
template <class Get>
double when_sound(const std::vector<Diagnosis>& diagnoses, Get get) {
    return median(collect(diagnoses, [&](const Diagnosis& one) {
        return one.sound() ? std::invoke(get, one.farm_run().conditions) : missing;
    }));
}

/// Whether none of the other turbines stands farther upwind than the farm's foremost.
bool is_foremost(const Farm& farm, const std::vector<Vec2>& others, double direction) {
    const Vec2 wind = rotated(downwind(direction), -farm.footprint.mean_rotation);
    const double front =
        quantile(collect(farm.on_grid.turbines, [&](const Turbine& one) { return dot(one.position, wind); }), 0);
    return std::ranges::none_of(others, [&](Vec2 place) { return dot(place, wind) < front; });
}

/// Whether another farm's ground, which ends some five diameters from its turbines, may reach into a cut cell.
bool adjoins(const Farm& farm, const std::vector<Vec2>& others) {
    const double reach = 1.5 + 5 * farm.footprint.rotor_diameter / farm.footprint.spacing.front().x;
    return std::ranges::any_of(farm.on_grid.outline,
                               [&](const Polygon& part) { return reaches_any(part, others, reach); });
}

void check_rough_farm(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::vector<Vec2>& others,
                      Warnings& warnings) {
    if (const double stray = when_sound(diagnoses, &Conditions::stray_drag); stray > 0.03 && !adjoins(farm, others)) {
        warnings.add(
            "roughness-outside-boundary",
            fmt::format("The farm run's roughness spills over the boundary of farm \"{}\": cut cells hold {:.0f}% more "
                        "drag than their shares, which M leaves out. Draw the boundary round the roughened cells.",
                        farm.name, 100 * stray));
    }
    if (when_sound(diagnoses, &Conditions::model_power) > 0) {
        warnings.add(
            "power-in-rough-farm",
            fmt::format("Farm \"{}\" is taken as roughness, but the farm run wrote POWER well inside its boundary, "
                        "whose thrust M lacks. If those turbines are its own, set representation: fitch.",
                        farm.name));
    }
}

void check_fitch_farm(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::string& run,
                      Warnings& warnings) {
    const double wiped = median(collect(diagnoses, [](const Diagnosis& one) {
        return one.farm_run().conditions.unwritten_power / one.farm_run().conditions.table_power;
    }));
    const bool has_thrust = std::ranges::any_of(diagnoses, [](const Diagnosis& one) {
        const Conditions& air = one.farm_run().conditions;
        return one.flag != Flag::SpinUp && air.table_power > 0 && known(air.model_thrust);
    });
    if (wiped > 0.005 && has_thrust) {
        throw InputError(
            "thrust-wiped",
            fmt::format("{} has no THRUST in whole rows of the cells of farm \"{}\", so its drag is unknown", run,
                        farm.name),
            "Run WRF with one tile on each rank (numtiles = 1, and one OpenMP thread): each tile wipes the THRUST of "
            "those before it.");
    }
    if (wiped > 0.005) {
        warnings.add("power-wiped",
                     fmt::format("POWER is zero in whole rows of the cells of farm \"{}\", which make {:.0f}% of its "
                                 "power. If WRF ran with several tiles or threads, they wiped it, and only power_fitch "
                                 "is too low. Otherwise the run lacked those turbines, and M and ζ are too high.",
                                 farm.name, 100 * wiped));
    }
    const double more = when_sound(diagnoses, [](const Conditions& c) { return c.unlisted_power / c.model_power; });
    if (more > 0.005) {
        warnings.add("unlisted-turbines",
                     fmt::format("The farm run wrote {:.0f}% more POWER inside farm \"{}\", in cells where the list "
                                 "has none of its turbines, so the loss is too high. Unless they are another farm's, "
                                 "put the run's own list beside its output.",
                                 100 * more, farm.name));
    }
    const double ratio =
        when_sound(diagnoses, [](const Conditions& c) { return (c.table_power - c.unwritten_power) / c.model_power; });
    if (std::abs(ratio - 1) > 0.02 && !has_thrust) {
        throw InputError(
            "fitch-power-differs",
            fmt::format("the turbines of farm \"{}\" give {:.0f}% of the POWER in {}, so their tables do not give its "
                        "thrust either",
                        farm.name, 100 * ratio, run),
            "Put the run's own turbine list and tables beside its output, or set wrf.fitch_tables. A WRF with "
            "windfarm_induction must keep THRUST in its output. A run with windfarm_opt = 2 cannot be used.");
    }
}

}  // namespace

void compare_physics(const RunInfo& control, const RunInfo& farm_run, Warnings& warnings) {
    for (const auto& [name, value] : control.physics) {
        for (const auto& [other_name, other_value] : farm_run.physics) {
            if (name != other_name || value == other_value) continue;
            warnings.add(
                "twin-physics-differ",
                fmt::format("The runs are not twins: {} is {} in the control and {} in the farm run. β and M hold that "
                            "difference as well as the farm. Repeat one run with the other's namelist.",
                            name, value, other_value));
        }
    }
}

void check_twins(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::string& control,
                 const std::string& farm_run, Warnings& warnings, const std::vector<Vec2>& others) {
    int shared = 0;
    int on_other_levels = 0;
    bool differ = false;
    bool control_has_power = false;
    for (const Diagnosis& one : diagnoses) {
        const TwinState& twin = one.farm_run();
        control_has_power = control_has_power || one.control.conditions.model_power > 0;
        if (!known(twin.beta)) continue;
        ++shared;
        if (levels_differ(one.control.conditions, twin.conditions, farm.footprint.layer_height)) ++on_other_levels;
        differ = differ || std::abs(twin.beta - 1) > 1e-7 || std::abs(twin.tau_w / one.control.tau_w - 1) > 1e-7;
    }
    const double beta = median(collect(diagnoses, [](const Diagnosis& one) { return one.farm_run().beta; }));
    const double m = median(collect(diagnoses, [](const Diagnosis& one) { return one.farm_run().m; }));
    if (known(m) && !differ) {
        throw InputError(
            "twins-identical",
            fmt::format("{} and {} are the same run over farm \"{}\": their winds and stresses are identical", control,
                        farm_run, farm.name),
            "If the farm run was given a roughness, the model ignored it: stock WRF and MPAS do (see `twoscale hook`). "
            "Turbines that stand still throughout give the same. Otherwise check farm_run.");
    }
    if (8 * on_other_levels > shared) {
        throw InputError(
            "twin-levels-differ",
            fmt::format(
                "{} and {} have different levels in the farm layer of \"{}\", which β would hold as well as the farm",
                control, farm_run, farm.name),
            "Give control and farm_run the same levels, and the same winds at 10 and 100 m.");
    }
    if (control_has_power || (beta > 1.005 && m < 0.9)) {
        throw InputError("twins-swapped",
                         fmt::format("the control run {} holds farm \"{}\" (β = {:.3f} against {})", control, farm.name,
                                     beta, farm_run),
                         "Are control and farm_run swapped?");
    }
    const double upstream = median(collect(diagnoses, [&](const Diagnosis& one) {
        return is_foremost(farm, others, one.control.direction) ? std::abs(one.farm_run().far_upstream) : missing;
    }));
    if (upstream > 0.03) {
        warnings.add(
            "twins-differ-upstream",
            fmt::format(
                "The runs may not be twins: upstream of farm \"{}\" their winds differ by {:.1f}% "
                "(median). Unless a farm that the case does not name lies there, β holds a difference in weather.",
                farm.name, 100 * upstream));
    }
    if (farm.cluster) return;
    if (farm.footprint.fitch.turbines.empty()) return check_rough_farm(farm, diagnoses, others, warnings);
    check_fitch_farm(farm, diagnoses, farm_run, warnings);
}

}  // namespace twoscale
