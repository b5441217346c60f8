#pragma once

#include "adapters/runs/runs.hpp"

namespace twoscale {

/// What some frames of a run show in the cells that hold a farm's turbines.
struct Signs {
    bool powered = false;      ///< most of them have POWER at some time
    bool dragged = false;      ///< most of them have thrust from drag at rotor height
    bool drag_nearby = false;  ///< any cell that was read has such thrust
    double at_turbines = 0;    ///< positive if that drag follows the turbines, and is not even on the outline
    /// In each frame, their surface drag over the lower and the upper quartile of the cells round the farm.
    std::vector<double> over_smooth = {};
    std::vector<double> over_rough = {};
    std::vector<double> drag = {};  ///< their own, as (u*/U)² at the lowest level
};

/// Whether a cell has the Fitch scheme's POWER, and whether it has thrust from drag at rotor height.
[[nodiscard]] bool has_power(const Frame& frame, int cell);
[[nodiscard]] bool has_thrust(const Frame& frame, int cell);

/// Looks at up to `most` frames spread over a run. The footprints are in the run's indices, and their `rotor_density`
/// marks the turbines' cells.
[[nodiscard]] std::vector<Signs> signs_in(const Case& settings, const ModelRun& run,
                                          const std::vector<Footprint>& farms, std::size_t most);

}  // namespace twoscale
