#pragma once

#include "adapters/runs/formats.hpp"
#include "adapters/runs/model_weather.hpp"
#include "coupler/budget/unwritten.hpp"

namespace twoscale {

/// Reads some cells of a run's frames again. The last file stays open, since one chunk may hold many times.
class FrameReader {
public:
    /// The `cells` are on the control's grid, and the run must have them.
    FrameReader(const Case& settings, const ModelWeather& weather, const ModelRun& run, const Footprint& cells)
        : run_(run),
          times_((run.has_farm ? weather.source.farm_run() : weather.source.control()).times),
          open_(opener_for(settings, run.has_farm)),
          cells_(run.footprint_of(cells)) {}

    /// The frame at one of the run's times. It lasts until the next call.
    const Frame& at(Time time) {
        const OutputTime& place = *find_at(times_, time);
        if (std::exchange(group_, place.group) != place.group || !file_) {
            file_.reset();
            file_ = open_(run_.groups.at(place.group));
        }
        file_->read(place.record, {&cells_, 1}, {&frame_, 1});
        drop_if_unwritten(frame_, run_.has_farm);
        return frame_;
    }

private:
    const ModelRun& run_;
    const std::vector<OutputTime>& times_;
    OpenWeather open_;
    Footprint cells_;
    std::unique_ptr<WeatherFile> file_;
    std::size_t group_ = 0;
    Frame frame_;
};

/// Up to `most` of the times after spin-up that both runs have, spread evenly.
[[nodiscard]] inline std::vector<Time> some_twin_times(const ModelWeather& weather, std::size_t most) {
    std::vector<Time> times;
    for (const Diagnosis& example : weather.examples.front()) {
        if (example.twin && example.flag != Flag::SpinUp) times.push_back(example.time());
    }
    return even_choice(times, most);
}

}  // namespace twoscale
