#include "adapters/runs/representation.hpp"

#include <fmt/format.h>

#include "adapters/runs/fitch_run.hpp"
#include "adapters/runs/formats.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/budget/rotor_drag.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// What some frames of the farm run show of a farm.
struct Evidence {
    bool powered = false;    ///< POWER in most of its turbines' cells
    bool rough = false;      ///< a surface that drags half as much again as that round it
    bool dragged = false;    ///< thrust from drag at rotor height
    double at_turbines = 0;  ///< positive if that drag follows its turbines
};

void look(const Frame& frame, const Farm& farm, Evidence& evidence) {
    const Footprint& footprint = farm.footprint;
    const Window& window = footprint.window;
    const std::vector<Turbine>& turbines = farm.on_grid.turbines;
    const auto powered = std::count_if(turbines.begin(), turbines.end(), [&](const Turbine& turbine) {
        const int i = static_cast<int>(std::lround(turbine.position.x)) - window.i;
        const int j = static_cast<int>(std::lround(turbine.position.y)) - window.j;
        return !frame.power.empty() && i >= 0 && i < window.nx && j >= 0 && j < window.ny && frame.power(0, j, i) > 0;
    });
    evidence.powered = evidence.powered || 2 * static_cast<std::size_t>(powered) > turbines.size();
    evidence.dragged = evidence.dragged || norm(reported_rotor_drag(frame, footprint).thrust) > 0;
    evidence.at_turbines += likeness_to_turbines(frame, footprint);
    const std::vector<double> drag = drag_from_stress(frame);
    std::vector<double> inside;
    std::vector<double> outside;
    for (std::size_t cell = 0; cell < drag.size(); ++cell)
        (footprint.share[cell] > 0 ? inside : outside).push_back(drag[cell]);
    evidence.rough = evidence.rough || median(inside) > 1.5 * quantile(outside, 0.25);
}

/// For each of the case's farms, from up to 32 frames spread over the run.
std::vector<Evidence> evidence_in_farm_run(const Case& settings, const ModelRuns& runs) {
    const ModelRun& run = runs.farm_run;
    std::vector<Footprint> footprints;
    for (std::size_t n = 0; n < settings.farms.size(); ++n) footprints.push_back(run.footprint_of(runs.set.farms[n]));
    std::vector<Evidence> evidence(footprints.size());
    std::vector<Frame> frames(footprints.size());
    const auto open = opener_for(settings, true);
    const std::size_t files = std::min<std::size_t>(run.groups.size(), 32);
    for (std::size_t file = 1; file <= files; ++file) {
        const auto output = open(run.groups[file * run.groups.size() / files - 1]);
        const std::size_t records = std::min(output->times().size(), 32 / files);
        for (std::size_t record = 1; record <= records; ++record) {
            output->read(record * output->times().size() / records - 1, footprints, frames);
            for (std::size_t n = 0; n < frames.size(); ++n) look(frames[n], runs.set.farms[n], evidence[n]);
        }
    }
    return evidence;
}

/// A run that wrote POWER may hold some farms as turbines and others as roughness. POWER alone cannot tell them apart,
/// since it is zero in a calm and WRF's tiles wipe some of it.
bool held_as_turbines(const Farm& farm, bool has_list, bool listed, const Evidence& seen, Warnings& warnings) {
    if (seen.rough && seen.powered) {
        warnings.add(
            "fitch-and-roughness",
            fmt::format("Farm \"{}\" has both Fitch turbines and a rougher surface than the ground round it, and M "
                        "counts both. That "
                        "is right on an island, but counts its drag twice if the farm run also gave it a roughness.",
                        farm.name));
    }
    if (seen.rough && !seen.powered && listed) {
        warnings.add(
            "listed-but-rough",
            fmt::format("The turbine list has turbines in farm \"{}\", but the farm run shows a roughness there and "
                        "little or no POWER, so "
                        "the farm is taken as roughness. If that is wrong, set its representation.",
                        farm.name));
    }
    return seen.powered || (!seen.rough && (listed || !has_list));
}

/// With no POWER, nothing but the surface can tell whether the run had the turbines that it is taken to have.
void check_unpowered(const Farm& farm, const ModelRun& run, bool listed, const Evidence& seen, Warnings& warnings) {
    if (seen.rough && !seen.powered && !listed) {
        throw InputError(
            "declared-fitch-is-rough",
            fmt::format(
                "farm \"{}\" is declared as fitch, but {} shows a roughness there, no POWER and no turbine list, "
                "so its drag would count twice",
                farm.name, run.files.front()),
            "Leave representation out. If the run did have the turbines, keep their list beside its output.");
    }
    if (seen.rough && !seen.powered) {
        warnings.add(
            "declared-fitch-without-power",
            fmt::format(
                "Farm \"{}\" is declared as fitch, but the farm run shows a roughness there and no POWER. If it had "
                "no turbines, the drag counts twice and the loss is far too low: leave representation out.",
                farm.name));
    } else if (!run.info.has_fitch_power) {
        warnings.add(
            "no-fitch-power",
            fmt::format("The farm run has no POWER, so nothing confirms that it had the Fitch turbines whose thrust is "
                        "counted for farm \"{}\". Keep POWER in the output.",
                        farm.name));
    }
}

