#pragma once

#include "coupler/budget/sample.hpp"
#include "coupler/core/error.hpp"

// Whether a control run shows enough of the lowest air for the flow model. The samples must have their levels.

namespace twoscale {

/// Whether the heat flux mostly runs up the gradient of the lowest levels' potential temperature, as no true one does.
[[nodiscard]] bool heat_opposes_gradient(const std::vector<Sample>& samples);

/// Throws InputError if the lowest level is too high to tell the stability, or to give a stress that is `estimated`, or
/// if stable air has no wind between the surface and the rotors.
void check_surface_levels(const std::vector<Sample>& samples, bool estimated, const std::string& source);

/// Throws InputError if what the samples lack would put the loss over two points off in their air: close levels across
/// the rotors, and unless a `twin` gives the slowdown, the boundary layer's depth.
void check_loss_is_determined(const std::vector<Sample>& samples, const Footprint& farm, bool twin,
                              const std::string& source);

}  // namespace twoscale
