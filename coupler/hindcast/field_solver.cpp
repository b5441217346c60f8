#include "coupler/hindcast/field_solver.hpp"

#include <numeric>

#include "coupler/farm/ground.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// A twin or a calibration may make the farm-scale slowdown up to this many times the flow model's, or as much less.
constexpr double largest_scale = 4;

bool holds(const std::vector<std::size_t>& numbers, std::size_t number) {
    return std::find(numbers.begin(), numbers.end(), number) != numbers.end();
}

/// Turbines that stand still slow nothing, whatever the air is like.
bool needs_air(const Farm& farm, const Diagnosis& diagnosis) {
    const double wind = density_corrected(rotor_wind(diagnosis), rotor_density(diagnosis));
    return std::any_of(farm.local.types.begin(), farm.local.types.end(),
                       [&](const TurbineType& type) { return type.ct_at(wind) > 0; });
}

}  // namespace

void FieldSums::merge(const FieldSums& other) {
    losses.resize(std::max(losses.size(), other.losses.size()));
    for (std::size_t farm = 0; farm < other.losses.size(); ++farm) add_each(losses[farm], other.losses[farm]);
    mean.merge(other.mean);
    wind_run += other.wind_run;
}

FieldSolver::FieldSolver(const FarmSet& set, const HindcastOptions& options)
    : set_(set),
      gamma_(options.internal.gamma),
      turbine_values_(options.turbine_values),
      site_(set, options.internal.cf0),
      whole_(site_.turbines(), options.internal.direction_spread, options.constants) {
    const Plane plane = plane_of(set);
    for (const Farm& farm : set.farms) {
        Part& part =
            parts_.emplace_back(Part{farm,
                                     farm.cluster ? farm.parts : std::vector{parts_.size()},
                                     {outline_on_plane(farm, plane, set.geographic), farm.footprint.layer_height}});
        std::vector<field::FieldTurbine> own;
        for (std::size_t n = 0; n < site_.turbines().size(); ++n) {
            if (!holds(part.groups, site_.turbines()[n].point.group)) continue;
            part.turbines.push_back(n);
            own.push_back(site_.turbines()[n]);
        }
        if (own.size() < site_.turbines().size())
            part.alone.emplace(own, options.internal.direction_spread, options.constants);
    }
}

FieldSolver::Supply FieldSolver::supply_of(const Diagnosis& diagnosis, const TwinComparison& twin,
                                           const Calibration& fits) {
    Supply supply{.zeta = twin.outline_ratio * diagnosis.farm_run().zeta};
    const auto fit = fits.find(ZetaSource::Flow);
    const double usual = fit != fits.end() ? 1 / fit->second.factor : 1;
    supply.scale = std::clamp(value_or(twin.scale, usual), 1 / largest_scale, largest_scale);
    supply.zeta_alone = twin.zeta_alone / supply.scale;
    return supply;
}

void FieldSolver::prepare(const Block<Diagnosis>& diagnoses, std::size_t time, bool scalable) {
    site_.find_weather(diagnoses, time, weather_);
    if (!weather_.running) return;
    whole_.prepare(weather_.airs, weather_.tables.data(), weather_.winds, scalable);
    for (Part& part : parts_) {
        if (!part.alone) continue;
        std::vector<field::Undisturbed> winds;
        for (const std::size_t n : part.turbines) winds.push_back(weather_.winds[n]);
        part.alone->prepare(weather_.airs, weather_.tables.data(), std::move(winds), scalable);
    }
}

void FieldSolver::settle(std::span<const double> scales) {
    if (weather_.running) whole_.solve(scales);
    for (Part& part : parts_) {
        if (weather_.running && part.alone) part.alone->solve(scales);
        part.solved.clear();
        for (const std::size_t n : part.turbines) {
            const field::Curves& type = *site_.turbines()[n].type;
            const field::Undisturbed free = weather_.winds[n];
            const double gross = free.wind > 0 ? type.power(free.wind * free.to_curve) : 0;
            const field::TurbineState state =
                weather_.running
                    ? whole_.states()[n]
                    : field::TurbineState{
                          .inflow = free.wind, .power = gross, .cubes = cube(free.wind), .in_wakes = free.wind};
            part.solved.push_back({&type, free, state,
                                   weather_.running && part.alone ? part.alone->states()[part.solved.size()] : state,
                                   gross});
        }
    }
}

double FieldSolver::own_beta(const Part& part, const Diagnosis& diagnosis, const Supply& supply) const {
    const double thrust = thrust_ratio({part.solved, &SolvedTurbine::alone}, diagnosis, part.farm);
    if (thrust == 0 || supply.scale == 0) return 1;
    if (known(supply.zeta_alone)) return beta_under(thrust, supply.zeta_alone, gamma_);
    const double slowdown = supply.scale * part.box.slowdown(part.alone ? *part.alone : whole_, weather_.tables.data());
    return std::max(1 - slowdown / rotor_wind(diagnosis), least_beta);
}

