#pragma once

#include "coupler/budget/frame.hpp"

// The part of a frame that the model did not finish writing reads as zeros.

namespace twoscale {

/// Whether a field is exactly zero on a whole level from `lowest` up, or at a quarter of those levels' points.
[[nodiscard]] bool has_block_of_zeros(const Field& field, int lowest = 0);

/// Makes the wind missing in a frame that has such zeros in its wind, or is `zero_filled`. Idealised air may have true
/// zeros: in its first frame, and while it is alike in every cell and no force acts on the wind that is zero.
void drop_if_unwritten(Frame& frame, bool has_farm);

}  // namespace twoscale
