#pragma once

#include <string>

#include "twoscale/coupler/budget/sample.hpp"
#include "twoscale/coupler/core/error.hpp"

namespace twoscale {

/// How a model wrote its surface stress in time.
enum class Accumulation { Auto, SinceStart, PerStep, MeanSinceStart };

/// Turns the samples' accumulated stress, in Pa s, into the stress at their times. `Auto` tells a sum since the run's
/// start from a sum over each step where the record leaves no doubt, and throws InputError naming `source` otherwise.
void undo_accumulation(std::vector<Sample>& samples, Accumulation kind, const std::string& source, Warnings& warnings);

/// Models differ on the stress's sign, but drag is along the wind. Turns the stress round if it is mostly against it.
void orient_stress(std::vector<Sample>& samples, const std::string& source, Warnings& warnings);

}  // namespace twoscale
