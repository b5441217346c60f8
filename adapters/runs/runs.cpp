#include "adapters/runs/runs.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/farm/case_farms.hpp"
#include "adapters/mpas/chart.hpp"
#include "adapters/runs/formats.hpp"
#include "adapters/runs/representation.hpp"
#include "adapters/wrf/domain.hpp"
#include "adapters/wrf/roughness.hpp"
#include "coupler/budget/twins.hpp"
#include "coupler/core/text.hpp"
#include "coupler/coupling/patches.hpp"
#include "coupler/farm/contact.hpp"
#include "coupler/farm/placement.hpp"
#include "coupler/series/inland.hpp"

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
                       describe(grid.geographic, grid.centre.front()));
}

/// Whether the output is a cut of the domain, or all of it.
bool lies_within(const Grid& grid, const Grid& domain) {
    const Vec2 offset = offset_within(grid, domain);
    return offset.x >= 0 && offset.y >= 0 && offset.x + grid.nx <= domain.nx && offset.y + grid.ny <= domain.ny;
}

/// Takes the wrfinput file beside the output or the case, if that fits. `own` is null for output with no coordinates.
void find_domain(const Case& settings, ModelRuns& runs, const Grid* own) {
    const std::vector<double>& signature = runs.control.signature;
    const std::filesystem::path first = runs.control.files.front();
    const std::string name = fmt::format("wrfinput_d{:02}", wrf_domain(first.string()));
    for (const std::filesystem::path& folder : {first.parent_path(), settings.folder()}) {
        if (!std::filesystem::is_regular_file(folder / name)) continue;
        Grid domain = read_wrf_grid((folder / name).string());
        if (own != nullptr
                ? domain.nx == own->domain_nx && domain.ny == own->domain_ny && lies_within(*own, domain)
                : folder == first.parent_path() && signature == std::vector<double>{1.0 * domain.nx, 1.0 * domain.ny}) {
            runs.domain = std::move(domain);
            return;
        }
    }
}

/// Whether the files state a start that is earlier than their times, as an analysis does not.
bool is_forecast(const Case& settings, const ModelRuns& runs, const WeatherFile& first) {
    const auto has_lead = [](const WeatherFile& file) {
        return file.start(file.times().size() - 1) < file.times().back();
    };
    const std::vector<FileGroup>& groups = runs.control.groups;
    return has_lead(first) || (groups.size() > 1 && has_lead(*opener_for(settings, false)(groups[1])));
}

/// Finds a run's files, sorts them into groups, and puts a file with winds first.
void find_run(ModelRun& run, const std::vector<std::string>& patterns, const Case& settings, Warnings& warnings) {
    run.files = find_files(patterns, settings.folder(), settings.path + ": " + run.role());
    // cfgrib and NCEP leave an index beside each GRIB file, which a pattern matches too.
    const auto is_index = [](const std::string& path) { return path.ends_with(".idx"); };
    if (!std::all_of(run.files.begin(), run.files.end(), is_index)) std::erase_if(run.files, is_index);
    run.groups = group_files(
        run.files, [&](const std::string& path) { return inventory_of(path, settings); }, warnings);
    const auto lead = std::find(run.files.begin(), run.files.end(), run.groups.front().front());
    std::rotate(run.files.begin(), lead, lead + 1);
}

