#include "adapters/farm/layouts.hpp"

#include <fmt/core.h>

#include "adapters/farm/equip.hpp"
#include "adapters/farm/farm_files.hpp"
#include "adapters/projection/projection.hpp"
#include "adapters/runs/fitch_run.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plausibility.hpp"

namespace twoscale {
namespace {

/// Whether a file's coordinates mean nothing without the farm's crs or origin.
bool needs_placing(const LayoutFile& file) {
    return file.system.empty() && !(file.geographic && within_degrees(first_point(file)));
}

/// Refuses a farm's crs or origin that places neither of its files, unless it only repeats what the turbines' file
/// says.
void check_placement_agrees(const LayoutFile& file, const FarmSpec& spec, const std::string& path) {
    if (!spec.crs.empty()) {
        if (file.also_xy) return;
        Vec2 own = first_point(file);
        Vec2 stated = own;
        if (!file.system.empty()) to_longitude_latitude(file.system, {&own, 1}, path);
        try {
            to_longitude_latitude(spec.crs, {&stated, 1}, path);
        } catch (const InputError&) {
            stated = missing_vector;
        }
        if (norm(own - stated) < 1e-4) return;
    }
    throw InputError("key-without-effect",
                     fmt::format("{}: {} {}, so the farm's {} has no effect", spec.where, path,
                                 file.system.empty() ? "gives latitudes and longitudes"
                                                     : fmt::format("is in the coordinate system \"{}\"",
                                                                   describe_system(file.system, path).name),
                                 spec.crs.empty() ? "origin" : "crs"),
                     "Remove the key. To overrule the file, set turbines: {file: ..., crs: ...} instead.");
}

/// Brings a file to the grid's coordinates, passes on its warnings, and returns how it was understood.
std::string put_on_map(LayoutFile& file, const Placement& placement, const std::string& path, const FarmGround& ground,
                       Warnings& warnings) {
    // GeoJSON can say nothing but degrees, so on an idealised grid its numbers are taken as they are.
    if (!ground.geographic && file.geographic && !lower(path).ends_with("json")) {
        throw InputError("degrees-without-map",
                         path + " gives latitudes and longitudes, and " +
                             (ground.grid != nullptr ? ground.grid->source + " is idealised, with no map"
                                                     : "the case has its farms in x and y"),
                         ground.grid != nullptr ? "Give x and y in metres from the output's south-west corner."
                                                : "Set the farms' crs or origin.");
    }
    if (ground.geographic) {
        to_degrees(file, placement, path);
    } else {
        file.account.notes.emplace_back(ground.grid != nullptr ? "metres from the output's south-west corner"
                                                               : "metres east and north");
    }
    warnings.add(file.account.warnings);
    return join(file.account.notes, "; ");
}

bool places_farm(const FarmSpec& spec) {
    return !spec.crs.empty() || known(spec.origin);
}

/// An `idealised` grid places x and y by itself.
LayoutFile read_turbines(const FarmSpec& spec, const std::string& path, bool idealised = false) {
    FileChoices choices = choices_from(spec.turbines_file, "turbines");
    choices.placed = idealised || places_farm(spec) || !choices.crs.empty();
    choices.farm_crs = spec.crs;
    for (const TurbineSpec& type : spec.turbine_types) choices.type_names.push_back(type.name);
    return read_positions(path, choices);
}

}  // namespace

bool has_place(const FarmSpec& spec, const Case& settings) {
    return places_farm(spec) || !spec.turbines_file.crs.empty() ||
           !needs_placing(read_turbines(spec, settings.resolve(spec.turbines)));
}

Layout read_layout(const FarmSpec& spec, const Case& settings, const FarmGround& ground, Warnings& warnings) {
    const Placement placement{spec.crs, {spec.origin.y, spec.origin.x}};
    const std::string path = settings.resolve(spec.turbines);
    const bool idealised = ground.grid != nullptr && !ground.geographic;
    if (idealised && (places_farm(spec) || !spec.turbines_file.crs.empty() || !spec.boundary_file.crs.empty())) {
        throw InputError("key-without-effect",
                         fmt::format("{}: {} is idealised, with no map, so crs and origin have no effect", spec.where,
                                     ground.grid->source),
                         "Remove the key, and give x and y in metres from the output's south-west corner.");
    }
    LayoutFile file = read_turbines(spec, path, idealised);
    if (file.cells && !file.system.empty())
        throw InputError("key-without-effect",
                         path + " gives cells of a model's grid, on which turbines.crs has no effect",
                         "Remove the key.");
    if (file.cells && ground.grid == nullptr)
        throw InputError("cells-without-grid", path + " gives cells of a model's grid, and the case has no model",
                         "Give the turbines' positions.");
    if (file.cells) place_cells(file, *ground.grid, path);
    const std::string boundary_path = spec.boundary.empty() ? "" : settings.resolve(spec.boundary);
    // A boundary that nothing else places shares the turbines' system.
    const Placement shared = places_farm(spec) ? placement : Placement{file.system};
    FileChoices choices = choices_from(spec.boundary_file, "boundary");
    choices.placed = idealised || places_farm(spec);
    if (ground.geographic) choices.farm_crs = shared.system;
    LayoutFile boundary = boundary_path.empty() ? LayoutFile() : read_boundary(boundary_path, choices);
    if (places_farm(spec) && !needs_placing(file) && (boundary_path.empty() || !needs_placing(boundary)))
        check_placement_agrees(file, spec, path);

    const std::string understood = put_on_map(file, placement, path, ground, warnings);
    Layout layout = equip(file, spec, settings, warnings);
    layout.provenance.emplace(layout.provenance.begin(), spec.turbines, understood);
    if (!boundary_path.empty()) {
        layout.provenance.emplace_back(spec.boundary, put_on_map(boundary, shared, boundary_path, ground, warnings));
        layout.outline = boundary.outline;
    }
    check_layout(layout, {ground.geographic, file.fitch_list}, fmt::format("{}: farm \"{}\"", spec.where, spec.name),
                 warnings);
    return layout;
}

}  // namespace twoscale
