#include "coupler/hindcast/neighbourhood.hpp"

#include <algorithm>

#include "coupler/budget/rotor_wind.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"
#include "coupler/hindcast/balance.hpp"
#include "coupler/theory/availability.hpp"

// Drags are in units of each member's undisturbed stress. If the others slow a farm's layer by a and its surface wind
// by s, its own drag is (M − 1 + 2s)/kept, and so M = 1 + ζ(1 − β − wake_deficit) with wake_deficit = a + 2s/ζ.

namespace twoscale {

/// One member at one time.
struct Neighbourhood::State {
    std::optional<flow::Influence> influence;  ///< empty where the model does not apply
    Atmosphere air{};
    double twin_m = missing;  ///< if known, the drag is the twin's and is not solved for
    bool from_twin = false;   ///< its ζ already holds the wakes of the farm run
    double factor = 1;        ///< of its calibration

    Balance balance{1, {}};
    double drag = 0;
    double wake_deficit = 0;    ///< of all others, by the uncalibrated model
    double unseen_deficit = 0;  ///< the part of it from members that the farm run does not hold
    double surface_deficit = 0;

    [[nodiscard]] double deficit_from(const State& source, std::size_t self) const {
        if (!influence || !source.influence) return 0;
        const flow::Slowdown slowed = source.influence->on[self];
        return source.drag * (slowed.layer + 2 * slowed.surface / influence->zeta());
    }
    /// The wake_deficit that belongs with the ζ of `air`.
    [[nodiscard]] double felt() const {
        return std::min(
            from_twin ? unseen_deficit * influence->zeta() / std::max(air.zeta, 1.0) : wake_deficit / factor,
            deepest_deficit);
    }
    [[nodiscard]] double m() const { return value_or(twin_m, 1 + air.zeta * (1 - balance.beta - air.wake_deficit)); }
};

flow::Profile profile_of(const Diagnosis& diagnosis, double coriolis, double turn) {
    const Conditions& air = diagnosis.control.conditions;
    flow::Profile profile;
    const Vec2 east = rotated({1, 0}, turn);
    for (const Level& level : air.levels) {
        profile.height.push_back(level.height);
        profile.wind.push_back(level.east * east + level.north * Vec2{-east.y, east.x});
        if (known(level.theta)) profile.theta.push_back(level.theta);
    }
    if (air.levels.empty()) return profile;
    // The diagnosis holds the stress along the hub's wind, and the whole of it lies along the lowest wind.
    const Vec2 lowest{air.levels[0].east, air.levels[0].north};
    const double along = std::max(dot(lowest, downwind(diagnosis.control.direction)) / norm(lowest), 0.5);
    profile.friction_velocity = std::sqrt(diagnosis.control.tau_w / along / air.density);
    profile.boundary_layer_height = air.boundary_layer_height;
    profile.heat_flux = air.heat_flux / (air.density * heat_capacity);
    profile.coriolis = coriolis;
    return profile;
}

Neighbourhood::Neighbourhood(const FarmSet& set, const std::vector<TypicalAir>& typical, const HindcastOptions& options)
    : gamma_(options.internal.gamma),
      rotor_inflow_(options.rotor_inflow),
      by_turbine_(options.by_turbine()),
      has_flow_(options.zeta.preferred == ZetaSource::Flow) {
    InternalInputs inputs = options.internal;
    if (by_turbine_) {
        // The outlines are then only set beside a twin, for which a rough guess of the thrust will do.
        inputs.model = internal_model_named("layout_factor");
        inputs.c_chi = LayoutFactor().c_chi;
    }
    for (const Farm& farm : set.farms)
        members_.push_back({farm, turbines_of(farm, inputs, typical[members_.size()].cf0), true});
    if (!inputs.model->for_any_farm) inputs.model = &internal_models().front();
    for (const Neighbour& neighbour : set.neighbours) {
        if (neighbour.in_farm_run || !by_turbine_)
            members_.push_back({neighbour, turbines_of(neighbour, inputs, typical.front().cf0), neighbour.in_farm_run});
    }

    const Plane plane = plane_of(set);
    std::vector<flow::Site> sites;
    for (Member& member : members_) {
        sites.push_back({outline_on_plane(member.farm, plane, set.geographic), member.farm.footprint.layer_height});
        member.turn = plane.turn_at(middle_of(member.farm.on_map, set.geographic));
    }
    model_ = flow::Model(sites);
    for (std::size_t n = 0; n < members_.size(); ++n) {
        Member& member = members_[n];
        const auto distance = [&](std::size_t other) { return norm(model_.centre(other) - model_.centre(n)); };
        for (std::size_t farm = 0; farm < set.own(); ++farm) {
            if (distance(farm) < distance(member.host)) member.host = farm;
        }
        if (n < set.farms.size()) member.host = n;
        for (std::size_t other = 0; other < members_.size() && !member.farm.cluster; ++other) {
            if (other == n || distance(other) >= farthest_wake || std::ranges::count(members_[other].farm.parts, n) > 0)
                continue;
            member.reaches.push_back(other);
            if (member.in_farm_run && share_covered(sites[other].outline, sites[n].outline) > 0.1)
                members_[other].shares_ground = true;
        }
    }
}

Neighbourhood::State Neighbourhood::state_of(const Block<Diagnosis>& diagnoses, std::size_t member, std::size_t time,
                                             bool alone) {
    const Member& own = members_[member];
    const Footprint& footprint = own.farm.footprint;
    const Footprint& host = members_[own.host].farm.footprint;
    const Diagnosis& diagnosis = diagnoses[own.host][time];
    const RunState& control = diagnosis.control;
    if (!has_flow_ || !known(diagnosis.cf0 + control.direction)) return {};
    flow::Profile profile = profile_of(diagnosis, host.mean_coriolis, members_[own.host].turn);
    // The field takes a usual depth where the weather shows none, and so must the model that scales it.
    if (by_turbine_) profile.boundary_layer_height = field::air_of(profile, {}).depth;
    const double layer = footprint.layer_height;
    State state{
        .air = {{control.speed, control.direction, control.conditions.density}, diagnosis.cf0, missing, gamma_}};
    if (layer != host.layer_height) {
        const auto plain = flow::column_of(profile, layer, 1);
        if (!plain) return {};
        const double ratio = norm(plain->mean_wind(layer)) / norm(plain->mean_wind(host.layer_height));
        state.air.undisturbed.speed *= ratio;
        state.air.cf0 /= square(ratio);
    }
    if (own.host == member) {
        state.air.rotor_ratio = diagnosis.rotor_ratio;
    } else if (rotor_inflow_) {
        state.air.rotor_ratio = rotor_ratio(
            rotor_equivalent_speed(control.conditions.levels, footprint.hub_height, footprint.rotor_diameter),
            state.air.undisturbed.speed);
    }
    // The mixing needs M before ζ is known. It hardly depends on ζ, so the analytic model's will do.
    const double depth = std::max(flow::boundary_layer_depth(profile), layer);
    if (!known(depth)) return {};
    state.air.zeta =
        Availability::from_height(depth / (state.air.cf0 * std::sqrt(model_.area(member)))).linearised().zeta(1);
    state.balance = solve_balance(*own.turbines.model, own.farm.array_density(), state.air);
    const auto column = flow::column_of(profile, layer, state.m());
    if (!column) return {};
    state.influence = model_.influence(member, *column, alone ? std::span<const std::size_t>() : own.reaches);
    if (!(state.influence->kept() > 0 && state.influence->own.layer > 0)) return {};
    state.air.zeta = state.influence->zeta();
    return state;
}

void Neighbourhood::sum_wakes(std::vector<State>& states) const {
    for (State& state : states) state.wake_deficit = state.unseen_deficit = state.surface_deficit = 0;
    for (std::size_t source = 0; source < states.size(); ++source) {
        if (!states[source].influence) continue;
        for (const std::size_t n : members_[source].reaches) {
            State& state = states[n];
            const double wake_deficit = state.deficit_from(states[source], n);
            state.wake_deficit += wake_deficit;
            state.unseen_deficit += members_[source].in_farm_run ? 0 : wake_deficit;
            state.surface_deficit += states[source].drag * states[source].influence->on[n].surface;
        }
    }
}

/// All members answer the last pass's wakes at once, so that their order plays no part.
void Neighbourhood::settle(std::vector<State>& states) const {
    constexpr double settled = 2e-5;  // the most that a wake_deficit may still move
    for (std::size_t pass = 0; pass < 30 + states.size(); ++pass) {
        bool moved = false;
        for (std::size_t n = 0; n < states.size(); ++n) {
            State& state = states[n];
            if (!state.influence) continue;
            if (pass == 0 || std::abs(state.felt() - state.air.wake_deficit) > settled) {
                moved = true;
                state.air.wake_deficit = state.felt();
                if (!known(state.twin_m))
                    state.balance = solve_balance(*turbines(n).model, members_[n].farm.array_density(), state.air);
            }
            const bool idle = !known(state.twin_m) && state.balance.turbines.ct_star == 0;
            state.drag = idle ? 0 : std::max(state.m() - 1 + 2 * state.surface_deficit, 0.0) / state.influence->kept();
        }
        if (!moved) return;
        sum_wakes(states);
    }
}

std::vector<TwinComparison> Neighbourhood::compare(const Block<Diagnosis>& diagnoses, std::size_t time,
                                                   bool all_times) {
    std::vector<TwinComparison> found(diagnoses.size());
    const bool twin =
        std::ranges::any_of(diagnoses, [&](const auto& farm) { return known(farm[time].farm_run().zeta); });
    if (!twin && !all_times) return found;
    std::vector<State> states(twin ? members_.size() : diagnoses.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        if (members_[n].in_farm_run) states[n] = state_of(diagnoses, n, time, !twin);
        if (n < diagnoses.size()) states[n].twin_m = diagnoses[n][time].farm_run().m;
    }
    if (twin) settle(states);
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        TwinComparison& one = found[n];
        const TwinState& run = diagnoses[n][time].farm_run();
        if (states[n].influence) one.zeta_alone = states[n].influence->zeta();
        if (!known(run.zeta)) continue;
        one.outline_ratio = outline_ratio(n, diagnoses[n][time], run.m);
        const double own_deficit = (run.m - 1) / one.zeta_alone;
        const double own_share = own_deficit / (own_deficit + states[n].wake_deficit);
        if (!(own_share > 0)) continue;
        one.own_share = own_share;
        // The cells blur only the slowdown that the farm causes itself.
        one.outline_ratio = std::lerp(1, one.outline_ratio, std::min(own_share, 1.0));
        one.scale = own_share * one.zeta_alone / std::max(one.outline_ratio * run.zeta, 1e-3);
        one.slowdown = 1 - run.beta;
        if (by_turbine_) one.foreign = foreign_share(one.scale, one.slowdown);
        // On shared ground the twin's M holds the other's drag too.
        if (!members_[n].shares_ground) one.wake = one.scale * states[n].wake_deficit;
    }
    return found;
}

