#pragma once

#include "coupler/budget/diagnosis.hpp"
#include "coupler/flow/profile.hpp"

namespace twoscale::field {

/// The undisturbed air that some turbines stand in, as their wakes and their pressure need it.
struct Air {
    Vec2 heading{1, 0};          ///< the unit vector along the mean wind at the hubs, on the turbines' plane
    double friction = 0;         ///< u*, m/s
    double gustiness = missing;  ///< σ_u where it was measured, m/s
    double depth = 0;            ///< of the boundary layer, m
    double stability = 0;        ///< 1/L, 1/m
    double coriolis = 0;         ///< f, 1/s
    Vec2 table_axis = heading;   ///< the same along the x axis of its pressure table

    /// σ_u at a height, m/s.
    [[nodiscard]] double turbulence_at(double height) const;
};

/// For a profile that has its friction velocity. Where nothing shows the boundary layer's depth, 0.15·u*/f stands in.
[[nodiscard]] Air air_of(const flow::Profile& profile, Vec2 heading);

/// Fills a Table with the slowdown that the pressure of a unit strength gives round it, by the linear flow model. That
/// holds the blocking of the boundary layer by its inversion, and the gravity waves above. The profile's wind is along
/// x.
void tabulate_pressure(flow::Profile profile, const Air& air, float* table);

}  // namespace twoscale::field
