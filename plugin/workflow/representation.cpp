#include <fmt/core.h>

#include "coupler/budget/means.hpp"
#include "coupler/budget/rotor_drag.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/fitch_run.hpp"
#include "plugin/workflow/weather.hpp"

namespace twoscale {
namespace {

/// What some frames of the farm run show of a farm.
struct Evidence {
    bool powered = false;  ///< POWER in most of its turbines' cells
    bool rough = false;    ///< a surface that drags half as much again as that round it
    bool dragged = false;  ///< thrust from drag at rotor height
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
    const std::vector<double> drag = drag_from_stress(frame);
    std::vector<double> inside;
    std::vector<double> outside;
    for (std::size_t cell = 0; cell < drag.size(); ++cell)
        (footprint.share[cell] > 0 ? inside : outside).push_back(drag[cell]);
    evidence.rough = evidence.rough || median(inside) > 1.5 * quantile(outside, 0.25);
}

/// For each of the case's farms, from up to 32 frames spread over the run.
std::vector<Evidence> evidence_in_farm_run(const Study& study) {
    const Run& run = study.farm_run;
    std::vector<Footprint> footprints;
    for (std::size_t n = 0; n < study.settings.farms.size(); ++n) {
        Window& window = footprints.emplace_back(study.farms[n].footprint).window;
        window.i += static_cast<int>(run.shift.x);
        window.j += static_cast<int>(run.shift.y);
    }
    std::vector<Evidence> evidence(footprints.size());
    std::vector<Frame> frames(footprints.size());
    const auto open = weather_for(study.settings, true);
    const std::size_t files = std::min<std::size_t>(run.groups.size(), 32);
    for (std::size_t file = 1; file <= files; ++file) {
        const auto output = open(run.groups[file * run.groups.size() / files - 1]);
        const std::size_t records = std::min(output->times().size(), 32 / files);
        for (std::size_t record = 1; record <= records; ++record) {
            output->read(record * output->times().size() / records - 1, footprints, frames);
            for (std::size_t n = 0; n < frames.size(); ++n) look(frames[n], study.farms[n], evidence[n]);
        }
    }
    return evidence;
}

/// A run that wrote POWER may hold some farms as turbines and others as roughness. POWER alone cannot tell them apart,
/// since it is zero in a calm and WRF's tiles wipe some of it.
bool held_as_turbines(const Farm& farm, bool has_list, bool listed, const Evidence& seen, Warnings& warnings) {
    if (seen.rough && seen.powered) {
        warnings.add(
            fmt::format("Farm \"{}\" has both Fitch turbines and a rougher surface than the ground round it, and M "
                        "counts both. That "
                        "is right on an island, but counts its drag twice if the farm run also gave it a roughness.",
                        farm.name));
    }
    if (seen.rough && !seen.powered && listed) {
        warnings.add(
            fmt::format("The turbine list has turbines in farm \"{}\", but the farm run shows a roughness there and "
                        "little or no POWER, so "
                        "the farm is taken as roughness. If that is wrong, set its representation.",
                        farm.name));
    }
    return seen.powered || (!seen.rough && (listed || !has_list));
}

/// With no POWER, nothing but the surface can tell whether the run had the turbines that it is taken to have.
void check_unpowered(const Farm& farm, const Run& run, bool listed, const Evidence& seen, Warnings& warnings) {
    if (seen.rough && !seen.powered && !listed) {
        throw InputError(
            fmt::format(
                "farm \"{}\" is declared as fitch, but {} shows a roughness there, no POWER and no turbine list, "
                "so its drag would count twice",
                farm.name, run.files.front()),
            "Leave representation out. If the run did have the turbines, keep their list beside its output.");
    }
    if (seen.rough && !seen.powered) {
        warnings.add(fmt::format(
            "Farm \"{}\" is declared as fitch, but the farm run shows a roughness there and no POWER. If it had "
            "no turbines, the drag counts twice and the loss is far too low: leave representation out.",
            farm.name));
    } else if (!run.info.has_fitch_power) {
        warnings.add(
            fmt::format("The farm run has no POWER, so nothing confirms that it had the Fitch turbines whose thrust is "
                        "counted for farm \"{}\". Keep POWER in the output.",
                        farm.name));
    }
}

/// Whether the farm run may hold Fitch turbines: its POWER may begin only in later files, or have been cut out.
bool may_hold_turbines(Study& study) {
    Run& run = study.farm_run;
    if (run.files.empty() || study.settings.model != "wrf") return false;
    if (run.groups.size() > 1) {
        const RunInfo last = weather_for(study.settings, true)(run.groups.back())->info();
        run.info.has_fitch_power = run.info.has_fitch_power || last.has_fitch_power;
        run.info.has_rotor_drag = run.info.has_rotor_drag || last.has_rotor_drag;
    }
    return run.info.has_fitch_power || has_fitch_list(study);
}

/// The Fitch turbines of each farm that has them, at fractional (i, j). `all` becomes the whole list, or with none,
/// those of all farms.
std::map<std::string, Layout> place_turbines(Study& study, const std::vector<Evidence>& evidence, bool possible,
                                             Layout& all) {
    const Case& settings = study.settings;
    const auto any = [&](const char* kind) {
        return std::any_of(settings.farms.begin(), settings.farms.end(),
                           [&](const FarmSpec& spec) { return spec.representation == kind; });
    };
    const bool open = possible && any("auto");
    if (!open && !any("fitch")) return {};
    const FitchRun run = read_fitch_run(study, study.warnings);
    all = run.on_map;
    for (std::size_t n = 0; n < all.turbines.size(); ++n) all.turbines[n].position = run.on_grid[n];
    const std::vector<int> owners = owners_of(run, study);
    std::map<std::string, Layout> placed;
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        const FarmSpec& spec = settings.farms[n];
        const Farm& farm = study.farms[n];
        if (farm.footprint.as_drag) continue;
        Layout own{run.on_map.types};
        for (std::size_t turbine = 0; turbine < owners.size(); ++turbine) {
            if (owners[turbine] == static_cast<int>(n)) own.turbines.push_back(all.turbines[turbine]);
        }
        const bool listed = !own.turbines.empty();
        if (spec.representation != "fitch" &&
            !(open && spec.representation == "auto" &&
              held_as_turbines(farm, !run.path.empty(), listed, evidence[n], study.warnings)))
            continue;
        if (!listed && !run.path.empty() && !study.farm_run.files.empty()) {
            throw InputError(fmt::format("{} has no turbine in farm \"{}\", which the farm run holds as Fitch turbines",
                                         run.path, farm.name),
                             "Give the list that the run read, or set the farm's representation to roughness.");
        }
        if (listed && !study.farm_run.files.empty()) compare_with_case(own, farm, run.path, study.warnings);
        if (!evidence.empty()) check_unpowered(farm, study.farm_run, listed, evidence[n], study.warnings);
        placed[farm.name] = listed ? own : farm.on_grid;
        if (run.path.empty()) all.add(farm.on_grid);
    }
    return placed;
}

constexpr const char* how_to_switch =
    "Leave representation out to go by that run. To switch, remove farm_run: `twoscale couple` then gives a first "
    "guess.";

void check_declared(const FarmSpec& spec, const Evidence& seen, const Run& run) {
    if (seen.dragged == seen.rough || spec.representation != (seen.dragged ? "roughness" : "drag")) return;
    throw InputError(
        fmt::format("{}: farm \"{}\" has representation: {}, but {} holds it as {}", spec.where, spec.name,
                    spec.representation, run.files.front(), seen.dragged ? "drag at rotor height" : "roughness"),
        how_to_switch);
}

/// A cell's surface stress cannot be split between a farm that raises it and one that does not.
void warn_of_mixed_cells(Study& study) {
    std::map<std::pair<int, int>, const Farm*> holders;
    for (const Farm& farm : study.farms) {
        const Footprint& footprint = farm.footprint;
        const Window& window = footprint.window;
        for (int cell = 0; cell < window.cells() && !farm.cluster; ++cell) {
            if (footprint.share[cell] < 0.05) continue;
            const Farm* other =
                holders.emplace(std::pair{window.i + cell % window.nx, window.j + cell / window.nx}, &farm)
                    .first->second;
            if (other->footprint.as_roughness() == footprint.as_roughness()) continue;
            study.warnings.add(fmt::format(
                "Farms \"{}\" and \"{}\" share cells, and only one of them is roughness. The other's M then holds some "
                "of "
                "that stress, and its loss in a twin is a few percent too low. Give them one representation.",
                other->name, farm.name));
        }
    }
}

/// WRF's schemes take the stress at the wind that is left after their step, and UST is for the wind before it. A rough
/// farm slows the lowest wind fast enough for that to matter: docs/figures.md has the measurement.
void warn_of_long_step(Study& study) {
    double step = 0;
    for (const auto& [name, value] : study.farm_run.info.physics) {
        if (one_of(name, {"DT", "ADAPT_DT_MAX", "BLDT"}))
            step = std::max(step, parse_number(value).value_or(0) * (name == "BLDT" ? 60 : 1));
    }
    const auto rough = [](const Farm& farm) { return !farm.cluster && farm.footprint.as_roughness(); };
    if (step < 60 || std::none_of(study.farms.begin(), study.farms.end(), rough)) return;
    study.warnings.add(
        fmt::format("The farm run's boundary-layer scheme is called every {:g} s. It then takes less stress from a "
                    "rough farm than UST "
                    "reports, so ζ is too high: at 120 s the loss of a farm 20 km long was 2 points too low. Use bldt "
                    "= 0 and a shorter "
                    "time step, or representation: drag.",
                    step));
}

/// Marks the farms that are drag at rotor height.
void mark_drag(Study& study, const std::vector<Evidence>& evidence) {
    const Case& settings = study.settings;
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        const FarmSpec& spec = settings.farms[n];
        const bool dragged = !evidence.empty() && evidence[n].dragged;
        study.farms[n].footprint.as_drag = spec.representation == "drag" || (spec.representation == "auto" && dragged);
        if (spec.representation == "drag" && !study.farm_run.files.empty() && !study.farm_run.info.has_rotor_drag) {
            throw InputError(
                fmt::format("{} has no FARM_THRUST_U and FARM_THRUST_V, so the thrust of farm \"{}\" is unknown",
                            study.farm_run.files.front(), spec.name),
                std::string("Keep them in the output. If WRF did not write them, run `twoscale hook install` again and "
                            "rebuild. Did that run have the farm as roughness or turbines? ") +
                    how_to_switch);
        }
        if (!evidence.empty()) check_declared(spec, evidence[n], study.farm_run);
    }
}

}  // namespace

