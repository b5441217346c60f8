#include "coupler/hindcast/hindcast.hpp"

#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"
#include "coupler/hindcast/field_solver.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "coupler/internal/wake_model.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// The farm-average wind changes slowly with direction, so a wake model that is kept only to correct the inflow needs
/// directions no closer than this, in degrees.
constexpr int coarse_directions = 15;

/// The free stream in which the wake model's farm-average wind is β·U_F0.
double corrected_inflow(const Diagnosis& diagnosis, const Solution& solution, const WakeModel& model) {
    if (!known(solution.beta)) return missing;
    const double wind = rotor_wind(diagnosis);
    return model.free_stream({solution.beta * wind, value_or(diagnosis.control.direction, 0),
                              diagnosis.control.conditions.density, (1 - solution.flow.wake_deficit) * wind});
}

/// The papers' models know only the farm as a whole, so all of its turbines have its efficiency.
void add_evenly(const Diagnosis& diagnosis, const Solution& solution, const Layout& layout,
                std::vector<TurbineEnergy>& energies) {
    const double wind = density_corrected(rotor_wind(diagnosis), diagnosis.control.conditions.density);
    const std::vector<double> powers =
        collect(layout.types, [&](const TurbineType& type) { return type.power_at(wind); });
    double total = 0;
    for (const Turbine& turbine : layout.turbines) total += powers[turbine.type];
    for (std::size_t n = 0; n < energies.size(); ++n) {
        const double share =
            diagnosis.hours / 1e6 *
            (total > 0 ? powers[layout.turbines[n].type] / total : 1 / static_cast<double>(energies.size()));
        energies[n] += {share * solution.power_gross, share * solution.power, share * solution.power_alone};
    }
}

}  // namespace

Hindcast::Hindcast(const FarmSet& set, const std::vector<TypicalAir>& typical, const HindcastOptions& options)
    : set_(set), options_(options), outlines_(std::make_unique<Neighbourhood>(set, typical, options)) {
    if (options.gauges) {
        const FarmSet& gauges = options_.gauges->set;
        gauges_ = std::make_unique<Neighbourhood>(gauges, std::vector(gauges.farms.size(), typical.front()), options);
    }
    if (options.by_turbine()) field_ = std::make_unique<FieldSolver>(set, options_);
    for (std::size_t n = 0; n < set.farms.size() && !field_; ++n)
        wakes_.push_back(std::make_unique<WakeModel>(set.farms[n].local, typical[n].cf0,
                                                     options.internal.direction_spread, coarse_directions));
}

Hindcast::~Hindcast() = default;

Block<TwinComparison> Hindcast::compare(const Block<Diagnosis>& diagnoses, std::size_t block, bool all_times) const {
    const Block<Diagnosis> gauged = gauges_ ? options_.gauges->weather->read(block) : Block<Diagnosis>();
    Block<TwinComparison> twins;
    for (std::size_t time = 0; time < diagnoses.front().size(); ++time) {
        std::vector<TwinComparison>& own = twins.emplace_back(outlines_->compare(diagnoses, time, all_times));
        if (!gauges_) continue;
        const std::vector<TwinComparison> there = gauges_->compare(gauged, time, false);
        for (std::size_t farm = 0; farm < own.size(); ++farm) {
            std::vector<TwinComparison> under;
            for (const std::size_t part : set_.farms[farm].cluster ? set_.farms[farm].parts : std::vector{farm}) {
                for (const std::size_t gauge : options_.gauges->of_turbines[part]) under.push_back(there[gauge]);
            }
            own[farm].scale = mean(collect(under, &TwinComparison::scale));
            own[farm].foreign = mean(collect(under, &TwinComparison::foreign));
        }
        append(own, there);
    }
    return twins;
}

void Hindcast::balance(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
                       const std::vector<FarmCalibration>& calibrations, SolvedBlock& solved) const {
    std::vector<FarmSolver> solvers;
    for (std::size_t farm = 0; farm < diagnoses.size(); ++farm)
        solvers.emplace_back(set_.farms[farm], outlines_->turbines(farm), calibrations[farm],
                             SolverOptions{options_.internal.gamma, options_.zeta, set_.own() > 1});
    for (std::size_t time = 0; time < twins.size(); ++time) {
        const auto together = outlines_->solve(diagnoses, time, twins[time], calibrations, solved.sums);
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
            const Diagnosis& diagnosis = diagnoses[farm][time];
            const auto& [flow, slowdowns] = together[farm];
            Solution& solution =
                solved.solutions[farm].emplace_back(solvers[farm](diagnosis, flow, twins[time][farm].outline_ratio));
            const Turbines& turbines = outlines_->turbines(farm);
            const auto* own_wakes = dynamic_cast<const WakeModel*>(turbines.model.get());
            solution.free_stream =
                corrected_inflow(diagnosis, solution, own_wakes != nullptr ? *own_wakes : *wakes_[farm]);
            if (!solution.has_energy()) continue;
            if (!set_.farms[farm].cluster) add_evenly(diagnosis, solution, turbines.layout, solved.sums.turbines[farm]);
            std::vector<double>& losses = solved.sums.losses[farm];
            losses.resize(std::max(losses.size(), slowdowns.size()));
            const double to_energy = diagnosis.hours / 1e6;
            const double slope = value_or((solution.power_no_blockage - solution.power) / (1 - solution.beta), 0);
            share_loss(
                to_energy * (solution.power_alone - solution.power), slowdowns,
                [&](double slowdown) { return to_energy * slope * slowdown; }, losses);
        }
    }
}

