#include <fmt/format.h>

#include "adapters/farm/service.hpp"
#include "adapters/report/layout.hpp"
#include "adapters/runs/quality.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/hindcast/typical.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/command/commands.hpp"
#include "plugin/workflow/analyse.hpp"
#include "plugin/workflow/options.hpp"

namespace twoscale {
namespace {

void print_understood(const std::vector<Understood>& entries) {
    std::vector<std::array<std::string, 5>> rows{{"Quantity", "Variable", "Unit", "Typical value", "Taken as"}};
    for (const Understood& entry : entries)
        rows.push_back({entry.quantity, entry.variable, entry.unit, entry.typical, entry.datum});
    std::array<std::size_t, 5> widths{};
    for (const auto& row : rows) {
        for (std::size_t n = 0; n < row.size(); ++n) {
            if (row[n].size() < 60) widths.at(n) = std::max(widths.at(n), row[n].size());
        }
    }
    for (const auto& row : rows) {
        const std::string line = fmt::format("{:<{}}  {:<{}}  {:<{}}  {:<{}}  {}", row[0], widths[0], row[1], widths[1],
                                             row[2], widths[2], row[3], widths[3], row[4]);
        fmt::print("  {}\n", trim(line));
    }
}

void print_run(const char* label, std::size_t files, const std::vector<Time>& times) {
    const auto gaps = find_gaps(times);
    fmt::print("{:<10}{} file(s), {} times from {} to {}, every {} s, {} gap(s)\n", label, files, times.size(),
               iso_time(times.front()), iso_time(times.back()), usual_step(times),
               std::count(gaps.begin(), gaps.end(), true));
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

void print_caveats(std::vector<std::string> assumptions, const Warnings& warnings) {
    append(assumptions, warnings.assumed());
    print_assumptions(assumptions);
    print_warnings(warnings);
    print_symbols(join(assumptions, " ") + " " + join(warnings.all(), " "));
}

void print_service(const Layout& layout) {
    if (const std::string text = service_text(layout); !text.empty()) fmt::print("{:<10}In service: {}\n", "", text);
}

/// Lists a register's file, and only those of its farms that are nearest to the case's first.
void print_register(const std::string& name, const std::vector<const Farm*>& farms, const FarmSet& set) {
    constexpr std::size_t most = 10;
    Layout all;
    for (const Farm* farm : farms) all.add(farm->local);
    fmt::print("{:<10}\"{}\": {} farm(s), {} turbines, {:.0f} MW\n", "Register", name, farms.size(),
               all.turbines.size(), all.rated_power() / 1e6);
    for (const auto& [file, account] : farms.front()->on_map.provenance)
        fmt::print("{:<10}{}: {}\n", "", printable(file, 200),
                   replace_all(printable(account, 4000), "; ", "\n" + std::string(12, ' ')));
    print_service(all);
    std::multimap<double, const Farm*> nearest;
    const Vec2 middle = middle_of(set.farms.front().on_map, set.geographic);
    for (const Farm* farm : farms)
        nearest.emplace(distance(set.geographic, middle, middle_of(farm->on_map, set.geographic)), farm);
    std::size_t shown = 0;
    for (const auto& [apart, farm] : nearest) {
        if (++shown > most) break;
        const std::string service = service_text(farm->local);
        fmt::print("{:<10}\"{}\": {} turbines, {:.0f} MW, {:.0f} km away{}\n", "", farm->name,
                   farm->local.turbines.size(), farm->local.rated_power() / 1e6, apart / 1000,
                   service.empty() ? "" : "; in service: " + service);
    }
    if (farms.size() > most) fmt::print("{:<10}and {} farther away\n", "", farms.size() - most);
}

void print_farm(const char* kind, const Farm& farm, const char* representation) {
    fmt::print("{:<10}\"{}\": {} turbines, {:.0f} MW on {:.1f} km², λ = {:.4f}, H_F = {:.0f} m{}\n", kind, farm.name,
               farm.local.turbines.size(), farm.local.rated_power() / 1e6, farm.footprint.area / 1e6,
               farm.array_density(), farm.footprint.layer_height, representation);
    print_symbols("λ H_F");
    print_service(farm.local);
    fmt::print("{}", layout_text(farm));
    print_symbols("C_T");
}

void print_layouts(const Case& settings, const FarmSet& set) {
    for (const Farm& farm : set.farms) {
        print_farm(farm.cluster ? "Cluster" : "Farm", farm,
                   settings.at_point()             ? ""
                   : farm.footprint.as_drag        ? ", as drag at rotor height"
                   : farm.footprint.as_roughness() ? ", as roughness"
                                                   : ", as Fitch turbines");
    }
    std::map<std::size_t, std::vector<const Farm*>> registers;
    for (const Neighbour& neighbour : set.neighbours) {
        if (neighbour.from_register) {
            registers[neighbour.entry].push_back(&neighbour);
        } else {
            print_farm("Neighbour", neighbour, "");
        }
    }
    for (const auto& [entry, farms] : registers) print_register(settings.neighbours[entry].name, farms, set);
}

/// Reads the files of the calibration and the internal model, so that what would stop a long job stops this.
Warnings check_options(const Job& job, const FarmSet& set) {
    return from_root(job.comm, [&] {
        Warnings warnings;
        const HindcastOptions options = hindcast_options(job.settings, set, warnings);
        for (const Farm& farm : set.farms) static_cast<void>(turbines_of(farm, options.internal, 0.002));
        return warnings;
    });
}

/// Keeps no result.
struct NoWriter final : ResultWriter {
    [[nodiscard]] std::vector<std::string> encode(const Block<Diagnosis>& /*diagnoses*/,
                                                  const Block<Solution>& /*solutions*/) const override {
        return {};
    }
    void write(std::vector<std::string> /*encoded*/) override {}
};

void check(const Job& job, SeriesInputs inputs) {
    inputs.warnings.add(check_options(job, inputs.set));
    const Vec2 position = inputs.series.position;
    const CaseWeather weather = read_weather(job, std::move(inputs), Stage::Hindcast);
    static_cast<void>(typical_weather(job.comm, *weather.source, weather.set));  // which checks the curves against it
    NoWriter writer;
    const Results results = analyse(job, weather, Stage::Diagnose, writer);
    job.comm.on_root([&] {
        if (known(position)) fmt::print("{:<10}{}\n", "Point", describe(true, position));
        if (weather.source->times().empty()) {
            fmt::print("{:<10}{} states\n", "Climate", weather.source->hours().size());
        } else {
            print_run("Series", results.control_files.size(), weather.source->times());
        }
        print_understood(results.control_understood);
        print_layouts(job.settings, weather.set);
        print_caveats(results.assumptions, results.warnings);
        fmt::print("Ready for hindcast.\n");
    });
}

void check(const Job& job, ModelRuns runs) {
    Warnings& warnings = runs.warnings;
    warnings.add(check_options(job, runs.set));
    const auto read = [&](ModelRun& run, ReadOptions::Extent extent) {
        if (run.files.empty()) return RunSamples();
        RunReading reading = read_run(job.comm, job.work, job.settings, runs, run, {.extent = extent, .quiet = true});
        run.add_understood(reading.understood);
        warnings.add(reading.warnings);
        return std::move(reading.samples);
    };
    const RunSamples control = read(runs.control, ReadOptions::Times);
    const RunSamples farm_run = read(runs.farm_run, ReadOptions::Times);
    if (runs.twin()) job.comm.together([&] { check_shared_times(runs, control.times, farm_run.times, warnings); });
    job.comm.together([&] { check_period(job.settings, runs, control.times, farm_run.times); });
    // The first frames are read in full, so that what would stop or spoil a long job shows here.
    const RunSamples first = read(runs.control, ReadOptions::FirstFrames);
    static_cast<void>(read(runs.farm_run, ReadOptions::FirstFrames));
    job.comm.on_root([&] {
        const Block<Sample> last = first.load({first.times.back()});
        for (std::size_t n = 0; n < last.size(); ++n)
            warnings.about(runs.set.farms[n].name, [&](Warnings& own) {
                warn_of_coarse_levels(runs.set.farms[n], last[n].front().conditions, own);
            });
        if (runs.domain.cropped())
            warnings.add("cropped-domain", "The output is cropped, so `couple` needs grid: the run's wrfinput file.");
        const std::optional<InputError> fault = scheme_fault(runs);
        if (fault) warnings.add("unsupported-schemes", fault->parts().cause + ". " + fault->parts().remedy);

        const Grid& grid = runs.grid;
        fmt::print("{:<10}{}, with a spin-up of {:g} h\n", "Model", spelling_of(job.settings.model),
                   static_cast<double>(runs.spin_up) / 3600);
        if (grid.mesh.empty()) {
            fmt::print("{:<10}{} × {} cells of {:.0f} m, centred on {}\n", "Grid", grid.nx, grid.ny,
                       grid.spacing.front().x,
                       describe(grid.geographic, grid.centre[grid.at(grid.nx / 2, grid.ny / 2)]));
        } else {
            fmt::print("{:<10}{} cells on a {}, about {:.0f} m apart under the farms\n", "Mesh", grid.mesh.whole,
                       grid.geographic ? "sphere" : "plane", grid.spacing.front().x);
        }
        print_run("Control", runs.control.files.size(), times_of(control.times));
        print_understood(runs.control.understood);
        if (runs.twin()) {
            print_run("Farm run", runs.farm_run.files.size(), times_of(farm_run.times));
            print_understood(runs.farm_run.understood);
        }
        const bool whole = job.settings.period == Interval{};
        if (!whole) {
            const std::vector<Time> times = times_in_period(job.settings, times_of(control.times), "the control run");
            fmt::print("{:<10}{} times from {} to {}\n", "Period", times.size(), iso_time(times.front()),
                       iso_time(times.back()));
        }
        print_layouts(job.settings, runs.set);
        print_caveats({}, warnings);
        fmt::print("Ready for {}.\n", !whole || fault ? (runs.twin() ? "diagnose and hindcast" : "hindcast")
                                      : runs.twin()
                                          ? "diagnose, hindcast and couple"
                                          : "hindcast, and for couple's first guess; diagnose needs a farm_run");
    });
}

}  // namespace

int check_command(Communicator& comm, const Case& settings) {
    const Job job(comm, settings, false);
    std::visit([&](auto inputs) { check(job, std::move(inputs)); }, open_inputs(comm, settings));
    return Done;
}

}  // namespace twoscale
