#pragma once

#include "coupler/budget/frame.hpp"
#include "coupler/farm/farm.hpp"

namespace twoscale {

/// One level's mean over a farm. In single precision, since a long record keeps many.
struct Level {
    float height;  ///< above the surface, m
    float east;    ///< wind, m/s
    float north;
    float theta;  ///< virtual potential temperature, K; missing where the output has no temperature

    [[nodiscard]] Vec2 wind() const { return {east, north}; }
};

/// The wind at one turbine, beside the farm's mean at the same height.
struct LocalWind {
    float ratio;
    float turn;  ///< radians anticlockwise
};

inline constexpr double profile_step = 10;  ///< m

/// What a frame says of the surface and the turbines, beside the budget.
struct Conditions {
    double density = missing;                ///< mean over the farm layer, kg/m³
    double lowest_level = missing;           ///< its height, m
    double levels_in_layer = missing;        ///< how many levels lie below H_F
    double z0 = missing;                     ///< of a cell wholly in the farm, as the model reports it, m
    double z0_from_stress = missing;         ///< the same as the stress implies in neutral air
    double stray_drag = 0;                   ///< see SurfaceDrag
    double boundary_layer_height = missing;  ///< m
    double heat_flux = missing;              ///< W/m²
    double model_power = missing;            ///< the Fitch scheme's own POWER, W
    double table_power = missing;            ///< the same from its tables
    double hub_speed = missing;              ///< the mean at its turbines, m/s
    double model_thrust = missing;           ///< its own THRUST, N
    /// What the tables give in whole rows or columns of cells whose POWER is zero, W. Each of WRF's tiles clears the
    /// POWER of the whole patch before it adds its own, so only the last tile's is left.
    double unwritten_power = 0;
    std::vector<Level> levels = {};  ///< up to the footprint's `profile_height`
    double rotor_drag = missing;     ///< the coefficient of drag at rotor height, in a cell wholly in the farm
    double lowest_speed = missing;   ///< of the wind at the lowest level, m/s
    double lowest_shear = missing;   ///< its change with ln z up to the next level, m/s
    double rotor_speed = missing;    ///< the rotor-equivalent speed of the run without farms, m/s
    double heat_period = 0;          ///< see Frame
    double unlisted_power = 0;       ///< the POWER of cells well inside the farm that have none of its turbines, W
    double mean_level = missing;     ///< the mean height of the levels below H_F, m
    double turbulence = missing;     ///< σ_u/U at hub height, where it was measured
    double hub_density = missing;    ///< where that is not `density`, kg/m³
    double thinning = 0;             ///< the share by which the density falls in a metre
    /// At each turbine's hub. It is empty where the weather is that of one point.
    std::vector<LocalWind> turbine_winds = {};
    /// The streamwise wind in layers of `profile_step`, where ReduceOptions asks for it.
    std::vector<double> profile = {};

    template <class Archive>
    void serialize(Archive& archive) {
        archive(density, lowest_level, levels_in_layer, z0, z0_from_stress, stray_drag, boundary_layer_height,
                heat_flux, model_power, table_power, hub_speed, model_thrust, unwritten_power, levels, rotor_drag,
                lowest_speed, lowest_shear, rotor_speed, heat_period, unlisted_power, mean_level, turbulence,
                hub_density, thinning, turbine_winds, profile);
    }
};

/// The integrals over a box above a farm, per farm area (Nishino & Smyth 2025, eq. 3). The last four are in Pa.
struct VolumeIntegrals {
    Vec2 top_wind;
    double mass = 0;  ///< kg/m²
    Vec2 momentum;    ///< ∫ρu dV, kg/(m s). Minus its rate of change is the unsteadiness term
    Vec2 advection;   ///< −∮ρu(u·n) dS, with the flow through the top that leaves the mass unchanged
    Vec2 pressure;    ///< −∫∇p dV at constant height
    Vec2 coriolis;    ///< −∫ρf k×u dV
    Vec2 mixing;      ///< ∫ρ times the boundary-layer scheme's tendency: the stress on the top, less the sink
};

/// One frame of one farm, reduced to a few numbers. Vectors follow the grid, and are projected only later.
struct Sample {
    Time time = 0;
    Time start = 0;
    Vec2 hub_wind;
    Vec2 layer_wind;
    Vec2 stress;
    Vec2 thrust;
    VolumeIntegrals volume;  ///< over the control volume
    VolumeIntegrals layer;   ///< over the farm layer
    Conditions conditions;
    /// The farm layer's wind speed in each cell of the window. Kept on the hour, and in a run's first hour.
    std::vector<float> map;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(time, start, hub_wind, layer_wind, stress, thrust, volume, layer, conditions, map);
    }
};

struct ReduceOptions {
    int advection_order = 5;
    bool has_farm = false;  ///< false in the control run
    bool profile = false;   ///< up to the control volume's top
};

[[nodiscard]] Sample reduce(const Frame& frame, const Footprint& footprint, const ReduceOptions& options);

}  // namespace twoscale
