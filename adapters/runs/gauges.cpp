#include "adapters/runs/gauges.hpp"

#include <numeric>

#include "adapters/runs/reading.hpp"
#include "adapters/runs/representation.hpp"
#include "coupler/budget/starts.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/contact.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/placement.hpp"
#include "coupler/farm/shapes.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// Farms whose turbines come this near to each other share a gauge, m.
constexpr double gauge_gap = 5e3;

/// For each of the farms, the first of those that it is joined to by such gaps.
std::vector<std::size_t> leaders_of(const std::vector<const Farm*>& farms, bool geographic) {
    std::vector<std::size_t> leaders(farms.size());
    std::iota(leaders.begin(), leaders.end(), 0);
    for (std::size_t a = 0; a < farms.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            if (leaders[a] == leaders[b] ||
                quantile(gaps_between(farms[a]->on_map, farms[b]->on_map, geographic), 0) > gauge_gap)
                continue;
            const auto [first, second] = std::minmax({leaders[a], leaders[b]});
            std::replace(leaders.begin(), leaders.end(), second, first);
        }
    }
    return leaders;
}

/// An even roughness or drag lies within the boundaries that the user gave. Other ground is drawn round the turbines.
Farm gauge_over(const std::vector<const Farm*>& members, const ModelRuns& runs) {
    const Footprint& first = members.front()->footprint;
    const bool even = first.fitch.turbines.empty() && !first.drag_at_turbines;
    Layout all;
    Layout unbounded;
    for (const Farm* member : members) {
        const Layout& own = member->on_map;
        const bool bounded = even && !own.outline.empty() && !member->from_register;
        all.add({own.types, own.turbines, bounded ? own.outline : Outline()});
        if (!bounded) unbounded.add({own.types, own.turbines});
    }
    Warnings none;
    if (!all.outline.empty() && !unbounded.turbines.empty())
        append(all.outline,
               outline_on_map(farm_of("", unbounded, runs.grid.geographic, "", none), runs.grid.geographic));
    Farm gauge = place_farm(members.front()->name, all, runs.grid, "", none);
    gauge.footprint.stated_z0 = first.stated_z0;
    return gauge;
}

bool reaches(const std::vector<Diagnosis>& examples, double height) {
    return std::all_of(examples.begin(), examples.end(), [&](const Diagnosis& one) {
        return one.control.conditions.levels.empty() || one.control.conditions.levels.back().height > height;
    });
}

/// Makes the gauges the farms of `runs`. Returns the number of each farm's gauge, or nothing if none is needed.
std::vector<std::size_t> place_gauges(Case settings, const FarmSet& set, const Block<Diagnosis>& examples,
                                      ModelRuns& runs) {
    std::vector<const Farm*> held;
    for (std::size_t n = 0; n < set.own(); ++n) held.push_back(&set.farms[n]);
    std::vector<Neighbour> others;
    for (const Neighbour& neighbour : set.neighbours) {
        const auto inside = [&](const Turbine& turbine) {
            const Vec2 index = locate(runs.grid, turbine.position);
            return runs.grid.holds(index - Vec2{2, 2}) && runs.grid.holds(index + Vec2{2, 2});
        };
        if (!neighbour.in_farm_run) continue;
        if (std::all_of(neighbour.on_map.turbines.begin(), neighbour.on_map.turbines.end(), inside)) {
            held.push_back(&neighbour);
        } else {
            others.push_back(neighbour);
        }
    }
    const std::vector<std::size_t> leaders = leaders_of(held, set.geographic);
    const std::vector<FarmSpec> specs = std::exchange(settings.farms, {});
    settings.clusters.clear();
    std::vector<Farm> gauges;
    std::vector<std::size_t> of_farm;
    bool differ = false;
    for (std::size_t n = 0; n < held.size(); ++n) {
        if (leaders[n] >= set.own()) others.push_back(static_cast<const Neighbour&>(*held[n]));
        if (n >= set.own()) continue;
        of_farm.push_back(leaders[n] == n ? gauges.size() : of_farm[leaders[n]]);
        if (leaders[n] != n) continue;
        std::vector<const Farm*> members;
        for (std::size_t other = n; other < held.size(); ++other) {
            if (leaders[other] == n) members.push_back(held[other]);
        }
        const Footprint& own = held[n]->footprint;
        Footprint& box = gauges.emplace_back(gauge_over(members, runs)).footprint;
        if (!reaches(examples[n], box.layer_height)) box.layer_height = box.volume_height = own.layer_height;
        differ = differ || members.size() > 1 || std::abs(box.layer_height - own.layer_height) > 0.1 ||
                 std::abs(box.area / own.area - 1) > 0.02;
        settings.farms.push_back(specs[n]);
    }
    if (!differ) return {};
    for (std::size_t n = set.own(); n < set.farms.size(); ++n) of_farm.push_back(of_farm[set.farms[n].parts.front()]);
    for (Neighbour& other : others) other.footprint.layer_height = 2.5 * other.footprint.hub_height;
    runs.set = {set.geographic, std::move(gauges), std::move(others)};
    choose_representations(settings, runs);
    return of_farm;
}

}  // namespace

std::optional<Gauges> read_gauges(Communicator& comm, const WorkFolder& work, const Case& settings,
                                  const ModelWeather& weather, const FarmSet& set, bool quiet) {
    ModelRuns runs = weather.runs;
    std::vector<std::size_t> of_farm;
    comm.on_root([&] {
        try {
            of_farm = place_gauges(settings, set, weather.examples, runs);
        } catch (const InputError&) {
            // A drawn boundary comes too near to the output's edge, so the user's own must serve.
        }
    });
    share(comm, of_farm, runs);
    if (of_farm.empty()) return std::nullopt;
    RunSamples control =
        read_run(comm, work, settings, runs, runs.control, {.quiet = quiet, .levels = true, .gauges = true}).samples;
    RunSamples farm_run = read_run(comm, work, settings, runs, runs.farm_run, {.quiet = quiet, .gauges = true}).samples;
    find_starts(control.times, farm_run.times, runs.warnings);
    return Gauges{
        runs.set, of_farm,
        std::make_shared<TwinSource>(std::move(control), std::move(farm_run), runs.set.farms,
                                     DiagnosisOptions{runs.spin_up, settings.rotor_inflow()}, false, settings.period)};
}

}  // namespace twoscale