double FieldSolver::add_losses(const Part& part, double hours, std::vector<double>& losses) const {
    if (!part.alone) return 0;
    const std::size_t groups = site_.groups();
    losses.resize(part.turbines.size() * groups);
    if (!weather_.running) return 0;
    const std::size_t own = groups - set_.neighbours.size();
    std::vector<float> slowdowns(groups);
    Vec2 unseen;
    for (std::size_t n = 0; n < part.turbines.size(); ++n) {
        if (!(part.solved[n].free.wind > 0)) continue;
        std::copy_n(&by_group_[part.turbines[n] * groups], groups, slowdowns.begin());
        for (const std::size_t group : part.groups) slowdowns[group] = 0;
        share_loss(part.solved[n], slowdowns, hours / 1e6, {&losses[n * groups], groups});
        for (std::size_t group = own; group < groups; ++group)
            unseen.x += set_.neighbours[group - own].in_farm_run ? 0 : slowdowns[group];
        unseen.y += part.solved[n].free.wind;
    }
    return std::clamp(value_or(unseen.x / unseen.y, 0), -0.5, 0.5);
}

void FieldSolver::set_beta(Solution& solution, Part& part, const Diagnosis& diagnosis, const Supply& supply,
                           double unseen) {
    const TurbineSums sums(part.solved, &SolvedTurbine::state);
    const TurbineSums alone(part.solved, &SolvedTurbine::alone);
    const double thrust = thrust_ratio(sums, diagnosis, part.farm);
    const double beta_alone =
        known(supply.zeta) && !part.alone ? beta_under(thrust, supply.zeta, gamma_) : own_beta(part, diagnosis, supply);
    // A twin's ζ holds the wakes of the other farms in its run.
    const auto in_twin = [&](double zeta) {
        return (1 - unseen) * beta_under(thrust / square(1 - unseen), zeta, gamma_);
    };
    solution.beta = known(supply.zeta) ? in_twin(supply.zeta) : beta_alone * value_or(sums.inflow / alone.inflow, 1);
    if (beta_alone == least_beta) solution.raise(Flag::NoRoot);
    const auto zeta_of = [&](double drag, double beta, double otherwise) {
        return beta == 1 ? otherwise : (drag + std::pow(beta, gamma_) - 1) / (1 - beta);
    };
    solution.zeta = zeta_of(thrust, solution.beta, value_or(supply.zeta, supply.zeta_alone));
    solution.zeta_alone =
        part.alone ? zeta_of(thrust_ratio(alone, diagnosis, part.farm), beta_alone, supply.zeta_alone) : solution.zeta;
    if (known(supply.zeta) && solution.outline_ratio != 1) {
        solution.beta_on_grid = in_twin(diagnosis.farm_run().zeta);
        solution.ct_star_on_grid = ct_star_of(thrust, solution.beta_on_grid, diagnosis, part.farm);
    }
    solution.flow.upstream =
        alone.thrust == 0 ? 0
                          : supply.scale *
                                part.box.slowdown_ahead(part.alone ? *part.alone : whole_, weather_.tables.data(),
                                                        weather_.airs[part.groups.front()].heading) /
                                rotor_wind(diagnosis);
}

