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
};

/// The wind at one turbine, beside the farm's mean at the same height.
struct LocalWind {
    float ratio;
    float turn;  ///< radians anticlockwise
};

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
    double model_power = missing;            ///< as the Fitch scheme reports it, W
    double table_power = missing;            ///< the same from its tables
    double hub_speed = missing;              ///< at its turbines, m/s
    double model_thrust = missing;           ///< see FitchLoads
    double unwritten_power = 0;              ///< see FitchLoads
    std::vector<Level> levels = {};          ///< up to the footprint's `profile_height`
    double rotor_drag = missing;             ///< the coefficient of drag at rotor height, in a cell wholly in the farm
    double lowest_speed = missing;           ///< of the wind at the lowest level, m/s
    double lowest_shear = missing;           ///< its change with ln z up to the next level, m/s
    double rotor_speed = missing;            ///< the rotor-equivalent speed of the run without farms, m/s
    double heat_period = 0;                  ///< see Frame
    double unlisted_power = 0;               ///< see FitchLoads
    double mean_level = missing;             ///< the mean height of the levels below H_F, m
    double turbulence = missing;             ///< σ_u/U at hub height, where it was measured
    double hub_density = missing;            ///< where that is not `density`, kg/m³
    double thinning = 0;                     ///< the share by which the density falls in a metre
    /// At each turbine's hub. It is empty where the weather is that of one point.
    std::vector<LocalWind> turbine_winds = {};

    template <class Archive>
    void serialize(Archive& archive) {
        archive(density, lowest_level, levels_in_layer, z0, z0_from_stress, stray_drag, boundary_layer_height,
                heat_flux, model_power, table_power, hub_speed, model_thrust, unwritten_power, levels, rotor_drag,
                lowest_speed, lowest_shear, rotor_speed, heat_period, unlisted_power, mean_level, turbulence,
                hub_density, thinning, turbine_winds);
    }
};

/// The integrals over one control volume, per farm area, as in Sample.
struct VolumeIntegrals {
    Vec2 top_wind;
    double mass = 0;
    Vec2 momentum;
    Vec2 advection;
    Vec2 pressure;
    Vec2 coriolis;
    Vec2 mixing;
};

/// One frame of one farm, reduced to a few numbers. Vectors follow the grid, and are projected only later.
struct Sample {
    Time time = 0;
    Time start = 0;
    Vec2 hub_wind;
    Vec2 layer_wind;
    Vec2 top_wind;    ///< at the control volume's top
    double mass = 0;  ///< in the control volume, kg/m²
    Vec2 momentum;
    Vec2 stress;
    Vec2 thrust;
    Vec2 advection;
    Vec2 pressure;
    Vec2 coriolis;
    Vec2 mixing;
    Conditions conditions;
    /// The farm layer's wind speed in each cell of the window. Kept on the hour, and in a run's first hour.
    std::vector<float> map;
    /// The streamwise wind in layers of `profile_step`, where asked for.
    std::vector<double> profile;
    /// The farm layer's own integrals: one entry where the control volume has another height, and otherwise none.
    std::vector<VolumeIntegrals> farm_layer;
    Time resumed = unknown_start;  ///< see Frame

    template <class Archive>
    void serialize(Archive& archive) {
        archive(time, start, hub_wind, layer_wind, top_wind, mass, momentum, stress, thrust, advection, pressure,
                coriolis, mixing, conditions, map, profile, farm_layer, resumed);
    }
};

inline constexpr double profile_step = 10;  ///< m

struct ReduceOptions {
    int advection_order = 5;
    bool has_farm = false;  ///< false in the control run
    bool profile = false;   ///< up to the control volume's top
};

[[nodiscard]] Sample reduce(const Frame& frame, const Footprint& footprint, const ReduceOptions& options);

}  // namespace twoscale
