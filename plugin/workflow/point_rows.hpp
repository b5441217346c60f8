#pragma once

#include "plugin/workflow/row_table.hpp"
#include "plugin/workflow/study.hpp"

// From a series or a climate to rows. Both are collective.

namespace twoscale {

[[nodiscard]] RowTable tabulate_point(const Workspace& workspace, const Study& study);

/// On rank 0: in proportion to each farm's mean streamwise wind in layers of `profile_step`, up to its control volume's
/// top.
[[nodiscard]] std::vector<std::vector<double>> mean_point_profiles(const Workspace& workspace, const Study& study);

}  // namespace twoscale
