#include "coupler/hindcast/hindcast.hpp"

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

}  // namespace

Hindcast::Hindcast(const FarmSet& set, const std::vector<TypicalAir>& typical, const HindcastOptions& options)
    : set_(set), options_{options.internal.gamma, options.zeta, set.own() > 1} {
    for (std::size_t n = 0; n < set.farms.size(); ++n) {
        turbines_.push_back(turbines_of(set.farms[n], options.internal, typical[n].cf0, typical[n].wind_ratios));
        cut_cells_.emplace_back(set.farms[n]);
    }
    InternalInputs theirs = options.internal;
    if (!theirs.model->for_any_farm) theirs.model = &internal_models().front();
    for (const Farm& neighbour : set.neighbours)
        turbines_.push_back(turbines_of(neighbour, theirs, typical.front().cf0));
    for (std::size_t n = 0; n < turbines_.size(); ++n) {
        if (const auto* own = dynamic_cast<const WakeModel*>(turbines_[n].model.get())) {
            tables_.push_back({*own, 1});
        } else if (n < set.farms.size()) {
            tables_.push_back({WakeModel(set.farms[n].local, typical[n].cf0), coarse_directions});
        }
    }
    if (options.zeta.preferred == ZetaSource::Flow)
        wakes_ = std::make_unique<FarmWakes>(set, turbines_, options.internal.gamma, options.rotor_inflow);
}

void Hindcast::share_tables(Communicator& comm, std::uint64_t directions) const {
    if (comm.size() == 1) return;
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

Block<TwinComparison> Hindcast::compare(const Block<Diagnosis>& diagnoses, bool with_flow) const {
    Block<TwinComparison> twins(diagnoses.size());
    for (std::size_t time = 0; time < diagnoses.front().size(); ++time) {
        const std::vector<double> zetas =
            wakes_ && with_flow ? wakes_->twin_zetas(diagnoses, time) : std::vector<double>(diagnoses.size(), missing);
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm)
            twins[farm].push_back({cut_cells_[farm].outline_ratio(diagnoses[farm][time]), zetas[farm]});
    }
    return twins;
}

SolvedBlock Hindcast::solve(const Block<Diagnosis>& diagnoses, const std::vector<FarmCalibration>& calibrations) const {
    // What the flow model expects of the twin serves here only to take the other farms' wakes out of it.
    const Block<TwinComparison> twins = compare(diagnoses, turbines_.size() > 1);
    SolvedBlock solved{Block<Solution>(diagnoses.size()), {}};
    Block<FlowState> flow(diagnoses.size(), std::vector<FlowState>(diagnoses.front().size()));
    if (wakes_) std::tie(flow, solved.wakes) = wakes_->solve(diagnoses, twins, calibrations);
    for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
        const FarmSolver solver(set_.farms[farm], turbines_[farm], calibrations[farm], options_);
        for (std::size_t time = 0; time < diagnoses[farm].size(); ++time) {
            const Diagnosis& diagnosis = diagnoses[farm][time];
            Solution& solution = solved.solutions[farm].emplace_back(
                solver(diagnosis, flow[farm][time], twins[farm][time].outline_ratio));
            solution.free_stream = corrected_inflow(diagnosis, solution, tables_[farm].model, tables_[farm].step);
        }
    }
    return solved;
}

}  // namespace twoscale
