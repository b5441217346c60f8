#include "adapters/runs/held_farms.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "adapters/runs/fitch_run.hpp"
#include "adapters/runs/frames.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/contact.hpp"

namespace twoscale {
namespace {

/// A farm as roughness has at least this many times the drag of the surface round it.
constexpr double rough_ratio = 2;
constexpr std::size_t frames_to_look_at = 16;

/// The grid's cells that hold a farm's turbines, as (i, j).
std::set<std::pair<int, int>> cells_of(const Farm& farm, const Grid& grid) {
    std::set<std::pair<int, int>> cells;
    for (const Turbine& turbine : farm.on_map.turbines) {
        const Vec2 index = locate(grid, turbine.position);
        if (!grid.holds(index)) continue;
        cells.emplace(std::clamp<int>(std::lround(index.x), 0, grid.nx - 1),
                      std::clamp<int>(std::lround(index.y), 0, grid.ny - 1));
    }
    return cells;
}

/// Whether a run's frames show turbines in most of some cells, by their power, their thrust or their drag on the
/// surface. That is compared with the `rank` quantile of the cells round them.
bool shows_turbines(const Case& settings, const ModelWeather& weather, bool farm_run,
                    const std::set<std::pair<int, int>>& cells, std::size_t frames, double rank) {
    constexpr int margin = 4;
    const auto [south, north] = std::minmax_element(cells.begin(), cells.end(),
                                                    [](const auto& a, const auto& b) { return a.second < b.second; });
    const int i = cells.begin()->first - margin;
    const int j = south->second - margin;
    FrameReader reader(settings, weather, farm_run,
                       {i, j, cells.rbegin()->first + margin + 1 - i, north->second + margin + 1 - j}, 10);
    const Window& window = reader.window();
    std::vector<double> rough;
    for (const Time time : some_times(weather, farm_run, frames)) {
        const Frame* frame = reader.read(time);
        if (frame == nullptr) continue;
        const std::vector<double> drag = drag_from_stress(*frame);
        std::vector<double> around = drag;
        std::vector<double> within;
        std::vector<double> turning;
        for (const auto& [column, row] : cells) {
            const int x = column - window.i;
            const int y = row - window.j;
            if (x < 0 || y < 0 || x >= window.nx || y >= window.ny) continue;
            const auto acts = [&](const Field& field) { return !field.empty() && std::abs(field(0, y, x)) > 0; };
            turning.push_back(acts(frame->power) || acts(frame->thrust_x) || acts(frame->thrust_y) ? 1 : 0);
            if (!drag.empty()) within.push_back(std::exchange(around[y * window.nx + x], missing));
        }
        if (mean(turning) > 0.5) return true;
        rough.push_back(median(within) / quantile(around, rank));
    }
    return quantile(rough, 0.75) > rough_ratio;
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
    if (const auto cells = cells_of(neighbour, grid); !cells.empty())
        return shows_turbines(settings, weather, run.has_farm, cells, frames_to_look_at, 0.25);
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

void require_control_without_farms(const Case& settings, const ModelWeather& weather) {
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        const FarmSpec& spec = settings.farms[n];
        const std::vector<Diagnosis>& examples = weather.examples[n];
        if (spec.held_by == HeldBy::None) continue;
        const bool turbines = std::any_of(examples.begin(), examples.end(),
                                          [](const Diagnosis& one) { return one.control.conditions.model_power > 0; });
        const bool dragged = std::any_of(examples.begin(), examples.end(),
                                         [](const Diagnosis& one) { return one.control.conditions.rotor_drag > 0; });
        // No open sea is this rough, so only other ground need be read again. A coast has such ground beside the farm.
        const bool suspect = dragged || quantile(collect(examples, &Diagnosis::cf0), 0.75) > 0.004;
        const auto cells = cells_of(weather.runs.set.farms[n], weather.runs.grid);
        if (!turbines && !(suspect && !cells.empty() && shows_turbines(settings, weather, false, cells, 4, 0.75)))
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
