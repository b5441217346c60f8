#pragma once

#include "plugin/workflow/weather.hpp"

namespace twoscale {

/// Takes the weather through the stage, and hands each time's results to `writer`. It changes no file of the user's.
/// Collective.
[[nodiscard]] Results analyse(const Job& job, const CaseWeather& weather, Stage stage, ResultWriter& writer);

}  // namespace twoscale