void choose_representations(Study& study) {
    const Case& settings = study.settings;
    for (const FarmSpec& spec : settings.farms) {
        if (spec.representation == "fitch" && settings.model != "wrf")
            throw InputError(spec.where + ": the Fitch scheme's thrust is known for WRF only",
                             "Represent the farm as roughness.");
        if (spec.representation == "drag" && settings.model != "wrf")
            throw InputError(spec.where + ": drag at rotor height is known for WRF only",
                             "Represent the farm as roughness.");
    }
    const bool possible = may_hold_turbines(study);
    const bool declared = !study.farm_run.files.empty() &&
                          std::any_of(settings.farms.begin(), settings.farms.end(),
                                      [](const FarmSpec& spec) { return spec.representation == "fitch"; });
    const std::vector<Evidence> evidence = possible || declared || study.farm_run.info.has_rotor_drag
                                               ? evidence_in_farm_run(study)
                                               : std::vector<Evidence>();
    mark_drag(study, evidence);
    Layout list;
    std::map<std::string, Layout> placed = place_turbines(study, evidence, possible, list);
    for (const FarmSpec& spec : settings.farms) {
        if (placed.contains(spec.name) || study.farms[&spec - settings.farms.data()].footprint.as_drag ||
            study.farm_run.files.empty() || study.farm_run.info.stress != StressSource::LogLaw || known(spec.z0))
            continue;
        throw InputError(fmt::format("{} has neither a surface stress (UST) nor a roughness (ZNT), so the drag of "
                                     "farm \"{}\" is unknown",
                                     study.farm_run.files.front(), spec.name),
                         "Keep one of them in the output, or give the farm the z0 that the run used.");
    }
    for (const ClusterSpec& cluster : settings.clusters) {
        for (const std::string& member : cluster.farms) placed[cluster.name].add(placed[member]);
    }
    for (Farm& farm : study.farms) {
        const Window& window = farm.footprint.window;
        const auto in_window = [&](Vec2 index) { return index - Vec2{1.0 * window.i, 1.0 * window.j}; };
        const Layout& fitch = farm.footprint.fitch = placed[farm.name].mapped(in_window);
        farm.footprint.fitch_shared = in_shared_cells(list, placed[farm.name]).mapped(in_window);
        for (const Turbine& turbine : fitch.turbines) {
            if (turbine.position.x > -0.5 && turbine.position.x < window.nx - 0.5 && turbine.position.y > -0.5 &&
                turbine.position.y < window.ny - 0.5)
                continue;
            throw InputError(
                fmt::format("{}: farm \"{}\" has a Fitch turbine far outside its boundary", settings.path, farm.name),
                "Draw the boundary round all its turbines.");
        }
    }
    warn_of_mixed_cells(study);
    warn_of_long_step(study);
}

}  // namespace twoscale