/// Opens a run's first file, and returns its grid. Output with no coordinates of its own takes the whole domain's.
Grid inspect(ModelRun& run, const std::vector<std::string>& patterns, const Case& settings, ModelRuns& runs,
             std::unique_ptr<WeatherFile>& file) {
    find_run(run, patterns, settings, runs.warnings);
    const OpenWeather open = opener_for(settings, run.has_farm);
    file = open(run.groups.front());
    const auto summed = [](WeatherFile& one) { return one.info().stress == StressSource::Accumulated; };
    if (settings.model == WeatherKind::Cf && run.groups.size() > 1 && file->times().size() == 1 && !summed(*file)) {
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
    const bool seeks_domain = !run.has_farm && settings.model == WeatherKind::Wrf && settings.grid.empty();
    if (run.signature.size() > 2) {
        Grid own = file->grid();
        if (seeks_domain && own.cropped() && own.geographic) find_domain(settings, runs, &own);
        return own;
    }
    if (seeks_domain) find_domain(settings, runs, nullptr);
    const bool borrows = run.signature == std::vector<double>{1.0 * runs.domain.nx, 1.0 * runs.domain.ny};
    return borrows ? runs.domain : file->grid();
}

void place_in_domain(ModelRuns& runs) {
    Grid& grid = runs.grid;
    if (runs.domain.centre.empty()) {
        runs.domain = grid;
        return;
    }
    if (!lies_within(grid, runs.domain)) {
        throw InputError(
            "output-outside-grid",
            fmt::format("the output {} is no part of the grid {}", outline_of(grid), outline_of(runs.domain)),
            "Set grid to the input file of the same domain.");
    }
    runs.domain_offset = offset_within(grid, runs.domain);
    grid.offset = runs.domain.offset + runs.domain_offset;
    grid.domain_nx = runs.domain.domain_nx;
    grid.domain_ny = runs.domain.domain_ny;
}

/// The sea stands in for a surface that the files do not describe, but not under a farm that lies inland.
void check_surface(const Case& settings, const ModelRuns& runs) {
    const RunInfo& info = runs.control.info;
    for (const Farm& farm : runs.set.farms) {
        if (!runs.grid.geographic || !point::is_inland(farm.on_map.turbines.front().position)) continue;
        const std::string cause =
            fmt::format("farm \"{}\" lies inland, and {} has no", farm.name, runs.control.files.front());
        if (info.assumes_sea_level)
            throw InputError("inland-without-terrain", cause + " terrain to place its levels above",
                             "Add the surface's altitude or geopotential (in ERA5, z of the single levels).");
        if (info.stress == StressSource::LogLaw && !known(settings.surface_z0))
            throw InputError(
                "inland-without-roughness", cause + " surface stress or roughness",
                "Add either to the output, or set surface_z0: about 0.03 for open fields and 1 for forest.");
    }
}

void require_same_mesh(const ModelRuns& runs) {
    if (std::ranges::equal(runs.control.signature, runs.farm_run.signature,
                           [](double a, double b) { return std::abs(a - b) < 2e-4 + 1e-6 * std::abs(a); }))
        return;
    throw InputError(
        "twins-on-different-grids",
        fmt::format("the twins are on different meshes: {} ({} cells) and {} ({} cells)", runs.control.files.front(),
                    runs.control.signature[0], runs.farm_run.files.front(), runs.farm_run.signature[0]),
        "Give two runs that differ only by the farm.");
}

/// Finds where the control's cells lie in the farm run's `grid`.
void align_farm_run(const Case& settings, ModelRuns& runs, const Grid& grid) {
    const Vec2 shift = runs.farm_run.shift = offset_within(runs.grid, grid);
    const bool same = shift == Vec2{} && grid.nx == runs.grid.nx && grid.ny == runs.grid.ny;
    if (!same && !(known(shift) && settings.align_crops)) {
        throw InputError(
            "twins-on-different-grids",
            fmt::format("the twins are on different grids: {} and {}", outline_of(runs.grid), outline_of(grid)),
            known(shift) ? "They look like different cuts of one grid. Cut both alike, or set align_crops: true."
                         : "Give the same domain of two runs that differ only by the farm.");
    }
    for (const Farm& farm : runs.set.farms) {
        const Window& window = farm.footprint.window;
        if (grid.holds(shift + Vec2{1.0 * window.i, 1.0 * window.j}) &&
            grid.holds(shift + Vec2{window.i + window.nx - 1.0, window.j + window.ny - 1.0}))
            continue;
        throw InputError(
            "farm-outside-farm-run",
            fmt::format("{} does not hold farm \"{}\" and the cells round it", outline_of(grid), farm.name),
            "Cut the farm run as widely as the control.");
    }
}

/// A first file of one frame may hold only the run's start, where the schemes have not yet set u* and the like.
void account_for(ModelRun& run, WeatherFile& first, const Case& settings, const Farm& farm) {
    std::unique_ptr<WeatherFile> later;
    if (run.first_records == 1 && run.groups.size() > 1 && run.info.stress != StressSource::Accumulated)
        later = opener_for(settings, run.has_farm)(run.groups[run.groups.size() / 2]);
    WeatherFile& file = later && later->grid_signature() == run.signature ? *later : first;
    run.add_understood(file.account(run.footprint_of(farm.footprint)));
}

void open_farm_run(const Case& settings, ModelRuns& runs) {
    std::unique_ptr<WeatherFile> file;
    const Grid grid = inspect(runs.farm_run, settings.farm_run, settings, runs, file);
    if (grid.mesh.empty()) {
        align_farm_run(settings, runs, grid);
    } else {
        require_same_mesh(runs);
    }
    account_for(runs.farm_run, *file, settings, runs.set.farms.front());
    compare_physics(runs.control.info, runs.farm_run.info, runs.warnings);
}

}  // namespace

Footprint ModelRun::footprint_of(Footprint footprint) const {
    footprint.window.i += static_cast<int>(shift.x);
    footprint.window.j += static_cast<int>(shift.y);
    return footprint;
}

void ModelRun::add_understood(const std::vector<Understood>& entries) {
    for (const Understood& entry : entries)
        std::erase_if(understood, [&](const Understood& earlier) { return earlier.quantity == entry.quantity; });
    for (const Understood& entry : entries)
        understood.push_back(
            {entry.quantity, printable(entry.variable), printable(entry.unit, 24), entry.datum, entry.typical});
}

Footprint cells_to_read(const ModelRuns& runs, const ModelRun& run, Window window, double height) {
    window = common_cells(window, {0, 0, runs.grid.nx, runs.grid.ny});
    if (runs.grid.mesh.empty()) {
        window = common_cells(window, {-static_cast<int>(run.shift.x), -static_cast<int>(run.shift.y),
                                       static_cast<int>(run.signature[0]), static_cast<int>(run.signature[1])});
    }
    Footprint cells = cells_in(runs.grid, window);
    cells.area = 1;
    cells.hub_height = cells.layer_height = cells.volume_height = height;
    return cells;
}

