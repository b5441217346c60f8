#pragma once

#include "coupler/budget/frame.hpp"

// The part of a frame that the model did not finish writing reads as zeros.

namespace twoscale {

/// Whether a field is exactly zero on a whole level from `lowest` up, or at a quarter of those levels' points.
[[nodiscard]] bool has_block_of_zeros(const Field& field, int lowest = 0);

/// Makes the wind missing in a frame that has such zeros in its wind, or is `zero_filled`. A run's first frame may have
/// true zeros. So may idealised air that is alike in every cell, as long as no force acts on the wind that is zero.
void drop_if_unwritten(Frame& frame);

}  // namespace twoscale
