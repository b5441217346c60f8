#pragma once

#include "adapters/cf/vectors.hpp"

namespace twoscale {

/// The places of a CF grid's cells: from latitude and longitude where the file has them, otherwise from x, y and the
/// grid_mapping.
class Horizontal {
public:
    /// Also sets the catalogue's flips, so that i turns anticlockwise into j.
    explicit Horizontal(Catalogue& catalogue);

    /// (longitude, latitude) of a window's cells, row by row.
    [[nodiscard]] std::vector<Vec2> centres(const Window& window) const;
    /// The variables that place the grid.
    [[nodiscard]] std::vector<const Variable*> variables() const;
    /// What places it, in words.
    [[nodiscard]] std::string datum() const;
    /// Whether it is placed by a projection that does not give the Earth's shape, for which WGS 84 then stands in.
    [[nodiscard]] bool assumes_earth() const;
    /// Throws InputError if the winds may follow another grid, from which they were remapped to this one.
    void check_axes(const VectorField& wind) const;

private:
    /// Whether the rows are evenly spaced parallels and the columns meridians, however the coordinates are given.
    [[nodiscard]] bool regular() const;
    [[nodiscard]] std::vector<double> axis(const std::string& dimension, bool flip) const;
    [[nodiscard]] std::string system() const;

    const Catalogue& catalogue_;
    Quantity latitude_;
    Quantity longitude_;
    Vec2 shift_;  ///< from those to the middles of the cells, degrees
    const Variable* mapping_ = nullptr;
    bool angular_ = false;  ///< x and y are themselves longitude and latitude
};

}  // namespace twoscale
