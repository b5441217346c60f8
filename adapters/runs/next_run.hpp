#pragma once

#include "adapters/files/staging.hpp"
#include "adapters/runs/model_weather.hpp"
#include "coupler/coupling/loop.hpp"
#include "coupler/hindcast/analysis.hpp"

namespace twoscale {

/// What the next farm run reads.
struct ModelInput {
    std::map<std::string, std::string> files;  ///< by name, with where each is staged
    std::string advice;                        ///< how to use them
};

/// One pass of the loop, with every time.
struct Pass {
    const Case& settings;
    const ModelWeather& weather;
    const std::vector<FarmResult>& farms;
    const MemoryWriter& record;
    const Iteration& iteration;
};

[[nodiscard]] ModelInput stage_model_input(const Pass& pass, Staging& staging, Warnings& warnings);

/// The name of the roughness file in the output folder.
[[nodiscard]] std::string roughness_name(const Case& settings, const ModelRuns& runs);

}  // namespace twoscale
