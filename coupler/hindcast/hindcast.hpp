#pragma once

#include "coupler/hindcast/calibration.hpp"
#include "coupler/internal/wake_model.hpp"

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

/// The farm-average wind changes slowly with direction, so a wake model that is kept only to correct the inflow needs
/// directions no closer than this, in degrees.
inline constexpr int coarse_directions = 15;

/// Fills each row's corrected inflow: the free stream in which the wake model's farm-average wind is β·U_F0. The
/// model's directions are taken `step` degrees apart.
void correct_inflow(std::vector<Row>& rows, const WakeModel& model, int step);

/// The median C_f0 after spin-up, or a typical offshore value if there is none. That of a long record is its first
/// year's, to two digits.
[[nodiscard]] double typical_friction(const std::vector<Row>& rows);

/// A row's C_f0 if it counts in the typical one of a record that begins at `first`, and otherwise missing. Only the
/// first year does, so that later ones leave its solutions as they are.
[[nodiscard]] double counted_friction(const Row& row, Time first);

/// From the median of those in a record of `times`.
[[nodiscard]] double typical_friction(double median, std::size_t times);

}  // namespace twoscale
