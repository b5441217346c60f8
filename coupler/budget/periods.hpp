#pragma once

#include "coupler/budget/accumulation.hpp"
#include "coupler/budget/output_times.hpp"

// The starts of the forecasts that make up a run.

namespace twoscale {

/// An analysis is its own reference time, but no model starts cold there. Such times take the record's first time as
/// their start, as if they had none.
void join_analyses(std::vector<OutputTime>& outputs);

/// Forecasts that give one time each, at one lead of at least `spin_up`, follow on from each other as analyses do.
void join_equal_leads(std::vector<OutputTime>& outputs, Time spin_up);

}  // namespace twoscale
