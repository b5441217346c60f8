#pragma once

#include "adapters/results/results.hpp"
#include "config/case.hpp"

namespace twoscale {

/// Says what one farm's loss and its interval rest on, where that is weak. `flow` is whether the flow model was tried.
void warn_of_hindcast(const FarmResult& result, const Case& settings, bool flow, Warnings& warnings);

}  // namespace twoscale
