#include "adapters/runs/held_farms.hpp"

#include <fmt/format.h>

#include "adapters/runs/fitch_run.hpp"
#include "adapters/runs/signs.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/coupling/patches.hpp"
#include "coupler/farm/contact.hpp"

namespace twoscale {
namespace {

/// A farm as roughness has at least this many times the drag of the surface round it.
constexpr double rough_ratio = 2;

/// The cells of a run round a neighbour, with its turbines' marked. It has none if they all lie outside the output.
Footprint cells_round(const Farm& neighbour, const ModelRuns& runs, const ModelRun& run) {
    constexpr int margin = 4;
    std::vector<int> columns;
    std::vector<int> rows;
    for (const Turbine& turbine : neighbour.on_map.turbines) {
        const Vec2 index = locate(runs.grid, turbine.position);
        if (!runs.grid.holds(index)) continue;
        columns.push_back(static_cast<int>(std::lround(index.x)));
        rows.push_back(static_cast<int>(std::lround(index.y)));
    }
    if (rows.empty()) return {};
    const auto [west, east] = std::ranges::minmax(columns);
    const auto [south, north] = std::ranges::minmax(rows);
    Footprint cells = cells_to_read(
        runs, run, {west - margin, south - margin, east - west + 2 * margin + 1, north - south + 2 * margin + 1}, 10);
    cells.rotor_density.resize(cells.share.size());
    for (std::size_t n = 0; n < rows.size(); ++n) {
        for_cells_in(cells.window, {columns[n], rows[n], 1, 1}, [&](int point, int /*i*/, int /*j*/) {
            if (cells.cell_at(point) >= 0) cells.rotor_density[cells.cell_at(point)] = 1;
        });
    }
    return run.footprint_of(cells);
}

/// Whether a run holds a neighbour; empty if its output cannot tell.
std::optional<bool> holds(const Case& settings, const ModelWeather& weather, const ModelRun& run, std::size_t number) {
    const Neighbour& neighbour = weather.runs.set.neighbours[number];
    const Grid& grid = weather.runs.grid;
    Warnings ignored;
    const FitchRun list = run.info.has_fitch_power ? read_fitch_run(settings, weather.runs, run, ignored) : FitchRun();
    const bool listed = !list.path.empty();
    const double vagueness = list.by_position ? 0 : norm(grid.spacing.front()) / 2;
    if (listed && share_among(neighbour.on_map, list.on_map, grid.geographic, vagueness) > 0.5) return true;
    if (const Footprint cells = cells_round(neighbour, weather.runs, run); !cells.share.empty()) {
        const Signs signs = signs_in(settings, run, {cells}, 16).front();
        return signs.powered || signs.dragged || quantile(signs.over_smooth, 0.75) > rough_ratio;
    }
    if (listed) return false;
    if (!run.info.has_fitch_power) return std::nullopt;
    throw InputError("neighbour-may-be-held",
                     fmt::format("{}: {} has the Fitch scheme's turbines, and neighbour \"{}\" lies outside that "
                                 "output, so it may or may not be among them",
                                 settings.neighbours[neighbour.entry].where, run.files.front(), neighbour.name),
                     "Keep the run's windturbines.txt beside its output, or set the neighbour's held_by.");
}

}  // namespace

HeldBy find_holder(const Case& settings, const ModelWeather& weather, std::size_t neighbour, Warnings& warnings) {
    const std::optional<bool> control = holds(settings, weather, weather.runs.control, neighbour);
    if (!control) {
        warnings.add("neighbour-outside-output",
                     "A neighbour that lies outside the output is taken to be in no run, and its wake is added. If a "
                     "run holds it, set its held_by.");
    } else if (*control) {
        warnings.assume(
            "neighbour-in-control",
            fmt::format("The control run already holds neighbour \"{}\", so its wake is in U_F0, in power_gross and in "
                        "power_alone, and is not added again. If that is wrong, set its held_by to none.",
                        weather.runs.set.neighbours[neighbour].name));
        return HeldBy::Control;
    }
    return weather.runs.twin() && holds(settings, weather, weather.runs.farm_run, neighbour).value_or(false)
               ? HeldBy::FarmRun
               : HeldBy::None;
}

void require_kept(const Case& settings, const ModelRuns& runs, const Farm& neighbour) {
    if (runs.farm_run.info.has_fitch_power || has_fitch_list(runs)) {
        const Footprint cells = cells_round(neighbour, runs, runs.farm_run);
        if (cells.share.empty()) return;
        const Signs signs = signs_in(settings, runs.farm_run, {cells}, 16).front();
        if (signs.powered || !(signs.dragged || quantile(signs.over_smooth, 0.75) > rough_ratio)) return;
    }
    throw InputError("neighbour-would-be-lost",
                     fmt::format("{}: {} holds neighbour \"{}\" as roughness or drag, which the file for the next run "
                                 "would lack",
                                 settings.path, runs.farm_run.files.front(), neighbour.name),
                     "List it under farms. For the loss in this run alone, use `twoscale hindcast`.");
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
