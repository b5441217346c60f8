#pragma once

#include "adapters/results/results.hpp"
#include "adapters/runs/model_weather.hpp"
#include "plugin/workflow/job.hpp"

namespace twoscale {

/// A case's weather and farms, ready to be analysed. It is the same on every rank.
struct CaseWeather {
    FarmSet set;
    Provenance provenance;
    Warnings warnings;
    std::shared_ptr<const WeatherSource> source;
    std::shared_ptr<const ModelWeather> model = {};  ///< null for a series or a climate
};

/// Reads what the stage needs. The job must outlive the result. Collective.
[[nodiscard]] CaseWeather read_weather(const Job& job, CaseInputs inputs, Stage stage);

}  // namespace twoscale
