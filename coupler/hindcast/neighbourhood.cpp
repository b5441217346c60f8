#include "coupler/hindcast/neighbourhood.hpp"

#include <algorithm>

#include "coupler/budget/rotor_wind.hpp"
#include "coupler/farm/shapes.hpp"
#include "coupler/hindcast/balance.hpp"
#include "coupler/theory/availability.hpp"

// Drags are in units of each member's undisturbed stress. If the others slow a farm's layer by a and its surface wind
// by s, its own drag is (M − 1 + 2s)/kept, and so M = 1 + ζ(1 − β − wake_deficit) with wake_deficit = a + 2s/ζ.

namespace twoscale {
namespace {

/// The wakes have settled when no wake_deficit moves by more than this.
constexpr double settled = 2e-5;
/// A member is worked out for this many times in a row, while its weights are in the core's own cache.
constexpr std::size_t times_at_once = 8;

std::vector<flow::Site> sites_of(const std::vector<Member>& members) {
    std::vector<flow::Site> sites;
    for (const Member& member : members) sites.push_back(member.site);
    return sites;
}

}  // namespace

/// One member at one time.
struct Neighbourhood::State {
    std::optional<flow::Influence> influence;  ///< empty where the model does not apply
    Atmosphere air{};
    double twin_m = missing;  ///< if known, the drag is the twin's and is not solved for
    bool from_twin = false;   ///< its ζ already holds the wakes of the farm run
    double factor = 1;
    double zeta_alone = missing;

    Balance balance{1, {}};
    double power_alone = 0;
    double drag = 0;
    double wake_deficit = 0;    ///< of all others, by the uncalibrated model
    double unseen_deficit = 0;  ///< the part of it from members that the farm run does not hold
    double surface_deficit = 0;

