#include <fmt/format.h>

#include "adapters/netcdf/writing.hpp"
#include "adapters/results/results.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/version.hpp"
#include "coupler/farm/ground.hpp"

namespace twoscale {
namespace {

/// A map as a GIS needs it: on even steps east and north of the farms' plane. The map's own cells follow a model's
/// grid, which may be turned or bent against those.
class Raster {
public:
    Raster(const DeficitMap& map, const Plane& plane) : map_(map) {
        for (const Vec2 position : map.position) points_.push_back(plane.point_of(position));
        // The cell amid the farms stays where it is, and with it all cells of a map that is even already.
        const Vec2 anchor =
            *std::min_element(points_.begin(), points_.end(), [](Vec2 a, Vec2 b) { return norm(a) < norm(b); });
        const Bounds bounds = bounds_of({{points_}});
        const auto steps = [&](double Vec2::*axis) {
            const auto number = [&](Vec2 point) { return std::lround((point - anchor).*axis / map.spacing.*axis); };
            std::vector<double> values;
            for (long n = number(bounds.low); n <= number(bounds.high); ++n)
                values.push_back(anchor.*axis + static_cast<double>(n) * map.spacing.*axis);
            return values;
        };
        x = steps(&Vec2::x);
        y = steps(&Vec2::y);
        for (const double north : y) {
            for (const double east : x) {
                positions.push_back(plane.position_of({east, north}));
                cells.push_back(cell_at({east, north}));
            }
        }
    }

    /// The map's values at the raster's points.
    [[nodiscard]] std::vector<double> sampled(const std::vector<double>& values) const {
        return collect(cells, [&](Vec2 cell) { return known(cell) ? between(values, cell) : missing; });
    }

    std::vector<double> x;
    std::vector<double> y;
    std::vector<Vec2> positions;  ///< row by row, in the grid's coordinates
    std::vector<Vec2> cells;      ///< likewise, as the map's fractional column and row; missing off the map

private:
    /// Bilinear, and carried on straight beyond the edges. A corner that has no weight may be missing.
    template <class Value>
    [[nodiscard]] Value between(const std::vector<Value>& values, Vec2 cell) const {
        const int column = static_cast<int>(std::clamp(cell.x, 0.0, map_.nx - 2.0));
        const int row = static_cast<int>(std::clamp(cell.y, 0.0, map_.ny - 2.0));
        const Vec2 part{cell.x - column, cell.y - row};
        Value sum{};
        for (const int up : {0, 1}) {
            for (const int right : {0, 1}) {
                const double weight = (right == 1 ? part.x : 1 - part.x) * (up == 1 ? part.y : 1 - part.y);
                if (weight != 0) sum += weight * values[(row + up) * map_.nx + column + right];
            }
        }
        return sum;
    }

    /// By Newton's method. A point within a thousandth of a cell of a line of the map is put on it.
    [[nodiscard]] Vec2 cell_at(Vec2 point) const {
        Vec2 cell{map_.nx / 2.0, map_.ny / 2.0};
        for (int pass = 0; pass < 6 && known(cell); ++pass) {
            const Vec2 here = between(points_, cell);
            const Vec2 along = between(points_, cell + Vec2{1, 0}) - here;
            const Vec2 up = between(points_, cell + Vec2{0, 1}) - here;
            cell += Vec2{cross(point - here, up), cross(along, point - here)} / cross(along, up);
        }
        for (double* part : {&cell.x, &cell.y}) {
            if (std::abs(*part - std::round(*part)) < 1e-3) *part = std::round(*part);
        }
        return Bounds{{}, {map_.nx - 1.0, map_.ny - 1.0}}.holds(cell) ? cell : missing_vector;
    }

