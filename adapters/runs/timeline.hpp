#pragma once

#include "adapters/runs/runs.hpp"
#include "coupler/budget/output_times.hpp"

namespace twoscale {

/// Whether a frame is a file that holds only a forecast's start, and no summed stress, as GFS's f000 does.
[[nodiscard]] inline bool is_opening(const OutputTime& one) {
    return !one.summed && one.records == 1 && one.time == one.start;
}

/// Puts the frames of a run in ascending time, each time once. With `jitter`, those that came late are moved back to
/// when they were due. Throws InputError if only some have a summed stress, leaving aside the openings.
void order_times(std::vector<OutputTime>& times, const ModelRun& run, bool jitter, Warnings& warnings);

}  // namespace twoscale
