#pragma once

#include "adapters/runs/model_weather.hpp"

namespace twoscale {

/// Reads one run's frames again, on any cells of the grid, or points of a mesh's chart. An accumulated stress is left
/// as it is.
class FrameReader {
public:
    /// It reads the lowest `height` metres, in as much of `window` as the run has. The first two must outlive it.
    FrameReader(const Case& settings, const ModelWeather& weather, bool farm_run, Window window, double height);

    /// Null if the run has no such time or cells. The last file stays open, since one chunk may hold many times.
    [[nodiscard]] const Frame* read(Time time);
    /// The frames' cells, in the control run's indices.
    [[nodiscard]] const Window& window() const { return window_; }

private:
    const ModelRun& run_;
    const std::vector<OutputTime>& times_;
    OpenWeather open_;
    Window window_;
    Footprint cells_;
    std::unique_ptr<WeatherFile> file_;
    std::size_t group_ = 0;
    Frame frame_;
};

/// At most `most` times after spin-up, spread over the control run or over the twin.
[[nodiscard]] std::vector<Time> some_times(const ModelWeather& weather, bool farm_run, std::size_t most);

}  // namespace twoscale
