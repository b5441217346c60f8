#pragma once

#include "tests/support/by_hand.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/synthetic.hpp"

// A made-up twin whose every figure is known beforehand.

namespace twoscale::testing {

/// 13 hourly frames from 18:00 on 31 January 2024, in which the wind rises through rated speed and veers through north.
[[nodiscard]] SyntheticRun veering_run();

/// Writes that run as control/wrfout_d01_a, a farm run as farm/wrfout_d01_a, and their case.yaml with two hours of
/// spin-up. The farm has 36 of the example's turbines on 144 km².
void write_twin(const Scratch& scratch);

/// U_F0, direction0, density, C_f0, beta, M and zeta of that twin.
[[nodiscard]] Columns twin_by_hand();

}  // namespace twoscale::testing
