#pragma once

#include "config/case.hpp"

namespace twoscale {

/// The `model` that these files are read by, from what they hold. Where no reader knows them, it is the one that is
/// best placed to say what is wrong with them. `settings` breaks a tie.
[[nodiscard]] WeatherKind model_of(const std::vector<std::string>& files, const Case& settings);

}  // namespace twoscale
