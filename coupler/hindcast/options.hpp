#pragma once

#include "coupler/field/field.hpp"
#include "coupler/hindcast/calibration.hpp"
#include "coupler/hindcast/farm_solver.hpp"
#include "coupler/internal/models.hpp"
#include "coupler/weather/source.hpp"

namespace twoscale {

struct HindcastOptions {
    InternalInputs internal;
    ZetaChoice zeta = {};
    bool rotor_inflow = false;  ///< for the neighbours; see DiagnosisOptions
    /// One for each farm. If there are none, each farm takes the fit to its own twin.
    std::vector<FarmCalibration> calibrations = {};
    bool turbine_values = false;  ///< each Solution is to have its turbines' own
    field::Constants constants = {};
    /// If not null, a twin's response is measured in this weather, of the same times. It is over the same farms in
    /// other boxes, which are `gauge_farms`.
    const WeatherSource* gauge = nullptr;
    std::vector<Farm> gauge_farms = {};

    /// Whether the energy comes from the field of the turbines, and not from the balance of each farm as a whole.
    [[nodiscard]] bool by_turbine() const {
        return internal.model == &internal_models().front() && zeta.preferred == ZetaSource::Flow;
    }
};

}  // namespace twoscale