/// Whether the farm run may hold Fitch turbines: its POWER may begin only in later files, or have been cut out.
bool may_hold_turbines(const Case& settings, ModelRuns& runs) {
    ModelRun& run = runs.farm_run;
    if (run.files.empty() || settings.model != WeatherKind::Wrf) return false;
    if (run.groups.size() > 1) {
        const RunInfo last = opener_for(settings, true)(run.groups.back())->info();
        run.info.has_fitch_power = run.info.has_fitch_power || last.has_fitch_power;
        run.info.has_rotor_drag = run.info.has_rotor_drag || last.has_rotor_drag;
    }
    return run.info.has_fitch_power || has_fitch_list(runs);
}

/// The Fitch turbines of each farm that has them, at fractional (i, j). `all` becomes the whole list, or with none,
/// those of all farms.
std::map<std::string, Layout> place_turbines(const Case& settings, ModelRuns& runs,
                                             const std::vector<Evidence>& evidence, bool possible, Layout& all) {
    const auto any = [&](Representation kind) {
        return std::any_of(settings.farms.begin(), settings.farms.end(),
                           [&](const FarmSpec& spec) { return spec.representation == kind; });
    };
    const bool open = possible && any(Representation::Auto);
    if (!open && !any(Representation::Fitch)) return {};
    const FitchRun run = read_fitch_run(settings, runs, runs.warnings);
    all = run.on_map;
    for (std::size_t n = 0; n < all.turbines.size(); ++n) all.turbines[n].position = run.on_grid[n];
    const std::vector<int> owners = owners_of(run, runs);
    std::map<std::string, Layout> placed;
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        const FarmSpec& spec = settings.farms[n];
        const Farm& farm = runs.set.farms[n];
        if (farm.footprint.as_drag) continue;
        Layout own{run.on_map.types};
        for (std::size_t turbine = 0; turbine < owners.size(); ++turbine) {
            if (owners[turbine] == static_cast<int>(n)) own.turbines.push_back(all.turbines[turbine]);
        }
        const bool listed = !own.turbines.empty();
        if (spec.representation != Representation::Fitch &&
            !(open && spec.representation == Representation::Auto &&
              held_as_turbines(farm, !run.path.empty(), listed, evidence[n], runs.warnings)))
            continue;
        if (!listed && !run.path.empty() && runs.twin()) {
            throw InputError("farm-not-in-fitch-list",
                             fmt::format("{} has no turbine in farm \"{}\", which the farm run holds as Fitch turbines",
                                         run.path, farm.name),
                             "Give the list that the run read, or set the farm's representation to roughness.");
        }
        if (listed && runs.twin()) compare_with_case(own, farm, run.path, runs.warnings);
        if (!evidence.empty()) check_unpowered(farm, runs.farm_run, listed, evidence[n], runs.warnings);
        placed[farm.name] = listed ? own : farm.on_grid;
        if (run.path.empty()) all.add(farm.on_grid);
    }
    return placed;
}

constexpr const char* how_to_switch =
    "Leave representation out to go by that run. To switch, remove farm_run: `twoscale couple` then gives a first "
    "guess.";

void check_declared(const FarmSpec& spec, const Evidence& seen, const ModelRun& run) {
    if (seen.dragged == seen.rough ||
        spec.representation != (seen.dragged ? Representation::Roughness : Representation::Drag))
        return;
    throw InputError("representation-differs",
                     fmt::format("{}: farm \"{}\" has representation: {}, but {} holds it as {}", spec.where, spec.name,
                                 spelling_of(spec.representation), run.files.front(),
                                 seen.dragged ? "drag at rotor height" : "roughness"),
                     how_to_switch);
}

/// A cell's surface stress cannot be split between a farm that raises it and one that does not.
void check_shared_cells(const Case& settings, const ModelRuns& runs) {
    std::map<std::pair<int, int>, const Farm*> holders;
    for (const Farm& farm : runs.set.farms) {
        const Footprint& footprint = farm.footprint;
        for (int cell = 0; cell < footprint.cells() && !farm.cluster; ++cell) {
            if (footprint.share[cell] < 0.05) continue;
            const Farm* other = holders.emplace(footprint.index_of(cell), &farm).first->second;
            if (other->footprint.as_roughness() == footprint.as_roughness()) continue;
            throw InputError("mixed-cells",
                             fmt::format("{}: farms \"{}\" and \"{}\" share cells, and only one of them is roughness, "
                                         "so the stress there cannot be split between them",
                                         settings.path, other->name, farm.name),
                             "Give them one representation. For a run that is already made, list the one that is not "
                             "roughness under neighbours.");
        }
    }
}

