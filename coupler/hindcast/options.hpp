#pragma once

#include "coupler/field/field.hpp"
#include "coupler/hindcast/calibration.hpp"
#include "coupler/hindcast/farm_solver.hpp"
#include "coupler/internal/models.hpp"
#include "coupler/weather/source.hpp"

namespace twoscale {

/// Boxes in which a twin's response is measured, in place of the farms' own.
struct Gauges {
    FarmSet set;
    /// By farm and then by neighbour: the gauge that holds each turbine, or else the nearest.
    Block<std::size_t> of_turbines;
    std::shared_ptr<const WeatherSource> weather;  ///< over them, at the same times
};

/// The control run's weather over the neighbours that lie within its output.
struct NeighbourWeather {
    std::vector<std::size_t> neighbours;           ///< their numbers, in order
    std::vector<Farm> placed;                      ///< the same, on the output's grid
    std::shared_ptr<const WeatherSource> weather;  ///< over those, at the farms' times
};

struct HindcastOptions {
    InternalInputs internal;
    ZetaChoice zeta = {};
    bool rotor_inflow = false;  ///< for the neighbours; see DiagnosisOptions
    /// One for each farm. If there are none, each farm takes the fit to its own twin.
    std::vector<FarmCalibration> calibrations = {};
    bool turbine_values = false;  ///< each Solution is to have its turbines' own
    field::Constants constants = {};
    std::optional<Gauges> gauges = {};
    std::optional<NeighbourWeather> neighbour_weather = {};

    /// Whether the energy comes from the field of the turbines, and not from the balance of each farm as a whole.
    [[nodiscard]] bool by_turbine() const {
        return internal.model == &internal_models().front() && zeta.preferred == ZetaSource::Flow;
    }
};

}  // namespace twoscale
