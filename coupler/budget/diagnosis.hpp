#pragma once

#include "twoscale/coupler/budget/row.hpp"

namespace twoscale {

/// Projects one run's samples, in ascending time, on their streamwise directions, and adds the unsteadiness. Time
/// derivatives are of second order, and never reach across a gap or a fresh start of the model.
[[nodiscard]] std::vector<RunState> project(const std::vector<Sample>& samples, const Footprint& footprint);

/// Whether β and M give a ζ that means something: Ok, or why not.
[[nodiscard]] Flag judge_response(double beta, double m);

/// A row for each time of the control run, with β, M and ζ where the farm run has that time too. Where the farm run
/// was written less often, the control's times in between are left out. With `twin_only`, so are all that it lacks.
[[nodiscard]] std::vector<Row> diagnose(const std::vector<RunState>& control, const std::vector<RunState>& farm_run,
                                        const Farm& farm, Time spin_up, bool twin_only);

/// The row of one time at which there is no farm run.
[[nodiscard]] Row control_row(const RunState& control, const Farm& farm, Time spin_up);

/// The mean over sound times of 1 − (farm run's speed)/(control's) in each cell of the window; empty if there are none.
[[nodiscard]] std::vector<double> mean_deficit(const std::vector<Sample>& control, const std::vector<Sample>& farm_run,
                                               Time spin_up);

}  // namespace twoscale
