#pragma once

#include "coupler/internal/floats.hpp"
#include "coupler/internal/wake.hpp"

// The formulas of one wake, for one wind speed (double) or for many at once (Floats).

namespace twoscale::wakes {

/// u*/U_F where the turbines add the drag coefficient `drag`, which is λ·C_T in an endless array.
template <class Real>
Real friction(double cf0, Real drag) {
    return root((cf0 + drag) * 0.5);
}

/// In diameters. The stream tube's expansion has no bound as C_T nears 1, where real wakes turn turbulent instead.
template <class Real>
Real first_width(const WakeConstants& constants, Real ct) {
    const Real far_wake = root(1 - lesser(ct, Real(0.9)));
    return constants.width * root((1 + far_wake) / (2 * far_wake));
}

/// The share of a wake's turbulence, per metre along it, that is found `x` metres behind a rotor.
inline double lingering(const WakeConstants& constants, double diameter, double x) {
    const double length = constants.memory * diameter;
    return std::exp(-x / length) / length;
}

template <class Real>
struct Plume {
    Real ct;  ///< at most 1
    Real first_width;
    Real growth;
    double diameter;
    double hub_height;

    /// As WakeSection.
    struct Section {
        Real deficit;
        Real variance;
        Real sharpness;  ///< 1/(2·variance)
    };

    [[nodiscard]] Section section(double x, double rotor_diameter, double rotor_height) const {
        const Real width = first_width + growth * x;
        const Real own_variance = width * width;
        const Real centre = 1 - root(1 - lesser(ct, ct * (square(diameter) / 8) / own_variance));
        // A mean over the rotor is taken as a convolution with the Gaussian that has the disc's variance.
        const Real variance = own_variance + square(rotor_diameter) / 16;
        const Real sharpness = 0.5 / variance;
        const Real direct = rotor_height == hub_height ? Real(1) : decay(square(rotor_height - hub_height) * sharpness);
        const Real image = decay(square(rotor_height + hub_height) * sharpness);
        return {2 * centre * own_variance * sharpness * (direct + image), variance, sharpness};
    }
};

}  // namespace twoscale::wakes