FieldSums FieldSolver::solve(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
                             const std::vector<FarmCalibration>& calibrations, Block<Solution>& solutions,
                             Block<TurbineEnergy>& energies) {
    FieldSums sums{Block<double>(parts_.size())};
    std::vector<ZetaErrors> errors;
    for (std::size_t farm = 0; farm < parts_.size(); ++farm)
        errors.emplace_back(set_.farms[farm].footprint, calibrations[farm].fits, calibrations[farm].borrowed);
    std::size_t own_turbines = 0;
    for (std::size_t farm = 0; farm < energies.size(); ++farm) own_turbines += parts_[farm].turbines.size();

    for (std::size_t time = 0; time < diagnoses.front().size(); ++time) {
        std::vector<Supply> supplies;
        for (std::size_t farm = 0; farm < parts_.size(); ++farm)
            supplies.push_back(supply_of(diagnoses[farm][time], twins[farm][time], calibrations[farm].fits));
        const std::vector<double> scales = collect(supplies, &Supply::scale);
        prepare(diagnoses, time, std::any_of(scales.begin(), scales.end(), [](double scale) { return scale != 1; }));
        settle(scales);
        if (weather_.running && site_.groups() > 1) by_group_ = whole_.by_group(own_turbines, site_.groups());

        for (std::size_t farm = 0; farm < parts_.size(); ++farm) {
            Part& part = parts_[farm];
            const Diagnosis& diagnosis = diagnoses[farm][time];
            Solution& solution = solutions[farm].emplace_back(
                Solution{.flag = diagnosis.flag, .outline_ratio = twins[farm][time].outline_ratio, .by_turbine = true});
            if (turbine_values_ && !part.farm.cluster) solution.turbines.assign(part.solved.size(), {NAN, NAN, NAN});
            if (!known(rotor_wind(diagnosis))) continue;
            if (!known(diagnosis.cf0 + diagnosis.control.direction) && needs_air(part.farm, diagnosis)) {
                solution.raise(Flag::NoZeta);
                continue;
            }
            solution.source = known(supplies[farm].zeta) ? ZetaSource::Twin : ZetaSource::Flow;
            solution.calibrated =
                solution.source == ZetaSource::Flow && calibrations[farm].fits.contains(ZetaSource::Flow);
            if (solution.source == ZetaSource::Flow &&
                diagnosis.control.conditions.boundary_layer_height < part.farm.footprint.layer_height)
                solution.raise(Flag::ShallowLayer);
            const double hours = diagnosis.flag == Flag::SpinUp ? 0 : diagnosis.hours;
            set_beta(solution, part, diagnosis, supplies[farm], add_losses(part, hours, sums.losses[farm]));
            complete_solution(solution, part.solved, diagnosis, part.farm, errors[farm]);

            for (std::size_t n = 0; n < part.solved.size() && !part.farm.cluster; ++n) {
                const SolvedTurbine& one = part.solved[n];
                energies[farm][n] +=
                    {hours / 1e6 * one.gross, hours / 1e6 * one.state.power, hours / 1e6 * one.alone.power};
                if (turbine_values_)
                    solution.turbines[n] = {static_cast<float>(one.free.wind), static_cast<float>(one.state.inflow),
                                            static_cast<float>(one.state.power)};
            }
            if (farm > 0) continue;
            sums.wind_run += hours * rotor_wind(diagnosis);
            if (weather_.running && hours > 0) sums.mean.add(whole_, weather_.tables, scales, hours);
        }
    }
    return sums;
}

Block<Reply> FieldSolver::replies(const Block<Diagnosis>& diagnoses, std::size_t time, std::span<const double> zetas) {
    Block<Reply> replies(parts_.size());
    prepare(diagnoses, time, true);
    for (const double scale : {0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 3.0, largest_scale}) {
        settle(std::vector(parts_.size(), scale));
        for (std::size_t farm = 0; farm < parts_.size(); ++farm) {
            const Part& part = parts_[farm];
            const Diagnosis& diagnosis = diagnoses[farm][time];
            const TurbineSums sums(part.solved, &SolvedTurbine::state);
            const double beta = own_beta(part, diagnosis, {.scale = scale, .zeta_alone = zetas[farm] / scale}) *
                                value_or(sums.inflow / TurbineSums(part.solved, &SolvedTurbine::alone).inflow, 1);
            if (known(diagnosis.cf0) && (replies[farm].empty() || beta < replies[farm].back().beta))
                replies[farm].push_back(
                    {beta, ct_star_of(thrust_ratio(sums, diagnosis, part.farm), beta, diagnosis, part.farm),
                     sums.power});
        }
    }
    return replies;
}

std::vector<Taking> FieldSolver::takings(const FieldSums& sums, std::size_t farm) const {
    const Part& part = parts_[farm];
    const std::vector<double>& losses = sums.losses[farm];
    const Vec2 middle = middle_of(part.farm.on_map, set_.geographic);
    std::vector<Taking> takings;
    for (std::size_t group = 0; group < site_.groups() && !losses.empty(); ++group) {
        if (holds(part.groups, group)) continue;
        Taking taking{site_.group(group).name};
        for (std::size_t n = group; n < losses.size(); n += site_.groups())
            taking.energy += taking.by_turbine.emplace_back(losses[n]);
        if (taking.energy != 0 ||
            distance(set_.geographic, middle, middle_of(site_.group(group).on_map, set_.geographic)) < farthest_wake)
            takings.push_back(std::move(taking));
    }
    return takings;
}

std::vector<double> FieldSolver::deficit(Communicator& comm, const FieldSums& sums, const DeficitMap& map) const {
    if (!(sums.wind_run > 0)) return {};
    const Plane plane = plane_of(set_);
    return filled_in(map, [&](const std::vector<Vec2>& positions) {
        std::vector<Vec2> points;
        for (const Vec2 position : positions) points.push_back(plane.point_of(position));
        std::vector<double> total(points.size());
        for_each_block(
            comm, sums.mean.pools(),
            [&](std::size_t pool) {
                return sums.mean.slowdown(whole_, pool, points, std::max(map.spacing.x, map.spacing.y),
                                          map.layer_height);
            },
            [&](const std::vector<double>& slowdown) { add_each(total, slowdown); });
        share(comm, total);
        return collect(total, [&](double sum) { return sum / sums.wind_run; });
    });
}

}  // namespace twoscale