/// Marks the farms that are drag at rotor height.
void mark_drag(const Case& settings, ModelRuns& runs, const std::vector<Evidence>& evidence) {
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        const FarmSpec& spec = settings.farms[n];
        const bool dragged = !evidence.empty() && evidence[n].dragged;
        runs.set.farms[n].footprint.as_drag =
            spec.representation == Representation::Drag || (spec.representation == Representation::Auto && dragged);
        runs.set.farms[n].footprint.drag_at_turbines = dragged && evidence[n].at_turbines > 0;
        if (spec.representation == Representation::Drag && runs.twin() && !runs.farm_run.info.has_rotor_drag) {
            throw InputError(
                "no-rotor-thrust",
                fmt::format(
                    "{} has no {}, so the thrust of farm \"{}\" is unknown", runs.farm_run.files.front(),
                    runs.grid.mesh.empty() ? "FARM_THRUST_U and FARM_THRUST_V" : "farm_thrust_u and farm_thrust_v",
                    spec.name),
                std::string(
                    "Keep them in the output. If the model did not write them, run `twoscale hook install` again and "
                    "rebuild. Did that run have the farm as roughness or turbines? ") +
                    how_to_switch);
        }
        if (!evidence.empty()) check_declared(spec, evidence[n], runs.farm_run);
    }
}

}  // namespace

void choose_representations(const Case& settings, ModelRuns& runs) {
    for (const FarmSpec& spec : settings.farms) {
        if (spec.representation == Representation::Fitch && settings.model != WeatherKind::Wrf)
            throw InputError("needs-wrf", spec.where + ": the Fitch scheme's thrust is known for WRF only",
                             "Represent the farm as roughness.");
        if (spec.representation == Representation::Drag && !settings.has_hook())
            throw InputError("needs-wrf", spec.where + ": drag at rotor height is known for WRF and MPAS only",
                             "Represent the farm as roughness.");
    }
    const bool possible = may_hold_turbines(settings, runs);
    const bool declared =
        runs.twin() && std::any_of(settings.farms.begin(), settings.farms.end(),
                                   [](const FarmSpec& spec) { return spec.representation == Representation::Fitch; });
    const std::vector<Evidence> evidence = possible || declared || runs.farm_run.info.has_rotor_drag
                                               ? evidence_in_farm_run(settings, runs)
                                               : std::vector<Evidence>();
    mark_drag(settings, runs, evidence);
    Layout list;
    std::map<std::string, Layout> placed = place_turbines(settings, runs, evidence, possible, list);
    for (const FarmSpec& spec : settings.farms) {
        if (placed.contains(spec.name) || runs.set.farms[&spec - settings.farms.data()].footprint.as_drag ||
            !runs.twin() || runs.farm_run.info.stress != StressSource::LogLaw || known(spec.z0))
            continue;
        throw InputError("farm-drag-unknown",
                         fmt::format("{} has neither a surface stress (UST) nor a roughness (ZNT), so the drag of "
                                     "farm \"{}\" is unknown",
                                     runs.farm_run.files.front(), spec.name),
                         "Keep one of them in the output, or give the farm the z0 that the run used.");
    }
    for (const ClusterSpec& cluster : settings.clusters) {
        for (const std::string& member : cluster.farms) placed[cluster.name].add(placed[member]);
    }
    for (Farm& farm : runs.set.farms) {
        const Window& window = farm.footprint.window;
        const auto in_window = [&](Vec2 index) { return index - Vec2{1.0 * window.i, 1.0 * window.j}; };
        const Layout& fitch = farm.footprint.fitch = placed[farm.name].mapped(in_window);
        farm.footprint.fitch_shared = in_shared_cells(list, placed[farm.name]).mapped(in_window);
        for (const Turbine& turbine : fitch.turbines) {
            if (turbine.position.x > -0.5 && turbine.position.x < window.nx - 0.5 && turbine.position.y > -0.5 &&
                turbine.position.y < window.ny - 0.5)
                continue;
            throw InputError(
                "fitch-turbine-outside",
                fmt::format("{}: farm \"{}\" has a Fitch turbine far outside its boundary", settings.path, farm.name),
                "Draw the boundary round all its turbines.");
        }
    }
    check_shared_cells(settings, runs);
}

}  // namespace twoscale
