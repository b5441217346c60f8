#pragma once

#include <span>

#include "coupler/farm/farm.hpp"
#include "coupler/internal/wake.hpp"

namespace twoscale {

/// A layout as a wind from one direction meets it, and its wakes. Speeds are at the standard density.
class Alignment {
public:
    /// The layout must outlive the object.
    Alignment(const Layout& layout, double direction, double cf0, const WakeConstants& constants);

    /// What the turbines do together. Each figure can be averaged over directions. Means are by rotor area.
    struct Totals {
        double layer_speed = 0;  ///< U_F
        double thrust = 0;       ///< the mean of C_T·u², where u is a turbine's inflow
        double squares = 0;      ///< the mean of u²
        double cubes = 0;        ///< the mean of u³
        double power = 0;        ///< W
    };
    /// In double precision, as the reference for the form below.
    [[nodiscard]] Totals totals(double free_stream) const;
    /// The same for many speeds, several times faster for each, to about five digits.
    [[nodiscard]] std::vector<Totals> totals(std::span<const double> free_streams) const;

private:
    struct Slice {
        double end;                 ///< its downwind side
        std::vector<double> edges;  ///< of the farm, across the wind
    };
    template <class Real>
    class Sweep;

    const Layout& layout_;
    double cf0_;
    WakeConstants constants_;
    double rotor_area_;
    double density_;
    double hub_height_;
    std::vector<Turbine> turbines_;  ///< upwind first, with x along the wind
    std::vector<Slice> slices_;
    double thickness_ = 0;
    double area_ = 0;
};

/// Brings whole degrees into 0 to 359.
[[nodiscard]] inline int whole_degree(int direction) {
    return (direction % 360 + 360) % 360;
}

/// The weights of the whole degrees about a direction, from the farthest on one side to the farthest on the other, for
/// a normal distribution of the standard deviation `spread`.
[[nodiscard]] std::vector<double> direction_weights(double spread);

}  // namespace twoscale
