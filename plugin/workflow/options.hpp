#pragma once

#include <cstdlib>

#include "adapters/cf/output.hpp"
#include "config/case.hpp"
#include "coupler/coupling/loop.hpp"

// A case's settings in the terms of the parts that use them.

namespace twoscale {

/// TWOSCALE_LIBRARY_READS=1 has the NetCDF library read each box of values by itself.
[[nodiscard]] inline bool direct_reads() {
    return std::getenv("TWOSCALE_LIBRARY_READS") == nullptr;
}

[[nodiscard]] inline CfOptions cf_options(const Case& settings, bool has_farm) {
    return {has_farm,
            settings.cf.variables,
            settings.cf.member,
            settings.cf.winds,
            settings.surface_z0,
            direct_reads(),
            settings.cf.accumulation,
            settings.cf.height_above,
            settings.cf.direction,
            settings.cf.heat_accumulation,
            settings.cf.accumulation_period,
            settings.cf.heat_positive,
            settings.extractability.allows_flow() || !settings.extractability.calibration.empty()};
}

[[nodiscard]] inline LoopOptions loop_options(const Case& settings) {
    const LoopSpec& loop = settings.loop;
    return {settings.internal.gamma, loop.tolerance, loop.share, loop.max_z0_fraction};
}

}  // namespace twoscale
