#pragma once

#include "adapters/files/digest.hpp"
#include "coupler/coupling/loop.hpp"
#include "plugin/workflow/study.hpp"

// Fingerprints of what the loop rests on. Each takes a study that was diagnosed for Stage::Couple.

namespace twoscale {

/// Of the control run's wind over each farm's ground, which is all that the loop's history needs to stay true.
[[nodiscard]] std::string setup_of(const Study& study);

/// Whether a history was made on this control run, or on a part of it.
[[nodiscard]] bool same_setup(const LoopState& state, const Study& study);

/// Of all else that a verdict rests on, by the name that the user is told when it changes. loop.json stores them, so
/// the text that each is taken of must not change.
[[nodiscard]] std::map<std::string, std::string> basis_of(const Study& study);

/// An iteration with the fingerprints of the study's farm run, which are empty if it has none.
[[nodiscard]] Iteration identify_farm_run(const Study& study);

/// Whether the last iteration was made from the study's farm run, to judge by its wind.
[[nodiscard]] bool same_farm_run(const LoopState& state, const Study& study);

}  // namespace twoscale