    const DeficitMap& map_;
    std::vector<Vec2> points_;  ///< of the map's cells, on the plane
};

void describe_plane(const netCDF::NcVar& variable, Vec2 origin) {
    variable.putAtt("grid_mapping_name", "stereographic");
    for (const auto& [name, value] : {std::pair{"longitude_of_projection_origin", origin.x},
                                      {"latitude_of_projection_origin", origin.y},
                                      {"scale_factor_at_projection_origin", 1},
                                      {"false_easting", 0},
                                      {"false_northing", 0},
                                      {"earth_radius", earth_radius}})
        variable.putAtt(name, netCDF::ncDouble, value);
}

}  // namespace

void write_deficit(const std::string& path, const Results& results) {
    const DeficitMap& map = results.map;
    FarmSet set{map.geographic};
    for (const FarmResult& result : results.farms) set.farms.push_back(result.farm);
    const Plane plane = plane_of(set);
    const Raster raster(map, plane);
    write_netcdf(path, true, [&](netCDF::NcFile& file) {
        const netCDF::NcDim rows = file.addDim("y", raster.y.size());
        const netCDF::NcDim columns = file.addDim("x", raster.x.size());
        std::vector<std::pair<netCDF::NcVar, std::vector<double>>> pending;
        const auto add = [&](const char* name, const std::vector<netCDF::NcDim>& axes, const std::string& meaning,
                             const char* units, std::vector<double> values) {
            const netCDF::NcVar variable = file.addVar(name, netCDF::ncDouble, axes);
            variable.putAtt("long_name", meaning);
            variable.putAtt("units", units);
            for (double& value : values) value = value_or(value, NC_FILL_DOUBLE);
            return pending.emplace_back(variable, std::move(values)).first;
        };
        add("x", {columns}, "distance east", "m", raster.x).putAtt("standard_name", "projection_x_coordinate");
        add("y", {rows}, "distance north", "m", raster.y).putAtt("standard_name", "projection_y_coordinate");
        if (map.geographic) {
            describe_plane(file.addVar("crs", netCDF::ncInt), plane.position_of({}));
            pending.emplace_back(file.getVar("crs"), std::vector{0.0});
            add("lon", {rows, columns}, "longitude", "degrees_east", collect(raster.positions, &Vec2::x))
                .putAtt("standard_name", "longitude");
            add("lat", {rows, columns}, "latitude", "degrees_north", collect(raster.positions, &Vec2::y))
                .putAtt("standard_name", "latitude");
        }
        const auto add_band = [&](const char* name, const std::string& meaning, std::vector<double> values) {
            const netCDF::NcVar variable = add(name, {rows, columns}, meaning, "1", std::move(values));
            variable.putAtt("_FillValue", netCDF::ncDouble, NC_FILL_DOUBLE);
            if (!map.geographic) return;
            variable.putAtt("coordinates", "lat lon");
            variable.putAtt("grid_mapping", "crs");
        };
        const std::string deficit = fmt::format("mean wind deficit in the lowest {:.0f} m, ", map.layer_height);
        if (!map.model.empty()) add_band("deficit", deficit + "by the flow model", raster.sampled(map.model));
        if (!map.twin.empty())
            add_band("deficit_twin", deficit + fmt::format("at {} times of the twin", map.twin_times),
                     raster.sampled(map.twin));
        if (!results.at_point) {
            add_band("i", "column of the control run's output, from 0",
                     collect(raster.cells, [&](Vec2 cell) { return map.first.x + map.step * cell.x; }));
            add_band("j", "row of the control run's output, from 0",
                     collect(raster.cells, [&](Vec2 cell) { return map.first.y + map.step * cell.y; }));
        }
        file.putAtt("Conventions", "CF-1.8");
        file.putAtt("title", "Mean wind deficit of wind farms, 1 - U_F/U_F0 after spin-up");
        file.putAtt("source", std::string("twoscale ") + version());
        file.putAtt("history", fmt::format("twoscale {} {}", results.command(), results.case_path));
        file.enddef();
        for (const auto& [variable, values] : pending) variable.putVar(values.data());
    });
}

}  // namespace twoscale
