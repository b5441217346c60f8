#include "coupler/hindcast/hindcast.hpp"

#include "coupler/farm/ground.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// The farm-average wind changes slowly with direction, so a wake model that is kept only to correct the inflow needs
/// directions no closer than this, in degrees.
constexpr int coarse_directions = 15;

/// The free stream in which the wake model's farm-average wind is β·U_F0.
double corrected_inflow(const Diagnosis& diagnosis, const Solution& solution, const WakeModel& model, int step) {
    if (!known(solution.beta)) return missing;
    const RunState& control = diagnosis.control;
    const double wind = diagnosis.rotor_ratio * std::max(control.speed, 0.0);
    return model.free_stream({solution.beta * wind, value_or(control.direction, 0), control.conditions.density,
                              (1 - solution.flow.wake_deficit) * wind},
                             step);
}

/// The field takes a usual depth where the weather shows none, and so must the model that scales it.
Block<Diagnosis> with_depths(Block<Diagnosis> diagnoses, const std::vector<Farm>& farms) {
    for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
        for (Diagnosis& one : diagnoses[farm])
            one.control.conditions.boundary_layer_height =
                field::air_of(profile_of(one, farms[farm].footprint.mean_coriolis), {}).depth;
    }
    return diagnoses;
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

void HindcastSums::merge(const HindcastSums& other) {
    turbines.resize(other.turbines.size());
    for (std::size_t farm = 0; farm < turbines.size(); ++farm) add_each(turbines[farm], other.turbines[farm]);
    wakes.merge(other.wakes);
    field.merge(other.field);
}

Hindcast::Hindcast(const FarmSet& set, const std::vector<TypicalAir>& typical, const HindcastOptions& options)
    : set_(set),
      options_{options.internal.gamma, options.zeta, set.own() > 1},
      outlines_(set),
      gauges_(options.gauges) {
    InternalInputs ours = options.internal;
    if (options.by_turbine()) {
        field_ = std::make_unique<FieldSolver>(set, options);
        // The outlines are then only set beside a twin, for which a rough guess of the thrust will do.
        std::erase_if(outlines_.neighbours, [](const Neighbour& neighbour) { return !neighbour.in_farm_run; });
        ours.model = internal_model_named("layout_factor");
        ours.c_chi = LayoutFactor().c_chi;
    }
    for (std::size_t n = 0; n < set.farms.size(); ++n) {
        turbines_.push_back(turbines_of(set.farms[n], ours, typical[n].cf0));
        cut_cells_.emplace_back(set.farms[n]);
    }
    InternalInputs theirs = ours;
    if (!theirs.model->for_any_farm) theirs.model = &internal_models().front();
    for (const Farm& neighbour : outlines_.neighbours)
        turbines_.push_back(turbines_of(neighbour, theirs, typical.front().cf0));
    for (std::size_t n = 0; n < turbines_.size() && !field_; ++n) {
        if (const auto* own = dynamic_cast<const WakeModel*>(turbines_[n].model.get())) {
            tables_.push_back({*own, 1});
        } else if (n < set.farms.size()) {
            tables_.push_back({WakeModel(set.farms[n].local, typical[n].cf0), coarse_directions});
        }
    }
    if (options.zeta.preferred == ZetaSource::Flow)
        wakes_ = std::make_unique<FarmWakes>(outlines_, turbines_, options.internal.gamma, options.rotor_inflow);
    if (gauges_)
        gauge_ = std::make_unique<Hindcast>(gauges_->set, typical,
                                            HindcastOptions{options.internal, options.zeta, options.rotor_inflow});
}

void Hindcast::share_tables(Communicator& comm, std::uint64_t directions) const {
    if (comm.size() == 1 || field_) return;
    std::vector<std::pair<const WakeModel*, int>> wanted;
    for (const WakeTable& table : tables_) {
        for (int direction = 0; direction < WakeModel::directions; direction += table.step) {
            if ((directions >> static_cast<unsigned>(direction / 10) & 1U) != 0)
                wanted.emplace_back(&table.model, direction);
        }
    }
    share_tasks(
        comm, wanted.size(), [&](std::size_t n) { return wanted[n].first->tabulate(wanted[n].second); },
        [&](std::size_t n, const std::string& bytes) { wanted[n].first->adopt(wanted[n].second, bytes); });
    if (wakes_) wakes_->share_weights(comm);
}

Block<TwinComparison> Hindcast::compare_outlines(const Block<Diagnosis>& diagnoses, bool with_flow) const {
    const Block<Diagnosis> completed = field_ && with_flow ? with_depths(diagnoses, set_.farms) : Block<Diagnosis>();
    const Block<Diagnosis>& weather = completed.empty() ? diagnoses : completed;
    Block<TwinComparison> twins(diagnoses.size());
    for (std::size_t time = 0; time < diagnoses.front().size(); ++time) {
        std::vector<TwinComparison> found =
            wakes_ && with_flow ? wakes_->compare(weather, time) : std::vector<TwinComparison>(diagnoses.size());
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
            const TwinState& twin = diagnoses[farm][time].farm_run();
            if (known(twin.zeta))
                found[farm].outline_ratio = cut_cells_[farm].outline_ratio(diagnoses[farm][time], twin.m);
            found[farm].scale = found[farm].expected_zeta / std::max(found[farm].outline_ratio * twin.zeta, 1e-3);
            twins[farm].push_back(found[farm]);
        }
    }
    return twins;
}

