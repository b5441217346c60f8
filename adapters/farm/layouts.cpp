#include "adapters/farm/layouts.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "adapters/farm/equip.hpp"
#include "adapters/farm/farm_files.hpp"
#include "adapters/projection/projection.hpp"
#include "adapters/runs/fitch_run.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/plausibility.hpp"
#include "coupler/hindcast/neighbourhood.hpp"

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

/// What x and y are on a grid with no map.
std::string axes_of(const Grid& grid) {
    return grid.mesh.empty() ? "metres from the output's south-west corner"
                             : "the metres of the mesh's xCell and yCell";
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
                         ground.grid != nullptr ? "Give x and y in " + axes_of(*ground.grid) + "."
                                                : "Set the farms' crs or origin.");
    }
    if (ground.geographic) {
        to_degrees(file, placement, path);
    } else {
        file.account.notes.emplace_back(ground.grid != nullptr ? axes_of(*ground.grid) : "metres east and north");
    }
    warnings.add(file.account.warnings);
    return join(file.account.notes, "; ");
}

bool places_farm(const FarmSpec& spec) {
    return !spec.crs.empty() || known(spec.origin);
}

/// An `idealised` grid places x and y by itself.
LayoutFile read_turbines(const FarmSpec& spec, const Case& settings, bool idealised = false,
                         bool several_farms = false) {
    FileChoices choices = choices_from(spec.turbines_file, "turbines");
    choices.placed = idealised || places_farm(spec) || !choices.crs.empty();
    choices.farm_crs = spec.crs;
    choices.dated = settings.model != WeatherKind::Climate;
    choices.several_farms = several_farms;
    for (const TurbineSpec& type : spec.turbine_types) choices.type_names.push_back(type.name);
    return read_positions(settings.resolve(spec.turbines), choices);
}

/// A farm's files in the ground's coordinates, and how each was understood.
struct PlacedFiles {
    LayoutFile turbines;
    std::string understood;
    Outline boundary = {};
    std::string boundary_understood = {};
};

