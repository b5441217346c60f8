#pragma once

#include <vector>

namespace twoscale {

/// An aerofoil's lift and drag coefficients against the angle of attack.
struct Polar {
    std::vector<double> angle;  ///< degrees, ascending
    std::vector<double> lift;
    std::vector<double> drag;

    [[nodiscard]] double lift_at(double degrees) const;
    [[nodiscard]] double drag_at(double degrees) const;
    /// The angle at which lift over drag is largest, in degrees.
    [[nodiscard]] double best_angle() const;
};

/// A stand-in aerofoil whose least C_D/C_L is `drag_ratio`, at 8.78° like the S809 of Nishino & Hunter 2018: linear
/// lift and parabolic drag up to stall at 15°, then a blend into a flat plate.
[[nodiscard]] Polar generic_polar(double drag_ratio);

}  // namespace twoscale
