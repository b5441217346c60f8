#include "coupler/hindcast/field_solver.hpp"

#include "coupler/farm/ground.hpp"

namespace twoscale {
namespace {

/// A twin or a calibration may make the farm-scale slowdown up to this many times the flow model's, or as much less.
constexpr double largest_scale = 4;

double bounded(double scale) {
    return std::clamp(scale, 1 / largest_scale, largest_scale);
}

/// A foreign wake is taken from all of the wind, since a scale would spare the first row, and all of a small farm.
field::Adjustment adjustment_for(const TwinComparison& twin) {
    const double expected = twin.slowdown / twin.scale;
    // In a slower wind the same drag slows the air more, which the linear flow model leaves out.
    return {bounded((1 - twin.foreign) * twin.scale), twin.foreign * twin.slowdown / (1 + 1.5 * expected)};
}

std::vector<field::FieldTurbine> with_own_adjustments(std::vector<field::FieldTurbine> turbines) {
    for (std::size_t n = 0; n < turbines.size(); ++n) turbines[n].adjustment = n;
    return turbines;
}

/// Turbines that stand still slow nothing, whatever the air is like.
bool needs_air(const Farm& farm, const Diagnosis& diagnosis) {
    const double wind = density_corrected(rotor_wind(diagnosis), rotor_density(diagnosis));
    return std::any_of(farm.local.types.begin(), farm.local.types.end(),
                       [&](const TurbineType& type) { return type.ct_at(wind) > 0; });
}

}  // namespace

FieldSolver::FieldSolver(const FarmSet& set, const HindcastOptions& options)
    : set_(set),
      options_(options),
      site_(set, options.internal.cf0, options.neighbour_weather ? &*options.neighbour_weather : nullptr),
      turbines_(with_own_adjustments(site_.turbines())),
      whole_(turbines_, options.internal.direction_spread, options.constants) {
    const Plane plane = steady_plane_of(set);
    for (const Farm& farm : set.farms) {
        const std::vector<std::size_t> groups = farm.cluster ? farm.parts : std::vector{parts_.size()};
        parts_.push_back(
            {subset_of([&](std::size_t n) { return std::ranges::count(groups, turbines_[n].point.group) > 0; }),
             groups,
             farm,
             {outline_on_plane(farm, plane, set.geographic), farm.footprint.layer_height}});
    }
    for (std::size_t n = 0; n < turbines_.size(); ++n) {
        const Neighbour* neighbour = neighbour_of(n);
        measured_.push_back(neighbour == nullptr ||
                            (neighbour->in_farm_run && options.gauges &&
                             std::ranges::count(options.gauges->set.neighbours, neighbour->name, &Farm::name) == 0));
        if (!options.gauges) gauges_.push_back(site_.farm_of(turbines_[n].point.air));
    }
    if (!options.gauges) return;
    for (const std::vector<std::size_t>& group : options.gauges->of_turbines) {
        for (const std::size_t gauge : group) gauges_.push_back(parts_.size() + gauge);
    }
}

const Neighbour* FieldSolver::neighbour_of(std::size_t turbine) const {
    const std::size_t group = turbines_[turbine].point.group;
    return group < set_.own() ? nullptr : &set_.neighbours[group - set_.own()];
}

FieldSolver::Subset FieldSolver::subset_of(const std::function<bool(std::size_t)>& holds) const {
    Subset subset;
    std::vector<field::FieldTurbine> own;
    for (std::size_t n = 0; n < turbines_.size(); ++n) {
        if (!holds(n)) continue;
        subset.turbines.push_back(n);
        own.push_back(turbines_[n]);
    }
    if (own.size() < turbines_.size())
        subset.field.emplace(own, options_.internal.direction_spread, options_.constants);
    return subset;
}

void FieldSolver::prepare(Subset& subset, bool scalable, double wake) const {
    if (!subset.field) return;
    std::vector<field::Undisturbed> winds;
    for (const std::size_t n : subset.turbines) winds.emplace_back(weather_.winds[n]).wind *= 1 - wake;
    subset.field->prepare(weather_.airs, weather_.tables.data(), std::move(winds), scalable);
}

void FieldSolver::prepare(const Block<Diagnosis>& diagnoses, std::size_t time, bool scalable) {
    site_.find_weather(diagnoses, time, weather_);
    if (!weather_.running) return;
    whole_.prepare(weather_.airs, weather_.tables.data(), weather_.winds, scalable);
    for (Part& part : parts_) prepare(part, scalable);
}

/// The turbines of each gauge are to meet as much wind among all others as they would without the farm run's other
/// farms, in the wind that the twin shows those to leave.
std::vector<field::Adjustment> FieldSolver::with_wakes(const std::vector<field::Adjustment>& own,
                                                       std::span<const TwinComparison> twins) {
    const auto in_gauge = [&](std::size_t n, std::size_t gauge) { return measured_[n] && gauges_[n] == gauge; };
    // This is the wind's power through a gauge's rotors.
    const auto flux = [&](std::size_t gauge, bool among_all) {
        const Subset& subset = gauged_.at(gauge);
        double sum = 0;
        for (std::size_t place = 0; const std::size_t n : subset.turbines) {
            const field::TurbineState& state = among_all ? whole_.states()[n] : subset.field->states()[place++];
            if (in_gauge(n, gauge)) sum += square(turbines_[n].type->diameter) * state.cubes;
        }
        return sum;
    };
    std::map<std::size_t, double> wanted;
    for (std::size_t gauge = options_.gauges ? parts_.size() : 0; gauge < twins.size(); ++gauge) {
        const TwinComparison& twin = twins[gauge];
        if (twin.wake == 0 || std::ranges::count(gauges_, gauge) == 0) continue;
        if (!gauged_.contains(gauge)) {
            gauged_[gauge] = subset_of([&](std::size_t n) {
                return in_gauge(n, gauge) || (neighbour_of(n) != nullptr && !neighbour_of(n)->in_farm_run);
            });
        }
        Subset& subset = gauged_.at(gauge);
        if (!subset.field) continue;
        // Some of what the linear flow model takes for a wake is the farm's own slowdown, made deeper by that wake.
        const double wake = twin.wake / (1 + twin.slowdown - twin.wake);
        prepare(subset, true, std::clamp((1 - twin.foreign) * wake, -0.5, 0.5));
        subset.field->solve(own);
        wanted[gauge] = flux(gauge, false);
    }
    std::vector<field::Adjustment> joint = own;
    for (int step = 0; step < 4 && !wanted.empty(); ++step) {
        whole_.solve(joint);
        for (const auto& [gauge, target] : wanted) {
            // Near the rated speed a slower wind brings more thrust, so a whole step would overshoot.
            const double more = 0.7 * value_or(1 - std::cbrt(target / flux(gauge, true)), 0);
            for (const std::size_t n : gauged_.at(gauge).turbines) joint[n].taken += in_gauge(n, gauge) ? more : 0;
        }
    }
    return joint;
}

void FieldSolver::settle(std::span<const TwinComparison> twins, std::span<const double> scales) {
    std::vector<field::Adjustment> own;
    own.reserve(turbines_.size());
    for (std::size_t n = 0; n < turbines_.size(); ++n) {
        const TwinComparison& twin = twins[gauges_[n]];
        own.push_back(known(twin.scale) ? adjustment_for(twin)
                                        : field::Adjustment{scales[site_.farm_of(turbines_[n].point.air)]});
    }
    if (weather_.running) whole_.solve(with_wakes(own, twins));
    for (Part& part : parts_) {
        if (weather_.running && part.field) part.field->solve(own);
        SolvedTurbines& solved = part.solved = {};
        solved.each.reserve(part.turbines.size());
        for (const std::size_t n : part.turbines) {
            const field::Curves& type = *turbines_[n].type;
            const field::Undisturbed free = weather_.winds[n];
            const double gross = free.wind > 0 ? type.power(free.wind * free.to_curve) : 0;
            const field::TurbineState state =
                weather_.running
                    ? whole_.states()[n]
                    : field::TurbineState{
                          .inflow = free.wind, .power = gross, .cubes = cube(free.wind), .in_wakes = free.wind};
            const SolvedTurbine& one = solved.each.emplace_back(SolvedTurbine{
                &type, free, state, weather_.running && part.field ? part.field->states()[solved.each.size()] : state,
                gross});
            solved.among_all.add(one, one.state);
            solved.alone.add(one, one.alone);
        }
    }
}

double FieldSolver::own_beta(const Part& part, const Diagnosis& diagnosis, const Supply& supply) const {
    const double thrust = thrust_ratio(part.solved.alone, diagnosis, part.farm);
    if (thrust == 0 || supply.scale == 0) return 1;
    if (known(supply.zeta_alone)) return beta_under(thrust, supply.zeta_alone, options_.internal.gamma);
    const double slowdown = supply.scale * part.box.slowdown(part.field ? *part.field : whole_, weather_.tables.data());
    return std::max(1 - slowdown / rotor_wind(diagnosis), least_beta);
}

double FieldSolver::add_losses(const Part& part, double hours, std::vector<double>& losses) const {
    if (!part.field) return 0;
    const std::size_t groups = site_.groups();
    losses.resize(part.turbines.size() * groups);
    if (!weather_.running) return 0;
    const std::size_t own = groups - set_.neighbours.size();
    std::vector<float> slowdowns(groups);
    Vec2 unseen;
    for (std::size_t n = 0; n < part.turbines.size(); ++n) {
        if (!(part.solved.each[n].free.wind > 0)) continue;
        std::copy_n(&by_group_[part.turbines[n] * groups], groups, slowdowns.begin());
        for (const std::size_t group : part.groups) slowdowns[group] = 0;
        const SolvedTurbine& one = part.solved.each[n];
        const auto cost_of = [&](double slowdown) {
            return hours / 1e6 * (one.power_at(one.state.inflow + slowdown) - one.power_at(one.state.inflow));
        };
        share_loss(hours / 1e6 * (one.alone.power - one.state.power), slowdowns, cost_of,
                   {&losses[n * groups], groups});
        for (std::size_t group = own; group < groups; ++group)
            unseen.x += set_.neighbours[group - own].in_farm_run ? 0 : slowdowns[group];
        unseen.y += part.solved.each[n].free.wind;
    }
    return std::clamp(value_or(unseen.x / unseen.y, 0), -0.5, 0.5);
}

void FieldSolver::set_beta(Solution& solution, Part& part, const Diagnosis& diagnosis, const Supply& supply,
                           double unseen) {
    const TurbineSums& sums = part.solved.among_all;
    const TurbineSums& alone = part.solved.alone;
    const double thrust = thrust_ratio(sums, diagnosis, part.farm);
    // A twin's ζ holds the wakes of the other farms in its run.
    const auto in_twin = [&](double zeta) {
        return (1 - unseen) * beta_under(thrust / square(1 - unseen), zeta, options_.internal.gamma);
    };
    const double beta_alone =
        known(supply.zeta) && !part.field ? in_twin(supply.zeta) : own_beta(part, diagnosis, supply);
    solution.beta = known(supply.zeta) ? in_twin(supply.zeta) : beta_alone * value_or(sums.inflow / alone.inflow, 1);
    if (std::min(beta_alone, solution.beta / (1 - unseen)) <= least_beta) solution.raise(Flag::NoRoot);
    const auto zeta_of = [&](double drag, double beta, double otherwise) {
        return beta == 1 ? otherwise : (drag + std::pow(beta, options_.internal.gamma) - 1) / (1 - beta);
    };
    solution.zeta = zeta_of(thrust, solution.beta, value_or(supply.zeta, supply.zeta_alone));
    solution.zeta_alone =
        part.field ? zeta_of(thrust_ratio(alone, diagnosis, part.farm), beta_alone, supply.zeta_alone) : solution.zeta;
    if (known(supply.zeta) && solution.outline_ratio != 1) {
        solution.beta_on_grid = in_twin(diagnosis.farm_run().zeta);
        solution.ct_star_on_grid = ct_star_of(thrust, solution.beta_on_grid, diagnosis, part.farm);
    }
    solution.flow.upstream =
        alone.thrust == 0 ? 0
                          : supply.scale *
                                part.box.slowdown_ahead(part.field ? *part.field : whole_, weather_.tables.data(),
                                                        weather_.airs[part.groups.front()].heading) /
                                rotor_wind(diagnosis);
}

void FieldSolver::solve(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
                        const std::vector<FarmCalibration>& calibrations, SolvedBlock& solved) {
    HindcastSums& sums = solved.sums;
    std::vector<Intervals> intervals;
    for (std::size_t farm = 0; farm < parts_.size(); ++farm)
        intervals.emplace_back(set_.farms[farm].footprint, calibrations[farm]);
    std::size_t own_turbines = 0;
    for (const auto& energies : sums.turbines) own_turbines += energies.size();

    for (std::size_t time = 0; time < twins.size(); ++time) {
        std::vector<Supply> supplies;
        for (std::size_t farm = 0; farm < parts_.size(); ++farm) {
            const TwinComparison& twin = twins[time][farm];
            const double scale =
                bounded(value_or((1 - twin.foreign) * twin.scale, 1 / calibrations[farm].factor(ZetaSource::Flow)));
            supplies.push_back(
                {scale, twin.outline_ratio * diagnoses[farm][time].farm_run().zeta, twin.zeta_alone / scale});
        }
        const std::vector<double> scales = collect(supplies, &Supply::scale);
        prepare(diagnoses, time,
                std::ranges::any_of(twins[time], [](const TwinComparison& twin) { return known(twin.scale); }) ||
                    std::ranges::any_of(scales, [](double scale) { return scale != 1; }));
        settle(twins[time], scales);
        if (weather_.running && site_.groups() > 1) by_group_ = whole_.by_group(own_turbines, site_.groups());

        for (std::size_t farm = 0; farm < parts_.size(); ++farm) {
            Part& part = parts_[farm];
            const Diagnosis& diagnosis = diagnoses[farm][time];
            Solution& solution = solved.solutions[farm].emplace_back(
                Solution{.flag = diagnosis.flag, .outline_ratio = twins[time][farm].outline_ratio, .by_turbine = true});
            if (options_.turbine_values && !part.farm.cluster)
                solution.turbines.assign(part.turbines.size(), {NAN, NAN, NAN});
            if (!known(rotor_wind(diagnosis))) continue;
            if (!known(diagnosis.cf0 + diagnosis.control.direction) && needs_air(part.farm, diagnosis)) {
                solution.raise(Flag::NoZeta);
                continue;
            }
            solution.foreign_wake = twins[time][farm].foreign > 0;
            solution.source = known(supplies[farm].zeta) ? ZetaSource::Twin : ZetaSource::Flow;
            solution.calibrated =
                solution.source == ZetaSource::Flow && calibrations[farm].fits.contains(ZetaSource::Flow);
            if (solution.source == ZetaSource::Flow &&
                diagnosis.control.conditions.boundary_layer_height < part.farm.footprint.layer_height)
                solution.raise(Flag::ShallowLayer);
            const double hours = diagnosis.flag == Flag::SpinUp ? 0 : diagnosis.hours;
            set_beta(solution, part, diagnosis, supplies[farm], add_losses(part, hours, sums.losses[farm]));
            complete_solution(solution, part.solved, diagnosis, part.farm, intervals[farm]);

            for (std::size_t n = 0; n < part.turbines.size() && !part.farm.cluster; ++n) {
                const SolvedTurbine& one = part.solved.each[n];
                sums.turbines[farm][n] +=
                    {hours / 1e6 * one.gross, hours / 1e6 * one.state.power, hours / 1e6 * one.alone.power};
                if (options_.turbine_values)
                    solution.turbines[n] = {static_cast<float>(one.free.wind), static_cast<float>(one.state.inflow),
                                            static_cast<float>(one.state.power)};
            }
            if (farm > 0) continue;
            sums.wind_run += hours * rotor_wind(diagnosis);
            if (!weather_.running || hours == 0) continue;
            std::vector<double> by_air;
            for (std::size_t air = 0; air < weather_.airs.size(); ++air) by_air.push_back(scales[site_.farm_of(air)]);
            sums.field.add(whole_, weather_.tables, by_air, hours);
        }
    }
}

Reply FieldSolver::reply_of(const Part& part, const Diagnosis& diagnosis, double scale, double zeta,
                            double wake) const {
    const TurbineSums& sums = part.solved.among_all;
    const double thrust = thrust_ratio(sums, diagnosis, part.farm);
    // A twin takes the slowdown as the scale times the sum of the farm's own and that wake.
    const double beta = wake != 0 && scale > 0
                            ? beta_under(thrust + zeta * wake, zeta / scale, options_.internal.gamma)
                            : own_beta(part, diagnosis, {.scale = scale, .zeta_alone = zeta / scale}) *
                                  value_or(sums.inflow / part.solved.alone.inflow, 1);
    return {beta, ct_star_of(thrust, beta, diagnosis, part.farm), sums.power};
}

Block<Reply> FieldSolver::replies(const Block<Diagnosis>& diagnoses, std::size_t time, std::span<const double> zetas,
                                  std::span<const double> wakes) {
    Block<Reply> replies(parts_.size());
    prepare(diagnoses, time, true);
    std::vector<TwinComparison> expected(parts_.size());
    for (const double scale : {0.0, 0.25, 0.5, 0.75, 1.0, usual_scale, 1.5, 2.0, 3.0, largest_scale}) {
        // What a twin would show depends on the slowdown, so the last scale's gives a first guess. A foreign wake
        // takes some more passes to find.
        for (std::size_t farm = 0; farm < parts_.size() && scale > 0; ++farm) {
            const double slowdown = value_or(expected[farm].slowdown / expected[farm].scale, wakes[farm]);
            expected[farm] = {.scale = scale, .slowdown = scale * slowdown, .wake = scale * wakes[farm]};
        }
        for (int left = scale > usual_scale ? 3 : 0; left >= 0; --left) {
            for (TwinComparison& twin : expected) twin.foreign = foreign_share(scale, twin.slowdown);
            settle(expected, std::vector(parts_.size(), scale));
            for (std::size_t farm = 0; farm < parts_.size(); ++farm) {
                const Diagnosis& diagnosis = diagnoses[farm][time];
                const Reply reply = reply_of(parts_[farm], diagnosis, scale, zetas[farm], wakes[farm]);
                double& slowdown = expected[farm].slowdown;
                slowdown = std::lerp(slowdown, value_or(1 - reply.beta, 0), left > 0 ? 0.65 : 1);
                if (left == 0 && known(diagnosis.cf0) &&
                    (replies[farm].empty() || reply.beta < replies[farm].back().beta))
                    replies[farm].push_back(reply);
            }
        }
    }
    return replies;
}

}  // namespace twoscale
