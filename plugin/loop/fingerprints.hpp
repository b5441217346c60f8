#pragma once

#include "adapters/files/digest.hpp"
#include "adapters/runs/model_weather.hpp"
#include "coupler/coupling/loop.hpp"

namespace twoscale {

/// Fingerprints of what the loop rests on. They come from the runs' content, to few enough digits that every machine
/// agrees, so that the files may be moved, copied or saved again. loop.json stores them, so the text that each is taken
/// of must not change.
class Fingerprints {
public:
    /// Both must outlive the object.
    Fingerprints(const Case& settings, const ModelWeather& weather);

    /// Of the control run's wind over each farm's ground, which is all that the loop's history needs to stay true.
    [[nodiscard]] std::string setup() const { return winds_of(control_, times_); }
    [[nodiscard]] std::pair<Time, Time> period() const { return {times_.front(), times_.back()}; }
    /// Whether a history was made on this control run, or on a part of it.
    [[nodiscard]] bool same_setup(const LoopState& state) const;
    /// Of all else that a verdict rests on, by the name that the user is told when it changes.
    [[nodiscard]] std::map<std::string, std::string> dependencies() const;

    /// An iteration with the fingerprints of the farm run, which are empty if there is none.
    [[nodiscard]] Iteration farm_run() const;
    /// Whether the last iteration was made from this farm run, to judge by its wind.
    [[nodiscard]] bool same_farm_run(const LoopState& state) const;

private:
    /// One run over one farm.
    struct Record {
        std::vector<Time> times;
        std::vector<double> speeds;  ///< U_F
        std::string rest;            ///< fingerprint of its direction, stress, thrust and air
    };

    [[nodiscard]] std::vector<Record> records_of(const RunSamples& run) const;
    [[nodiscard]] std::string winds_of(const std::vector<Record>& run, const std::vector<Time>& times,
                                       const std::vector<std::string>& names = {}) const;
    [[nodiscard]] std::string rest_of(const std::vector<Record>& run) const;

    const Case& settings_;
    const ModelRuns& runs_;
    std::vector<Time> times_;  ///< the control run's
    std::vector<Record> control_;
    std::vector<Record> farm_run_;
};

}  // namespace twoscale
