#include "coupler/theory/availability.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"

namespace twoscale {

Availability Availability::constant(double m) {
    if (!(m > 0))
        throw InputError("availability-not-positive", fmt::format("M = {:g} is not positive", m),
                         "Give M > 0; an infinite farm has 1.");
    Availability model;
    model.base_ = m;
    return model;
}

Availability Availability::linear(double zeta) {
    if (!(zeta >= 0)) {
        throw InputError("negative-zeta", fmt::format("ζ = {:g} is negative", zeta),
                         "Give ζ ≥ 0; an infinite farm has 0.");
    }
    Availability model;
    model.zeta_ = zeta;
    return model;
}

Availability Availability::from_stress_ratio(double effective_layer, double stress_ratio) {
    if (!(stress_ratio < 1)) {
        throw InputError("stress-ratio-too-high", fmt::format("the stress ratio {:g} is not below 1", stress_ratio),
                         "The model needs a stress that falls with height: use the boundary layer's height instead.");
    }
    Availability model = from_height(effective_layer / (1 - stress_ratio));
    model.layer_ = effective_layer;
    return model;
}

Availability Availability::from_height(double effective_height, double effective_layer) {
    if (!(effective_height >= 0))
        throw InputError("negative-height", "the boundary layer's height is negative", "Give a height ≥ 0.");
    if (effective_height < effective_layer) {
        throw InputError("shallow-boundary-layer",
                         fmt::format("the boundary layer is lower than the farm layer (h0/H_F = {:.3g})",
                                     effective_height / effective_layer),
                         "The model holds only for h0 ≥ H_F: give ζ or the stress ratio instead.");
    }
    Availability model;
    model.height_ = effective_height;
    model.layer_ = effective_layer;
    return model;
}

Availability Availability::linearised() const {
    return known(height_) ? linear(1.18 + 2.18 * height_) : *this;
}

double Availability::operator()(double beta) const {
    return known(height_) ? (1 + height_ * (1 - square(beta))) / beta : base_ + zeta_ * (1 - beta);
}

double Availability::zeta(double beta) const {
    if (known(height_)) return (1 + height_ * (1 + beta)) / beta;
    if (base_ == 1) return zeta_;
    return beta < 1 ? (base_ - 1) / (1 - beta) : missing;
}

double Availability::advection_and_pressure(double beta) const {
    return layer_ * (1 - square(beta));
}

double Availability::entrainment(double beta) const {
    const double stress_ratio = 1 - layer_ / height_;
    return (*this)(beta) * (1 + beta * (stress_ratio - 1)) - stress_ratio;
}

double rossby_corrected_height(double h0, double farm_layer, double rossby) {
    if (!(rossby >= 0 && rossby <= rossby_limit)) {
        throw InputError("rossby-out-of-range",
                         fmt::format("|f|·h0/G = {:g} is outside 0 to {:g}", rossby, rossby_limit),
                         "The Rossby correction holds only in that range: use the stress ratio instead.");
    }
    const double exponent = 1 + 70 * rossby;
    const double streamwise_height = h0 * std::exp(-cube(rossby / 0.02));
    return farm_layer + std::pow(exponent, -1.25) * (streamwise_height - farm_layer);
}

}  // namespace twoscale
