#include "plugin/workflow/study.hpp"

#include <fmt/core.h>

#include <set>

#include "adapters/text/decode.hpp"
#include "adapters/wrf/domain.hpp"
#include "adapters/wrf/roughness.hpp"
#include "coupler/budget/twins.hpp"
#include "coupler/parallel/merging.hpp"
#include "coupler/series/inland.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/point.hpp"
#include "plugin/workflow/recognition.hpp"
#include "plugin/workflow/weather.hpp"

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

/// Whether the output is a cut of the domain, or all of it.
bool lies_within(const Grid& grid, const Grid& domain) {
    const Vec2 offset = offset_within(grid, domain);
    return offset.x >= 0 && offset.y >= 0 && offset.x + grid.nx <= domain.nx && offset.y + grid.ny <= domain.ny;
}

/// Takes the wrfinput file beside the output or the case, if that fits. `own` is null for output with no coordinates.
void find_domain(Study& study, const Grid* own) {
    const std::vector<double>& signature = study.control.signature;
    const std::filesystem::path first = study.control.files.front();
    const std::string name = fmt::format("wrfinput_d{:02}", wrf_domain(first.string()));
    for (const std::filesystem::path& folder : {first.parent_path(), study.settings.folder()}) {
        if (!std::filesystem::is_regular_file(folder / name)) continue;
        Dataset file((folder / name).string());
        Grid domain = read_wrf_grid(file);
        if (own != nullptr
                ? domain.nx == own->domain_nx && domain.ny == own->domain_ny && lies_within(*own, domain)
                : folder == first.parent_path() && signature == std::vector<double>{1.0 * domain.nx, 1.0 * domain.ny}) {
            study.domain = std::move(domain);
            return;
        }
    }
}

/// Whether the files state a start that is earlier than their times, as an analysis does not.
bool is_forecast(const Study& study, const WeatherFile& first) {
    const auto has_lead = [](const WeatherFile& file) {
        return file.start(file.times().size() - 1) < file.times().back();
    };
    const std::vector<FileGroup>& groups = study.control.groups;
    return has_lead(first) || (groups.size() > 1 && has_lead(*weather_for(study.settings, false)(groups[1])));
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
    const bool seeks_domain = !run.has_farm && study.settings.model == "wrf" && study.settings.grid.empty();
    if (run.signature.size() > 2) {
        Grid own = file->grid();
        if (seeks_domain && own.cropped() && own.geographic) find_domain(study, &own);
        return own;
    }
    if (seeks_domain) find_domain(study, nullptr);
    const bool borrows = run.signature == std::vector<double>{1.0 * study.domain.nx, 1.0 * study.domain.ny};
    return borrows ? study.domain : file->grid();
}

void place_in_domain(Study& study) {
    Grid& grid = study.grid;
    if (study.domain.centre.empty()) {
        study.domain = grid;
        return;
    }
    if (!lies_within(grid, study.domain)) {
        throw InputError(
            fmt::format("the output {} is no part of the grid {}", outline_of(grid), outline_of(study.domain)),
            "Set grid to the input file of the same domain.");
    }
    study.domain_offset = offset_within(grid, study.domain);
    grid.offset = study.domain.offset + study.domain_offset;
    grid.domain_nx = study.domain.domain_nx;
    grid.domain_ny = study.domain.domain_ny;
}

/// The sea stands in for a surface that the files do not describe, but not under a farm that lies inland.
void check_surface(const Study& study) {
    const RunInfo& info = study.control.info;
    for (const Farm& farm : study.farms) {
        if (!study.grid.geographic || !point::is_inland(farm.on_map.turbines.front().position)) continue;
        const std::string cause =
            fmt::format("farm \"{}\" lies inland, and {} has no", farm.name, study.control.files.front());
        if (info.assumes_sea_level)
            throw InputError(cause + " terrain to place its levels above",
                             "Add the surface's altitude or geopotential (in ERA5, z of the single levels).");
        if (info.stress == StressSource::LogLaw && !known(study.settings.surface_z0))
            throw InputError(
                cause + " surface stress or roughness",
                "Add either to the output, or set surface_z0: about 0.03 for open fields and 1 for forest.");
    }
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

Case load_case(Communicator& comm, const std::string& path) {
    std::string text;
    comm.on_root([&] { text = read_text(path, case_limit); });
    comm.broadcast(text);
    Case settings = parse_case(text, path);
    if (settings.model != "auto") return settings;
    std::string model;
    comm.on_root([&] {
        // A file that is missing is reported by the command that needs it.
        std::vector<std::string> files;
        for (const std::string& pattern : settings.control) {
            for (const std::string& match : match_files(pattern, settings.folder())) {
                if (std::filesystem::is_regular_file(match)) files.push_back(match);
            }
        }
        model = model_of(files, settings);
    });
    comm.broadcast(model);
    use_model(settings, model);
    return settings;
}

Study open_study(Communicator& comm, const Case& settings) {
    Study study{settings};
    comm.on_root([&] {
        if (settings.at_point()) return open_point(study);
        if (!settings.grid.empty()) {
            const std::string path = find_files({settings.grid}, settings.folder(), settings.path + ": grid").front();
            if (settings.model == "cf") {
                study.domain = weather_for(settings, false)({path})->grid();
            } else {
                Dataset file(path);
                study.domain = read_wrf_grid(file);
            }
        }
        std::unique_ptr<WeatherFile> control;
        study.grid = inspect(study.control, settings.control, study, control);
        if (settings.model == "cf" && is_forecast(study, *control)) use_spin_up(study.settings);
        place_in_domain(study);
        study.grid.boundary_zone = static_cast<int>(value_or(settings.boundary_zone, study.grid.boundary_zone));
        load_farms(study, read_layouts(study));
        check_surface(study);
        record_understood(study.control, control->account(study.farms.front().footprint));
        if (!settings.farm_run.empty()) open_farm_run(study);
        choose_representations(study);
    });
    share(comm, study.settings.spin_up);
    return study;
}

void check_keys_of_runs(const Study& study) {
    if (study.settings.at_point()) return;
    const bool twin = !study.farm_run.files.empty();
    const RunInfo& farm_run = study.farm_run.info;
    if (!twin) refuse_key(study.settings, "align_crops", "without a farm_run");
    if (study.control.info.stress != StressSource::LogLaw && !(twin && farm_run.stress == StressSource::LogLaw))
        refuse_key(study.settings, "surface_z0", "on output that has its own stress or roughness");
    if (twin && farm_run.has_roughness)
        refuse_key(study.settings, "farms.z0", "on a farm run that has its own roughness");
    const auto fitch = [](const Farm& farm) { return !farm.footprint.fitch.turbines.empty(); };
    if (twin && !farm_run.has_fitch_power && std::none_of(study.farms.begin(), study.farms.end(), fitch))
        refuse_key(study.settings, "wrf.fitch_tables", "on a farm run that has no Fitch turbines");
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
