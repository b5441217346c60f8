#include "adapters/runs/held_farms.hpp"

#include <fmt/format.h>

#include "adapters/runs/fitch_run.hpp"
#include "adapters/runs/frame_reader.hpp"
#include "adapters/runs/signs.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/coupling/patches.hpp"
#include "coupler/farm/contact.hpp"

namespace twoscale {
namespace {

/// A farm as roughness has at least this many times the drag of the surface round it.
constexpr double rough_ratio = 2;
/// The most (u*/U)² that the sea has at a lowest level.
constexpr double roughest_sea = 0.003;

Window cell_at_index(Vec2 index) {
    return {static_cast<int>(std::lround(index.x)), static_cast<int>(std::lround(index.y)), 1, 1};
}

/// A run's lowest cells within `margin` of some turbines, with theirs marked. It has none if they all lie outside the
/// output.
Footprint cells_round(std::vector<Vec2> turbines, int margin, const ModelRuns& runs, const ModelRun& run) {
    std::erase_if(turbines, [&](Vec2 index) { return !runs.grid.holds(index); });
    if (turbines.empty()) return {};
    const auto [west, east] = std::ranges::minmax(collect(turbines, &Vec2::x));
    const auto [south, north] = std::ranges::minmax(collect(turbines, &Vec2::y));
    const Window first = cell_at_index({west - margin, south - margin});
    const Window last = cell_at_index({east + margin, north + margin});
    Footprint cells = cells_to_read(runs, run, {first.i, first.j, last.i + 1 - first.i, last.j + 1 - first.j}, 10);
    cells.rotor_density.resize(cells.share.size());
    for (const Vec2 index : turbines) {
        for_cells_in(cells.window, cell_at_index(index), [&](int point, int /*i*/, int /*j*/) {
            if (cells.cell_at(point) >= 0) cells.rotor_density[cells.cell_at(point)] = 1;
        });
    }
    return cells;
}

/// The cells that are searched for farms which the case does not name.
Footprint surroundings(const ModelRuns& runs, const ModelRun& run) {
    std::vector<Vec2> turbines;
    for (const Farm& farm : runs.set.farms) append(turbines, positions_of(farm.on_grid));
    return cells_round(turbines, 60, runs, run);
}

/// What a run shows on a neighbour's ground; empty if that lies outside the output.
std::optional<Signs> signs_of(const Farm& neighbour, const Case& settings, const ModelRuns& runs, const ModelRun& run) {
    std::vector<Vec2> turbines = positions_of(neighbour.on_map);
    for (Vec2& place : turbines) place = locate(runs.grid, place);
    const Footprint cells = cells_round(turbines, 4, runs, run);
    if (cells.share.empty()) return std::nullopt;
    return signs_in(settings, run, {run.footprint_of(cells)}, 16).front();
}

[[noreturn]] void ask_who_holds(const Case& settings, const ModelRun& run, const Neighbour& neighbour,
                                const char* doubt, const char* remedy) {
    throw InputError("neighbour-may-be-held",
                     fmt::format("{}: {} may or may not hold neighbour \"{}\": {}",
                                 settings.neighbours[neighbour.entry].where, run.files.front(), neighbour.name, doubt),
                     remedy);
}

/// Whether a run's `signs` are those of a neighbour as roughness or drag. Land is rough too, so the farm run is set
/// beside the control, in which only a patch on the open sea is taken for a farm.
bool is_roughness_or_drag(const std::optional<Signs>& signs, const Neighbour& neighbour, const Case& settings,
                          const ModelRuns& runs, const ModelRun& run) {
    constexpr double coarsest = 8e3;  // m, of the grids that can show a farm
    if (!signs || signs->powered) return false;
    if (signs->dragged) return true;
    if (run.has_farm) {
        const std::optional<Signs> before = signs_of(neighbour, settings, runs, runs.control);
        return quantile(signs->over_smooth, 0.75) >
               rough_ratio * (before ? value_or(quantile(before->over_smooth, 0.75), 1) : 1);
    }
    if (runs.grid.spacing.front().y > coarsest) return false;
    const auto stands_out = [](const std::vector<double>& ratios) { return quantile(ratios, 0.75) > rough_ratio; };
    const auto from_sea = [&](const std::vector<double>& ratios) {
        return stands_out(ratios) && median(signs->drag) / median(ratios) < roughest_sea;
    };
    if (from_sea(signs->over_rough)) return true;
    if (!stands_out(signs->over_rough) && !from_sea(signs->over_smooth)) return false;
    ask_who_holds(settings, run, neighbour, "its ground is far rougher than some of that round it",
                  "Set its held_by: none if that is the ground's own roughness, and otherwise control.");
}

FitchRun turbine_list(const Case& settings, const ModelRuns& runs, const ModelRun& run) {
    Warnings ignored;
    return run.info.has_fitch_power ? read_fitch_run(settings, runs, run, ignored) : FitchRun();
}

/// Whether a run holds a neighbour; empty if its output cannot tell.
std::optional<bool> holds(const Case& settings, const ModelRuns& runs, const ModelRun& run,
                          const Neighbour& neighbour) {
    const FitchRun list = turbine_list(settings, runs, run);
    const bool listed = !list.path.empty();
    const double vagueness = list.by_position ? 0 : norm(runs.grid.spacing.front()) / 2;
    if (listed && share_among(neighbour.on_map, list.on_map, runs.grid.geographic, vagueness) > 0.5) return true;
    if (const auto signs = signs_of(neighbour, settings, runs, run))
        return signs->powered || is_roughness_or_drag(signs, neighbour, settings, runs, run);
    if (listed) return false;
    if (!run.info.has_fitch_power) return std::nullopt;
    ask_who_holds(settings, run, neighbour, "it has the Fitch scheme's turbines, and that farm lies outside its output",
                  "Keep the run's windturbines.txt beside its output, or set the neighbour's held_by.");
}

/// A place at which the control has turbines at work or a patch of roughness, and the farm run has not, at over a third
/// of some times. The turbines of the farm run's `list` count too, since WRF's tiles wipe some POWER.
std::optional<Vec2> place_in_control_alone(const Case& settings, const ModelWeather& weather, const FitchRun& list) {
    const ModelRuns& runs = weather.runs;
    const Footprint cells = surroundings(runs, runs.farm_run);
    FrameReader control(settings, weather, runs.control, cells);
    FrameReader farm_run(settings, weather, runs.farm_run, cells);
    const std::vector<Time> times = some_twin_times(weather, 6);
    std::vector<std::size_t> counts(cells.cells());
    for (const Time time : times) {
        const Frame& before = control.at(time);
        const Frame& after = farm_run.at(time);
        const std::vector<double> drag_before = drag_from_stress(before);
        const std::vector<double> drag_after = drag_from_stress(after);
        const bool comparable =
            runs.control.info.stress == runs.farm_run.info.stress && !drag_before.empty() && !drag_after.empty();
        const double usual = median(drag_before);
        for (int cell = 0; cell < cells.cells(); ++cell) {
            const auto at_work = [&](const Frame& frame) { return has_power(frame, cell) || has_thrust(frame, cell); };
            // In stable air a wake alone may halve the drag, and a light wind may do more.
            const bool rougher = comparable && norm(before.wind(0, cell)) > 3 && norm(after.wind(0, cell)) > 3 &&
                                 drag_before[cell] > std::max(rough_ratio * usual, 3 * drag_after[cell]);
            if (rougher || (at_work(before) && !at_work(after))) ++counts[cell];
        }
    }
    for (const Vec2 index : list.on_grid) {
        if (runs.grid.holds(index))
            for_cells_in(cells.window, cell_at_index(index),
                         [&](int point, int /*i*/, int /*j*/) { counts[point] = 0; });
    }
    std::optional<Vec2> place;
    for_cells_in(cells.window, {0, 0, runs.grid.nx, runs.grid.ny}, [&](int point, int i, int j) {
        if (const int cell = cells.cell_at(point); cell >= 0 && 3 * counts[cell] > times.size())
            place = runs.grid.centre[runs.grid.at(i, j)];
    });
    return place;
}

[[noreturn]] void refuse_to_lose(const std::string& farm, const Case& settings, const ModelRun& run) {
    throw InputError("neighbour-would-be-lost",
                     fmt::format("{}: {} holds {} as roughness or drag, which the next farm run would lack",
                                 settings.path, run.files.front(), farm),
                     run.has_farm ? "List it under farms. For the loss in this run alone, use `twoscale hindcast`."
                                  : "Give a control run without it, and list it under farms. If that is the roughness "
                                    "of the ground itself, set the neighbour's held_by: none.");
}

}  // namespace

HeldBy find_holder(const Case& settings, const ModelRuns& runs, const Neighbour& neighbour, Warnings& warnings) {
    const std::optional<bool> control = holds(settings, runs, runs.control, neighbour);
    if (!control) {
        warnings.add("neighbour-outside-output",
                     "A neighbour that lies outside the output is taken to be in no run, and its wake is added. If a "
                     "run holds it, set its held_by.");
    } else if (*control) {
        warnings.assume(
            "neighbour-in-control",
            fmt::format("The control run already holds neighbour \"{}\", so its wake is in U_F0, in power_gross and in "
                        "power_alone, and is not added again. If that is wrong, set its held_by to none.",
                        neighbour.name));
        return HeldBy::Control;
    }
    return runs.twin() && holds(settings, runs, runs.farm_run, neighbour).value_or(false) ? HeldBy::FarmRun
                                                                                          : HeldBy::None;
}

void require_neighbours_kept(const Case& settings, const ModelRuns& runs) {
    for (const Neighbour& neighbour : runs.set.neighbours) {
        const HeldBy held = settings.neighbours[neighbour.entry].held_by;
        if (held == HeldBy::None) continue;
        const std::string name = fmt::format("neighbour \"{}\"", neighbour.name);
        const auto is_in = [&](const ModelRun& run) {
            return is_roughness_or_drag(signs_of(neighbour, settings, runs, run), neighbour, settings, runs, run);
        };
        if (held != HeldBy::FarmRun && is_in(runs.control)) {
            // A model with no hook keeps its own roughness wherever the file has none.
            if (settings.has_hook()) refuse_to_lose(name, settings, runs.control);
        } else if (runs.twin()) {
            const bool has_turbines = runs.farm_run.info.has_fitch_power || has_fitch_list(runs);
            if ((held == HeldBy::FarmRun && !has_turbines) || is_in(runs.farm_run))
                refuse_to_lose(name, settings, runs.farm_run);
        }
    }
    if (runs.control.info.has_rotor_drag &&
        signs_in(settings, runs.control, {surroundings(runs, runs.control)}, 4).front().drag_nearby)
        refuse_to_lose("another farm", settings, runs.control);
}

void require_farm_run_like_control(const Case& settings, const ModelWeather& weather) {
    const ModelRuns& runs = weather.runs;
    // Other controls have no sign of a farm, and are not read again.
    if (!runs.control.info.has_fitch_power && !runs.control.info.has_rotor_drag && runs.set.neighbours.empty()) return;
    const auto refuse = [&](const std::string& what) {
        throw InputError("farm-run-lacks-farm",
                         fmt::format("the control run {} has {}, which the farm run {} does not show, so β and M "
                                     "would hold that difference as well as the case's farms",
                                     runs.control.files.front(), what, runs.farm_run.files.front()),
                         "Give the farm run all of the control's farms, or give a control run with none. If it had "
                         "them, keep their POWER or thrust in its output, and its turbine list beside that.");
    };
    Warnings ignored;
    const FitchRun list =
        runs.control.info.has_fitch_power ? read_fitch_run(settings, runs, runs.farm_run, ignored) : FitchRun();
    if (const auto place = place_in_control_alone(settings, weather, list))
        refuse("a farm at " + describe(runs.grid.geographic, *place));
    // Turbines may also stand beyond the output.
    const auto others = [&](const FitchRun& run) { return std::ranges::count(owners_of(run, runs), no_farm); };
    if (list.path.empty() ? runs.control.info.has_fitch_power && !runs.farm_run.info.has_fitch_power
                          : others(list) < others(turbine_list(settings, runs, runs.control)))
        refuse("Fitch turbines");
}

void require_control_without_farms(const Case& settings, const ModelWeather& weather) {
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        const FarmSpec& spec = settings.farms[n];
        const std::vector<Diagnosis>& examples = weather.examples[n];
        if (spec.held_by == HeldBy::None) continue;
        const auto has = [&](double Conditions::*member) {
            return std::ranges::any_of(examples,
                                       [&](const Diagnosis& one) { return one.control.conditions.*member > 0; });
        };
        // No open sea is this rough, so only other ground need be read again. A coast has such ground beside the farm.
        const bool suspect = has(&Conditions::rotor_drag) || quantile(collect(examples, &Diagnosis::cf0), 0.75) > 0.004;
        const Signs signs =
            suspect ? signs_in(settings, weather.runs.control, {weather.runs.set.farms[n].footprint}, 4).front()
                    : Signs();
        if (!has(&Conditions::model_power) && !signs.dragged && !(quantile(signs.over_rough, 0.75) > rough_ratio))
            continue;
        throw InputError(
            "control-holds-farm",
            fmt::format("{}: the control run {} already has turbines on the ground of farm \"{}\", or twice "
                        "the drag of the ground round it, so the farm's slowdown would count twice",
                        spec.where, weather.runs.control.files.front(), spec.name),
            "Give a control run without the farm. If those are other turbines, an island or a forest, set "
            "the farm's held_by: none.");
    }
}

}  // namespace twoscale
