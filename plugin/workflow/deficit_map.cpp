#include "plugin/workflow/deficit_map.hpp"

#include "coupler/budget/means.hpp"
#include "coupler/parallel/merging.hpp"
#include "plugin/workflow/ground.hpp"
#include "plugin/workflow/neighbours.hpp"
#include "plugin/workflow/reading.hpp"

namespace twoscale {
namespace {

/// How far the map reaches beyond the farms, and how far away a neighbour may widen it, m.
constexpr double map_margin = 50e3;
constexpr double mapped_neighbours = 100e3;
constexpr double most_map_cells = 160;  ///< along a side
/// The twin's map reads the runs again, so it takes no more times than this, and fewer of a large window.
constexpr std::size_t most_map_times = 96;
constexpr std::size_t fewest_map_times = 24;
constexpr std::size_t most_cells_read = 500000;
constexpr int cells_in_a_read = 20000;

/// A neighbour's outline at fractional (i, j).
Outline on_grid(const Farm& neighbour, const Grid& grid) {
    const Vec2 middle = middle_of(neighbour.on_map, grid);
    const Plane own(grid.geographic, {middle});
    return transformed(neighbour.local.outline,
                       [&](Vec2 point) { return locate(grid, own.position_of(point + own.point_of(middle))); });
}

/// The farm layer's wind speed in a window's cells; missing where the run does not have them.
std::vector<double> speeds_at(FrameReader& reader, Time time, const Footprint& ground, const Window& window,
                              Frame& frame) {
    std::vector<double> speeds(window.cells(), missing);
    if (!reader.read(time, ground, frame)) return speeds;
    const Run& run = reader.run();
    const int di = ground.window.i - static_cast<int>(run.shift.x) - window.i;
    const int dj = ground.window.j - static_cast<int>(run.shift.y) - window.j;
    for (int cell = 0; cell < ground.window.cells(); ++cell) {
        speeds[(cell / ground.window.nx + dj) * window.nx + cell % ground.window.nx + di] =
            norm(layer_mean(frame, cell, ground.layer_height).wind);
    }
    return speeds;
}

/// Sums of the farm run's speed and the control's, by turns, in each of a window's cells. Collective; the sums are rank
/// 0's.
std::vector<double> summed_speeds(Communicator& comm, const Study& study, const std::vector<Time>& times,
                                  const Window& window, double layer) {
    Footprint in_control;
    Footprint in_farm_run;
    comm.on_root([&] {
        in_control = bare_cells(study, study.control, window, layer);
        in_farm_run = bare_cells(study, study.farm_run, window, layer);
    });
    share(comm, in_control, in_farm_run);
    const Run control_frames = share_frames(comm, study.control, times);
    const Run farm_frames = share_frames(comm, study.farm_run, times);
    std::vector<Sum> sums(std::size_t{2} * window.cells());
    FrameReader farm_run(study, farm_frames);
    FrameReader control(study, control_frames);
    Frame frame;
    comm.deal(times.size(), [&](std::size_t n) {
        const auto slowed = speeds_at(farm_run, times[n], in_farm_run, window, frame);
        const auto undisturbed = speeds_at(control, times[n], in_control, window, frame);
        for (std::size_t cell = 0; cell < slowed.size(); ++cell) {
            if (!known(slowed[cell] + undisturbed[cell])) continue;
            sums[2 * cell] += slowed[cell];
            sums[2 * cell + 1] += undisturbed[cell];
        }
    });
    return sum_on_root(comm, sums);
}

}  // namespace

Plane plane_of(const Study& study) {
    std::vector<Vec2> middles;
    for (const Farm& farm : study.farms) {
        if (!farm.cluster) middles.push_back(middle_of(farm.on_map, study.grid));
    }
    return {study.grid.geographic, middles};
}

DeficitMap blank_map(const Study& study, const std::vector<Farm>& neighbours) {
    const Footprint& first = study.farms.front().footprint;
    const Vec2 size = first.spacing[first.spacing.size() / 2];
    const auto cells_in = [&](double metres) { return Vec2{metres / size.x, metres / size.y}; };
    DeficitMap map;
    Outline all;
    const auto add = [&](const std::string& name, const Outline& outline) {
        map.outlines.emplace_back(name, outline);
        all.insert(all.end(), outline.begin(), outline.end());
    };
    for (const Farm& farm : study.farms) {
        if (!farm.cluster) add(farm.name, farm.on_grid.outline);
    }
    const Bounds farms = bounds_of(all);
    const Vec2 low = farms.low - cells_in(mapped_neighbours);
    const Vec2 high = farms.high + cells_in(mapped_neighbours);
    for (const Farm& neighbour : neighbours) {
        const Vec2 at = locate(study.grid, middle_of(neighbour.on_map, study.grid));
        if (at.x > low.x && at.y > low.y && at.x < high.x && at.y < high.y)
            add(neighbour.name, on_grid(neighbour, study.grid));
    }
    const Bounds bounds = bounds_of(all);
    const Vec2 extent = bounds.high - bounds.low + 2 * cells_in(map_margin);
    // Whole cells of the model's, or whole parts of one where they are too coarse to show a wake.
    const double fewest = std::max(extent.x, extent.y) / most_map_cells;
    map.step = fewest > 1 ? std::ceil(fewest)
                          : 1 / std::min(std::floor(1 / fewest), std::ceil(std::max(size.x, size.y) / 2500));
    const Vec2 corner = bounds.low - cells_in(map_margin);
    map.first = {std::floor(corner.x), std::floor(corner.y)};
    map.nx = 2 + static_cast<int>((corner.x + extent.x - map.first.x) / map.step);
    map.ny = 2 + static_cast<int>((corner.y + extent.y - map.first.y) / map.step);
    map.spacing = map.step * size;
    map.rotation = first.mean_rotation;
    map.layer_height = first.layer_height;
    map.geographic = study.grid.geographic;
    const Plane plane = plane_of(study);
    for (int cell = 0; cell < map.nx * map.ny; ++cell)
        map.position.push_back(plane.position_of(plane.point_at(study.grid, map.index(cell))));
    return map;
}

void draw_twin(Communicator& comm, const Study& study, const std::vector<Row>& rows, DeficitMap& map) {
    const auto nearest = [](double index) { return static_cast<int>(std::floor(index + 0.5)); };
    Window window;
    std::vector<Time> times;
    comm.on_root([&] {
        const Vec2 last = map.index(map.nx * map.ny - 1);
        window = {std::max(nearest(map.first.x), 0), std::max(nearest(map.first.y), 0)};
        window.nx = std::min(nearest(last.x) + 1, study.grid.nx) - window.i;
        window.ny = std::min(nearest(last.y) + 1, study.grid.ny) - window.j;
        times = some_times(rows, &Row::farm,
                           std::clamp(most_cells_read / window.cells(), fewest_map_times, most_map_times));
    });
    share(comm, window, times);
    if (times.empty()) return;
    std::vector<double> sums;
    const int band = std::max(cells_in_a_read / window.nx, 1);
    for (int j = 0; j < window.ny; j += band) {
        const auto part = summed_speeds(
            comm, study, times, {window.i, window.j + j, window.nx, std::min(band, window.ny - j)}, map.layer_height);
        sums.insert(sums.end(), part.begin(), part.end());
    }
    map.twin_times = static_cast<int>(times.size());
    for (int cell = 0; cell < map.nx * map.ny; ++cell) {
        const int i = nearest(map.index(cell).x) - window.i;
        const int j = nearest(map.index(cell).y) - window.j;
        const std::size_t at = std::size_t{2} * (j * window.nx + i);
        map.twin.push_back(i >= 0 && j >= 0 && i < window.nx && j < window.ny ? 1 - sums[at] / sums[at + 1] : missing);
    }
}

}  // namespace twoscale
