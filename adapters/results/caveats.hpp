#pragma once

#include "adapters/results/results.hpp"
#include "config/case.hpp"

namespace twoscale {

/// Says what one farm's loss and its interval rest on, where that is weak.
void warn_of_hindcast(const FarmResult& result, const Case& settings, Warnings& warnings);

/// Says what the flow model had to assume for one farm, and where it could not be used.
void warn_of_flow(const FarmResult& result, const Case& settings, Warnings& warnings);

}  // namespace twoscale
