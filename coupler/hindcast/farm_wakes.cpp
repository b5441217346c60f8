#include "coupler/hindcast/farm_wakes.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

using flow::MeanResponses;

std::vector<Member> members_of(const FarmSet& set, const std::vector<Turbines>& turbines, bool rotor_inflow) {
    const Plane plane = plane_of(set);
    std::vector<Member> members;
    const auto add = [&](const Farm& farm) -> Member& {
        return members.emplace_back(Member{{outline_on_plane(farm, plane, set.geographic), farm.footprint.layer_height},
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
        responses.add(one.member, diagnoses.front()[one.time].hours * one.speed / 10, one.drag, one.response);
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
    return takings;
}

std::vector<double> FarmWakes::deficit(Communicator& comm, const WakeSums& sums, const std::vector<Vec2>& points) {
    const flow::Model& model = neighbourhood_.model();
    std::vector<double> total;
    for_each_block(
        comm, model.sites(),
        [&](std::size_t n) {
            const bool cluster = n < set_.farms.size() && set_.farms[n].cluster;
            return cluster ? std::vector<double>() : sums.responses.slowdown(model, n, points);
        },
        [&](const std::vector<double>& slowdown) { add_each(total, slowdown); });
    share(comm, total);
    return total;
}

}  // namespace twoscale
