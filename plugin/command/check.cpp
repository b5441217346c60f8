#include <fmt/core.h>

#include "adapters/report/layout.hpp"
#include "coupler/core/text.hpp"
#include "plugin/command/commands.hpp"
#include "plugin/workflow/diagnosing.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/point.hpp"
#include "plugin/workflow/twin_rows.hpp"
#include "plugin/workflow/zeta_choice.hpp"

namespace twoscale {
namespace {

/// As a table, without its first column.
void print_understood(const Run& run) {
    std::vector<std::array<std::string, 6>> rows{{"", "Quantity", "Variable", "Unit", "Taken as", "Typical value"}};
    rows.insert(rows.end(), run.understood.begin(), run.understood.end());
    std::array<std::size_t, 6> widths{};
    for (const auto& row : rows) {
        for (std::size_t n = 0; n < row.size(); ++n) {
            if (row[n].size() < 60) widths.at(n) = std::max(widths.at(n), row[n].size());
        }
    }
    for (const auto& row : rows) {
        const std::string line = fmt::format("{:<{}}  {:<{}}  {:<{}}  {:<{}}  {}", row[1], widths[1], row[2], widths[2],
                                             row[3], widths[3], row[5], widths[5], row[4]);
        fmt::print("  {}\n", trim(line));
    }
}

void print_run(const char* label, const Run& run, const std::vector<Time>& times) {
    const auto gaps = find_gaps(times);
    fmt::print("{:<10}{} file(s), {} times from {} to {}, every {} s, {} gap(s)\n", label, run.files.size(),
               times.size(), iso_time(times.front()), iso_time(times.back()), usual_step(times),
               std::count(gaps.begin(), gaps.end(), true));
    print_understood(run);
}

/// Says in words each symbol that a text has, under that text.
void print_symbols(const std::string& text) {
    static const std::vector<std::pair<std::string, std::string>> meanings{
        {"λ", "the rotors' area over the farm's"},
        {"H_F", "the height of the farm layer, over which the wind is averaged"},
        {"U_F", "the farm layer's mean wind"},
        {"U_F0", "the farm layer's mean wind without the farm"},
        {"C_T", "the thrust coefficient"},
        {"C_T*", "the thrust coefficient on the farm layer's wind"},
        {"C_P", "the power coefficient"},
        {"C_f0", "the surface's friction coefficient without the farm"},
        {"β", "the farm layer's wind over that without the farm"},
        {"M", "the momentum supplied over that without the farm"},
        {"M_budget", "the same from the budget's terms"},
        {"ζ", "how fast that supply grows as the wind slows"},
        {"u*", "the friction velocity"},
        {"z0", "the roughness length"},
        {"X_dif", "the momentum supplied by mixing"},
        {"X_pgf", "the momentum supplied by the pressure gradient"}};
    std::string plain = text;
    std::replace_if(
        plain.begin(), plain.end(),
        [](char c) {
            return contains(",.;:()/\n", {&c, 1});
        },
        ' ');
    const std::vector<std::string> found = words(plain);
    for (const auto& [symbol, meaning] : meanings) {
        if (one_of(symbol, found)) fmt::print("{:<10}{} is {}.\n", "", symbol, meaning);
    }
}

void print_caveats(const std::vector<std::string>& assumptions, const Warnings& warnings) {
    print_assumptions(assumptions);
    print_warnings(warnings);
    print_symbols(join(assumptions, " ") + " " + join(warnings.all(), " "));
}

void print_farm(const char* kind, const Farm& farm, const char* representation) {
    fmt::print("{:<10}\"{}\": {} turbines, {:.0f} MW on {:.1f} km², λ = {:.4f}, H_F = {:.0f} m{}\n", kind, farm.name,
               farm.local.turbines.size(), farm.local.rated_power() / 1e6, farm.footprint.area / 1e6,
               farm.array_density(), farm.footprint.layer_height, representation);
    print_symbols("λ H_F");
    fmt::print("{}", layout_text(farm));
    print_symbols("C_T");
}

void print_layouts(const Study& study) {
    for (const Farm& farm : study.farms) {
        // The internal model's files are read too, so that what would stop a long job stops this.
        static_cast<void>(internal_model_for(farm, study.settings, 0.002));
        print_farm(farm.cluster ? "Cluster" : "Farm", farm,
                   study.settings.at_point()       ? ""
                   : farm.footprint.as_drag        ? ", as drag at rotor height"
                   : farm.footprint.as_roughness() ? ", as roughness"
                                                   : ", as Fitch turbines");
    }
    for (const Farm& neighbour : study.neighbours) print_farm("Neighbour", neighbour, "");
}

void check_point(const Study& study, const Results& results) {
    const point::Series& series = study.point->series;
    if (known(series.position)) fmt::print("{:<10}{}\n", "Point", describe(Grid(), series.position));
    if (series.dated) {
        print_run("Series", study.control, series.times);
    } else {
        fmt::print("{:<10}{} states\n", "Climate", series.times.size());
        print_understood(study.control);
    }
    print_layouts(study);
    print_caveats(results.assumptions, results.warnings);
    fmt::print("Ready for hindcast.\n");
}

}  // namespace

int check_command(Communicator& comm, const Case& settings) {
    Study study = open_study(comm, settings);
    comm.on_root([&] {
        check_keys_of_runs(study);
        static_cast<void>(stored_calibrations(settings, study.warnings));
    });
    if (settings.at_point()) {
        const Workspace workspace(comm, settings.output_folder());
        Results results{Stage::Hindcast};
        static_cast<void>(diagnose_table(workspace, study, results));
        comm.on_root([&] { check_point(study, results); });
        return Done;
    }
    const bool farm_run = !settings.farm_run.empty();
    const auto read = [&](Communicator& ranks, Run& run, const ReadOptions& options) {
        return read_run(Workspace(ranks), study, run, options);
    };
    read(comm, study.control, {.times_only = true, .quiet = true});
    if (farm_run) read(comm, study.farm_run, {.times_only = true, .quiet = true});
    comm.on_root([&] {
        const std::vector<Time> control_times = times_of(*study.control.times);
        const std::vector<Time> farm_times = times_of(*study.farm_run.times);
        if (farm_run) check_times(study);
        // The first frames are read in full, so that what would stop or spoil a long job shows here.
        Communicator alone;
        const RunSamples probed = read(alone, study.control, {.quiet = true, .probe = true});
        if (farm_run) read(alone, study.farm_run, {.quiet = true, .probe = true});
        const FarmSamples last = probed.load({study.control.times->back()});
        for (std::size_t n = 0; n < study.farms.size(); ++n)
            warn_of_coarse_levels(study.farms[n], last[n].front().conditions, study.warnings);
        if (study.domain.cropped())
            study.warnings.add("The output is cropped, so `couple` needs grid: the run's wrfinput file.");
        const Grid& grid = study.grid;
        fmt::print("{:<10}{}, with a spin-up of {:g} h\n", "Model", settings.model,
                   static_cast<double>(study.settings.spin_up) / 3600);
        fmt::print("{:<10}{} × {} cells of {:.0f} m, centred on {}\n", "Grid", grid.nx, grid.ny, grid.spacing.front().x,
                   describe(grid, grid.centre[grid.at(grid.nx / 2, grid.ny / 2)]));
        print_run("Control", study.control, control_times);
        if (farm_run) print_run("Farm run", study.farm_run, farm_times);
        print_layouts(study);
        print_caveats({}, study.warnings);
        fmt::print("Ready for {}.\n", farm_run ? "diagnose, hindcast and couple"
                                               : "hindcast, and for couple's first guess; diagnose needs a farm_run");
    });
    return Done;
}

}  // namespace twoscale
