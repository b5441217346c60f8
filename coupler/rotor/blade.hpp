#pragma once

#include <vector>

#include "coupler/rotor/polar.hpp"

namespace twoscale {

/// One annulus of a rotor. Lengths are in rotor radii.
struct BladeElement {
    double radius;
    double width;
    double chord;
    double twist;  ///< degrees
};

struct Rotor {
    int blades = 3;
    Polar polar;
    std::vector<BladeElement> elements;
};

/// Thrust and power coefficients referred to the rotor's inflow (Nishino & Hunter 2018, eqs. 2.29 and 2.30).
struct RotorLoads {
    double ct_star = 0;
    double cp_star = 0;
};

/// What is fixed before a blade is designed.
struct RotorBrief {
    Polar polar;
    int blades = 3;
    double root = 0.1;  ///< in radii
    int elements = 60;
};

/// Shapes chord and twist so that every element has the induction `a` and the polar's best angle (§3.1, steps 1 to 9).
/// Returns the loads at that design point.
RotorLoads shape_blade(const RotorBrief& brief, double tip_speed_ratio, double a, std::vector<BladeElement>& elements);

/// The loads of a given rotor by blade-element momentum theory with Prandtl's tip loss (eqs. 2.16 to 2.30). An element
/// whose induction passes 0.4, where the paper's momentum balance fails, takes Buhl's empirical thrust.
[[nodiscard]] RotorLoads rotor_loads(const Rotor& rotor, double tip_speed_ratio, double pitch_degrees);

}  // namespace twoscale
