#pragma once

#include "coupler/core/numbers.hpp"

namespace twoscale::point {

/// Whether a (longitude, latitude) lies in a cell of 1° by 1° that no sea touches. Lakes count as land. It is false
/// near any coast, beyond 71°N and 53°S, and for a missing position.
[[nodiscard]] bool is_inland(Vec2 position);

}  // namespace twoscale::point
