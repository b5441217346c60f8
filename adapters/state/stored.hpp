#pragma once

#include "coupler/coupling/loop.hpp"
#include "coupler/hindcast/calibration.hpp"

// What users keep between commands. Each file carries its format's number, and one from a later release is refused.

namespace twoscale {

/// An empty state if there is no such file.
[[nodiscard]] LoopState read_loop_state(const std::string& path);
[[nodiscard]] std::string loop_state_json(const LoopState& state);

/// By the name of the farm that each was fitted on.
using Calibrations = std::map<std::string, Calibration>;

/// `own_volume` says that the case sets control_volume, which a fit of format 1 cannot follow.
[[nodiscard]] Calibrations read_calibrations(const std::string& path, bool own_volume, Warnings& warnings);
[[nodiscard]] std::string calibrations_json(const Calibrations& calibrations);

}  // namespace twoscale
