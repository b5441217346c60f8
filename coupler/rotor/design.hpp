#pragma once

#include "coupler/rotor/blade.hpp"
#include "coupler/theory/availability.hpp"

namespace twoscale {

/// The farm that a rotor works in. A finite farm has M > 1 (Nishino & Hunter 2018, appendix B).
struct RotorSite {
    double effective_density = 0;  ///< Λ/C_f0
    double gamma = 2;
    Availability availability = Availability::linear(0);
};

struct RotorRating {
    double tip_speed_ratio;
    double pitch;  ///< degrees
    RotorLoads loads;
    double beta;
    double ct;  ///< referred to U_F0 (eq. 2.31)
    double cp;  ///< likewise (eq. 2.32)
};

struct RotorDesign {
    Rotor rotor;
    double a;  ///< the uniform axial induction
    RotorRating rating;
};

/// The rotor that gives most power in the farm (§3.1, 3.2): at the given tip-speed ratio, or else at the best one.
[[nodiscard]] RotorDesign design_rotor(const RotorBrief& brief, const RotorSite& site,
                                       double tip_speed_ratio = missing);

/// How a given rotor performs in a farm (§3.3). A missing tip-speed ratio or pitch is chosen for most power.
[[nodiscard]] RotorRating rate_rotor(const Rotor& rotor, const RotorSite& site, double tip_speed_ratio, double pitch);

/// The most that ideal discs reach in the same farm.
[[nodiscard]] double disc_limit(const RotorSite& site);

}  // namespace twoscale
