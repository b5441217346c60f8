#pragma once

#include <optional>

#include "coupler/flow/spectrum.hpp"

// From what is known of the undisturbed air to the layers that the flow model solves on.

namespace twoscale::flow {

/// The model reaches this high, and a profile is wanted as far, m.
inline constexpr double model_top = 3000;

/// The undisturbed air over a farm, as far as it is known. It may come from a model's levels or from a mast.
struct Profile {
    std::vector<double> height;  ///< above the surface, ascending, m
    std::vector<Vec2> wind;      ///< (east, north) at those heights, m/s
    std::vector<double> theta;   ///< virtual potential temperature at the lowest of them, K; may be empty
    double friction_velocity = missing;
    double boundary_layer_height = missing;  ///< m; if missing, found from `theta`
    double heat_flux = missing;              ///< upward and kinematic, K m/s; likewise
    double coriolis = 0;                     ///< f, 1/s
};

/// What `column_of` has to assume of a profile.
struct Assumed {
    bool temperature = false;  ///< it has none
    bool upper_air = false;    ///< it stops well below the model's top
    bool depth = false;        ///< it has no boundary-layer height
    bool stability = false;    ///< it has no heat flux
};
[[nodiscard]] Assumed assumed_of(const Profile& profile);

/// The profile's own boundary-layer height, or else where its bulk Richardson number reaches 0.25. Missing if neither.
[[nodiscard]] double boundary_layer_depth(const Profile& profile);

/// 1/L of the undisturbed air, 1/m: from the heat flux, or by the log-linear law from θ near the surface if that is
/// less stable, or else from the wind there. Too little shear has many causes, so the wind can show only that the air
/// is stable.
[[nodiscard]] double inverse_obukhov_length(const Profile& profile);

/// Completes a profile as docs/flow.md states, and adds the mixing over a farm whose layer is `layer_height` tall. Its
/// `stirring` is M, the whole drag over the undisturbed surface's. Empty without a wind, a stress or a depth.
[[nodiscard]] std::optional<Column> column_of(const Profile& profile, double layer_height, double stirring,
                                              const Resolution& resolution = {});

}  // namespace twoscale::flow
