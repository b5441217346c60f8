#pragma once

#include "adapters/files/staging.hpp"
#include "adapters/results/results.hpp"
#include "plugin/workflow/study.hpp"

namespace twoscale {

/// What the next farm run reads.
struct ModelInput {
    std::map<std::string, std::string> files;  ///< by name, with where each is staged
    std::string advice;                        ///< how to use them
};

/// Writes it, from rows that have their next roughness.
[[nodiscard]] ModelInput stage_model_input(const Study& study, Results& results, Staging& staging);

}  // namespace twoscale
