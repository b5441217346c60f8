#pragma once

#include "coupler/field/curves.hpp"
#include "coupler/field/far_field.hpp"

namespace twoscale::field {

/// The wake model's constants. docs/turbines.md says how they were fitted.
struct Constants {
    double growth = 0.41;         ///< of a wake's width with distance, over the ambient σ_u/U
    double stirring = 0.075;      ///< the most growth that the near wakes at its turbine add to that, in quadrature
    double half_stirred = 0.008;  ///< the deficit of those wakes at which they add half as much to its square
    double width = 0.19;          ///< its first width in diameters, over the expansion of the stream tube
    double rise = 1.5;            ///< its growth upward over that across, in neutral air
    double suppression = 2;       ///< by how much very stable air divides that, less one
    double mixed_tips = 2;        ///< the depth that a wake soon fills in neutral air of 6% turbulence, in tip heights
    double deepest = 385;         ///< the most that this depth may be, m
    double convection = 0.2;      ///< the share that very unstable air adds to it
    double deepening = 0.9;       ///< the most that the shear over a slowed farm adds to it
    double half_deepened = 0.11;  ///< the deficit at its turbine that adds half of that
    double smoothing = 1000;      ///< the width over which a wake is smoothed to give the part that a twin scales, m
};

struct FieldTurbine {
    Point point;
    const Curves* type;
    std::size_t adjustment = 0;  ///< which of those that `Field::solve` takes is its own
};

/// How the atmosphere at a turbine departs from the model's.
struct Adjustment {
    double scale = 1;  ///< of the farm-scale slowdown
    double taken = 0;  ///< a share of the undisturbed wind that is lost besides, and counts as pressure
};

/// What one turbine would meet with no other turbine there.
struct Undisturbed {
    double wind = 0;      ///< m/s; 0 if it is out of service
    double to_curve = 1;  ///< from a wind to the speed at which its curves are read, at the standard density
    double turn = 0;      ///< of its wind from the heading of its Air, radians anticlockwise
};

/// A turbine's state, as a mean over the spread in direction.
struct TurbineState {
    double inflow = 0;    ///< m/s
    double power = 0;     ///< W
    double thrust = 0;    ///< C_T times the square of the inflow, m²/s²
    double cubes = 0;     ///< the cube of the inflow, m³/s³
    double pressure = 0;  ///< the part of its slowdown that the pressure gives, m/s
    double in_wakes = 0;  ///< its inflow with the near wakes alone, m/s
};

/// The wind at each of some turbines, under all of their wakes and all of their pressure. It knows no outline and no
/// layer. One object serves one thread, and keeps its room from one time to the next.
class Field {
public:
    /// The types must outlive the object. `spread` is the standard deviation of the wind's direction, in degrees.
    Field(const std::vector<FieldTurbine>& turbines, double spread, const Constants& constants = {});

    /// Works out what each turbine does to each other at one time. `tables` has a pressure Table for each Air, and must
    /// stay as it is while this time is in use. Only a `scalable` field takes scales other than 1.
    void prepare(std::span<const Air> airs, const float* tables, std::vector<Undisturbed> undisturbed, bool scalable);

    /// Finds every turbine's inflow.
    const std::vector<TurbineState>& solve(std::span<const Adjustment> adjustments = std::array{Adjustment()});

    // The rest are for the last solution.

    [[nodiscard]] const std::vector<TurbineState>& states() const { return states_; }

    /// By how much each group slows each of the first `count` turbines, m/s, without the scales.
    [[nodiscard]] std::vector<float> by_group(std::size_t count, std::size_t groups) const;
    [[nodiscard]] const FarField& far_field() const { return far_; }
    [[nodiscard]] float blur() const { return std::hypot(spread_.blur, spread_.turn / std::numbers::sqrt3_v<float>); }

private:
    static constexpr std::size_t directions = 3;

    void shape_wake(std::size_t turbine, const Air& air, double inflow, double stirring);
    /// Sets a turbine's inflow in one direction, and the strength that it then has.
    void set_inflow(std::size_t turbine, std::size_t direction, double inflow);
    void take_means(std::size_t turbine);
    /// One pass down the wind. Returns the largest change of an inflow, over the undisturbed wind.
    double sweep(std::span<const Adjustment> adjustments, double step);

    std::vector<const Curves*> types_;
    std::vector<std::size_t> adjustment_numbers_;
    Constants constants_;
    Spread spread_;
    FarField far_;
    std::vector<Undisturbed> undisturbed_;
    std::array<std::vector<float>, directions> near_rows_;
    std::vector<float> smoothed_rows_;  ///< empty unless the field is scalable
    std::vector<float> stirring_row_;

    // By turbine.

    std::vector<std::array<double, directions>> inflows_;
    std::vector<std::array<double, directions>> thrusts_;  ///< C_T
    std::vector<double> carried_;  ///< the square of the share of the wind that the pressure leaves
    FarField::Slowdowns far_slowdowns_;
    std::vector<TurbineState> states_;
    // By slot.
    std::array<std::vector<float>, directions> strengths_;        ///< times `carried_`
    std::array<std::vector<float>, directions> first_strengths_;  ///< in the near wakes alone
    std::vector<float> running_;                                  ///< 1 or 0
    std::vector<float> mean_strengths_;
    std::vector<float> mean_carried_;
};

/// The slowdown at one place from `count` sources, at any distance, m/s. No wake reaches it but those of the first
/// `upwind`.
[[nodiscard]] double slowdown_at(const Target& target, const Sources& sources, const std::vector<float>& strengths,
                                 std::size_t count, std::size_t upwind, const float* tables, float blur);

}  // namespace twoscale::field
