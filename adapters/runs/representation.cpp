#include "adapters/runs/representation.hpp"

#include <fmt/format.h>

#include "adapters/runs/fitch_run.hpp"
#include "adapters/runs/formats.hpp"
#include "adapters/runs/signs.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

bool looks_rough(const Signs& signs) {
    return quantile(signs.over_smooth, 1) > 1.5;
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

/// Throws InputError if the case declares a representation that the model lacks, or that the farm run does not show.
void check_declared(const FarmSpec& spec, const Signs& signs, bool listed, const Case& settings,
                    const ModelRuns& runs) {
    const Representation declared = spec.representation;
    if ((declared == Representation::Fitch && settings.model != WeatherKind::Wrf) ||
        (declared == Representation::Drag && !settings.has_hook())) {
        throw InputError(
            "needs-wrf",
            fmt::format("{}: representation: {} is not known for this model", spec.where, spelling_of(declared)),
            "Represent the farm as roughness.");
    }
    if (!runs.twin()) return;
    const std::string& run = runs.farm_run.files.front();
    const std::string how_to_switch =
        "Leave representation out to go by that run. To switch, remove farm_run: `twoscale couple` then gives a first "
        "guess.";
    if (declared == Representation::Drag && !runs.farm_run.info.has_rotor_drag) {
        throw InputError(
            "no-rotor-thrust",
            fmt::format("{} has no {}, so the thrust of farm \"{}\" is unknown", run,
                        runs.grid.mesh.empty() ? "FARM_THRUST_U and FARM_THRUST_V" : "farm_thrust_u and farm_thrust_v",
                        spec.name),
            "Keep them in the output, or run `twoscale hook install` again and rebuild. Did that run have the farm as "
            "roughness or turbines? " +
                how_to_switch);
    }
    const bool rough = looks_rough(signs);
    if (declared == Representation::Fitch && rough && !signs.powered && !listed) {
        throw InputError(
            "declared-fitch-is-rough",
            fmt::format("farm \"{}\" is declared as fitch, but {} shows a roughness there, no POWER and no turbine "
                        "list, so its drag would count twice",
                        spec.name, run),
            "Leave representation out. If the run did have the turbines, keep their list beside its output.");
    }
    if (signs.dragged != rough && declared == (rough ? Representation::Drag : Representation::Roughness)) {
        throw InputError(
            "representation-differs",
            fmt::format("{}: farm \"{}\" has representation: {}, but {} holds it as {}", spec.where, spec.name,
                        spelling_of(declared), run, rough ? "roughness" : "drag at rotor height"),
            how_to_switch);
    }
}

/// Warns where the farm run's signs leave it in doubt whether a farm is Fitch turbines, as `fitch` says it is taken.
void warn_of_doubt(const FarmSpec& spec, const Signs& signs, bool fitch, bool listed, ModelRuns& runs) {
    const bool rough = looks_rough(signs);
    const bool chosen = spec.representation == Representation::Auto;
    if (fitch && chosen && rough) {
        runs.warnings.add(
            "fitch-and-roughness",
            fmt::format("Farm \"{}\" has both Fitch turbines and a rougher surface than the ground round it, and M "
                        "counts both. That is right on an island, but wrong if the run also gave it a roughness.",
                        spec.name));
    } else if (fitch && !signs.powered && (rough || !runs.farm_run.info.has_fitch_power)) {
        runs.warnings.add(
            "no-fitch-power",
            fmt::format("No POWER confirms that the farm run had the Fitch turbines whose thrust is counted for farm "
                        "\"{}\". If it had none, the loss is far too low: set representation: roughness.",
                        spec.name));
    } else if (!fitch && chosen && rough && listed) {
        runs.warnings.add(
            "listed-but-rough",
            fmt::format(
                "The turbine list has turbines in farm \"{}\", but the farm run shows a roughness there and little or "
                "no POWER, so the farm is taken as roughness. If that is wrong, set its representation.",
                spec.name));
    }
}

/// Gives a farm its `own` Fitch turbines, and those of `all` that share their cells. Both are at fractional (i, j).
void give_turbines(Farm& farm, const Layout& own, const Layout& all, const Case& settings) {
    const Window& window = farm.footprint.window;
    const auto in_window = [&](Vec2 index) { return index - Vec2{1.0 * window.i, 1.0 * window.j}; };
    farm.footprint.fitch = own.mapped(in_window);
    farm.footprint.fitch_shared = in_shared_cells(all, own).mapped(in_window);
    for (const Turbine& turbine : farm.footprint.fitch.turbines) {
        const auto [x, y] = turbine.position;
        if (x > -0.5 && x < window.nx - 0.5 && y > -0.5 && y < window.ny - 0.5) continue;
        throw InputError(
            "fitch-turbine-outside",
            fmt::format("{}: farm \"{}\" has a Fitch turbine far outside its boundary", settings.path, farm.name),
            "Draw the boundary round all its turbines.");
    }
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

/// Marks a farm that is drag, and returns its Fitch turbines if it is those. `listed` are its own in `list`.
Layout represent(Farm& farm, const FarmSpec& spec, const Signs& signs, const Layout& listed, const FitchRun& list,
                 bool may_be_fitch, ModelRuns& runs) {
    const bool chosen = spec.representation == Representation::Auto;
    const bool in_list = !listed.turbines.empty();
    farm.footprint.as_drag = spec.representation == Representation::Drag || (chosen && signs.dragged);
    farm.footprint.drag_at_turbines = signs.dragged && signs.at_turbines > 0;
    if (farm.footprint.as_drag) return {};
    // POWER alone cannot tell turbines from roughness, since it is zero in a calm and WRF's tiles wipe some of it.
    const bool shown = signs.powered || (!looks_rough(signs) && (in_list || list.path.empty()));
    const bool fitch = spec.representation == Representation::Fitch || (chosen && may_be_fitch && shown);
    Layout turbines = !fitch ? Layout() : in_list ? listed : farm.on_grid;
    if (!runs.twin()) return turbines;
    if (fitch && !in_list && !list.path.empty()) {
        throw InputError("farm-not-in-fitch-list",
                         fmt::format("{} has no turbine in farm \"{}\", which the farm run holds as Fitch turbines",
                                     list.path, farm.name),
                         "Give the list that the run read, or set the farm's representation to roughness.");
    }
    if (!fitch && runs.farm_run.info.stress == StressSource::LogLaw && !known(spec.z0)) {
        throw InputError(
            "farm-drag-unknown",
            fmt::format(
                "{} has neither a surface stress (UST) nor a roughness (ZNT), so the drag of farm \"{}\" is unknown",
                runs.farm_run.files.front(), spec.name),
            "Keep one of them in the output, or give the farm the z0 that the run used.");
    }
    if (fitch && in_list) compare_with_case(listed, farm, list.path, runs.warnings);
    warn_of_doubt(spec, signs, fitch, in_list, runs);
    return turbines;
}

}  // namespace

void choose_representations(const Case& settings, ModelRuns& runs) {
    std::vector<Farm>& farms = runs.set.farms;
    const auto any = [&](Representation kind) {
        return std::ranges::count(settings.farms, kind, &FarmSpec::representation) > 0;
    };
    const bool declared = any(Representation::Fitch) && settings.model == WeatherKind::Wrf;
    const bool possible = may_hold_turbines(settings, runs);
    std::vector<Footprint> footprints;
    for (std::size_t n = 0; n < settings.farms.size(); ++n)
        footprints.push_back(runs.farm_run.footprint_of(farms[n].footprint));
    const std::vector<Signs> signs = possible || (declared && runs.twin()) || runs.farm_run.info.has_rotor_drag
                                         ? signs_in(settings, runs.farm_run, footprints, 32)
                                         : std::vector<Signs>(footprints.size());

    const FitchRun list = declared || (possible && any(Representation::Auto))
                              ? read_fitch_run(settings, runs, runs.latest(), runs.warnings)
                              : FitchRun();
    const std::vector<int> owners = owners_of(list, runs);
    Layout all = list.on_map;  // or with no list, the turbines of all farms that are Fitch turbines
    std::vector<Layout> turbines(farms.size(), {all.types});
    for (std::size_t n = 0; n < owners.size(); ++n) {
        all.turbines[n].position = list.on_grid[n];
        if (owners[n] != no_farm) turbines[owners[n]].turbines.push_back(all.turbines[n]);
    }
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        check_declared(settings.farms[n], signs[n], !turbines[n].turbines.empty(), settings, runs);
        turbines[n] = represent(farms[n], settings.farms[n], signs[n], turbines[n], list, possible, runs);
        if (list.path.empty()) all.add(turbines[n]);
    }
    for (std::size_t n = 0; n < farms.size(); ++n) {
        for (const std::size_t part : farms[n].parts) turbines[n].add(turbines[part]);
        give_turbines(farms[n], turbines[n], all, settings);
    }
    check_shared_cells(settings, runs);
}

}  // namespace twoscale
