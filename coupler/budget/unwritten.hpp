#pragma once

#include "twoscale/coupler/budget/frame.hpp"

namespace twoscale {

/// Makes the wind missing in a frame that the model did not finish writing, and whose unwritten part reads as zeros.
/// It is known by a wind component that is exactly zero at a quarter of the points. A sounding or an analytic flow can
/// have that too, so the frame must also be a later one than the start, in air that differs from cell to cell.
void drop_unwritten_wind(Frame& frame);

}  // namespace twoscale
