#include "twoscale/plugin/workflow/study.hpp"

#include <fmt/core.h>

#include <set>

#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/adapters/wrf/domain.hpp"
#include "twoscale/coupler/budget/twins.hpp"
#include "twoscale/plugin/workflow/farms.hpp"
#include "twoscale/plugin/workflow/point.hpp"
#include "twoscale/plugin/workflow/weather.hpp"

namespace twoscale {
namespace {

/// Where the first cell of `part` lies in `whole`, if their cells coincide; otherwise missing.
Vec2 offset_within(const Grid& part, const Grid& whole) {
    if (part.geographic != whole.geographic) return missing_vector;
    const Vec2 middle{std::floor(part.nx / 2.0), std::floor(part.ny / 2.0)};
    const Vec2 exact = locate(whole, part.centre[part.at(part.nx / 2, part.ny / 2)]) - middle;
    const Vec2 offset{std::round(exact.x), std::round(exact.y)};
    for (const Vec2 step : {Vec2{}, Vec2{1, 1}, Vec2{-1, 1}}) {
        const Vec2 index = middle + step;
        const Vec2 found = locate(whole, part.centre[part.at(static_cast<int>(index.x), static_cast<int>(index.y))]);
        if (!(norm(found - index - offset) < 0.01 + 3 / part.spacing.front().x)) return missing_vector;
    }
    return offset;
}

std::string outline_of(const Grid& grid) {
    return fmt::format("{} ({} × {} cells of {:.0f} m, from {})", grid.source, grid.nx, grid.ny, grid.spacing.front().x,
                       describe(grid, grid.centre.front()));
}

/// Opens a run's first file, and returns its grid. Output with no coordinates of its own takes the whole domain's.
Grid inspect(Run& run, const std::vector<std::string>& patterns, Study& study, std::unique_ptr<WeatherFile>& file) {
    run.files = find_files(patterns, study.settings.folder(), study.settings.path + ": " + run.role());
    group_run(run, study.settings, study.warnings);
    const OpenWeather open = weather_for(study.settings, run.has_farm);
    file = open(run.groups.front());
    const auto summed = [](WeatherFile& one) { return one.info().stress == StressSource::Accumulated; };
    if (study.settings.model == "cf" && run.groups.size() > 1 && file->times().size() == 1 && !summed(*file)) {
        // The file of a forecast's start may lack the fluxes, and then cannot stand for the run.
        for (const std::size_t n : std::set<std::size_t>{1, run.groups.size() - 1}) {
            auto other = open(run.groups[n]);
            if (!summed(*other)) continue;
            std::swap(run.groups[0], run.groups[n]);
            file = std::move(other);
            break;
        }
    }
    run.signature = file->grid_signature();
    run.info = file->info();
    run.first_records = file->times().size();
    const bool borrows = run.signature == std::vector<double>{1.0 * study.domain.nx, 1.0 * study.domain.ny};
    return borrows ? study.domain : file->grid();
}

void place_in_domain(Study& study) {
    Grid& grid = study.grid;
    if (study.settings.grid.empty()) {
        study.domain = grid;
        return;
    }
    const Vec2 offset = study.domain_offset = offset_within(grid, study.domain);
    if (!(offset.x >= 0 && offset.y >= 0 && offset.x + grid.nx <= study.domain.nx &&
          offset.y + grid.ny <= study.domain.ny)) {
        throw InputError(
            fmt::format("the output {} is no part of the grid {}", outline_of(grid), outline_of(study.domain)),
            "Set grid to the input file of the same domain.");
    }
    grid.offset = study.domain.offset + offset;
    grid.domain_nx = study.domain.domain_nx;
    grid.domain_ny = study.domain.domain_ny;
}

void open_farm_run(Study& study) {
    std::unique_ptr<WeatherFile> file;
    const Grid grid = inspect(study.farm_run, study.settings.farm_run, study, file);
    const Vec2 shift = study.farm_run.shift = offset_within(study.grid, grid);
    const bool same = shift == Vec2{} && grid.nx == study.grid.nx && grid.ny == study.grid.ny;
    if (!same && !(known(shift) && study.settings.align_crops)) {
        throw InputError(
            fmt::format("the twins are on different grids: {} and {}", outline_of(study.grid), outline_of(grid)),
            known(shift) ? "They look like different cuts of one grid. Cut both alike, or set align_crops: true."
                         : "Give the same domain of two runs that differ only by the farm.");
    }
    for (const Farm& farm : study.farms) {
        const Window& window = farm.footprint.window;
        if (grid.holds(shift + Vec2{1.0 * window.i, 1.0 * window.j}) &&
            grid.holds(shift + Vec2{window.i + window.nx - 1.0, window.j + window.ny - 1.0}))
            continue;
        throw InputError(
            fmt::format("{} does not hold farm \"{}\" and the cells round it", outline_of(grid), farm.name),
            "Cut the farm run as widely as the control.");
    }
    record_understood(study.farm_run, file->account(footprint_in(study.farm_run, study.farms.front())));
    compare_physics(study.control.info, study.farm_run.info, study.warnings);
}

}  // namespace

const char* version() {
    return TWOSCALE_VERSION;
}

OpenOutput reader_for(const Case& settings, bool has_farm) {
    return [open = weather_for(settings, has_farm)](const std::string& path) { return open({path}); };
}

Case load_case(Communicator& comm, const std::string& path) {
    std::string text;
    comm.on_root([&] { text = read_text(path, case_limit); });
    comm.broadcast(text);
    return parse_case(text, path);
}

Study open_study(Communicator& comm, const Case& settings) {
    Study study{settings};
    comm.on_root([&] {
        if (settings.at_point()) return open_point(study);
        if (!settings.grid.empty()) {
            const std::string path = find_files({settings.grid}, settings.folder(), settings.path + ": grid").front();
            if (settings.model == "cf") {
                study.domain = reader_for(settings, false)(path)->grid();
            } else {
                Dataset file(path);
                study.domain = read_wrf_grid(file);
            }
        }
        std::unique_ptr<WeatherFile> control;
        study.grid = inspect(study.control, settings.control, study, control);
        place_in_domain(study);
        study.grid.boundary_zone = static_cast<int>(value_or(settings.boundary_zone, study.grid.boundary_zone));
        load_farms(study, read_layouts(study));
        record_understood(study.control, control->account(study.farms.front().footprint));
        if (!settings.farm_run.empty()) open_farm_run(study);
        choose_representations(study);
    });
    return study;
}

void require_whole_domain(const Study& study) {
    if (!study.domain.cropped()) return;
    throw InputError(
        fmt::format("{} holds {} × {} of the domain's {} × {} cells, and the model needs the roughness on all of them",
                    study.domain.source, study.domain.nx, study.domain.ny, study.domain.domain_nx,
                    study.domain.domain_ny),
        "Set grid in " + study.settings.path + " to the run's wrfinput file.");
}

}  // namespace twoscale
