#include "plugin/workflow/analyse.hpp"

#include <fmt/format.h>

#include "adapters/results/caveats.hpp"
#include "adapters/runs/gauges.hpp"
#include "adapters/runs/held_farms.hpp"
#include "adapters/runs/neighbour_weather.hpp"
#include "adapters/runs/quality.hpp"
#include "adapters/runs/twin_map.hpp"
#include "adapters/terminal/progress.hpp"
#include "coupler/farm/contact.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/workflow/options.hpp"

namespace twoscale {
namespace {

/// A hindcast of no more times than this ends too soon to show its progress.
constexpr std::size_t short_hindcast = 256;

/// Finds which run holds each neighbour, and whether its wake is to be added. Collective.
std::vector<NeighbourResult> neighbours_of(const Job& job, const CaseWeather& weather, Stage stage,
                                           Warnings& warnings) {
    const bool twin = weather.provenance.twin();
    std::vector<NeighbourResult> neighbours;
    for (const Neighbour& neighbour : weather.set.neighbours) {
        HeldBy held = job.settings.neighbours[neighbour.entry].held_by;
        if (held == HeldBy::Auto && weather.model) {
            job.comm.on_root([&] {
                warnings.about(neighbour.name, [&](Warnings& own) {
                    held = find_holder(job.settings, weather.model->runs, neighbour, own);
                });
            });
            share(job.comm, held, warnings);
        }
        if (held == HeldBy::Auto || (held == HeldBy::FarmRun && !twin)) held = HeldBy::None;
        const bool outside_loop = stage == Stage::Couple && twin && held == HeldBy::None;
        if (outside_loop) {
            warnings.about(neighbour.name, [&](Warnings& own) {
                own.assume(
                    "neighbour-outside-loop",
                    fmt::format("The farm run does not hold neighbour \"{}\", so `couple`, which must agree with "
                                "that run, leaves its wake out. `twoscale hindcast` adds it.",
                                neighbour.name));
            });
        }
        neighbours.push_back({neighbour, held, held != HeldBy::Control && !outside_loop});
    }
    return neighbours;
}

void solve(const Job& job, const CaseWeather& weather, ResultWriter& writer, Results& results, Warnings& warnings) {
    const Case& settings = job.settings;
    HindcastOptions options;
    job.comm.together([&] { options = hindcast_options(settings, weather.set, warnings); });
    if (writer.wants_turbines) options.turbine_values = true;
    results.neighbours = neighbours_of(job, weather, results.stage, warnings);
    FarmSet counted{weather.set.geographic, weather.set.farms};
    for (const NeighbourResult& neighbour : results.neighbours) {
        if (neighbour.counted) counted.neighbours.push_back({neighbour.farm, neighbour.held_by == HeldBy::FarmRun});
    }

    if (results.twin() && options.by_turbine())
        options.gauges = read_gauges(job.comm, job.work, settings, *weather.model, counted, job.quiet);
    if (weather.model && options.by_turbine())
        options.neighbour_weather =
            read_neighbour_weather(job.comm, job.work, settings, weather.model->runs, counted, job.quiet);
    const std::size_t times = weather.source->hours().size();
    ProgressMeter meter("Solving", job.comm.is_root() && !job.quiet && times > short_hindcast);
    Analysis analysis =
        run_hindcast(job.comm, *weather.source, counted, options, writer,
                     weather.model ? &weather.model->runs.grid : nullptr, [&](double share) { meter.update(share); });
    meter.finish(fmt::format("{} time(s) solved", times));
    results.farms = std::move(analysis.farms);
    results.map = std::move(analysis.map);
    if (results.twin()) draw_twin(job.comm, settings, *weather.model, results.map);
    const bool flow = options.zeta.preferred == ZetaSource::Flow;
    for (const FarmResult& result : results.farms)
        warnings.about(result.farm.name, [&](Warnings& own) { warn_of_hindcast(result, settings, flow, own); });
}

Warnings warnings_of_weather(const Case& settings, const CaseWeather& weather, const Results& results) {
    Warnings warnings;
    if (weather.model) {
        for (std::size_t n = 0; n < results.farms.size(); ++n)
            warnings.about(results.farms[n].farm.name, [&](Warnings& own) {
                warn_of_runs(settings, *weather.model, n, results.farms[n], own);
                if (results.twin() || results.stage == Stage::Couple) warn_of_few_cells(results.farms[n].farm, own);
            });
    } else if (const int lost = results.farms.front().overview.count(Flag::MissingData); lost > 0) {
        warnings.add("missing-data",
                     fmt::format("{} time(s) lack a speed or a direction, and are flagged missing_data.", lost));
    }
    return warnings;
}

}  // namespace

Results analyse(const Job& job, const CaseWeather& weather, Stage stage, ResultWriter& writer) {
    if (weather.model) {
        job.comm.on_root([&] {
            require_control_without_farms(job.settings, *weather.model);
            if (weather.model->runs.twin()) require_farm_run_like_control(job.settings, *weather.model);
        });
    }
    Results results{weather.provenance, {}, stage};
    const std::vector<Time>& times = weather.source->times();
    if (!times.empty()) results.period = {times.front(), times.back()};
    results.geographic = weather.set.geographic;
    Warnings of_solution;
    if (stage == Stage::Diagnose) {
        results.farms = run_diagnosis(job.comm, *weather.source, weather.set, writer).farms;
    } else {
        solve(job, weather, writer, results, of_solution);
    }
    results.warnings = weather.warnings;
    results.warnings.add(from_root(job.comm, [&] { return warnings_of_weather(job.settings, weather, results); }));
    results.warnings.add(of_solution);
    if (const auto names = results.twin() || !job.settings.by_turbine() ? sharing_ground(weather.set) : std::nullopt) {
        results.warnings.add(
            "shared-ground",
            fmt::format("Farms {} share ground, so the β, M and ζ of each hold some of the other's drag. {}Give them "
                        "as one farm, or give them boundaries that do not overlap.",
                        *names, job.settings.by_turbine() ? "" : "The chosen models' energy rests on those. "));
    }
    return results;
}

}  // namespace twoscale
