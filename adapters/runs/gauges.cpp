#include "adapters/runs/gauges.hpp"

#include "adapters/runs/neighbour_weather.hpp"
#include "adapters/runs/reading.hpp"
#include "adapters/runs/representation.hpp"
#include "coupler/budget/starts.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/placement.hpp"
#include "coupler/farm/shapes.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// The pieces of ground on which the farm run has these farms, however they are divided. An even roughness or drag lies
/// within the boundaries that the user gave. Other ground is drawn round all of the turbines at once.
Outline ground_of(const std::vector<const Farm*>& held, const FarmSet& set) {
    Outline ground;
    Layout unbounded;
    for (std::size_t n = 0; n < held.size(); ++n) {
        if (held[n] == nullptr) continue;
        const Footprint& kind = set.farms[n < set.own() ? n : 0].footprint;
        const Layout& own = held[n]->on_map;
        if (kind.fitch.turbines.empty() && !kind.drag_at_turbines && !own.outline.empty() && !held[n]->from_register) {
            append(ground, own.outline);
        } else {
            unbounded.add({own.types, own.turbines});
        }
    }
    Warnings none;
    if (!unbounded.turbines.empty())
        append(ground, outline_on_map(farm_of("", unbounded, set.geographic, "", none), set.geographic));
    return merged(ground, "");
}

/// The piece that holds a position, or else the nearest.
std::size_t piece_under(const Outline& ground, Vec2 position) {
    const std::vector<double> gaps = collect(ground, [&](const Polygon& piece) {
        if (encloses({piece}, position)) return 0.0;
        return quantile(collect(piece.front(), [&](Vec2 corner) { return norm(corner - position); }), 0);
    });
    return std::ranges::min_element(gaps) - gaps.begin();
}

bool reaches(const std::vector<Diagnosis>& examples, double height) {
    return std::all_of(examples.begin(), examples.end(), [&](const Diagnosis& one) {
        return one.control.conditions.levels.empty() || one.control.conditions.levels.back().height > height;
    });
}

/// Makes each piece of ground under the farm run's turbines a gauge, and those the farms of `runs`. Returns the nearest
/// gauge to each turbine, or nothing if the case's farms are such gauges already.
Block<std::size_t> place_gauges(Case settings, const FarmSet& set, const Block<Diagnosis>& examples, ModelRuns& runs) {
    std::vector<const Farm*> held;
    std::vector<Neighbour> others;
    for (std::size_t n = 0; n < set.own(); ++n) held.push_back(&set.farms[n]);
    for (const Neighbour& one : set.neighbours) {
        held.push_back(one.in_farm_run && on_grid(one, runs.grid) ? &one : nullptr);
        if (one.in_farm_run && held.back() == nullptr)
            others.emplace_back(one).footprint.layer_height = one.local.usual_layer();
    }
    const Outline ground = ground_of(held, set);
    std::map<std::size_t, std::pair<std::size_t, Layout>> pieces;  // each with the first farm that stands on it
    for (std::size_t n = 0; n < held.size(); ++n) {
        if (held[n] == nullptr) continue;
        std::map<std::size_t, std::vector<Turbine>> parts;
        for (const Turbine& one : held[n]->on_map.turbines) parts[piece_under(ground, one.position)].push_back(one);
        for (const auto& [piece, turbines] : parts)
            pieces.try_emplace(piece, n, Layout{.outline = {ground[piece]}})
                .first->second.second.add({held[n]->on_map.types, turbines});
    }

    const std::vector<FarmSpec> specs = std::exchange(settings.farms, {});
    settings.clusters.clear();
    std::vector<Farm> gauges;
    Outline gauged;
    bool differ = pieces.size() != set.own();
    Warnings none;
    for (const auto& [piece, first] : pieces) {
        const auto& [n, layout] = first;
        const bool ours = n < set.own();
        const Footprint& own = held[ours ? n : 0]->footprint;
        Footprint& box = gauges.emplace_back(place_farm(held[n]->name, layout, runs.grid, "", none)).footprint;
        if (ours) box.stated_z0 = own.stated_z0;
        if (!reaches(examples[ours ? n : 0], box.layer_height)) box.layer_height = box.volume_height = own.layer_height;
        differ = differ || layout.turbines.size() != held[n]->on_map.turbines.size() ||
                 std::abs(box.layer_height - own.layer_height) > 0.1 || std::abs(box.area / own.area - 1) > 0.02;
        settings.farms.push_back(ours ? specs[n] : FarmSpec());
        gauged.push_back(ground[piece]);
    }
    if (!differ) return {};

    Block<std::size_t> of_turbines;
    for (std::size_t n = 0; n < held.size(); ++n) {
        std::vector<std::size_t>& own = of_turbines.emplace_back();
        for (const Turbine& one : (n < set.own() ? set.farms[n] : set.neighbours[n - set.own()]).on_map.turbines)
            own.push_back(piece_under(gauged, one.position));
    }
    runs.set = {set.geographic, std::move(gauges), std::move(others)};
    choose_representations(settings, runs);
    return of_turbines;
}

}  // namespace

std::optional<Gauges> read_gauges(Communicator& comm, const WorkFolder& work, const Case& settings,
                                  const ModelWeather& weather, const FarmSet& set, bool quiet) {
    ModelRuns runs = weather.runs;
    Block<std::size_t> of_turbines;
    comm.on_root([&] {
        try {
            of_turbines = place_gauges(settings, set, weather.examples, runs);
        } catch (const InputError&) {
            // A drawn boundary comes too near to the output's edge, so the user's own must serve.
        }
    });
    share(comm, of_turbines, runs);
    if (of_turbines.empty()) return std::nullopt;
    RunSamples control =
        read_run(comm, work, settings, runs, runs.control, {.quiet = quiet, .levels = true, .cache = "_gauge"});
    RunSamples farm_run = read_run(comm, work, settings, runs, runs.farm_run, {.quiet = quiet, .cache = "_gauge"});
    find_starts(control.times, farm_run.times, runs.warnings);
    return Gauges{
        runs.set, of_turbines,
        std::make_shared<TwinSource>(std::move(control), std::move(farm_run), runs.set.farms,
                                     DiagnosisOptions{runs.spin_up, settings.rotor_inflow()}, false, settings.period)};
}

}  // namespace twoscale
