#pragma once

#include <string>
#include <vector>

#include "coupler/core/numbers.hpp"
#include "coupler/farm/mesh.hpp"

namespace twoscale {

/// A model's horizontal grid, as far as its output holds it. Fields are by cell, row by row; i turns anticlockwise
/// into j. Points are placed from the cells' own coordinates, so any projection and any crop works alike.
struct Grid {
    std::string source;  ///< the file, for messages
    int nx = 0;
    int ny = 0;
    bool geographic = true;
    std::vector<Vec2> centre;       ///< (longitude, latitude) in degrees; or (x, y) in metres on a grid with no map
    std::vector<Vec2> spacing;      ///< true size along i and j, m
    std::vector<double> coriolis;   ///< f, 1/s
    std::vector<double> terrain;    ///< m; may be empty
    double nominal_area = missing;  ///< of a cell on the map, m², without map factors

    /// The model's whole domain, of which this may be a crop. Its offset is missing where it is not known.
    int domain_nx = 0;
    int domain_ny = 0;
    Vec2 offset = missing_vector;
    int boundary_zone = 0;  ///< cells along the domain's edge that the driving model controls
    Mesh mesh = {};         ///< the model's own cells round the farms, if this grid is only their chart

    [[nodiscard]] std::size_t at(int i, int j) const { return static_cast<std::size_t>(j) * nx + i; }
    [[nodiscard]] bool cropped() const { return nx != domain_nx || ny != domain_ny; }
    /// The model's own cells along i and j. A mesh counts as one row.
    [[nodiscard]] std::pair<int, int> model_size() const {
        return mesh.empty() ? std::pair{nx, ny} : std::pair{mesh.whole, 1};
    }
    /// Whether a fractional (i, j) lies in a cell.
    [[nodiscard]] bool holds(Vec2 index) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(source, nx, ny, geographic, centre, spacing, coriolis, terrain, nominal_area, domain_nx, domain_ny,
                offset, boundary_zone, mesh);
    }
};

/// The fractional (i, j) of a position, carried on linearly beyond the edges. Missing if it is a continent away.
[[nodiscard]] Vec2 locate(const Grid& grid, Vec2 position);

/// The angle in radians, anticlockwise, from east to the grid's i axis in a cell.
[[nodiscard]] double rotation_at(const Grid& grid, int i, int j);

/// The distance in metres between two positions, which are degrees if `geographic`, and otherwise metres.
[[nodiscard]] double distance(bool geographic, Vec2 a, Vec2 b);

/// The distance from a position to the nearest cell centre.
[[nodiscard]] double distance_to(const Grid& grid, Vec2 position);

/// `54.80°N 1.90°E`, or metres where there is no map.
[[nodiscard]] std::string describe(bool geographic, Vec2 position);

/// Fills in spacing and the Coriolis parameter from the centres, where the model's output did not give them.
void complete(Grid& grid);

}  // namespace twoscale
