#pragma once

#include "coupler/budget/output_times.hpp"
#include "coupler/core/error.hpp"

namespace twoscale {

/// Moves the outputs' `start`, from which spin-up counts, to when the grid and the farm really began: a nest may start
/// after its parent, and a farm run may branch from the control's restart file. A restart that carries on from earlier
/// outputs is no start. Both series ascend in time; the farm run's may be empty. Warns of twins that start apart.
void find_starts(std::vector<OutputTime>& control, std::vector<OutputTime>& farm_run, Warnings& warnings);

/// Gives analyses the record's first time as their start. Each is its own reference time, but needs no spin-up.
void join_analyses(std::vector<OutputTime>& outputs);

/// Makes one unbroken run of forecasts that each give one time, if all have the same lead and that is at least
/// `spin_up`.
void join_equal_leads(std::vector<OutputTime>& outputs, Time spin_up);

/// When each of some ascending output times was due. A model writes at the first step on or after each whole interval,
/// so times whose steps differ are moved back to the round interval that fits them all. Any others stay as they are.
[[nodiscard]] std::vector<Time> due_times(const std::vector<Time>& times);

}  // namespace twoscale
