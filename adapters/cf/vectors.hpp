#pragma once

#include "adapters/cf/catalogue.hpp"

namespace twoscale {

/// A horizontal vector of a CF file, as two components or as a speed and a direction.
struct VectorField {
    enum class Axes { Grid, Earth, Unstated };
    Quantity x;
    Quantity y;
    Axes axes = Axes::Unstated;
    bool polar = false;  ///< x is the speed, and y the direction that it points to
    double sign = 1;

    explicit operator bool() const { return x && y; }

    /// Fills two fields of each frame with the components along the grid, or empties them if there is no such vector.
    /// Throws InputError if nothing says which axes it follows and the grid is turned from north.
    void read(const FrameRequest& request, Field Frame::*first, Field Frame::*second) const;
    /// Lists both parts in the catalogue, with what they point along and `more` words.
    void list(Catalogue& catalogue, const std::string& role, const std::string& more = "") const;
};

[[nodiscard]] VectorField find_wind(const Catalogue& catalogue);

/// Makes a vector of two parts, the second of which may be a direction. If it does not state its axes, it follows the
/// grid when the `wind` does. Otherwise its axes stay unstated, since a tool may have turned only the wind.
[[nodiscard]] VectorField vector_of(const Catalogue& catalogue, const Quantity& x, const Quantity& y,
                                    const VectorField& wind);

/// Finds such a vector by its role or by its standard names, in which @ stands for the direction.
[[nodiscard]] VectorField find_vector(const Catalogue& catalogue, const VectorField& wind, const std::string& role,
                                      const std::vector<std::string>& names, On shape,
                                      const std::vector<std::string>& units);

}  // namespace twoscale
