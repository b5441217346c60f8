#pragma once

#include <span>

#include "coupler/field/field.hpp"
#include "coupler/hindcast/solution.hpp"
#include "coupler/hindcast/uncertainty.hpp"

// From each turbine's state in the field to the figures of its farm.

namespace twoscale {

struct SolvedTurbine {
    const field::Curves* type;
    field::Undisturbed free;
    field::TurbineState state;  ///< among all turbines
    field::TurbineState alone;  ///< among those of its own farm
    double gross;               ///< W

    /// The power at an inflow, with no cut-out: what a wind would give is asked only of a turbine that runs.
    [[nodiscard]] double power_at(double inflow) const {
        return type->power(std::min(inflow * free.to_curve, type->cut_out));
    }
};

/// Sums over the turbines that are in service. Those of speeds are by rotor area.
struct TurbineSums {
    double area = 0;
    double rated_power = 0;
    double power = 0;
    double inflow = 0;
    double cubes = 0;
    double thrust = 0;
    double in_wakes = 0;
    double wind = 0;  ///< undisturbed

    void add(const SolvedTurbine& turbine, const field::TurbineState& state);
};

/// A farm's turbines at one time.
struct SolvedTurbines {
    std::vector<SolvedTurbine> each;
    TurbineSums among_all;
    TurbineSums alone;
};

/// The turbines' thrust over the undisturbed surface's stress on the farm's ground.
[[nodiscard]] double thrust_ratio(const TurbineSums& sums, const Diagnosis& diagnosis, const Farm& farm);

/// No β is taken as lower, whatever a twin shows.
inline constexpr double least_beta = 0.1;

/// The β at which an atmosphere with this ζ supplies that thrust: the root of thrust + β^γ = 1 + ζ(1 − β).
[[nodiscard]] double beta_under(double thrust, double zeta, double gamma);

/// The C_T* of that thrust at a β.
[[nodiscard]] double ct_star_of(double thrust, double beta, const Diagnosis& diagnosis, const Farm& farm);

/// Completes a solution that has its β and the source of its ζ, with the powers and the coefficients.
void complete_solution(Solution& solution, const SolvedTurbines& solved, const Diagnosis& diagnosis, const Farm& farm,
                       const Intervals& intervals);

}  // namespace twoscale
