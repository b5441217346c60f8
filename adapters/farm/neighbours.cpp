// The farms that slow the wind of the case's own, each from an entry of its own or out of a register.

#include <fmt/format.h>

#include <utility>

#include "adapters/farm/layouts.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/hindcast/neighbourhood.hpp"

namespace twoscale {
namespace {

/// Reads the entries of neighbours in turn, and remembers the places and names that are taken.
struct NeighbourReader {
    struct Place {
        Vec2 point;
        double diameter;
        Interval service;
        std::string farm;
    };

    const Case& settings;
    bool geographic;
    Warnings& warnings;
    std::vector<Vec2> middles;  ///< of the case's own farms
    Plane plane{geographic, middles};
    std::multimap<double, Place> places = {};  ///< by their x
    double widest = 0;
    std::set<std::string> names = {};
    std::vector<Neighbour> found = {};

    void occupy(const Layout& layout, const std::string& name) {
        names.insert(name);
        for (const Turbine& turbine : layout.turbines) {
            const Vec2 point = plane.point_of(turbine.position);
            const double diameter = layout.types[turbine.type].diameter;
            widest = std::max(widest, diameter);
            places.emplace(point.x, Place{point, diameter, {turbine.from, turbine.until}, name});
        }
    }

    /// The turbine that one in a file repeats, by standing within a rotor's width of it at the same time; or null.
    [[nodiscard]] const Place* taken(const LayoutFile& file, std::size_t n) const {
        const Vec2 point = plane.point_of(file.points[n]);
        const auto end = places.upper_bound(point.x + widest);
        for (auto entry = places.lower_bound(point.x - widest); entry != end; ++entry) {
            const Place& place = entry->second;
            // One that never runs is still the same turbine.
            const bool together = place.service.empty() || !place.service.within(file.service[n]).empty();
            if (together && norm(place.point - point) < place.diameter) return &place;
        }
        return nullptr;
    }

    [[nodiscard]] bool in_reach(Vec2 position) const {
        return std::ranges::any_of(middles,
                                   [&](Vec2 own) { return distance(geographic, own, position) <= farthest_wake; });
    }

    void warn_of_no_effect(const std::string& name, Vec2 position) {
        warnings.add("neighbour-too-far",
                     fmt::format("Neighbour \"{}\", at {}, has no other turbine within {:.0f} km of a farm, "
                                 "and so has no effect. Check its coordinates.",
                                 name, describe(geographic, position), farthest_wake / 1000));
    }

    void add(Farm farm, std::size_t entry) {
        farm.footprint.layer_height = value_or(settings.farm_layer, farm.footprint.layer_height);
        occupy(farm.on_map, farm.name);
        found.push_back({std::move(farm), false, entry});
    }

    void add_farm(std::size_t entry, const PlacedFiles& files) {
        const FarmSpec& spec = settings.neighbours[entry];
        const std::string subject = spec.where + ": neighbour \"" + spec.name + "\"";
        PointNumbers kept;
        std::string repeated;
        for (const std::size_t n : files.all_points()) {
            const Place* place = taken(files.turbines, n);
            if (place == nullptr) kept.push_back(n);
            if (place != nullptr) repeated = place->farm;
        }
        const std::string repeats = fmt::format("{} has {} turbine(s) in the same places as \"{}\"", subject,
                                                files.turbines.points.size() - kept.size(), repeated);
        if (kept.empty())
            throw InputError("neighbour-repeats-farm", repeats, "It has no others: remove it, or check its file.");
        if (!repeated.empty()) warnings.assume("turbines-listed-twice", repeats + ", which are left out.");
        const Layout layout = layout_of(files, kept, spec, settings, geographic, warnings);
        if (const Vec2 middle = middle_of(layout, geographic); !in_reach(middle)) warn_of_no_effect(spec.name, middle);
        add(farm_of(spec.name, layout, geographic, subject, warnings), entry);
    }

