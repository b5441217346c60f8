#pragma once

#include "coupler/budget/accumulation.hpp"
#include "coupler/budget/output_times.hpp"

// The starts of the forecasts that make up a run.

namespace twoscale {

/// Gives analyses the record's first time as their start. Each is its own reference time, but needs no spin-up.
void join_analyses(std::vector<OutputTime>& outputs);

/// Makes one unbroken run of forecasts that each give one time, if all have the same lead and that is at least
/// `spin_up`.
void join_equal_leads(std::vector<OutputTime>& outputs, Time spin_up);

}  // namespace twoscale
