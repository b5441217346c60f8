#pragma once

#include "coupler/internal/turbine_shares.hpp"
#include "coupler/internal/wake_model.hpp"

namespace twoscale::testing {

/// Each turbine's energies over the whole compass.
[[nodiscard]] TurbineShares::Energies energies_of(const TurbineShares& shares,
                                                  std::span<const TurbineShares::Field> fields);

/// The wake model at one state, with no table and no spread in direction.
struct ExactWakes {
    Layout layout;
    double cf0;
    WakeConstants constants = {};

    [[nodiscard]] WakeModel::State solve(double free_stream, double direction) const;
};

}  // namespace twoscale::testing
