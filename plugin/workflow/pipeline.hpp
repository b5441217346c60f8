#pragma once

#include "twoscale/adapters/results/results.hpp"
#include "twoscale/plugin/workflow/study.hpp"

namespace twoscale {

/// Does all that `diagnose`, `hindcast` or `couple` does, and replaces the files in the case's output folder.
/// Collective; the results are on rank 0. A copy of those files is kept in `archive`, a folder within it, if that is
/// given.
Results process(Team& team, const Case& settings, Stage stage, const std::string& archive = "");

/// The name of the roughness file in the output folder.
[[nodiscard]] std::string roughness_name(const Study& study);

inline constexpr const char* loop_state_name = "loop.json";

}  // namespace twoscale
