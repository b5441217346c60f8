#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "coupler/core/time.hpp"
#include "coupler/farm/mesh.hpp"
#include "coupler/farm/outline.hpp"
#include "coupler/farm/turbine.hpp"

namespace twoscale {

struct Turbine {
    Vec2 position;
    int type = 0;  ///< index into the types beside it
    /// It runs from the first of these times until before the second.
    Time from = std::numeric_limits<Time>::min();
    Time until = std::numeric_limits<Time>::max();

    /// When it stands still between those two. They ascend, and do not overlap.
    std::vector<Interval> stops = {};

    [[nodiscard]] bool in_service(Time time) const {
        const auto stop =
            std::partition_point(stops.begin(), stops.end(), [&](Interval one) { return one.until <= time; });
        return from <= time && time < until && (stop == stops.end() || time < stop->from);
    }
    [[nodiscard]] bool always_in_service() const { return Interval{from, until} == Interval{} && stops.empty(); }
    /// Takes it out of service outside an interval.
    void limit_service(Interval interval) {
        from = std::max(from, interval.from);
        until = std::min(until, interval.until);
    }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(position, type, from, until, stops);
    }
};

/// Turbines and the ground that they occupy. Positions are in the coordinates that the holder states.
struct Layout {
    std::vector<TurbineType> types;
    std::vector<Turbine> turbines;
    Outline outline;
    /// Each file that it was read from, and how that was understood. It is for display, and `add` and `mapped` drop it.
    std::vector<std::pair<std::string, std::string>> provenance = {};
    /// What its file calls each turbine; empty if it names none. Those two drop these as well.
    std::vector<std::string> ids = {};
    /// Each turbine's x and y as its file has them; empty if that has only degrees. They are dropped likewise.
    std::vector<Vec2> own_xy = {};

    [[nodiscard]] double rotor_area() const;   ///< of all turbines, m²
    [[nodiscard]] double rated_power() const;  ///< of all turbines, W
    [[nodiscard]] double hub_height() const;   ///< mean by rotor area, m
    [[nodiscard]] double diameter() const;     ///< likewise
    [[nodiscard]] double top_tip() const;      ///< the highest blade tip, m
    /// The default farm layer, m: 2.5 hub heights, or up to the highest tip.
    [[nodiscard]] double usual_layer() const { return std::max(2.5 * hub_height(), top_tip()); }
    [[nodiscard]] std::vector<double> count_by_type() const;
    /// Takes in another layout's turbines and ground.
    void add(const Layout& other);
    /// The same with turbines and outline passed through `map`.
    [[nodiscard]] Layout mapped(const std::function<Vec2(Vec2)>& map) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(types, turbines, outline, provenance, ids, own_xy);
    }
};

/// A rectangle of cells.
struct Window {
    int i = 0;
    int j = 0;
    int nx = 0;
    int ny = 0;

    [[nodiscard]] int cells() const { return nx * ny; }
};

struct Hub {
    Vec2 place;     ///< at fractional (i, j) in a window
    double height;  ///< m
};

/// A farm's area and heights. On a model's grid, it also has the farm's cells, with a margin for the advection stencil.
/// Those are the window's, row by row. On a mesh they are the mesh's, and only `spacing` and `rotation` go by the
/// window.
struct Footprint {
    Window window;
    std::vector<double> share;     ///< of each cell that lies inside the boundary
    std::vector<Vec2> spacing;     ///< m
    std::vector<double> coriolis;  ///< 1/s
    std::vector<double> rotation;  ///< from east to the i axis, radians anticlockwise
    double area = 0;               ///< m²
    double mean_rotation = 0;
    double mean_coriolis = 0;
    int margin = 0;  ///< the fewest cells between the farm and the window's edge

    double hub_height = 0;     ///< m
    double layer_height = 0;   ///< H_F, m
    double volume_height = 0;  ///< of the control volume, m

