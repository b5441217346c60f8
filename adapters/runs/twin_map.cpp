#include "adapters/runs/twin_map.hpp"

#include "adapters/runs/frame_reader.hpp"
#include "coupler/budget/means.hpp"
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

/// In each of a window's cells, the sums of the farm run's speed and of the control's. Collective.
std::vector<Vec2> summed_speeds(Communicator& comm, const Case& settings, const ModelWeather& weather,
                                const std::vector<Time>& times, const Window& window, double layer) {
    const Footprint cells = cells_to_read(weather.runs, weather.runs.farm_run, window, layer);
    FrameReader farm_run(settings, weather, weather.runs.farm_run, cells);
    FrameReader control(settings, weather, weather.runs.control, cells);
    const auto speeds_at = [&](std::size_t n) {
        std::vector<Vec2> speeds(window.cells());
        const Frame& slowed = farm_run.at(times[n]);
        const Frame& undisturbed = control.at(times[n]);
        for_cells_in(cells.window, window, [&](int point, int i, int j) {
            const int cell = cells.cell_at(point);
            if (cell < 0) return;
            const Vec2 both{norm(layer_mean(slowed, cell, layer).wind),
                            norm(layer_mean(undisturbed, cell, layer).wind)};
            if (known(both)) speeds[j * window.nx + i] = both;
        });
        return speeds;
    };
    std::vector<Vec2> sums(window.cells());
    for_each_block(comm, cells.share.empty() ? 0 : times.size(), speeds_at,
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
    const std::vector<Time> times =
        some_twin_times(weather, std::clamp(most_cells_read / window.cells(), fewest_map_times, most_map_times));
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