    /// The points of each farm whose wake can reach one of the case's. Turbines of no farm are judged one by one.
    [[nodiscard]] std::vector<PointNumbers> farms_in_reach(const LayoutFile& file) const {
        const auto near = [&](std::size_t n) { return in_reach(file.points[n]); };
        std::vector<PointNumbers> farms;
        std::map<std::string, std::size_t> numbers;
        for (std::size_t n = 0; n < file.points.size(); ++n) {
            const std::string name = file.farms.empty() ? "" : lower(file.farms[n]);
            if (numbers.emplace(name, farms.size()).second) farms.emplace_back();
            if (!name.empty() || near(n)) farms[numbers.at(name)].push_back(n);
        }
        std::erase_if(farms, [&](const PointNumbers& points) { return std::ranges::none_of(points, near); });
        return farms;
    }

    void add_register(std::size_t entry, const LayoutFile& file) {
        const FarmSpec& spec = settings.neighbours[entry];
        std::vector<PointNumbers> farms = farms_in_reach(file);
        PointNumbers kept;
        std::size_t repeats = 0;
        for (PointNumbers& points : farms) {
            repeats += std::erase_if(points, [&](std::size_t n) { return taken(file, n) != nullptr; });
            append(kept, points);
        }
        if (kept.empty()) return warn_of_no_effect(spec.name, file.points.front());
        Warnings of_types;
        Layout all = equip(file, kept, spec, settings, of_types);
        // A register may have hundreds of types, so many warnings about them become one.
        if (Names lines = of_types.all(); lines.size() > 3) {
            warnings.add(
                "register-types",
                fmt::format("The turbines of neighbour \"{}\" give {} warnings, of which these are the first. {}",
                            spec.name, lines.size(), join({lines[0], lines[1], lines[2]}, " ")));
        } else {
            warnings.add(of_types);
        }
        all.provenance.emplace(
            all.provenance.begin(), spec.turbines,
            fmt::format("{}; left out: {} turbine(s) that the case has already, and {} over {:.0f} km away",
                        join(file.account.notes, "; "), repeats, file.points.size() - kept.size() - repeats,
                        farthest_wake / 1000));
        for (const PointNumbers& points : farms) {
            if (points.empty()) continue;
            const std::string listed = file.farms.empty() ? "" : printable(file.farms[points.front()], 120);
            std::string name = listed.empty() ? spec.name : listed;
            while (!listed.empty() && names.contains(name)) name += " (" + spec.name + ")";
            Layout layout = part_of_layout(all, points);
            layout.provenance = std::exchange(all.provenance, {});
            add(boxed_farm(name, std::move(layout), geographic), entry);
            found.back().from_register = true;
        }
    }
};

}  // namespace

std::vector<Neighbour> read_neighbours(const Case& settings, const std::vector<Layout>& own, const FarmGround& ground,
                                       Warnings& warnings) {
    std::vector<Vec2> middles;
    for (const Layout& layout : own) middles.push_back(middle_of(layout, ground.geographic));
    NeighbourReader reader{settings, ground.geographic, warnings, middles};
    for (std::size_t n = 0; n < own.size(); ++n) reader.occupy(own[n], settings.farms[n].name);
    for (const FarmSpec& spec : settings.neighbours) reader.names.insert(spec.name);
    for (const ClusterSpec& spec : settings.clusters) reader.names.insert(spec.name);
    // Registers come last, since an entry for one farm knows its turbines better.
    std::map<std::size_t, LayoutFile> registers;
    for (std::size_t entry = 0; entry < settings.neighbours.size(); ++entry) {
        const FarmSpec& spec = settings.neighbours[entry];
        PlacedFiles files = read_placed(spec, settings, ground, spec.boundary.empty(), warnings);
        // A register names several farms, or has many turbines that are spread too far to be one.
        const std::vector<Vec2>& points = files.turbines.points;
        const auto far = [&](Vec2 at) { return distance(ground.geographic, at, points.front()) > 100e3; };
        if (spec.boundary.empty() && (!files.turbines.farms.empty() || std::ranges::count_if(points, far) >= 20)) {
            registers.emplace(entry, std::move(files.turbines));
        } else {
            reader.add_farm(entry, files);
        }
    }
    for (const auto& [entry, file] : registers) reader.add_register(entry, file);
    std::ranges::stable_sort(reader.found, {}, &Neighbour::entry);
    return std::move(reader.found);
}

}  // namespace twoscale