    /// The farm as the Fitch scheme has it, at fractional (i, j) in the window. Empty where the farm is roughness.
    Layout fitch;
    double nominal_area = missing;  ///< over which that scheme spreads a turbine's drag, m²
    /// The roughness that the farm run gave this farm, where the user states it. Missing otherwise.
    double stated_z0 = missing;
    /// How high the mean profiles are wanted, as far as the output has them, m. They are not kept if it is 0.
    double profile_height = 0;
    bool as_drag = false;       ///< whether the model holds the farm as drag at rotor height
    double rotor_diameter = 0;  ///< mean by rotor area, m
    /// As `fitch`, all that the scheme has in those of its cells which also hold others' turbines.
    Layout fitch_shared = {};
    std::vector<Hub> hubs = {};              ///< where each turbine's own wind is wanted
    std::vector<double> rotor_density = {};  ///< the rotor area in each cell, over the cell's area
    bool drag_at_turbines = false;  ///< whether the farm run's drag follows that, and is not even on the outline
    Mesh mesh = {};                 ///< whose points are the window's

    [[nodiscard]] bool as_roughness() const { return fitch.turbines.empty() && !as_drag; }
    /// As the case file spells it.
    [[nodiscard]] const char* representation() const {
        return as_drag ? "drag" : as_roughness() ? "roughness" : "fitch";
    }
    [[nodiscard]] int cells() const { return mesh.empty() ? window.cells() : static_cast<int>(mesh.cells.size()); }
    [[nodiscard]] double cell_area(int cell) const {
        return mesh.empty() ? spacing[cell].x * spacing[cell].y : mesh.cells[cell].area;
    }
    /// The cell that holds a point of the window; −1 if none does.
    [[nodiscard]] int cell_at(int point) const { return mesh.empty() ? point : mesh.at_point[point]; }
    /// A cell's (i, j) in the model. A mesh counts as one row.
    [[nodiscard]] std::pair<int, int> index_of(int cell) const {
        return mesh.empty() ? std::pair{window.i + cell % window.nx, window.j + cell / window.nx}
                            : std::pair{mesh.cells[cell].number, 0};
    }
    /// The cells that touch one of the farm's.
    [[nodiscard]] std::vector<int> neighbours_of(int cell) const;
    /// The farm's cell that is nearest to a place at fractional (i, j) in the grid.
    [[nodiscard]] int cell_of(Vec2 place) const;
    /// A cell's part in a mean over the farm.
    [[nodiscard]] double weight(int cell) const { return share[cell] * cell_area(cell) / area; }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(window, share, spacing, coriolis, rotation, area, mean_rotation, mean_coriolis, margin, hub_height,
                layer_height, volume_height, fitch, nominal_area, stated_z0, profile_height, as_drag, rotor_diameter,
                fitch_shared, hubs, rotor_density, drag_at_turbines, mesh);
    }
};

/// A farm, a cluster of farms or a neighbour.
struct Farm {
    std::string name;
    bool cluster = false;  ///< made of other farms of the case, and so left out of totals and of the roughness
    Layout on_map;   ///< in degrees, or in metres where there is no map, as the user gave it; the outline may be empty
    Layout on_grid;  ///< at fractional (i, j); empty without a model's grid
    Layout local;    ///< in metres east and north of its middle
    Footprint footprint;
    std::vector<double> lengths;          ///< along a wind from each whole degree from 0 to 180, m
    std::vector<std::size_t> parts = {};  ///< the numbers of a cluster's farms
    Vec2 position = missing_vector;       ///< (longitude, latitude) of its middle
    bool from_register = false;  ///< whether it is a neighbour out of a register, of which there may be hundreds

    /// λ: rotor area over ground area.
    [[nodiscard]] double array_density() const { return local.rotor_area() / footprint.area; }
    /// The length along a wind from `direction` degrees, m.
    [[nodiscard]] double length(double direction) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(name, cluster, on_map, on_grid, local, footprint, lengths, parts, position, from_register);
    }
};

/// A farm that slows the wind but gets no results.
struct Neighbour : Farm {
    bool in_farm_run = false;  ///< whether the twin's own ζ holds its wake
    std::size_t entry = 0;     ///< the number of the case's entry that gives it

    template <class Archive>
    void serialize(Archive& archive) {
        Farm::serialize(archive);
        archive(in_farm_run, entry);
    }
};

/// All the farms of a case.
struct FarmSet {
    bool geographic = true;        ///< otherwise their positions are metres
    std::vector<Farm> farms = {};  ///< those that get results, with the clusters last
    std::vector<Neighbour> neighbours = {};

    /// How many of `farms` are not clusters.
    [[nodiscard]] std::size_t own() const {
        return std::count_if(farms.begin(), farms.end(), [](const Farm& farm) { return !farm.cluster; });
    }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(geographic, farms, neighbours);
    }
};

}  // namespace twoscale
