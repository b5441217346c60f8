#pragma once

#include "adapters/cf/vectors.hpp"

namespace twoscale {

/// The places of a CF grid's cells: from latitude and longitude where the file has them, otherwise from x, y and the
/// grid_mapping.
class Horizontal {
public:
    /// Also reverses the catalogue's x or y where that is needed for i to turn anticlockwise into j.
    explicit Horizontal(Catalogue& catalogue);

    /// (longitude, latitude) of a window's cells, row by row.
    [[nodiscard]] std::vector<Vec2> centres(const Window& window) const;
    /// The variables that place the grid, as their files have them.
    [[nodiscard]] const std::vector<Quantity>& variables() const { return variables_; }
    /// What places it, in words.
    [[nodiscard]] std::string datum() const;
    /// Throws InputError if the winds may follow another grid, from which they were remapped to this one.
    void check_axes(const VectorField& wind) const;

private:
    [[nodiscard]] const Quantity& angle_field(const std::string& standard, char letter) const;
    void use_fields(const Quantity& longitude, const Quantity& latitude);
    [[nodiscard]] Quantity along_axis(const Quantity& coordinate) const;
    /// Whether the rows are evenly spaced parallels and the columns meridians, however the coordinates are given.
    [[nodiscard]] bool regular() const;

    Catalogue& catalogue_;
    const Quantity& mapping_;
    std::vector<Quantity> variables_;
    Quantity east_, north_;  ///< in degrees, or in metres on `system_`
    std::string system_;     ///< for PROJ; empty if those are longitude and latitude
    double meridian_ = 0;    ///< from which the longitudes count
    bool angular_ = false;   ///< x and y are themselves longitude and latitude
};

}  // namespace twoscale