ModelRuns open_runs(const Case& settings) {
    ModelRuns runs;
    runs.domain = stated_grid(settings);
    std::unique_ptr<WeatherFile> control;
    runs.grid = inspect(runs.control, settings.control, settings, runs, control);
    runs.spin_up = settings.model == WeatherKind::Cf && is_forecast(settings, runs, *control)
                       ? forecast_spin_up(settings)
                       : settings.spin_up;
    place_in_domain(runs);
    runs.grid.boundary_zone = static_cast<int>(value_or(settings.boundary_zone, runs.grid.boundary_zone));
    const FarmGround ground{runs.grid.geographic, &runs.grid};
    const std::vector<Layout> layouts = read_layouts(settings, ground, runs.warnings);
    if (!runs.grid.mesh.empty()) {
        MpasFiles files(runs.control.groups.front(), grid_file(settings));
        chart_mesh(runs.grid, files, layouts);
        runs.domain = runs.grid;
    }
    runs.set = load_farms(settings, layouts, ground, runs.warnings);
    check_surface(settings, runs);
    account_for(runs.control, *control, settings, runs.set.farms.front());
    if (!settings.farm_run.empty()) open_farm_run(settings, runs);
    choose_representations(settings, runs);
    return runs;
}

void check_keys_of_runs(const ModelRuns& runs, const Case& settings) {
    const bool twin = runs.twin();
    const RunInfo& farm_run = runs.farm_run.info;
    if (!twin) refuse_key(settings, "align_crops", "without a farm_run");
    if (runs.control.info.stress != StressSource::LogLaw && !(twin && farm_run.stress == StressSource::LogLaw))
        refuse_key(settings, "surface_z0", "on output that has its own stress or roughness");
    if (twin && farm_run.has_roughness) refuse_key(settings, "farms.z0", "on a farm run that has its own roughness");
    const auto fitch = [](const Farm& farm) { return !farm.footprint.fitch.turbines.empty(); };
    if (twin && !farm_run.has_fitch_power && std::none_of(runs.set.farms.begin(), runs.set.farms.end(), fitch))
        refuse_key(settings, "wrf.fitch_tables", "on a farm run that has no Fitch turbines");
}

void require_own_ground(const ModelRuns& runs, const Case& settings) {
    if (const auto names = sharing_ground(runs.set)) {
        throw InputError("shared-ground",
                         fmt::format("{}: farms {} share ground, and a model's drag on it cannot be split between them",
                                     settings.path, *names),
                         "Give them as one farm, or give them boundaries that do not overlap.");
    }
}

std::optional<InputError> scheme_fault(const ModelRuns& runs) {
    const std::map<std::string, std::string> physics(runs.control.info.physics.begin(),
                                                     runs.control.info.physics.end());
    for (const char* name : {"config_pbl_scheme", "config_sfclayer_scheme"}) {
        if (!physics.contains(name) || physics.at(name) != "off") continue;
        return InputError("unsupported-schemes",
                          fmt::format("{} has {} = off, under which MPAS's hook cannot carry a farm",
                                      runs.control.files.front(), name),
                          "To couple, make both runs with a surface scheme, and with YSU or MYNN.");
    }
    if (!physics.contains("BL_PBL_PHYSICS") || !physics.contains("SF_SFCLAY_PHYSICS")) return std::nullopt;
    const std::string& layer = physics.at("BL_PBL_PHYSICS");
    const std::string& surface = physics.at("SF_SFCLAY_PHYSICS");
    // The same rule is in the hook's require_known_schemes.
    const bool takes_roughness =
        layer == "2" ? surface == "2" : one_of(layer, {"1", "5", "7", "11"}) && one_of(surface, {"1", "5"});
    for (const Farm& farm : runs.set.farms) {
        if (farm.cluster || !farm.footprint.fitch.turbines.empty()) continue;
        if (layer != "0" && (farm.footprint.as_drag || takes_roughness)) continue;
        return InputError(
            "unsupported-schemes",
            fmt::format("{} has bl_pbl_physics = {} and sf_sfclay_physics = {}, under which WRF's hook cannot carry "
                        "farm \"{}\" as {}",
                        runs.control.files.front(), layer, surface, farm.name, farm.footprint.representation()),
            layer == "0" ? "To couple, make both runs with a boundary-layer scheme."
                         : "To couple, set the farm's representation: drag. Or make both runs with bl_pbl_physics 1, "
                           "5, 7 or 11 over sf_sfclay_physics 1, 5 over 5, or 2 over 2.");
    }
    return std::nullopt;
}

void require_whole_domain(const ModelRuns& runs, const Case& settings) {
    if (!runs.domain.cropped()) return;
    throw InputError(
        "cropped-domain",
        fmt::format("{} holds {} × {} of the domain's {} × {} cells, and the model needs the roughness on all of them",
                    runs.domain.source, runs.domain.nx, runs.domain.ny, runs.domain.domain_nx, runs.domain.domain_ny),
        "Set grid in " + settings.path + " to the run's wrfinput file.");
}

}  // namespace twoscale
