#pragma once

#include "twoscale/coupler/hindcast/calibration.hpp"
#include "twoscale/coupler/internal/internal_model.hpp"

namespace twoscale {

struct HindcastOptions {
    double gamma = 2;
    ZetaSource preferred = ZetaSource::None;  ///< the model to try first; Flow takes what the rows hold of it
    double given_zeta = missing;              ///< in place of any analytic model
    Calibration calibration;
    /// The turbines with no wakes between them, for the gross power. By default, the farm's own curves.
    const Layout* lone_turbines = nullptr;
    bool calibrated_elsewhere = false;  ///< on another farm, which widens the interval
    bool shares_twin = false;           ///< with other farms, whose wakes the twin's ζ then holds
};

/// Fills each row's coupled solution: with the twin's own ζ where that is sound, otherwise with the analytic one.
void hindcast(std::vector<Row>& rows, const Farm& farm, const InternalModel& model, const HindcastOptions& options);

/// Fills each row's corrected inflow: the free stream in which the wake model's farm-average wind is β·U_F0.
void correct_inflow(std::vector<Row>& rows, const Farm& farm, const InternalModel& model);

/// The median C_f0 after spin-up, or a typical offshore value if there is none. That of a long record is its first
/// year's, to two digits.
[[nodiscard]] double typical_friction(const std::vector<Row>& rows);

}  // namespace twoscale
