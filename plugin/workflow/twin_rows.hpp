#pragma once

#include "adapters/results/results.hpp"
#include "plugin/workflow/reading.hpp"
#include "plugin/workflow/row_table.hpp"

// From a weather model's runs to rows.

namespace twoscale {

/// The samples of a control run, and of its farm run if it has one.
class TwinRows {
public:
    /// Reads the runs. Collective.
    TwinRows(const Workspace& workspace, Study& study, Stage stage, bool quiet);

    /// Sets each farm's map of the deficit. Collective.
    [[nodiscard]] RowTable tabulate(const Workspace& workspace, Results& results) const;
    /// On rank 0: the times of the farm run to look at in order to judge the twin, at most `most` and the telling ones.
    [[nodiscard]] std::vector<Time> telling_times(std::size_t most) const;
    /// On rank 0: checks each farm's rows, which are of those times and any others.
    void check(const Results& results) const;

private:
    Study& study_;
    Stage stage_;
    RunSamples control_;
    RunSamples farm_run_;
};

/// In proportion to each farm's mean streamwise wind in layers of `profile_step`, which takes a reading of the control
/// run of its own. Collective; the profiles are on rank 0.
[[nodiscard]] std::vector<std::vector<double>> mean_profiles(const Workspace& workspace, Study& study, bool quiet);

/// Throws InputError if the runs that were read have no time in common, and warns if either has times that the other
/// lacks.
void check_times(Study& study);

}  // namespace twoscale