std::vector<Neighbourhood::Solved> Neighbourhood::solve(const Block<Diagnosis>& diagnoses, std::size_t time,
                                                        std::span<const TwinComparison> twins,
                                                        const std::vector<FarmCalibration>& calibrations,
                                                        HindcastSums& sums) {
    std::vector<State> states;
    for (std::size_t n = 0; n < members_.size(); ++n) {
        State& state = states.emplace_back(state_of(diagnoses, n, time, false));
        if (n >= diagnoses.size()) continue;
        const double seen = twins[n].outline_ratio * diagnoses[n][time].farm_run().zeta;
        state.from_twin = known(seen);
        state.factor = state.from_twin ? 1 : calibrations[n].factor(ZetaSource::Flow);
        state.air.zeta = value_or(seen, state.factor * state.air.zeta);
    }
    settle(states);

    const Diagnosis& first = diagnoses.front()[time];
    const double weight = states[0].influence && first.flag != Flag::SpinUp ? first.hours * first.control.speed : 0;
    sums.wind_run += weight;
    sums.responses.resize(states.size());
    std::vector<Solved> solved(diagnoses.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        const State& state = states[n];
        if (!state.influence) continue;
        const double drag = state.drag / state.factor;
        if (!members_[n].farm.cluster && known(drag))
            add_each(sums.responses[n],
                     collect(state.influence->response, [&](float response) { return weight * drag * response; }));
        if (n >= diagnoses.size()) continue;
        solved[n].flow = {state.influence->zeta(), state.air.zeta / twins[n].own_share, state.air.wake_deficit,
                          drag * state.influence->ahead};
        for (std::size_t source = 0; source < states.size(); ++source) {
            if (!members_[source].farm.cluster)
                solved[n].slowdowns.push_back(static_cast<float>(state.deficit_from(states[source], n)));
        }
    }
    return solved;
}

}  // namespace twoscale
