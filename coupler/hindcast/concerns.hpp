#pragma once

#include <array>

#include "coupler/hindcast/calibration.hpp"

namespace twoscale {

/// What may be weak in one time's solution.
enum class Concern {
    ShortTwin,
    TwinInWakes,
    ForeignWake,
    UnknownWeather,
    TooShort,
    TooDeep,
    Narrow,
    OneWind,  ///< all turbines read their curves in the wind of the farm's mean rotor
    AboveIdeal,
    HeldToIdeal,
    Uncalibrated,
    NoTemperature,
    NoUpperAir,
    NoDepth,
    NoStability,
    Count
};

/// How much of one farm's energy each concern touches.
struct Concerns {
    std::array<double, static_cast<std::size_t>(Concern::Count)> energies{};  ///< without blockage, MWh
    int without_flow = 0;          ///< times at which the turbines run, and the flow model has no result
    int without_flow_or_twin = 0;  ///< those of them at which the twin gives no ζ either

    void add(const Diagnosis& diagnosis, const Solution& solution, const Footprint& footprint,
             const Calibration& calibration);
};

}  // namespace twoscale