PlacedFiles read_placed(const FarmSpec& spec, const Case& settings, const FarmGround& ground, bool several_farms,
                        Warnings& warnings) {
    const Placement placement{spec.crs, {spec.origin.y, spec.origin.x}};
    const std::string path = settings.resolve(spec.turbines);
    const bool idealised = ground.grid != nullptr && !ground.geographic;
    if (idealised && (places_farm(spec) || !spec.turbines_file.crs.empty() || !spec.boundary_file.crs.empty())) {
        throw InputError("key-without-effect",
                         fmt::format("{}: {} is idealised, with no map, so crs and origin have no effect", spec.where,
                                     ground.grid->source),
                         "Remove the key, and give x and y in " + axes_of(*ground.grid) + ".");
    }
    LayoutFile file = read_turbines(spec, settings, idealised, several_farms);
    if (file.cells && !file.system.empty())
        throw InputError("key-without-effect",
                         path + " gives cells of a model's grid, on which turbines.crs has no effect",
                         "Remove the key.");
    if (file.cells && (ground.grid == nullptr || !ground.grid->mesh.empty()))
        throw InputError("cells-without-grid", path + " gives cells of a model's grid, and the case has no such grid",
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

    PlacedFiles placed{.understood = put_on_map(file, placement, path, ground, warnings)};
    placed.turbines = std::move(file);
    if (!boundary_path.empty()) {
        placed.boundary_understood = put_on_map(boundary, shared, boundary_path, ground, warnings);
        placed.boundary = boundary.outline;
    }
    return placed;
}

/// Some of a layout's turbines, with only their own types.
Layout part_of_layout(const Layout& all, const std::vector<std::size_t>& positions) {
    Layout part;
    std::map<int, int> numbers;
    for (const std::size_t n : positions) {
        Turbine& turbine = part.turbines.emplace_back(all.turbines[n]);
        if (numbers.emplace(turbine.type, static_cast<int>(part.types.size())).second)
            part.types.push_back(all.types[turbine.type]);
        turbine.type = numbers.at(turbine.type);
        if (!all.ids.empty()) part.ids.push_back(all.ids[n]);
    }
    return part;
}

/// Gives a farm's equipped turbines their boundary and the account of their files, and checks them.
Layout completed(Layout layout, const PlacedFiles& files, const FarmSpec& spec, bool geographic, Warnings& warnings) {
    layout.provenance.emplace(layout.provenance.begin(), spec.turbines, files.understood);
    if (!spec.boundary.empty()) layout.provenance.emplace_back(spec.boundary, files.boundary_understood);
    layout.outline = files.boundary;
    check_layout(layout, {geographic, files.turbines.fitch_list}, fmt::format("{}: farm \"{}\"", spec.where, spec.name),
                 warnings);
    return layout;
}

/// Reads the entries of neighbours in turn, and remembers the places and names that are taken.
class NeighbourReader {
public:
    NeighbourReader(const Case& settings, const std::vector<Layout>& own, bool geographic, Warnings& warnings)
        : settings_(settings),
          geographic_(geographic),
          warnings_(warnings),
          middles_(middles_of(own, geographic)),
          plane_(geographic, middles_) {
        for (std::size_t n = 0; n < own.size(); ++n) occupy(own[n], settings.farms[n].name);
        for (const NeighbourSpec& spec : settings.neighbours) names_.insert(spec.name);
        for (const ClusterSpec& spec : settings.clusters) names_.insert(spec.name);
    }

    /// Whether a file names several farms, or has many turbines that are spread too far to be one.
    [[nodiscard]] bool is_register(const LayoutFile& file) const {
        const auto far = [&](Vec2 at) { return distance(geographic_, at, file.points.front()) > 100e3; };
        return !file.farms.empty() || std::count_if(file.points.begin(), file.points.end(), far) >= 20;
    }

    void add_farm(std::size_t entry, const PlacedFiles& files) {
        const NeighbourSpec& spec = settings_.neighbours[entry];
        std::vector<std::size_t> kept;
        std::string repeated;
        for (std::size_t n = 0; n < files.turbines.points.size(); ++n) {
            const Place* place = taken(files.turbines, spec, n);
            if (place == nullptr) kept.push_back(n);
            if (place != nullptr) repeated = place->farm;
        }
        if (kept.empty())
            throw InputError("neighbour-repeats-farm",
                             fmt::format("{}: neighbour \"{}\" has turbines in the same places as \"{}\"", spec.where,
                                         spec.name, repeated),
                             "It has no others: remove it, or check its file.");
        const Layout all = equip(files.turbines, spec, settings_, warnings_);
        if (kept.size() < all.turbines.size())
            warnings_.assume("turbines-listed-twice",
                             fmt::format("{} turbine(s) of neighbour \"{}\" stand in the places "
                                         "of others, such as those of \"{}\", and are left out.",
                                         all.turbines.size() - kept.size(), spec.name, repeated));
        Layout layout = part_of_layout(all, kept);
        layout.provenance = all.provenance;
        found.push_back({spec.name, entry, false, completed(std::move(layout), files, spec, geographic_, warnings_)});
        occupy(found.back().layout, spec.name);
    }

    void add_register(std::size_t entry, const PlacedFiles& files) {
        const NeighbourSpec& spec = settings_.neighbours[entry];
        const LayoutFile& file = files.turbines;
        std::vector<bool> left_out(file.points.size(), true);
        std::vector<std::vector<std::size_t>> farms = farms_in_reach(file);
        std::size_t near = 0;
        std::size_t repeats = 0;
        for (std::vector<std::size_t>& positions : farms) {
            near += positions.size();
            repeats += std::erase_if(positions, [&](std::size_t n) { return taken(file, spec, n) != nullptr; });
            for (const std::size_t n : positions) left_out[n] = false;
        }
        if (repeats == near)
            return warnings_.add("neighbour-too-far",
                                 fmt::format("Neighbour \"{}\" has no other turbine within {:.0f} km of a farm, and so "
                                             "has no effect. Check its coordinates.",
                                             spec.name, farthest_wake / 1000));
        Layout all = equip_register(file, spec, left_out);
        all.provenance.emplace(
            all.provenance.begin(), spec.turbines,
            fmt::format("{}; left out: {} turbine(s) that the case has already, and {} over {:.0f} km away",
                        files.understood, repeats, file.points.size() - near, farthest_wake / 1000));
        for (const std::vector<std::size_t>& positions : farms) {
            if (positions.empty()) continue;
            const std::string listed = file.farms.empty() ? "" : printable(file.farms[positions.front()], 120);
            std::string name = listed.empty() ? spec.name : listed;
            while (!listed.empty() && names_.contains(name)) name += " (" + spec.name + ")";
            found.push_back({name, entry, true, part_of_layout(all, positions)});
            found.back().layout.provenance = std::exchange(all.provenance, {});
            occupy(found.back().layout, name);
        }
    }

    std::vector<NeighbourLayout> found;

private:
    struct Place {
        Vec2 point;
        double diameter;
        Interval service;
        std::string farm;
    };

    static std::vector<Vec2> middles_of(const std::vector<Layout>& layouts, bool geographic) {
        std::vector<Vec2> middles;
        for (const Layout& layout : layouts) middles.push_back(middle_of(layout, geographic));
        return middles;
    }

    void occupy(const Layout& layout, const std::string& name) {
        names_.insert(name);
        for (const Turbine& turbine : layout.turbines) {
            const Place place{plane_.point_of(turbine.position),
                              layout.types[turbine.type].diameter,
                              {turbine.from, turbine.until},
                              name};
            widest_ = std::max(widest_, place.diameter);
            places_.emplace(place.point.x, place);
        }
    }

    /// The turbine that one in a file repeats, by standing within a rotor's width of it at the same time; or null.
    [[nodiscard]] const Place* taken(const LayoutFile& file, const FarmSpec& spec, std::size_t n) const {
        const Vec2 point = plane_.point_of(file.points[n]);
        const auto end = places_.upper_bound(point.x + widest_);
        for (auto entry = places_.lower_bound(point.x - widest_); entry != end; ++entry) {
            const Place& place = entry->second;
            // One that never runs is still the same turbine.
            const bool together = place.service.empty() || !place.service.within(service_at(file, spec, n)).empty();
            if (together && norm(place.point - point) < place.diameter) return &place;
        }
        return nullptr;
    }

    /// The positions of each farm whose wake can reach one of the case's. Turbines of no farm are judged one by one.
    [[nodiscard]] std::vector<std::vector<std::size_t>> farms_in_reach(const LayoutFile& file) const {
        const auto near = [&](std::size_t n) {
            return std::any_of(middles_.begin(), middles_.end(), [&](Vec2 middle) {
                return distance(geographic_, middle, file.points[n]) <= farthest_wake;
            });
        };
        std::vector<std::vector<std::size_t>> farms;
        std::map<std::string, std::size_t> numbers;
        for (std::size_t n = 0; n < file.points.size(); ++n) {
            const std::string name = file.farms.empty() ? "" : lower(file.farms[n]);
            if (numbers.emplace(name, farms.size()).second) farms.emplace_back();
            if (!name.empty() || near(n)) farms[numbers.at(name)].push_back(n);
        }
        std::erase_if(farms,
                      [&](const auto& positions) { return std::none_of(positions.begin(), positions.end(), near); });
        return farms;
    }

    /// A register may have hundreds of types, so many warnings about them become one.
    Layout equip_register(const LayoutFile& file, const FarmSpec& spec, const std::vector<bool>& left_out) {
        constexpr std::ptrdiff_t most = 3;
        Warnings of_types;
        Layout layout = equip(file, spec, settings_, of_types, left_out);
        std::vector<std::string> lines = of_types.all();
        const bool warned = !lines.empty();
        append(lines, of_types.assumed());
        if (std::ssize(lines) <= most || !warned) {
            warnings_.add(of_types);
        } else {
            warnings_.add(
                "register-types",
                fmt::format("The turbines of neighbour \"{}\" give {} warnings, of which these are the first. {}",
                            spec.name, lines.size(), join({lines.begin(), lines.begin() + most}, " ")));
        }
        return layout;
    }

    const Case& settings_;
    bool geographic_;
    Warnings& warnings_;
    std::vector<Vec2> middles_;  ///< of the case's own farms
    Plane plane_;
    std::multimap<double, Place> places_;  ///< by their x
    double widest_ = 0;
    std::set<std::string> names_;
};

}  // namespace

