#pragma once

#include <string>
#include <vector>

#include "coupler/core/time.hpp"

namespace twoscale {

struct RunState;

/// What tells one model run from another over a farm. It comes from the run's content, to few enough digits that every
/// machine agrees, so that the files may be moved, copied or saved again.
struct RunRecord {
    std::vector<Time> times;
    std::vector<double> speeds;  ///< U_F
    std::string rest;            ///< fingerprint of its direction, stress, thrust and air
};

[[nodiscard]] RunRecord record_of(const std::vector<RunState>& run);

}  // namespace twoscale
