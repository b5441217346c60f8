#pragma once

#include "adapters/runs/reading.hpp"
#include "coupler/weather/twin_source.hpp"

namespace twoscale {

/// A case's model runs once they are read and checked. It is the same on every rank.
struct ModelWeather {
    ModelRuns runs;  ///< with the warnings of the reading too
    TwinSource source;
    Block<Diagnosis> examples = {};  ///< see TwinSource::examples
};

/// With `diagnosis_only`, the source has only the twin's times, and nothing that only the solver needs. The work folder
/// must outlive the result. Collective.
[[nodiscard]] ModelWeather read_model_weather(Communicator& comm, const WorkFolder& work, const Case& settings,
                                              ModelRuns runs, bool diagnosis_only, bool quiet);

/// Throws InputError if the case's period has no time of the control or none of the twin, or as `check_service` does.
void check_period(const Case& settings, ModelRuns& runs, const std::vector<OutputTime>& control,
                  const std::vector<OutputTime>& farm_run);

/// Throws InputError if the runs have no time in common, and warns if either has times that the other lacks.
void check_shared_times(const ModelRuns& runs, const std::vector<OutputTime>& control,
                        const std::vector<OutputTime>& farm_run, Warnings& warnings);

}  // namespace twoscale