bool has_place(const FarmSpec& spec, const Case& settings) {
    return places_farm(spec) || !spec.turbines_file.crs.empty() || !needs_placing(read_turbines(spec, settings));
}

Layout read_layout(const FarmSpec& spec, const Case& settings, const FarmGround& ground, Warnings& warnings) {
    const PlacedFiles files = read_placed(spec, settings, ground, false, warnings);
    return completed(equip(files.turbines, spec, settings, warnings), files, spec, ground.geographic, warnings);
}

std::vector<NeighbourLayout> read_neighbours(const Case& settings, const std::vector<Layout>& own,
                                             const FarmGround& ground, Warnings& warnings) {
    NeighbourReader reader(settings, own, ground.geographic, warnings);
    // Registers come last, since an entry for one farm knows its turbines better.
    std::map<std::size_t, PlacedFiles> registers;
    for (std::size_t entry = 0; entry < settings.neighbours.size(); ++entry) {
        const NeighbourSpec& spec = settings.neighbours[entry];
        PlacedFiles files = read_placed(spec, settings, ground, spec.boundary.empty(), warnings);
        if (spec.boundary.empty() && reader.is_register(files.turbines)) {
            registers.emplace(entry, std::move(files));
        } else {
            reader.add_farm(entry, files);
        }
    }
    for (const auto& [entry, files] : registers) reader.add_register(entry, files);
    std::stable_sort(reader.found.begin(), reader.found.end(),
                     [](const NeighbourLayout& a, const NeighbourLayout& b) { return a.entry < b.entry; });
    return std::move(reader.found);
}

}  // namespace twoscale
