#include "twoscale/plugin/workflow/farms.hpp"

#include <fmt/core.h>

#include <set>

#include "twoscale/adapters/turbines/curves.hpp"
#include "twoscale/adapters/turbines/positions.hpp"
#include "twoscale/adapters/turbines/rotor_files.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/coupler/farm/placement.hpp"
#include "twoscale/coupler/farm/shapes.hpp"
#include "twoscale/coupler/internal/rotor_curves.hpp"
#include "twoscale/coupler/internal/wake_model.hpp"
#include "twoscale/coupler/rotor/design.hpp"

namespace twoscale {
namespace {

TurbineType type_from(const TurbineSpec& spec, const Case& settings) {
    TurbineType type = read_turbine({settings.resolve(spec.curves), spec.diameter, spec.hub_height});
    if (!spec.name.empty()) type.name = spec.name;
    return type;
}

/// Each position's turbine: the type that its label names, or else `otherwise`.
Layout layout_from(const Survey& survey, const TurbineType* otherwise, const std::string& source) {
    Layout layout;
    std::map<const TurbineType*, int> numbers;
    for (std::size_t n = 0; n < survey.points.size(); ++n) {
        const std::string label = survey.labels.empty() ? "" : survey.labels[n];
        const auto named = std::find_if(survey.types.begin(), survey.types.end(),
                                        [&](const TurbineType& type) { return type.name == label; });
        const TurbineType* type = named != survey.types.end() ? &*named : otherwise;
        if (type == nullptr && survey.labels.empty() && survey.types.size() == 1) type = survey.types.data();
        if (type == nullptr) {
            throw InputError(
                fmt::format("{}: turbine {}{} has no curves", source, n + 1,
                            label.empty() ? "" : " of type \"" + printable(label) + "\""),
                "Give the farm a turbine, or an entry in turbine_types for each label in the layout's type column.");
        }
        if (numbers.emplace(type, layout.types.size()).second) layout.types.push_back(*type);
        layout.turbines.push_back({survey.points[n], numbers.at(type)});
    }
    return layout;
}

Layout read_layout(const FarmSpec& spec, Study& study) {
    const Case& settings = study.settings;
    const Placement placement{spec.crs, {spec.origin.y, spec.origin.x}};
    const std::string path = settings.resolve(spec.turbines);
    Survey survey = read_positions(path);
    to_grid_coordinates(survey, placement, study.grid.geographic, path);
    if (!study.grid.geographic && survey.geographic && !path.ends_with("json")) {
        throw InputError(
            path + " gives latitudes and longitudes, and " + study.grid.source + " is idealised, with no map",
            "Give x and y in metres from the output's south-west corner.");
    }
    // What the case says of turbines comes before what the layout brings.
    const bool has_default = !spec.turbine.curves.empty();
    if (has_default) survey.types.clear();
    for (const TurbineSpec& type : spec.turbine_types)
        survey.types.insert(survey.types.begin(), type_from(type, settings));
    const TurbineType fallback = has_default ? type_from(spec.turbine, settings) : TurbineType{};
    Layout layout = layout_from(survey, has_default ? &fallback : nullptr, path);
    if (const std::set labels(survey.labels.begin(), survey.labels.end()); labels.size() > layout.types.size()) {
        study.warnings.add(fmt::format(
            "{} has {} turbine types, and the case gives curves for {}. If they differ, list them under turbine_types.",
            path, labels.size(), layout.types.size()));
    }
    for (const TurbineType& type : layout.types) {
        if (type.speed.back() >= 18) continue;
        study.warnings.add(
            fmt::format("The curves of turbine \"{}\" end at {:g} m/s, which is taken as its cut-out speed.",
                        printable(type.name), type.speed.back()));
    }
    if (!spec.boundary.empty()) {
        Survey boundary = read_boundary(settings.resolve(spec.boundary));
        to_grid_coordinates(boundary, {placement.system.empty() ? survey.system : placement.system, placement.origin},
                            study.grid.geographic, settings.resolve(spec.boundary));
        layout.outline = boundary.outline;
    }
    return layout;
}

void warn_of_overlaps(const std::vector<Farm>& farms, Warnings& warnings) {
    for (std::size_t a = 0; a < farms.size(); ++a) {
        for (std::size_t b = a + 1; b < farms.size(); ++b) {
            const auto inside = [&](const Turbine& turbine) {
                return encloses(farms[a].on_grid.outline, turbine.position);
            };
            if (std::none_of(farms[b].on_grid.turbines.begin(), farms[b].on_grid.turbines.end(), inside)) continue;
            warnings.add(
                fmt::format("Farms \"{}\" and \"{}\" share ground, so each one's M holds some of the other's drag. "
                            "Treat them as one farm.",
                            farms[a].name, farms[b].name));
        }
    }
}

/// The turbines of the run's own windturbines.txt, at fractional (i, j); none if there is no such file.
Layout turbines_of_fitch_run(const Study& study) {
    const Case& settings = study.settings;
    const bool stated = !settings.wrf.fitch_tables.empty();
    if (!stated && study.farm_run.files.empty()) return {};
    const auto folder = stated ? std::filesystem::path(settings.resolve(settings.wrf.fitch_tables))
                               : std::filesystem::path(study.farm_run.files.front()).parent_path();
    const std::string path = (folder / "windturbines.txt").string();
    if (!stated && !std::filesystem::exists(path)) return {};
    return layout_from(read_positions(path), nullptr, path).mapped([&](Vec2 position) {
        return locate(study.grid, position);
    });
}

/// Those of `all` that stand in a farm's cells and inside its boundary, or at one of its own turbines.
Layout own_turbines(Layout all, const Farm& farm) {
    std::erase_if(all.turbines, [&](const Turbine& turbine) {
        const auto same_place = [&](const Turbine& own) { return norm(own.position - turbine.position) < 0.02; };
        return !encloses(farm.on_grid.outline, turbine.position) &&
               std::none_of(farm.on_grid.turbines.begin(), farm.on_grid.turbines.end(), same_place);
    });
    return all;
}

Rotor rotor_of(const InternalSpec& spec, const Case& settings) {
    const RotorBrief brief{spec.polar.empty() ? generic_polar(spec.drag_ratio)
                                              : read_polar(settings.resolve(spec.polar))};
    return spec.blade.empty() ? design_rotor(brief, {}, spec.tip_speed_ratio).rotor
                              : Rotor{brief.blades, brief.polar, read_blade(settings.resolve(spec.blade))};
}

}  // namespace

void set_layer_height(Farm& farm, double height, const Case& settings) {
    farm.footprint.layer_height = height;
    farm.footprint.volume_height = value_or(settings.control_volume, height);
    if (std::min(height, farm.footprint.volume_height) < farm.local.top_tip()) {
        throw InputError(
            fmt::format("{}: the farm layer ({:.0f} m) or the control volume ({:.0f} m) is lower than the blade tips "
                        "of farm \"{}\" ({:.0f} m)",
                        settings.path, height, farm.footprint.volume_height, farm.name, farm.local.top_tip()),
            "Both must hold the turbines: raise farm_layer or control_volume.");
    }
}

std::vector<Farm> load_farms(Study& study) {
    const Case& settings = study.settings;
    std::vector<Farm> farms;
    farms.reserve(settings.farms.size() + settings.clusters.size());
    for (const FarmSpec& spec : settings.farms) {
        farms.push_back(place_farm(spec.name, read_layout(spec, study), study.grid, spec.where, study.warnings));
        farms.back().footprint.stated_z0 = spec.z0;
    }
    warn_of_overlaps(farms, study.warnings);
    for (const ClusterSpec& spec : settings.clusters) {
        std::vector<const Farm*> members;
        for (const Farm& farm : farms) {
            if (one_of(farm.name, spec.farms)) members.push_back(&farm);
        }
        farms.push_back(place_cluster(spec.name, members, study.grid, spec.where, study.warnings));
        farms.back().footprint.stated_z0 = members.front()->footprint.stated_z0;
    }
    for (Farm& farm : farms)
        set_layer_height(farm, value_or(settings.farm_layer, farm.footprint.layer_height), settings);
    return farms;
}

void choose_representations(Study& study) {
    const Case& settings = study.settings;
    const RunInfo& info = study.farm_run.info;
    std::map<std::string, Layout> placed;
    std::optional<Layout> run_turbines;
    for (std::size_t n = 0; n < settings.farms.size(); ++n) {
        const FarmSpec& spec = settings.farms[n];
        const Farm& farm = study.farms[n];
        if (spec.representation == "fitch" && settings.model != "wrf")
            throw InputError(spec.where + ": the Fitch scheme's thrust is known for WRF only",
                             "Represent the farm as roughness.");
        if (spec.representation == "roughness" && info.has_fitch_power) {
            study.warnings.add(
                fmt::format("The farm run used the Fitch scheme, and farm \"{}\" is declared as roughness. If it has "
                            "turbines in that run, M lacks their thrust.",
                            farm.name));
        }
        if (spec.representation == "fitch" || (spec.representation == "auto" && info.has_fitch_power)) {
            if (!run_turbines) run_turbines = turbines_of_fitch_run(study);
            placed[farm.name] = run_turbines->turbines.empty() ? farm.on_grid : own_turbines(*run_turbines, farm);
        } else if (!study.farm_run.files.empty() && info.stress == StressSource::LogLaw && !known(spec.z0)) {
            throw InputError(fmt::format("{} has neither a surface stress (UST) nor a roughness (ZNT), so the drag of "
                                         "farm \"{}\" is unknown",
                                         study.farm_run.files.front(), farm.name),
                             "Keep one of them in the output, or give the farm the z0 that the run used.");
        }
    }
    for (const ClusterSpec& cluster : settings.clusters) {
        for (const std::string& member : cluster.farms) placed[cluster.name].add(placed[member]);
    }
    for (Farm& farm : study.farms) {
        const Window& window = farm.footprint.window;
        Layout& fitch = farm.footprint.fitch = placed[farm.name].mapped([&](Vec2 index) {
            return index - Vec2{1.0 * window.i, 1.0 * window.j};
        });
        for (const Turbine& turbine : fitch.turbines) {
            if (turbine.position.x > -0.5 && turbine.position.x < window.nx - 0.5 && turbine.position.y > -0.5 &&
                turbine.position.y < window.ny - 0.5)
                continue;
            throw InputError(
                fmt::format("{}: farm \"{}\" has a Fitch turbine far outside its boundary", settings.path, farm.name),
                "Draw the boundary round all its turbines.");
        }
    }
}

Turbines internal_model_for(const Farm& farm, const Case& settings, double cf0) {
    const InternalSpec& spec = settings.internal;
    Turbines turbines{farm.local, nullptr};
    if (spec.model == "rotor") {
        const Rotor rotor = rotor_of(spec, settings);
        const double ratio = rate_rotor(rotor, {}, spec.tip_speed_ratio, spec.pitch).tip_speed_ratio;
        for (TurbineType& type : turbines.layout.types) type = with_rotor(type, rotor, ratio, spec.pitch);
    }
    const Layout& layout = turbines.layout;
    if (spec.model == "wake") {
        turbines.model = std::make_unique<WakeModel>(layout, value_or(spec.cf0, cf0));
    } else if (spec.model == "table") {
        turbines.model = table_model(layout, read_thrust_table(settings.resolve(spec.table)));
    } else if (known(spec.ct_star) || known(spec.ct_prime)) {
        turbines.model = constant_model(layout, value_or(spec.ct_star, disc_thrust_from_resistance(spec.ct_prime)));
    } else {
        turbines.model = layout_factor_model(layout, farm.array_density(),
                                             {.c_chi = spec.model == "layout_factor" ? spec.c_chi : 0});
    }
    return turbines;
}

}  // namespace twoscale
