#pragma once

#include "coupler/budget/run_state.hpp"

// The undisturbed boundary layer at one time, worked out from the little that a point gives. docs/series.md states it.

namespace twoscale::point {

/// What is known at one time. Any of the single numbers may be missing.
struct Known {
    std::vector<Vec2> speeds;      ///< height and speed, from the lowest up; at least one
    std::vector<Vec2> directions;  ///< likewise
    double friction_velocity = missing;
    double boundary_layer_height = missing;
    double inverse_obukhov_length = missing;
    double heat_flux = missing;  ///< W/m²
    double roughness = missing;  ///< without it, Charnock's sea
    double density = standard_density;
    double shear = missing;          ///< the power law's exponent, for a wind at one height
    double displacement = 0;         ///< the height at which the profile starts, below the lowest speed
    std::vector<Vec2> profile = {};  ///< if not empty, it takes the place of `speeds` in the wind's profile alone
};

class Air {
public:
    Air(Known given, double coriolis);

    /// The eastward and northward wind at any height.
    [[nodiscard]] Vec2 wind_at(double height) const;
    /// The state of the air over a farm, as a control run would give it.
    [[nodiscard]] RunState state_over(const Footprint& footprint) const;
    /// What all that had to be assumed adds to the 95% error of ln ζ. Over `all_seasons`, part of it cancels.
    [[nodiscard]] double assumed_error(const Footprint& footprint, bool all_seasons) const;

private:
    [[nodiscard]] double friction_at(double inverse_length) const;
    [[nodiscard]] double friction_from_wind(double inverse_length) const;
    [[nodiscard]] double find_stability() const;
    [[nodiscard]] double speed_at(double height) const;
    [[nodiscard]] double direction_at(double height) const;

    Known known_;  ///< with the heights of its speeds counted from the displacement height
    double inverse_length_ = 0;
    double friction_ = 0;
    double profile_friction_ = 0;  ///< the u* that shapes the profile beyond the given heights
    double depth_ = 0;
};

/// Of two heights, the upper must be this many times the lower for their shear to show the stability.
inline constexpr double least_height_ratio = 1.8;
/// A rougher surface is land, m.
inline constexpr double roughest_sea = 0.005;
/// A smaller displacement height counts as none, m.
inline constexpr double least_displacement = 0.5;

}  // namespace twoscale::point
