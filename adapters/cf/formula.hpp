#pragma once

#include "adapters/cf/catalogue.hpp"

namespace twoscale {

/// The pressures or altitudes of levels, from a few numbers for each and the surface (CF conventions, appendix D).
struct LevelFormula {
    struct Terms {
        double a = 0;
        double b = 0;
        double c = 0;
    };
    std::vector<Terms> levels;  ///< empty if nothing gives them
    std::vector<Terms> bounds;  ///< two for each level; empty if the file has none
    bool in_pressure = false;
    bool power = false;          ///< a·surface^b, in place of a + b·surface + c·detail
    Quantity surface;            ///< the surface's pressure or altitude, if the formula names it
    Quantity detail;             ///< SLEVE's small-scale terrain, which adds to that altitude
    std::string unread;          ///< why the formula is of no use
    bool names_terrain = false;  ///< its heights follow a terrain, whether or not the file has that

    /// `ground` is the surface's pressure or its whole altitude.
    [[nodiscard]] double at(const Terms& terms, double ground, double small_scale = 0) const {
        return power ? terms.a * std::pow(ground, terms.b)
                     : terms.a + (terms.b == 0 ? 0 : terms.b * ground) + terms.c * small_scale;
    }
};

/// From a coordinate that has `formula_terms`.
[[nodiscard]] LevelFormula parametric_levels(const Catalogue& catalogue, const Variable& coordinate);

}  // namespace twoscale
