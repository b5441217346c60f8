#pragma once

#include "coupler/hindcast/solution.hpp"

namespace twoscale {

struct AnalyticZeta {
    ZetaSource source = ZetaSource::None;
    double zeta = missing;
    bool shallow = false;  ///< the boundary layer was lower than the farm layer, and was taken as equal to it
};

/// ζ from the control run alone by one analytic model (Kirby, Dunstan & Nishino 2023, eqs. A5 and A6), or None where
/// the run lacks its input or the input is out of its range.
[[nodiscard]] AnalyticZeta analytic_zeta(const Diagnosis& diagnosis, const Footprint& footprint, ZetaSource model);

/// The same by `preferred` where it holds. Otherwise by the stress ratio if the model wrote its tendencies, then by the
/// boundary layer's height, then by the stress ratio that the rest of the budget leaves.
[[nodiscard]] AnalyticZeta best_analytic_zeta(const Diagnosis& diagnosis, const Footprint& footprint,
                                              ZetaSource preferred);

/// The undisturbed surface's roughness: the model's own, or Charnock's where it wrote none.
[[nodiscard]] double surface_roughness(const RunState& control);

}  // namespace twoscale
