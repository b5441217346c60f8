#pragma once

#include "coupler/budget/output_times.hpp"
#include "coupler/budget/row.hpp"
#include "coupler/core/sum.hpp"

namespace twoscale {

/// Projects one run's samples, in ascending time, on their streamwise directions, and adds the unsteadiness. Time
/// derivatives are of second order, and never reach across a gap or a fresh start of the model.
[[nodiscard]] std::vector<RunState> project(const std::vector<Sample>& samples, const Footprint& footprint);

/// Whether β and M give a ζ that means something: Ok, or why not.
[[nodiscard]] Flag judge_response(double beta, double m);

/// The row of one time at which there is no farm run.
[[nodiscard]] Row control_row(const RunState& control, const Farm& farm, Time spin_up);

/// The state at one time rests on the samples of this many times on either side.
inline constexpr std::size_t time_stencil = 3;

/// As `project`, for a stretch of a run whose gaps are known: see `find_gaps`.
[[nodiscard]] std::vector<RunState> project(const std::vector<Sample>& samples, const Footprint& footprint,
                                            const std::vector<bool>& gaps);

/// The times that get a row: those of the control run. Where the farm run was written less often, the control's times
/// in between are left out. With `twin_only`, so are all that it lacks.
[[nodiscard]] std::vector<Time> row_times(const std::vector<Time>& control, const std::vector<Time>& farm_run,
                                          bool twin_only);

/// The rows of those times, with β, M and ζ where the farm run has the time too.
[[nodiscard]] std::vector<Row> rows_at(const std::vector<Time>& times, const std::vector<RunState>& control,
                                       const std::vector<RunState>& farm_run, const Farm& farm, Time spin_up);

/// Gives 1 − (farm run's speed)/(control's) in each cell of the window, as a mean over any stretches of a twin.
class DeficitSums {
public:
    void add(const Sample& control, const Sample& farm_run, Time spin_up);
    void merge(const DeficitSums& other);
    [[nodiscard]] std::vector<double> deficit() const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(slowed_, undisturbed_);
    }

private:
    std::vector<Sum> slowed_;
    std::vector<Sum> undisturbed_;
};

}  // namespace twoscale
