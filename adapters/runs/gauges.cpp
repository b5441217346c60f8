#include "adapters/runs/gauges.hpp"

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

/// Whether the output holds all of a neighbour, clear of its edge.
bool lies_inside(const Neighbour& neighbour, const Grid& grid) {
    return std::ranges::all_of(neighbour.on_map.turbines, [&](const Turbine& turbine) {
        const Vec2 index = locate(grid, turbine.position);
        return grid.holds(index - Vec2{2, 2}) && grid.holds(index + Vec2{2, 2});
    });
}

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

/// A turbine may stand a little outside the boundary that the user gave.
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

/// Makes each piece of ground that has a turbine of the case's farms a gauge, and those the farms of `runs`. Returns
/// each turbine's gauge, or nothing if the farms are such gauges already.
Block<std::size_t> place_gauges(Case settings, const FarmSet& set, const Block<Diagnosis>& examples, ModelRuns& runs) {
    std::vector<const Farm*> held;
    for (std::size_t n = 0; n < set.own(); ++n) held.push_back(&set.farms[n]);
    for (const Neighbour& one : set.neighbours)
        held.push_back(one.in_farm_run && lies_inside(one, runs.grid) ? &one : nullptr);
    const Outline ground = ground_of(held, set);

    Block<std::size_t> of_turbines;
    std::vector<std::size_t> gauge_of(ground.size(), Gauges::none);
    std::vector<std::pair<std::size_t, Layout>> layouts;  // of each gauge, with the first farm that stands in it
    std::vector<Neighbour> others;
    Warnings none;
    for (std::size_t n = 0; n < held.size(); ++n) {
        const Farm& farm = n < set.own() ? set.farms[n] : set.neighbours[n - set.own()];
        std::map<std::size_t, std::vector<Turbine>> by_gauge;
        std::vector<std::size_t>& own = of_turbines.emplace_back();
        for (const Turbine& turbine : farm.on_map.turbines) {
            const std::size_t piece = piece_under(ground, turbine.position);
            if (n < set.own() && gauge_of[piece] == Gauges::none) {
                gauge_of[piece] = layouts.size();
                layouts.emplace_back(n, Layout{.outline = {ground[piece]}});
            }
            by_gauge[own.emplace_back(held[n] != nullptr ? gauge_of[piece] : Gauges::none)].push_back(turbine);
        }
        for (const auto& [gauge, turbines] : by_gauge) {
            const Layout part{farm.on_map.types, turbines};
            if (gauge != Gauges::none) {
                layouts[gauge].second.add(part);
            } else if (set.neighbours[n - set.own()].in_farm_run) {
                others.push_back(
                    {by_gauge.size() == 1 ? farm : farm_of(farm.name, part, set.geographic, "", none), true});
                others.back().footprint.layer_height = 2.5 * others.back().footprint.hub_height;
            }
        }
    }

    const std::vector<FarmSpec> specs = std::exchange(settings.farms, {});
    settings.clusters.clear();
    std::vector<Farm> gauges;
    bool differ = layouts.size() != set.own();
    for (const auto& [n, layout] : layouts) {
        const Footprint& own = set.farms[n].footprint;
        Footprint& box = gauges.emplace_back(place_farm(set.farms[n].name, layout, runs.grid, "", none)).footprint;
        box.stated_z0 = own.stated_z0;
        if (!reaches(examples[n], box.layer_height)) box.layer_height = box.volume_height = own.layer_height;
        differ = differ || layout.turbines.size() != set.farms[n].on_map.turbines.size() ||
                 std::abs(box.layer_height - own.layer_height) > 0.1 || std::abs(box.area / own.area - 1) > 0.02;
        settings.farms.push_back(specs[n]);
    }
    if (!differ) return {};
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
        read_run(comm, work, settings, runs, runs.control, {.quiet = quiet, .levels = true, .gauges = true}).samples;
    RunSamples farm_run = read_run(comm, work, settings, runs, runs.farm_run, {.quiet = quiet, .gauges = true}).samples;
    find_starts(control.times, farm_run.times, runs.warnings);
    return Gauges{
        runs.set, of_turbines,
        std::make_shared<TwinSource>(std::move(control), std::move(farm_run), runs.set.farms,
                                     DiagnosisOptions{runs.spin_up, settings.rotor_inflow()}, false, settings.period)};
}

}  // namespace twoscale
