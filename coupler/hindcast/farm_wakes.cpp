#include "coupler/hindcast/farm_wakes.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

using flow::MeanResponses;

Layout on_plane(const Farm& farm, const Plane& plane, bool geographic) {
    const Vec2 middle = middle_of(farm.on_map, geographic);
    const double turn = plane.turn_at(middle);
    const Vec2 origin = plane.point_of(middle);
    return farm.local.mapped([&](Vec2 point) { return origin + rotated(point, turn); });
}

std::vector<Member> members_of(const FarmSet& set, const std::vector<Turbines>& turbines, bool rotor_inflow) {
    const Plane plane = plane_of(set);
    std::vector<Member> members;
    const auto add = [&](const Farm& farm) -> Member& {
        return members.emplace_back(Member{{on_plane(farm, plane, set.geographic).outline, farm.footprint.layer_height},
                                           plane.turn_at(middle_of(farm.on_map, set.geographic)),
                                           farm.footprint.mean_coriolis,
                                           turbines[members.size()].model.get(),
                                           farm.array_density(),
                                           farm.parts});
    };
    for (const Farm& farm : set.farms) add(farm);
    for (const Neighbour& neighbour : set.neighbours) {
        Member& member = add(neighbour);
        member.in_farm_run = neighbour.in_farm_run;
        member.hub_height = neighbour.footprint.hub_height;
        if (rotor_inflow) member.diameter = neighbour.footprint.rotor_diameter;
    }
    return members;
}

}  // namespace

void WakeSums::merge(const WakeSums& other) {
    responses.merge(other.responses);
    add_each(losses, other.losses);
}

FarmWakes::FarmWakes(const FarmSet& set, const std::vector<Turbines>& turbines, double gamma, bool rotor_inflow)
    : set_(set),
      first_curves_(turbines.front().layout),
      first_rated_power_(turbines.front().layout.rated_power()),
      neighbourhood_(members_of(set, turbines, rotor_inflow), set.farms.size(), gamma) {}

void FarmWakes::share_weights(Communicator& comm) {
    flow::Model& model = neighbourhood_.model();
    std::vector<std::pair<std::size_t, std::size_t>> needed;
    for (std::size_t source = 0; source < model.sites(); ++source) {
        for (std::size_t target = 0; target < model.sites() + flow::Model::headings; ++target) {
            if (target >= model.sites() || target == source || neighbourhood_.reaches(source, target))
                needed.emplace_back(source, target);
        }
    }
    share_tasks(
        comm, needed.size(), [&](std::size_t n) { return model.weights(needed[n].first, needed[n].second); },
        [&](std::size_t n, flow::Spectrum weights) {
            model.adopt(needed[n].first, needed[n].second, std::move(weights));
        });
}

std::size_t FarmWakes::sector_of(const Block<Diagnosis>& diagnoses, std::size_t time) {
    return MeanResponses::sector_of(value_or(diagnoses.front()[time].control.direction, 0));
}

std::pair<Block<FlowState>, WakeSums> FarmWakes::solve(const Block<Diagnosis>& diagnoses,
                                                       const Block<TwinComparison>& twins,
                                                       const std::vector<FarmCalibration>& calibrations) {
    std::vector<double> factors(neighbourhood_.model().sites(), 1);
    for (std::size_t n = 0; n < calibrations.size(); ++n) {
        if (calibrations[n].fits.contains(ZetaSource::Flow))
            factors[n] = calibrations[n].fits.at(ZetaSource::Flow).factor;
    }
    MeanResponses responses;
    FlowSolution solution = neighbourhood_.solve(diagnoses, twins, factors, [&](const MemberDrag& one) {
        // A time counts in the turbines' field by the power that a slower wind would cost, and in the map by its wind.
        const Diagnosis& first = diagnoses.front()[one.time];
        const double wind = value_or(first.control.speed, 0);
        const double at_stake =
            std::max((first_curves_.power(wind) - first_curves_.power(0.8 * wind)) / first_rated_power_, 1e-3);
        responses.add(one.member, sector_of(diagnoses, one.time), first.hours * at_stake, one.drag, one.response);
        responses.add(one.member, MeanResponses::all_winds, first.hours * one.speed / 10, one.drag, one.response);
    });
    return {std::move(solution.states), WakeSums{std::move(responses), std::move(solution.losses)}};
}

std::vector<Taking> FarmWakes::takings(const WakeSums& sums, std::size_t farm) const {
    const std::size_t farms = set_.farms.size();
    const std::size_t members = farms + set_.neighbours.size();
    std::vector<Taking> takings;
    for (std::size_t source = 0; source < members; ++source) {
        if (!neighbourhood_.reaches(source, farm)) continue;
        takings.push_back({source < farms ? set_.farms[source].name : set_.neighbours[source - farms].name,
                           sums.losses[farm * members + source]});
    }
    std::stable_sort(takings.begin(), takings.end(),
                     [](const Taking& a, const Taking& b) { return a.energy > b.energy; });
    return takings;
}

std::vector<std::vector<TurbineShares::Field>> FarmWakes::at_turbines(Communicator& comm, const WakeSums& sums) {
    const flow::Model& model = neighbourhood_.model();
    const Plane plane = plane_of(set_);
    std::vector<std::vector<Vec2>> places;
    for (std::size_t farm = 0; farm < set_.own(); ++farm)
        places.push_back(positions_of(on_plane(set_.farms[farm], plane, set_.geographic)));
    constexpr std::size_t sectors = MeanResponses::sectors;
    // Points within the site need its edge kept sharp, which takes sixteen times the work.
    const int sharp = flow::Resolution{}.strips;
    std::vector fields(places.size(), std::vector<TurbineShares::Field>(sectors));
    share_tasks(
        comm, places.size() * sectors,
        [&](std::size_t n) {
            return sums.responses.slowdown(model, n / sectors, n % sectors, places[n / sectors], sharp);
        },
        [&](std::size_t n, std::vector<double> own) { fields[n / sectors][n % sectors].own = std::move(own); });
    share_tasks(
        comm, model.sites() * sectors,
        [&](std::size_t n) {
            std::vector<Vec2> points;
            for (std::size_t farm = 0; farm < places.size(); ++farm) {
                if (neighbourhood_.reaches(n / sectors, farm)) append(points, places[farm]);
            }
            return sums.responses.slowdown(model, n / sectors, n % sectors, points, sharp / 4);
        },
        [&](std::size_t n, const std::vector<double>& slowdown) {
            const double* next = slowdown.data();
            for (std::size_t farm = 0; farm < places.size() && !slowdown.empty(); ++farm) {
                if (!neighbourhood_.reaches(n / sectors, farm)) continue;
                add_each(fields[farm][n % sectors].others, std::vector(next, next + places[farm].size()));
                next += places[farm].size();
            }
        });
    return fields;
}

std::vector<double> FarmWakes::deficit(Communicator& comm, const WakeSums& sums, const std::vector<Vec2>& points) {
    const flow::Model& model = neighbourhood_.model();
    std::vector<double> total;
    for_each_block(
        comm, model.sites(),
        [&](std::size_t n) {
            const bool cluster = n < set_.farms.size() && set_.farms[n].cluster;
            return cluster ? std::vector<double>()
                           : sums.responses.slowdown(model, n, MeanResponses::all_winds, points);
        },
        [&](const std::vector<double>& slowdown) { add_each(total, slowdown); });
    share(comm, total);
    return total;
}

}  // namespace twoscale
