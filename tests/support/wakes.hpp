#pragma once

#include "coupler/internal/alignment.hpp"
#include "coupler/internal/wake_model.hpp"

namespace twoscale::testing {

/// The wake model at one state, with no table and no spread in direction.
struct ExactWakes {
    Layout layout;
    double cf0;
    WakeConstants constants = {};

    [[nodiscard]] WakeModel::State solve(double free_stream, double direction) const;
};

}  // namespace twoscale::testing