SolvedBlock Hindcast::solve(const Block<Diagnosis>& diagnoses, std::size_t block,
                            const std::vector<FarmCalibration>& calibrations) const {
    SolvedBlock solved{Block<Solution>(diagnoses.size()), {.losses = Block<double>(diagnoses.size())}};
    for (std::size_t farm = 0; farm < set_.own(); ++farm)
        solved.sums.turbines.emplace_back(set_.farms[farm].local.turbines.size());
    if (field_) {
        // A weather model holds a farm as drag on its cells. So where there is or was one, ζ is that of such drag.
        const bool modelled = !set_.farms.front().footprint.share.empty() || !calibrations.front().fits.empty();
        Block<Diagnosis> wider;
        if (const auto& beside = options_.neighbour_weather) append(wider = diagnoses, beside->weather->read(block));
        field_->solve(wider.empty() ? diagnoses : wider, compare(diagnoses, block, modelled), calibrations, solved);
    } else {
        balance(diagnoses, compare(diagnoses, block), calibrations, solved);
    }
    return solved;
}

Block<std::vector<Reply>> Hindcast::replies(const Block<Diagnosis>& diagnoses, std::size_t block) const {
    const std::vector<FarmCalibration> none(diagnoses.size());
    const Block<Solution> solutions = solve(diagnoses, block, none).solutions;
    // Between separate pieces of ground, a twin will take its wakes from the flow model.
    std::vector<Vec2> positions;
    for (const field::Point& point : field_->whole().far_field().level(0).points()) positions.push_back(point.position);
    const bool apart = set_.own() > 1 && outline_round(positions, 1).size() == set_.own();
    Block<std::vector<Reply>> replies(diagnoses.size());
    for (std::size_t time = 0; time < diagnoses.front().size(); ++time) {
        std::vector<double> zetas;
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
            const Solution& usual = solutions[farm][time];
            zetas.push_back(usual.zeta_alone /
                            outlines_->outline_ratio(farm, diagnoses[farm][time], 1 + usual.zeta * (1 - usual.beta)));
        }
        std::vector<double> wakes(diagnoses.size());
        if (HindcastSums unused; apart) {
            wakes = collect(outlines_->solve(diagnoses, time, std::vector<TwinComparison>(none.size()), none, unused),
                            [](const Neighbourhood::Solved& one) { return value_or(one.flow.wake_deficit, 0); });
        }
        Block<Reply> found = field_->replies(diagnoses, time, zetas, wakes);
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) replies[farm].push_back(std::move(found[farm]));
    }
    return replies;
}

std::vector<Taking> Hindcast::takings(const HindcastSums& sums, std::size_t farm) const {
    const std::vector<double>& losses = sums.losses[farm];
    const Vec2 middle = middle_of(set_.farms[farm].on_map, set_.geographic);
    const std::size_t groups = set_.own() + set_.neighbours.size();
    std::vector<Taking> takings;
    for (std::size_t group = 0; group < groups && !losses.empty(); ++group) {
        if (group == farm && group < set_.own()) continue;
        if (std::ranges::count(set_.farms[farm].parts, group) > 0) continue;
        const Farm& other = group < set_.own() ? set_.farms[group] : set_.neighbours[group - set_.own()];
        Taking taking{other.name};
        for (std::size_t n = group; n < losses.size(); n += groups) {
            taking.energy += losses[n];
            if (field_) taking.by_turbine.push_back(losses[n]);
        }
        if (taking.energy != 0 ||
            distance(set_.geographic, middle, middle_of(other.on_map, set_.geographic)) < farthest_wake)
            takings.push_back(std::move(taking));
    }
    std::ranges::stable_sort(takings, std::greater(), &Taking::energy);
    return takings;
}

std::vector<double> Hindcast::deficit(Communicator& comm, const HindcastSums& sums, const DeficitMap& map) const {
    if (!(sums.wind_run > 0)) return {};
    const Plane plane = field_ ? steady_plane_of(set_) : plane_of(set_);
    return filled_in(map, [&](std::vector<Vec2> points) {
        for (Vec2& point : points) point = plane.point_of(point);
        std::vector<double> total(points.size());
        for_each_block(
            comm, field_ ? sums.field.pools() : sums.responses.size(),
            [&](std::size_t n) {
                if (field_)
                    return sums.field.slowdown(field_->whole(), n, points, std::max(map.spacing.x, map.spacing.y),
                                               map.layer_height);
                return sums.responses[n].empty() ? std::vector<double>()
                                                 : outlines_->model().field(n, sums.responses[n], points);
            },
            [&](const std::vector<double>& slowdown) { add_each(total, slowdown); });
        share(comm, total);
        return collect(total, [&](double sum) { return sum / sums.wind_run; });
    });
}

}  // namespace twoscale
