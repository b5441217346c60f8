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

void print_weather(const char* label, std::size_t files, const std::vector<Time>& times,
                   const std::vector<Understood>& understood) {
    if (!times.empty())
        fmt::print("{:<10}{} file(s), {} times from {} to {}, every {} s, {} gap(s)\n", label, files, times.size(),
                   iso_time(times.front()), iso_time(times.back()), usual_step(times),
                   std::ranges::count(find_gaps(times), true));
    fmt::print("{}", as_text({understood_table(label, understood)}));
}

void print_verdict(std::vector<std::string> assumptions, const Warnings& warnings, const char* commands) {
    append(assumptions, warnings.assumed());
    fmt::print(
        "λ is the rotors' area over the farm's, H_F the height up to which the wind is averaged, and C_T the "
        "thrust coefficient.\nThe manual's glossary has any other symbol.\n{}{}Ready for {}.\n",
        as_text({assumption_list(assumptions)}), as_text(warning_lines(warnings)), commands);
}

/// Lists a register's file once, and the ten of its farms that are nearest to the case's first.
void print_register(const std::string& name, std::vector<const Farm*> farms, const FarmSet& set) {
    fmt::print("{:<10}\"{}\": {} farm(s), of which the nearest follow\n", "Register", name, farms.size());
    for (const auto& [file, account] : farms.front()->on_map.provenance)
        fmt::print("{:<10}{}: {}\n", "", printable(file, 200),
                   replace_all(printable(account, 4000), "; ", "\n" + std::string(12, ' ')));
    const Vec2 middle = middle_of(set.farms.front().on_map, set.geographic);
    const auto apart = [&](const Farm* farm) {
        return distance(set.geographic, middle, middle_of(farm->on_map, set.geographic));
    };
    std::ranges::stable_sort(farms, {}, apart);
    farms.resize(std::min<std::size_t>(farms.size(), 10));
    for (const Farm* farm : farms) {
        const std::string service = service_text(farm->local);
        fmt::print("{:<10}\"{}\": {} turbines, {:.0f} MW, {:.0f} km away{}\n", "", farm->name,
                   farm->local.turbines.size(), farm->local.rated_power() / 1e6, apart(farm) / 1000,
                   service.empty() ? "" : "; in service: " + service);
    }
}

void print_farm(const char* kind, const Farm& farm, const std::string& representation = "") {
    fmt::print("{:<10}\"{}\": {} turbines, {:.0f} MW on {:.1f} km², λ = {:.4f}, H_F = {:.0f} m{}\n", kind, farm.name,
               farm.local.turbines.size(), farm.local.rated_power() / 1e6, farm.footprint.area / 1e6,
               farm.array_density(), farm.footprint.layer_height, representation);
    if (const std::string text = service_text(farm.local); !text.empty())
        fmt::print("{:<10}In service: {}\n", "", text);
    if (!farm.cluster) fmt::print("{}", layout_text(farm));
}

void print_layouts(const Case& settings, const FarmSet& set) {
    for (const Farm& farm : set.farms) {
        const std::string held = farm.footprint.as_drag ? "drag at rotor height" : farm.footprint.representation();
        print_farm(farm.cluster ? "Cluster" : "Farm", farm, settings.at_point() ? "" : ", as " + held);
    }
    std::map<std::size_t, std::vector<const Farm*>> registers;
    for (const Neighbour& neighbour : set.neighbours) {
        if (neighbour.from_register) {
            registers[neighbour.entry].push_back(&neighbour);
        } else {
            print_farm("Neighbour", neighbour);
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

void check(const Job& job, SeriesInputs inputs) {
    inputs.warnings.add(check_options(job, inputs.set));
    const Vec2 position = inputs.series.position;
    const CaseWeather weather = read_weather(job, std::move(inputs), Stage::Hindcast);
    static_cast<void>(typical_weather(job.comm, *weather.source, weather.set));  // which checks the curves against it
    ResultWriter writer;
    const Results results = analyse(job, weather, Stage::Diagnose, writer);
    job.comm.on_root([&] {
        if (known(position)) fmt::print("{:<10}{}\n", "Point", describe(true, position));
        if (results.climate()) fmt::print("{:<10}{} states\n", "Climate", weather.source->hours().size());
        print_weather("Series", results.control_files.size(), weather.source->times(), results.control_understood);
        print_layouts(job.settings, weather.set);
        print_verdict(results.assumptions, results.warnings, "hindcast");
    });
}

void check(const Job& job, ModelRuns runs) {
    Warnings& warnings = runs.warnings;
    warnings.add(check_options(job, runs.set));
    const auto read = [&](ModelRun& run, ReadOptions::Extent extent) {
        return read_run(job.comm, job.work, job.settings, runs, run, {.extent = extent, .quiet = true});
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
        print_weather("Control", runs.control.files.size(), times_of(control.times), runs.control.understood);
        print_weather("Farm run", runs.farm_run.files.size(), times_of(farm_run.times), runs.farm_run.understood);
        const bool whole = job.settings.period == Interval{};
        if (!whole) {
            const std::vector<Time> times = times_in_period(job.settings, times_of(control.times), "the control run");
            fmt::print("{:<10}{} times from {} to {}\n", "Period", times.size(), iso_time(times.front()),
                       iso_time(times.back()));
        }
        print_layouts(job.settings, runs.set);
        const char* with_loop = runs.twin() ? "diagnose, hindcast and couple"
                                            : "hindcast, and for couple's first guess; diagnose needs a farm_run";
        print_verdict({}, warnings, whole && !fault ? with_loop : runs.twin() ? "diagnose and hindcast" : "hindcast");
    });
}

}  // namespace

int check_command(Communicator& comm, const Case& settings) {
    const Job job(comm, settings, false);
    std::visit([&](auto inputs) { check(job, std::move(inputs)); }, open_inputs(comm, settings));
    return Done;
}

}  // namespace twoscale
