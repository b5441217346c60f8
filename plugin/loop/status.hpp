#pragma once

#include "plugin/loop/loop_folder.hpp"

namespace twoscale {

/// Whether the case names a farm run, and its files are there.
[[nodiscard]] bool has_farm_run(const Case& settings);

/// Reads the case's inputs, and says whether the loop's last verdict holds for them. Collective.
[[nodiscard]] LoopStatus assess(Communicator& comm, const Case& settings);

/// The case with the output of a run that `run` made as its farm run; with none, if that run left none. Collective.
[[nodiscard]] Case with_driven_run(Communicator& comm, const Case& settings, int number, const std::string& roughness);

/// The pattern of such a run's output in its folder. `roughness` is the name of the roughness file.
[[nodiscard]] std::string output_pattern(const Case& settings, const std::string& roughness);

}  // namespace twoscale
