#include "adapters/runs/model_weather.hpp"

#include <fmt/format.h>

#include "adapters/farm/case_farms.hpp"
#include "adapters/farm/service.hpp"
#include "coupler/budget/starts.hpp"
#include "coupler/budget/twins.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/parallel/blocks.hpp"
#include "coupler/weather/mean_profile.hpp"

namespace twoscale {
namespace {

/// Where on the grid the turbines of the other farms stand, with those of the neighbours that the farm run may hold.
std::vector<Vec2> turbines_beside(std::size_t farm, const Case& settings, const ModelRuns& runs) {
    std::vector<Vec2> places;
    for (std::size_t n = 0; n < runs.set.own(); ++n) {
        if (n != farm) append(places, positions_of(runs.set.farms[n].on_grid));
    }
    for (const Neighbour& neighbour : runs.set.neighbours) {
        const HeldBy held = settings.neighbours[neighbour.entry].held_by;
        if (held == HeldBy::None || held == HeldBy::Control) continue;
        for (const Turbine& turbine : neighbour.on_map.turbines) {
            if (const Vec2 index = locate(runs.grid, turbine.position); runs.grid.holds(index)) places.push_back(index);
        }
    }
    return places;
}

}  // namespace

void check_period(const Case& settings, ModelRuns& runs, const std::vector<OutputTime>& control,
                  const std::vector<OutputTime>& farm_run) {
    const std::vector<Time> times = times_in_period(settings, times_of(control), "the control run");
    static_cast<void>(
        times_in_period(settings, diagnosed_times(times_of(control), times_of(farm_run), true), "the twin"));
    check_service(settings, runs.set, times, runs.warnings);
}

void check_shared_times(const ModelRuns& runs, const std::vector<OutputTime>& control,
                        const std::vector<OutputTime>& farm_run, Warnings& warnings) {
    const std::size_t shared = std::count_if(
        farm_run.begin(), farm_run.end(), [&](const OutputTime& one) { return find_at(control, one.time) != nullptr; });
    if (shared == 0) {
        throw InputError(
            "no-shared-times",
            fmt::format("the twins have no time in common: {} runs from {} to {}, and {} from {} to {}",
                        runs.control.files.front(), iso_time(control.front().time), iso_time(control.back().time),
                        runs.farm_run.files.front(), iso_time(farm_run.front().time), iso_time(farm_run.back().time)),
            "Give runs of the same period, written at the same times.");
    }
    if (shared < std::max(farm_run.size(), control.size())) {
        warnings.add(
            "twins-share-some-times",
            fmt::format("The twins share {} of the control's {} times and the farm run's {}. Only those give β, M and "
                        "the twin's ζ.",
                        shared, control.size(), farm_run.size()));
    }
}

ModelWeather read_model_weather(Communicator& comm, const WorkFolder& work, const Case& settings, ModelRuns runs,
                                bool diagnosis_only, bool quiet) {
    const auto read = [&](ModelRun& run, const ReadOptions& options) {
        return read_run(comm, work, settings, runs, run, options);
    };
    std::vector<Farm>& farms = runs.set.farms;
    if (settings.farm_layer_from_profile) {
        farms = for_profiles(farms);
        const TwinSource alone(read(runs.control, {.profile = true, .quiet = quiet}), {farms.size()}, farms,
                               {runs.spin_up}, false);
        const MeanProfiles profiles = mean_profiles(comm, alone, farms);
        comm.together([&] { match_layers(farms, profiles, settings, runs.warnings); });
    }
    RunSamples control =
        read(runs.control, {.quiet = quiet, .levels = !diagnosis_only && settings.extractability.allows_flow()});
    RunSamples farm_run = read(runs.farm_run, {.quiet = quiet});
    comm.together([&] {
        if (runs.twin()) check_shared_times(runs, control.times, farm_run.times, runs.warnings);
        check_period(settings, runs, control.times, farm_run.times);
        find_starts(control.times, farm_run.times, runs.warnings);
    });

    TwinSource source(std::move(control), std::move(farm_run), farms,
                      {runs.spin_up, settings.rotor_inflow() && !diagnosis_only}, diagnosis_only && runs.twin(),
                      settings.period);
    Block<Diagnosis> examples = from_root(comm, [&] { return source.examples(); });
    comm.together([&] {
        for (std::size_t n = 0; n < farms.size() && runs.twin(); ++n)
            runs.warnings.about(farms[n].name, [&](Warnings& own) {
                check_twins(farms[n], examples[n], runs.control.files.front(), runs.farm_run.files.front(), own,
                            turbines_beside(n, settings, runs));
            });
    });
    return {std::move(runs), std::move(source), std::move(examples)};
}

}  // namespace twoscale