    [[nodiscard]] double deficit_from(const State& source, std::size_t self) const {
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
    void fill(FlowState& flow, double own_drag) const {
        flow.zeta = influence->zeta();
        flow.zeta_alone = zeta_alone;
        flow.wake_deficit = air.wake_deficit;
        flow.upstream = own_drag * influence->ahead;
    }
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

Neighbourhood::Neighbourhood(std::vector<Member> members, std::size_t farms, double gamma)
    : members_(std::move(members)), gamma_(gamma), model_(sites_of(members_)), records_(members_.size()) {
    for (std::size_t n = 0; n < members_.size(); ++n) {
        Record& record = records_[n];
        record.host = n;
        double nearest = std::numeric_limits<double>::infinity();
        for (std::size_t other = 0; other < members_.size(); ++other) {
            const double distance = norm(model_.centre(other) - model_.centre(n));
            if (n >= farms && other < farms && members_[other].parts.empty() && distance < nearest) {
                nearest = distance;
                record.host = other;
            }
            const std::vector<std::size_t>& parts = members_[other].parts;
            if (other != n && members_[n].parts.empty() && distance < farthest_wake &&
                std::find(parts.begin(), parts.end(), n) == parts.end())
                record.reaches.push_back(other);
        }
    }
    for (std::size_t n = 0; n < members_.size(); ++n) {
        for (const std::size_t other : records_[n].reaches) {
            const double share = share_covered(members_[other].site.outline, members_[n].site.outline);
            if (share > 0) records_[n].covers[other] = share;
            records_[other].shared_density += share * members_[n].array_density;
        }
    }
}

bool Neighbourhood::reaches(std::size_t source, std::size_t member) const {
    return std::binary_search(records_[source].reaches.begin(), records_[source].reaches.end(), member);
}

Neighbourhood::State Neighbourhood::state_of(const Block<Diagnosis>& diagnoses, std::size_t member, std::size_t time,
                                             bool alone) {
    const Member& own = members_[member];
    const Member& host = members_[records_[member].host];
    const Diagnosis& diagnosis = diagnoses[records_[member].host][time];
    if (!known(diagnosis.cf0 + diagnosis.control.direction)) return {};
    const flow::Profile profile = profile_of(diagnosis, host.coriolis, host.turn);
    const double layer = own.site.layer_height;
    State state;
    state.air = {{diagnosis.control.speed, diagnosis.control.direction, diagnosis.control.conditions.density},
                 diagnosis.cf0,
                 missing,
                 gamma_};
    if (layer != host.site.layer_height) {
        const auto plain = flow::column_of(profile, layer, 1);
        if (!plain) return {};
        const double ratio = norm(plain->mean_wind(layer)) / norm(plain->mean_wind(host.site.layer_height));
        state.air.undisturbed.speed *= ratio;
        state.air.cf0 /= square(ratio);
    }
    if (member < diagnoses.size()) {
        state.air.rotor_ratio = diagnosis.rotor_ratio;
    } else if (known(own.diameter)) {
        state.air.rotor_ratio =
            rotor_ratio(rotor_equivalent_speed(diagnosis.control.conditions.levels, own.hub_height, own.diameter),
                        state.air.undisturbed.speed);
    }
    // The mixing needs M before ζ is known. It hardly depends on ζ, so the analytic model's will do.
    const double depth = std::max(flow::boundary_layer_depth(profile), layer);
    if (!known(depth)) return {};
    state.air.zeta =
        Availability::from_height(depth / (state.air.cf0 * std::sqrt(area_of(own.site.outline)))).linearised().zeta(1);
    state.balance = solve_balance(*own.turbines, own.array_density + records_[member].shared_density, state.air);
    const auto column = flow::column_of(profile, layer, state.m());
    if (!column) return {};
    state.influence =
        model_.influence(member, *column, alone ? std::span<const std::size_t>() : records_[member].reaches);
    // On shared ground the surface's answer is in each farm's own M already.
    for (const auto& [other, share] : records_[member].covers) state.influence->on[other].surface *= 1 - share;
    if (!(state.influence->kept() > 0 && state.influence->own.layer > 0)) return {};
    state.air.zeta = state.zeta_alone = state.influence->zeta();
    return state;
}

void Neighbourhood::sum_wakes(std::vector<State>& states) const {
    for (State& state : states) state.wake_deficit = state.unseen_deficit = state.surface_deficit = 0;
    for (std::size_t source = 0; source < states.size(); ++source) {
        if (!states[source].influence) continue;
        for (const std::size_t n : records_[source].reaches) {
            State& state = states[n];
            if (!state.influence) continue;
            const double wake_deficit = state.deficit_from(states[source], n);
            state.wake_deficit += wake_deficit;
            state.unseen_deficit += members_[source].in_farm_run ? 0 : wake_deficit;
            state.surface_deficit += states[source].drag * states[source].influence->on[n].surface;
        }
    }
}

/// All members answer the last pass's wakes at once, so that their order plays no part.
void Neighbourhood::settle(std::vector<State>& states) const {
    for (std::size_t pass = 0; pass < 30 + states.size(); ++pass) {
        bool moved = false;
        for (std::size_t n = 0; n < states.size(); ++n) {
            State& state = states[n];
            if (!state.influence) continue;
            if (pass == 0 || std::abs(state.felt() - state.air.wake_deficit) > settled) {
                moved = true;
                state.air.wake_deficit = state.felt();
                if (!known(state.twin_m))
                    state.balance = solve_balance(*members_[n].turbines, members_[n].array_density, state.air);
                if (pass == 0) state.power_alone = state.balance.turbines.power;
            }
            const bool idle = !known(state.twin_m) && state.balance.turbines.ct_star == 0;
            state.drag = idle ? 0 : std::max(state.m() - 1 + 2 * state.surface_deficit, 0.0) / state.influence->kept();
        }
        if (!moved) return;
        sum_wakes(states);
    }
}

std::vector<TwinComparison> Neighbourhood::compare(const Block<Diagnosis>& diagnoses, std::size_t time) {
    const bool twin = std::any_of(diagnoses.begin(), diagnoses.end(),
                                  [&](const auto& farm) { return known(farm[time].farm_run().zeta); });
    std::vector<State> states(twin ? members_.size() : diagnoses.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        if (members_[n].in_farm_run) states[n] = state_of(diagnoses, n, time, !twin);
        if (n < diagnoses.size()) states[n].twin_m = diagnoses[n][time].farm_run().m;
    }
    if (twin) settle(states);
    std::vector<TwinComparison> found(diagnoses.size());
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        found[n].zeta_alone = states[n].zeta_alone;
        const double demand = states[n].twin_m - 1;
        const double expected = demand / (demand / states[n].zeta_alone + states[n].wake_deficit);
        if (known(diagnoses[n][time].farm_run().zeta) && expected > 0) found[n].expected_zeta = expected;
    }
    return found;
}

/// Gives each source its part of the loss by its wake_deficit. Those that speed the wind up share what they give back.
void Neighbourhood::share_out(const std::vector<State>& states, std::size_t member, double hours,
                              std::span<double> losses) const {
    const State& state = states[member];
    std::vector<double> deficits(states.size());
    double slowed = 0;
    double quickened = 0;
    for (std::size_t source = 0; source < states.size(); ++source) {
        if (states[source].influence) deficits[source] = state.deficit_from(states[source], member);
        (deficits[source] > 0 ? slowed : quickened) += deficits[source];
    }
    const auto power_in = [&](double wake_deficit) {
        Atmosphere air = state.air;
        air.zeta = state.zeta_alone;
        air.wake_deficit = std::min(wake_deficit * state.influence->zeta() / state.zeta_alone, deepest_deficit);
        return solve_balance(*members_[member].turbines, members_[member].array_density, air).turbines.power;
    };
    const double alone = state.from_twin ? power_in(0) : state.power_alone;
    const double power = state.balance.turbines.power;
    const double least = quickened == 0 ? power : slowed == 0 ? alone : power_in(slowed);
    for (std::size_t source = 0; source < states.size(); ++source) {
        const double wake_deficit = deficits[source];
        if (wake_deficit == 0) continue;
        losses[source] +=
            hours / 1e6 *
            (wake_deficit > 0 ? (alone - least) * wake_deficit / slowed : (least - power) * wake_deficit / quickened);
    }
}

FlowSolution Neighbourhood::solve(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
                                  std::span<const double> factors, const DragListener& listener) {
    FlowSolution solution{Block<FlowState>(diagnoses.size()), std::vector<double>(members_.size() * members_.size())};
    const std::size_t times = diagnoses.front().size();
    std::vector ahead(times_at_once, std::vector<State>(members_.size()));
    for (std::size_t time = 0; time < times; ++time) {
        for (std::size_t n = 0; n < members_.size() && time % times_at_once == 0; ++n) {
            for (std::size_t next = time; next < std::min(time + times_at_once, times); ++next)
                ahead[next - time][n] = state_of(diagnoses, n, next);
        }
        std::vector<State>& states = ahead[time % times_at_once];
        for (std::size_t n = 0; n < states.size(); ++n) {
            State& state = states[n];
            state.from_twin = n < diagnoses.size() && known(diagnoses[n][time].farm_run().zeta);
            if (state.from_twin) {
                // Alone, the farm would have the model's ζ, off by as much as the model is off in the twin.
                const TwinComparison& twin = twins[n][time];
                const double seen = twin.outline_ratio * diagnoses[n][time].farm_run().zeta;
                const bool shared = state.zeta_alone != twin.expected_zeta && states.size() > 1;
                state.zeta_alone = shared ? state.zeta_alone * value_or(seen / twin.expected_zeta, 1) : seen;
                state.air.zeta = seen;
            } else {
                state.factor = factors[n];
                state.air.zeta = state.zeta_alone *= state.factor;
            }
        }
        settle(states);
        for (std::size_t n = 0; n < states.size(); ++n) {
            const State& state = states[n];
            if (n < diagnoses.size()) solution.states[n].emplace_back();
            if (!state.influence) continue;
            const double drag = state.drag / state.factor;
            if (n < diagnoses.size()) state.fill(solution.states[n].back(), drag);
            if (diagnoses[records_[n].host][time].flag == Flag::SpinUp) continue;
            if (n < diagnoses.size() && states.size() > 1)
                share_out(states, n, diagnoses[n][time].hours, {&solution.losses[n * states.size()], states.size()});
            listener({n, time, state.air.undisturbed.speed, drag, state.influence->response});
        }
    }
    return solution;
}

}  // namespace twoscale
