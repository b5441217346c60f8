#pragma once

#include "config/case.hpp"

// Which keys go together. A key that would have no effect is refused, since its user expects one.

namespace twoscale {

/// The rules that hold whatever the weather comes from.
void check_keys(const Case& settings);

/// Those that depend on `model`.
void check_keys_of_model(const Case& settings);

}  // namespace twoscale
