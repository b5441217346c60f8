#include "adapters/runs/twin_map.hpp"

#include "adapters/runs/formats.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/coupling/patches.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// The twin's map reads the runs again, so it takes no more times than this, and fewer of a large window.
constexpr std::size_t most_map_times = 96;
constexpr std::size_t fewest_map_times = 24;
constexpr std::size_t most_cells_read = 500000;
constexpr int cells_in_a_read = 20000;

/// Reads one run's frames again. The last file stays open, since one chunk may hold many times.
class SpeedReader {
public:
    SpeedReader(const Case& settings, const ModelWeather& weather, const ModelRun& run, const Window& window,
                double layer)
        : run_(run),
          times_((run.has_farm ? weather.source.farm_run() : weather.source.control()).times),
          open_(opener_for(settings, run.has_farm)),
          window_(window),
          cells_(cells_to_read(weather.runs, run, window, layer)) {}

    /// The farm layer's wind speed in the window's cells; missing where the run does not have them.
    std::vector<double> speeds_at(Time time) {
        std::vector<double> speeds(window_.cells(), missing);
        if (cells_.share.empty()) return speeds;
        const OutputTime& place = *find_at(times_, time);
        if (std::exchange(group_, place.group) != place.group || !file_) {
            file_.reset();
            file_ = open_(run_.groups.at(place.group));
        }
        const Footprint own = run_.footprint_of(cells_);
        file_->read(place.record, {&own, 1}, {&frame_, 1});
        drop_if_unwritten(frame_);
        for_cells_in(cells_.window, window_, [&](int point, int i, int j) {
            if (const int cell = cells_.cell_at(point); cell >= 0)
                speeds[j * window_.nx + i] = norm(layer_mean(frame_, cell, cells_.layer_height).wind);
        });
        return speeds;
    }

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

/// In each of a window's cells, the sums of the farm run's speed and of the control's. Collective.
std::vector<Vec2> summed_speeds(Communicator& comm, const Case& settings, const ModelWeather& weather,
                                const std::vector<Time>& times, const Window& window, double layer) {
    SpeedReader farm_run(settings, weather, weather.runs.farm_run, window, layer);
    SpeedReader control(settings, weather, weather.runs.control, window, layer);
    std::vector<Vec2> sums;
    for_each_block(
        comm, times.size(),
        [&](std::size_t n) {
            const auto slowed = farm_run.speeds_at(times[n]);
            const auto undisturbed = control.speeds_at(times[n]);
            std::vector<Vec2> speeds(slowed.size());
            for (std::size_t cell = 0; cell < slowed.size(); ++cell) {
                if (known(slowed[cell] + undisturbed[cell])) speeds[cell] = {slowed[cell], undisturbed[cell]};
            }
            return speeds;
        },
        [&](const std::vector<Vec2>& speeds) { add_each(sums, speeds); });
    share(comm, sums);
    return sums;
}

}  // namespace

void draw_twin(Communicator& comm, const Case& settings, const ModelWeather& weather, DeficitMap& map) {
    const auto nearest = [](double index) { return static_cast<int>(std::floor(index + 0.5)); };
    const Vec2 last = map.index(map.nx * map.ny - 1);
    const Window whole{nearest(map.first.x), nearest(map.first.y), nearest(last.x) + 1 - nearest(map.first.x),
                       nearest(last.y) + 1 - nearest(map.first.y)};
    const Window window = common_cells(whole, {0, 0, weather.runs.grid.nx, weather.runs.grid.ny});
    std::vector<Time> times;
    for (const Diagnosis& example : weather.examples.front()) {
        if (example.twin && example.flag != Flag::SpinUp) times.push_back(example.time());
    }
    times = even_choice(times, std::clamp(most_cells_read / window.cells(), fewest_map_times, most_map_times));
    if (times.empty()) return;
    std::vector<Vec2> sums;
    const int band = std::max(cells_in_a_read / window.nx, 1);
    for (int j = 0; j < window.ny; j += band)
        append(sums,
               summed_speeds(comm, settings, weather, times,
                             {window.i, window.j + j, window.nx, std::min(band, window.ny - j)}, map.layer_height));
    map.twin_times = static_cast<int>(times.size());
    for (int cell = 0; cell < map.nx * map.ny; ++cell) {
        const int i = nearest(map.index(cell).x) - window.i;
        const int j = nearest(map.index(cell).y) - window.j;
        const Vec2 sum = i >= 0 && j >= 0 && i < window.nx && j < window.ny ? sums[j * window.nx + i] : missing_vector;
        map.twin.push_back(1 - sum.x / sum.y);
    }
}

}  // namespace twoscale
