#include "plugin/workflow/neighbours.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "coupler/budget/means.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/farm/shapes.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "plugin/workflow/fitch_run.hpp"
#include "plugin/workflow/ground.hpp"
#include "plugin/workflow/reading.hpp"

namespace twoscale {
namespace {

/// A farm as roughness has at least this many times the drag of the surface round it.
constexpr double rough_ratio = 2;
constexpr std::size_t frames_to_look_at = 16;

/// The share of a neighbour's turbines that have one of `others` within a rotor's width and `vagueness` metres more.
double share_among(const Farm& neighbour, const Layout& others, const Grid& grid, double vagueness = 0) {
    const Layout& own = neighbour.on_map;
    const std::vector<double> gaps = gaps_between(own, others, grid.geographic);
    double near = 0;
    for (std::size_t n = 0; n < gaps.size(); ++n)
        near += gaps[n] < own.types[own.turbines[n].type].diameter + vagueness ? 1 : 0;
    return near / static_cast<double>(gaps.size());
}

Farm load_neighbour(const NeighbourSpec& spec, Layout layout, const Study& study) {
    Farm farm;
    farm.name = spec.name;
    farm.on_map = std::move(layout);
    const std::string subject = fmt::format("{}: neighbour \"{}\"", spec.where, spec.name);
    const Plane plane(study.grid.geographic, positions_of(farm.on_map));
    const Vec2 middle = plane.point_of(middle_of(farm.on_map, study.grid));
    Layout& local = farm.local = farm.on_map.mapped([&](Vec2 position) { return plane.point_of(position) - middle; });
    if (local.outline.empty()) local.outline = outline_round(positions_of(local), 7 * local.types.front().diameter);
    local.outline = merged(local.outline, subject);
    farm.footprint.area = area_of(local.outline);
    farm.footprint.hub_height = local.hub_height();
    farm.footprint.layer_height = value_or(study.settings.farm_layer, 2.5 * local.hub_height());
    if (!(farm.array_density() < pi / 4 / square(1.5))) {
        throw InputError(fmt::format("{} has {} turbines on {:.3g} km², under 1.5 diameters apart", subject,
                                     local.turbines.size(), farm.footprint.area / 1e6),
                         "Check the units of the positions, the boundary and the diameter.");
    }
    if (std::none_of(local.turbines.begin(), local.turbines.end(),
                     [&](const Turbine& turbine) { return encloses(local.outline, turbine.position); })) {
        throw InputError(subject + " has none of its turbines inside its boundary",
                         "Check that the two files describe one farm.");
    }
    return farm;
}

/// The grid's cells that hold a neighbour's turbines, as (i, j).
std::set<std::pair<int, int>> cells_of(const Farm& neighbour, const Grid& grid) {
    std::set<std::pair<int, int>> cells;
    for (const Turbine& turbine : neighbour.on_map.turbines) {
        const Vec2 index = locate(grid, turbine.position);
        if (!grid.holds(index)) continue;
        cells.emplace(std::clamp<int>(std::lround(index.x), 0, grid.nx - 1),
                      std::clamp<int>(std::lround(index.y), 0, grid.ny - 1));
    }
    return cells;
}

/// Whether a run's frames show turbines in most of some cells, by their power, their thrust or their drag on the
/// surface.
bool shows_turbines(const Study& study, const Run& run, const std::set<std::pair<int, int>>& cells,
                    const std::vector<Time>& times) {
    constexpr int margin = 4;
    const auto [south, north] = std::minmax_element(cells.begin(), cells.end(),
                                                    [](const auto& a, const auto& b) { return a.second < b.second; });
    const int i = cells.begin()->first - margin;
    const int j = south->second - margin;
    const Footprint ground =
        bare_cells(study, run, {i, j, cells.rbegin()->first + margin + 1 - i, north->second + margin + 1 - j}, 10);
    const Window& window = ground.window;
    std::vector<double> rough;
    Frame frame;
    FrameReader reader(study, run);
    for (const Time time : times) {
        if (!reader.read(time, ground, frame)) continue;
        const std::vector<double> drag = drag_from_stress(frame);
        std::vector<double> around = drag;
        std::vector<double> within;
        std::vector<double> turning;
        for (const auto& [column, row] : cells) {
            const int x = column + static_cast<int>(run.shift.x) - window.i;
            const int y = row + static_cast<int>(run.shift.y) - window.j;
            if (x < 0 || y < 0 || x >= window.nx || y >= window.ny) continue;
            const auto acts = [&](const Field& field) { return !field.empty() && std::abs(field(0, y, x)) > 0; };
            turning.push_back(acts(frame.power) || acts(frame.thrust_x) || acts(frame.thrust_y) ? 1 : 0);
            if (!drag.empty()) within.push_back(std::exchange(around[y * window.nx + x], missing));
        }
        if (mean(turning) > 0.5) return true;
        rough.push_back(median(within) / quantile(around, 0.25));
    }
    return quantile(rough, 0.75) > rough_ratio;
}

FitchRun turbines_in(Study study, const Run& run) {
    if (!run.has_farm && !study.farm_run.files.empty()) {
        study.farm_run.files.clear();
        study.settings.wrf.fitch_tables.clear();  // which are the farm run's
    }
    return read_fitch_run(study, study.warnings);
}

/// Whether a run holds a neighbour; empty if its output cannot tell.
std::optional<bool> holds(const Study& study, const Run& run, const NeighbourSpec& spec, const Farm& neighbour,
                          const std::vector<Row>& rows) {
    const FitchRun list = run.info.has_fitch_power ? turbines_in(study, run) : FitchRun();
    const bool listed = !list.path.empty();
    const auto cells = cells_of(neighbour, study.grid);
    const auto times = some_times(rows, run.has_farm ? &Row::farm : &Row::control, frames_to_look_at);
    const double vagueness = list.by_position ? 0 : norm(study.grid.spacing.front()) / 2;
    if (listed && share_among(neighbour, list.on_map, study.grid, vagueness) > 0.5) return true;
    if (!cells.empty()) return shows_turbines(study, run, cells, times);
    if (listed) return false;
    if (!run.info.has_fitch_power) return std::nullopt;
    throw InputError(fmt::format("{}: {} has the Fitch scheme's turbines, and neighbour \"{}\" lies outside that "
                                 "output, so it may or may not be among them",
                                 spec.where, run.files.front(), spec.name),
                     "Keep the run's windturbines.txt beside its output, or set the neighbour's held_by.");
}

}  // namespace

void load_neighbours(Study& study, std::span<const Layout> layouts) {
    const std::vector<Farm>& farms = study.farms;
    std::vector<Farm>& neighbours = study.neighbours;
    for (const NeighbourSpec& spec : study.settings.neighbours) {
        const std::size_t number = study.settings.farms.size() + neighbours.size();
        Farm neighbour = load_neighbour(spec, on_own_ground(layouts, number, spec.name, study), study);
        const Vec2 middle = middle_of(neighbour.on_map, study.grid);
        for (const std::vector<Farm>* others : {&farms, &std::as_const(neighbours)}) {
            for (const Farm& other : *others) {
                if (other.cluster) continue;
                warn_of_contact(neighbour, other, study);
                if (share_among(neighbour, other.on_map, study.grid) <= 0.1) continue;
                throw InputError(fmt::format("{}: neighbour \"{}\" has turbines in the same places as \"{}\"",
                                             spec.where, spec.name, other.name),
                                 "List each turbine once, or its wake would count twice.");
            }
        }
        const double apart = quantile(
            collect(farms,
                    [&](const Farm& farm) { return distance(study.grid, middle, middle_of(farm.on_map, study.grid)); }),
            0);
        if (apart > farthest_wake) {
            study.warnings.add(
                fmt::format("Neighbour \"{}\" lies at {}, {:.0f} km from the nearest farm, and so has no effect. Check "
                            "its coordinates.",
                            spec.name, describe(study.grid, middle), apart / 1000));
        }
        neighbours.push_back(std::move(neighbour));
    }
}

Held held_by_runs(const Study& study, const NeighbourSpec& spec, const Farm& neighbour, const std::vector<Row>& rows,
                  Warnings& warnings) {
    if (spec.held_by != "auto") return {spec.held_by == "control", spec.held_by != "none"};
    if (study.settings.at_point()) return {};
    const std::optional<bool> control = holds(study, study.control, spec, neighbour, rows);
    if (!control) {
        warnings.add(
            "A neighbour that lies outside the output is taken to be in no run, and its wake is added. If a run "
            "holds it, set its held_by.");
    } else if (*control) {
        warnings.add(
            fmt::format("The control run already holds neighbour \"{}\", so its wake is in U_F0, in power_gross and in "
                        "power_alone, and is not added again. If that is wrong, set its held_by to none.",
                        spec.name));
        return {true, true};
    }
    return {false,
            !study.farm_run.files.empty() && holds(study, study.farm_run, spec, neighbour, rows).value_or(false)};
}

void warn_if_control_holds(const Study& study, const Farm& farm, const std::vector<Row>& rows, Warnings& warnings) {
    if (farm.cluster) return;
    const bool turbines = std::any_of(rows.begin(), rows.end(), [](const Row& row) {
        return row.control.conditions.model_power > 0 || row.control.conditions.rotor_drag > 0;
    });
    if (turbines) {
        warnings.add(
            fmt::format("The control run already has turbines on the ground of farm \"{}\". If they are this farm's, "
                        "its slowdown and "
                        "its wake count twice, and the energy is far too low. Give a control without it, or list it "
                        "under neighbours.",
                        farm.name));
        return;
    }
    // No open sea is this rough, so only other ground need be read again.
    if (!(quantile(collect(rows, &Row::cf0), 0.75) > 0.004)) return;
    const auto cells = cells_of(farm, study.grid);
    if (cells.empty() || !shows_turbines(study, study.control, cells, some_times(rows, &Row::control, 4))) return;
    warnings.add(fmt::format(
        "In the control run the ground of farm \"{}\" drags over twice as much as that round it. Unless it is an "
        "island, a "
        "coast or a forest, it may already hold the farm as a roughness, and the energy is then far too low.",
        farm.name));
}

Footprint bare_cells(const Study& study, const Run& run, Window window, double height) {
    const Grid& grid = study.grid;
    const auto clip = [](int& first, int& count, int low, int high) {
        count = std::max(std::min(first + count, high) - std::max(first, low), 0);
        first = std::max(first, low);
    };
    const int di = static_cast<int>(run.shift.x);
    const int dj = static_cast<int>(run.shift.y);
    clip(window.i, window.nx, std::max(-di, 0), std::min(grid.nx, static_cast<int>(run.signature[0]) - di));
    clip(window.j, window.ny, std::max(-dj, 0), std::min(grid.ny, static_cast<int>(run.signature[1]) - dj));
    Footprint ground;
    for (int j = window.j; j < window.j + window.ny; ++j) {
        for (int i = window.i; i < window.i + window.nx; ++i) {
            ground.spacing.push_back(grid.spacing[grid.at(i, j)]);
            ground.coriolis.push_back(grid.coriolis[grid.at(i, j)]);
            ground.rotation.push_back(rotation_at(grid, i, j));
        }
    }
    ground.window = {window.i + di, window.j + dj, window.nx, window.ny};
    ground.share.resize(ground.spacing.size());
    ground.area = 1;
    ground.hub_height = ground.layer_height = ground.volume_height = height;
    return ground;
}

std::vector<Time> some_times(const std::vector<Row>& rows, RunState Row::*run, std::size_t most) {
    std::vector<Time> all;
    for (const Row& row : rows) {
        if ((row.*run).present && row.flag != Flag::SpinUp) all.push_back(row.time());
    }
    return even_choice(all, most);
}

}  // namespace twoscale