Block<TwinComparison> Hindcast::compare(const Block<Diagnosis>& diagnoses, std::size_t block) const {
    Block<TwinComparison> twins = compare_outlines(diagnoses, true);
    if (!gauges_) return twins;
    // What is expected of the twin is off by as much as it is at the gauge.
    const Block<TwinComparison> there = gauge_->compare(gauges_->weather->read(block), block);
    for (std::size_t farm = 0; farm < twins.size(); ++farm) {
        for (std::size_t time = 0; time < twins[farm].size(); ++time) {
            TwinComparison& own = twins[farm][time];
            own.scale = there[gauges_->of_farm[farm]][time].scale;
            own.expected_zeta = own.scale * own.outline_ratio * diagnoses[farm][time].farm_run().zeta;
        }
    }
    return twins;
}

void Hindcast::balance(const Block<Diagnosis>& diagnoses, const std::vector<FarmCalibration>& calibrations,
                       SolvedBlock& solved) const {
    // What the flow model expects of the twin serves here only to take the other farms' wakes out of it.
    const bool twin = std::any_of(diagnoses.front().begin(), diagnoses.front().end(),
                                  [](const Diagnosis& one) { return one.twin.has_value(); });
    const Block<TwinComparison> twins = compare_outlines(diagnoses, twin && turbines_.size() > 1);
    Block<FlowState> flow(diagnoses.size(), std::vector<FlowState>(diagnoses.front().size()));
    if (wakes_) std::tie(flow, solved.sums.wakes) = wakes_->solve(diagnoses, twins, calibrations);
    for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
        const FarmSolver solver(set_.farms[farm], turbines_[farm], calibrations[farm], options_);
        for (std::size_t time = 0; time < diagnoses[farm].size(); ++time) {
            const Diagnosis& diagnosis = diagnoses[farm][time];
            Solution& solution = solved.solutions[farm].emplace_back(
                solver(diagnosis, flow[farm][time], twins[farm][time].outline_ratio));
            solution.free_stream = corrected_inflow(diagnosis, solution, tables_[farm].model, tables_[farm].step);
            if (solution.has_energy() && !set_.farms[farm].cluster)
                add_evenly(diagnosis, solution, turbines_[farm].layout, solved.sums.turbines[farm]);
        }
    }
}

SolvedBlock Hindcast::solve(const Block<Diagnosis>& diagnoses, std::size_t block,
                            const std::vector<FarmCalibration>& calibrations) const {
    SolvedBlock solved{Block<Solution>(diagnoses.size()), {}};
    for (std::size_t farm = 0; farm < set_.own(); ++farm)
        solved.sums.turbines.emplace_back(set_.farms[farm].local.turbines.size());
    if (!field_) {
        balance(diagnoses, calibrations, solved);
        return solved;
    }
    // A weather model holds a farm as drag on its cells. So where there is or was one, ζ is that of such drag.
    const bool modelled = !set_.farms.front().footprint.share.empty() || !calibrations.front().fits.empty();
    solved.sums.field =
        field_->solve(diagnoses, modelled ? compare(diagnoses, block) : compare_outlines(diagnoses, false),
                      calibrations, solved.solutions, solved.sums.turbines);
    return solved;
}

Block<std::vector<Reply>> Hindcast::replies(const Block<Diagnosis>& diagnoses, std::size_t block) const {
    const Block<Solution> solutions = solve(diagnoses, block, std::vector<FarmCalibration>(diagnoses.size())).solutions;
    Block<std::vector<Reply>> replies(diagnoses.size());
    for (std::size_t time = 0; time < diagnoses.front().size(); ++time) {
        std::vector<double> zetas;
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
            const Solution& usual = solutions[farm][time];
            zetas.push_back(usual.zeta_alone /
                            cut_cells_[farm].outline_ratio(diagnoses[farm][time], 1 + usual.zeta * (1 - usual.beta)));
        }
        Block<Reply> found = field_->replies(diagnoses, time, zetas);
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) replies[farm].push_back(std::move(found[farm]));
    }
    return replies;
}

std::vector<Taking> Hindcast::takings(const HindcastSums& sums, std::size_t farm) const {
    if (!wakes_) return {};
    std::vector<Taking> takings = field_ ? field_->takings(sums.field, farm) : wakes_->takings(sums.wakes, farm);
    std::stable_sort(takings.begin(), takings.end(),
                     [](const Taking& a, const Taking& b) { return a.energy > b.energy; });
    return takings;
}

std::vector<double> Hindcast::deficit(Communicator& comm, const HindcastSums& sums, const DeficitMap& map) const {
    if (!wakes_) return {};
    if (field_) return field_->deficit(comm, sums.field, map);
    const Plane plane = plane_of(set_);
    std::vector<Vec2> points;
    for (const Vec2 position : map.position) points.push_back(plane.point_of(position));
    return wakes_->deficit(comm, sums.wakes, points);
}

}  // namespace twoscale
