#include "adapters/runs/frames.hpp"

#include "adapters/runs/formats.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/coupling/patches.hpp"

namespace twoscale {

FrameReader::FrameReader(const Case& settings, const ModelWeather& weather, bool farm_run, Window window, double height)
    : run_(farm_run ? weather.runs.farm_run : weather.runs.control),
      times_((farm_run ? weather.source.farm_run() : weather.source.control()).times),
      open_(opener_for(settings, farm_run)) {
    const Grid& grid = weather.runs.grid;
    const int di = static_cast<int>(run_.shift.x);
    const int dj = static_cast<int>(run_.shift.y);
    window_ = common_cells(common_cells(window, {0, 0, grid.nx, grid.ny}),
                           {-di, -dj, static_cast<int>(run_.signature[0]), static_cast<int>(run_.signature[1])});
    for (int j = window_.j; j < window_.j + window_.ny; ++j) {
        for (int i = window_.i; i < window_.i + window_.nx; ++i) {
            cells_.spacing.push_back(grid.spacing[grid.at(i, j)]);
            cells_.coriolis.push_back(grid.coriolis[grid.at(i, j)]);
            cells_.rotation.push_back(rotation_at(grid, i, j));
        }
    }
    cells_.window = {window_.i + di, window_.j + dj, window_.nx, window_.ny};
    cells_.share.resize(cells_.spacing.size());
    cells_.area = 1;
    cells_.hub_height = cells_.layer_height = cells_.volume_height = height;
}

const Frame* FrameReader::read(Time time) {
    const OutputTime* place = find_at(times_, time);
    if (place == nullptr || cells_.spacing.empty()) return nullptr;
    if (!file_ || place->group != group_) {
        file_.reset();
        file_ = open_(run_.groups.at(place->group));
        group_ = place->group;
    }
    file_->read(place->record, {&cells_, 1}, {&frame_, 1});
    drop_if_unwritten(frame_);
    return &frame_;
}

std::vector<Time> some_times(const ModelWeather& weather, bool farm_run, std::size_t most) {
    std::vector<Time> all;
    for (const Diagnosis& example : weather.examples.front()) {
        if ((example.twin || !farm_run) && example.flag != Flag::SpinUp) all.push_back(example.time());
    }
    return even_choice(all, most);
}

}  // namespace twoscale
