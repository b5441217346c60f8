#pragma once

#include "config/case.hpp"
#include "coupler/coupling/loop.hpp"
#include "coupler/hindcast/hindcast.hpp"

// A case's settings in the terms of the parts that use them.

namespace twoscale {

/// Reads the files of the internal model and the calibration.
[[nodiscard]] HindcastOptions hindcast_options(const Case& settings, const FarmSet& set, Warnings& warnings);

[[nodiscard]] inline LoopOptions loop_options(const Case& settings) {
    const LoopSpec& loop = settings.loop;
    return {settings.internal.gamma, loop.tolerance, loop.share, loop.max_z0_fraction};
}

}  // namespace twoscale
