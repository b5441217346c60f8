#include "adapters/runs/frames.hpp"

#include "adapters/runs/formats.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/coupling/patches.hpp"
#include "coupler/farm/placement.hpp"

namespace twoscale {
namespace {

/// From the cells of a mesh to the points of the window. It leaves out what only the budget needs.
Frame at_points(const Frame& frame, const Footprint& cells) {
    Frame charted{.time = frame.time, .start = frame.start};
    for (Field Frame::*member : {&Frame::u, &Frame::v, &Frame::density, &Frame::height, &Frame::interface,
                                 &Frame::stress_x, &Frame::stress_y, &Frame::thrust_x, &Frame::thrust_y}) {
        const Field& field = frame.*member;
        (charted.*member).reset(cells.window.nx, cells.window.ny, field.nz, missing);
        for (int point = 0; point < cells.window.cells(); ++point) {
            for (int k = 0; k < field.nz && cells.cell_at(point) >= 0; ++k)
                (charted.*member)(k, point) = field(k, cells.cell_at(point));
        }
    }
    return charted;
}

}  // namespace

FrameReader::FrameReader(const Case& settings, const ModelWeather& weather, bool farm_run, Window window, double height)
    : run_(farm_run ? weather.runs.farm_run : weather.runs.control),
      times_((farm_run ? weather.source.farm_run() : weather.source.control()).times),
      open_(opener_for(settings, farm_run)) {
    const Grid& grid = weather.runs.grid;
    const int di = static_cast<int>(run_.shift.x);
    const int dj = static_cast<int>(run_.shift.y);
    window_ = common_cells(window, {0, 0, grid.nx, grid.ny});
    if (grid.mesh.empty())
        window_ =
            common_cells(window_, {-di, -dj, static_cast<int>(run_.signature[0]), static_cast<int>(run_.signature[1])});
    cells_ = cells_in(grid, window_);
    cells_.window = {window_.i + di, window_.j + dj, window_.nx, window_.ny};
    cells_.area = 1;
    cells_.hub_height = cells_.layer_height = cells_.volume_height = height;
}

const Frame* FrameReader::read(Time time) {
    const OutputTime* place = find_at(times_, time);
    if (place == nullptr || cells_.share.empty()) return nullptr;
    if (!file_ || place->group != group_) {
        file_.reset();
        file_ = open_(run_.groups.at(place->group));
        group_ = place->group;
    }
    file_->read(place->record, {&cells_, 1}, {&frame_, 1});
    drop_if_unwritten(frame_);
    if (!cells_.mesh.empty()) frame_ = at_points(frame_, cells_);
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
