#include "adapters/farm/layouts.hpp"

#include <fmt/format.h>

#include <numeric>

#include "adapters/farm/farm_files.hpp"
#include "adapters/projection/projection.hpp"
#include "adapters/runs/fitch_run.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plausibility.hpp"

namespace twoscale {
namespace {

/// The system that the farm's crs or origin stands for; empty if it has neither.
std::string system_of(const FarmSpec& spec) {
    return spec.crs.empty() && known(spec.origin) ? local_system({spec.origin.y, spec.origin.x}) : spec.crs;
}

/// Whether a file's coordinates mean nothing without that.
bool needs_placing(const LayoutFile& file) {
    return file.system.empty() && !(file.geographic && within_degrees(first_point(file)));
}

/// Refuses a farm's crs or origin that places neither of its files. A crs may repeat what the turbines' file says, or
/// be that of the x and y beside its degrees.
void check_placement_agrees(const LayoutFile& file, const FarmSpec& spec, const std::string& path) {
    const bool degrees = file.system.empty();
    const Vec2 place = degrees ? first_point(file) : place_in(file.system, file);
    if (!spec.crs.empty() && ((degrees && !file.own_xy.empty()) || norm(place - place_in(spec.crs, file)) < 1e-4))
        return;
    throw InputError(
        "key-without-effect",
        fmt::format("{}: {} is in \"{}\", so the farm's {} has no effect", spec.where, path,
                    degrees ? "degrees" : describe_system(file.system, path).name, spec.crs.empty() ? "origin" : "crs"),
        "Remove the key. To overrule the file, set turbines: {file: ..., crs: ...} instead.");
}

/// What x and y are where there is no map.
std::string axes_of(const Grid* grid) {
    if (grid == nullptr) return "metres east and north";
    return grid->mesh.empty() ? "metres from the output's south-west corner"
                              : "the metres of the mesh's xCell and yCell";
}

/// Brings a file to the ground's coordinates, and passes on its warnings.
void put_on_ground(LayoutFile& file, const std::string& system, const std::string& path, const FarmGround& ground,
                   Warnings& warnings) {
    warnings.add(file.account.warnings);
    if (ground.geographic) return to_degrees(file, system, path);
    // GeoJSON can say nothing but degrees, so on an idealised grid its numbers are taken as they are.
    if (file.geographic && !lower(path).ends_with("json"))
        throw InputError("degrees-without-map",
                         path + " gives latitudes and longitudes, and the case is in " + axes_of(ground.grid),
                         ground.grid != nullptr ? "Give x and y in those." : "Set the farms' crs or origin.");
    file.account.notes.push_back(axes_of(ground.grid));
}

/// An `idealised` grid places x and y by itself.
LayoutFile read_turbines(const FarmSpec& spec, const Case& settings, bool idealised, bool several_farms) {
    FileChoices choices = choices_from(spec.turbines_file, "turbines");
    choices.placed = idealised || !system_of(spec).empty();
    choices.farm_crs = spec.crs;
    choices.dated = settings.model != WeatherKind::Climate;
    choices.several_farms = several_farms;
    for (const TurbineSpec& type : spec.turbine_types) choices.type_names.push_back(type.name);
    LayoutFile file = read_positions(settings.resolve(spec.turbines), choices);
    for (Interval& service : file.service) service = service.within(spec.in_service);
    return file;
}

}  // namespace

PointNumbers PlacedFiles::all_points() const {
    PointNumbers all(turbines.points.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

PlacedFiles read_placed(const FarmSpec& spec, const Case& settings, const FarmGround& ground, bool several_farms,
                        Warnings& warnings) {
    const std::string path = settings.resolve(spec.turbines);
    const std::string system = system_of(spec);
    const bool idealised = ground.grid != nullptr && !ground.geographic;
    if (idealised && !(system + spec.turbines_file.crs + spec.boundary_file.crs).empty())
        throw InputError("key-without-effect", spec.where + ": the model has no map, so crs and origin have no effect",
                         "Remove the key, and give x and y in " + axes_of(ground.grid) + ".");
    LayoutFile file = read_turbines(spec, settings, idealised, several_farms);
    if (file.cells && (ground.grid == nullptr || !ground.grid->mesh.empty() || !file.system.empty()))
        throw InputError("cells-without-grid", path + " gives cells, which need a model's grid and take no crs",
                         "Give the turbines' positions.");
    if (file.cells) place_cells(file, *ground.grid, path);
    LayoutFile boundary;
    bool key_is_idle = !system.empty() && !needs_placing(file);
    if (!spec.boundary.empty()) {
        // A boundary that nothing else places shares the turbines' system.
        const std::string shared = system.empty() ? file.system : system;
        FileChoices choices = choices_from(spec.boundary_file, "boundary");
        choices.placed = idealised || !system.empty();
        if (ground.geographic && !known(spec.origin)) choices.farm_crs = shared;
        boundary = read_boundary(settings.resolve(spec.boundary), choices);
        key_is_idle = key_is_idle && !needs_placing(boundary);
        put_on_ground(boundary, shared, settings.resolve(spec.boundary), ground, warnings);
    }
    if (key_is_idle) check_placement_agrees(file, spec, path);
    put_on_ground(file, system, path, ground, warnings);
    return {std::move(file), std::move(boundary)};
}

Layout layout_of(const PlacedFiles& files, const PointNumbers& wanted, const FarmSpec& spec, const Case& settings,
                 bool geographic, Warnings& warnings) {
    const Layout all = equip(files.turbines, wanted, spec, settings, warnings);
    Layout layout = part_of_layout(all, wanted);
    layout.outline = files.boundary.outline;
    layout.provenance = {{spec.turbines, join(files.turbines.account.notes, "; ")}};
    append(layout.provenance, all.provenance);
    if (!spec.boundary.empty()) layout.provenance.emplace_back(spec.boundary, join(files.boundary.account.notes, "; "));
    try {
        check_layout(layout, geographic, files.turbines.fitch_list, spec.where + ": farm \"" + spec.name + "\"",
                     warnings);
    } catch (const InputError& error) {
        if (geographic || !std::ranges::all_of(files.turbines.points, within_degrees)) throw;
        throw error.with_remedy(
            "Its x and y were taken as metres. If they are degrees, set the farm's crs: EPSG:4326.");
    }
    return layout;
}

bool has_place(const FarmSpec& spec, const Case& settings) {
    return !(system_of(spec) + spec.turbines_file.crs).empty() ||
           !needs_placing(read_turbines(spec, settings, false, false));
}

std::vector<Layout> read_layouts(const Case& settings, const FarmGround& ground, Warnings& warnings) {
    std::vector<Layout> layouts;
    for (const FarmSpec& spec : settings.farms) {
        const PlacedFiles files = read_placed(spec, settings, ground, false, warnings);
        layouts.push_back(layout_of(files, files.all_points(), spec, settings, ground.geographic, warnings));
    }
    return layouts;
}

}  // namespace twoscale
