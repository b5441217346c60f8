#include "coupler/hindcast/neighbourhood.hpp"

#include <algorithm>

#include "coupler/budget/rotor_wind.hpp"
#include "coupler/hindcast/balance.hpp"
#include "coupler/theory/availability.hpp"

// Drags are in units of each member's undisturbed stress. If the others slow a farm's layer by a and its surface wind
// by s, its own drag is (M − 1 + 2s)/kept, and so M = 1 + ζ(1 − β − shade) with shade = a + 2s/ζ.

namespace twoscale {
namespace {

/// The wakes have settled when no shade moves by more than this.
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
    double shade = 0;         ///< of all others, by the uncalibrated model
    double unseen_shade = 0;  ///< the part of it from members that the farm run does not hold
    double surface_shade = 0;

    [[nodiscard]] double shade_by(const State& source, std::size_t self) const {
        const flow::Slowdown slowed = source.influence->on[self];
        return source.drag * (slowed.layer + 2 * slowed.surface / influence->zeta());
    }
    /// The shade that belongs with the ζ of `air`.
    [[nodiscard]] double felt() const {
        return std::min(from_twin ? unseen_shade * influence->zeta() / std::max(air.zeta, 1.0) : shade / factor,
                        deepest_shade);
    }
    [[nodiscard]] double m() const { return value_or(twin_m, 1 + air.zeta * (1 - balance.beta - air.shade)); }
    void fill(FlowState& flow, double own_drag) const {
        flow.zeta = influence->zeta();
        flow.zeta_alone = zeta_alone;
        flow.shade = air.shade;
        flow.upstream = own_drag * influence->ahead;
    }
};

flow::Profile profile_of(const Row& row, double coriolis, double turn) {
    const Conditions& air = row.control.conditions;
    flow::Profile profile;
    const Vec2 east = rotated({1, 0}, turn);
    for (const Level& level : air.levels) {
        profile.height.push_back(level.height);
        profile.wind.push_back(level.east * east + level.north * Vec2{-east.y, east.x});
        if (known(level.theta)) profile.theta.push_back(level.theta);
    }
    if (air.levels.empty()) return profile;
    // The row holds the stress along the hub's wind, and the whole of it lies along the lowest wind.
    const Vec2 lowest{air.levels[0].east, air.levels[0].north};
    const double along = std::max(dot(lowest, downwind(row.control.direction)) / norm(lowest), 0.5);
    profile.friction_velocity = std::sqrt(row.control.tau_w / along / air.density);
    profile.boundary_layer_height = air.boundary_layer_height;
    profile.heat_flux = air.heat_flux / (air.density * heat_capacity);
    profile.coriolis = coriolis;
    return profile;
}

Neighbourhood::Neighbourhood(std::vector<Member> members, std::size_t with_rows, double gamma)
    : members_(std::move(members)), gamma_(gamma), model_(sites_of(members_)), records_(members_.size()) {
    for (std::size_t n = 0; n < members_.size(); ++n) {
        Record& record = records_[n];
        record.host = n;
        double nearest = std::numeric_limits<double>::infinity();
        for (std::size_t other = 0; other < members_.size(); ++other) {
            const double distance = norm(model_.centre(other) - model_.centre(n));
            if (n >= with_rows && other < with_rows && members_[other].parts.empty() && distance < nearest) {
                nearest = distance;
                record.host = other;
            }
            const std::vector<std::size_t>& parts = members_[other].parts;
            if (other != n && members_[n].parts.empty() && distance < farthest_wake &&
                std::find(parts.begin(), parts.end(), n) == parts.end())
                record.reaches.push_back(other);
        }
    }
}

bool Neighbourhood::reaches(std::size_t source, std::size_t member) const {
    return std::binary_search(records_[source].reaches.begin(), records_[source].reaches.end(), member);
}

Neighbourhood::State Neighbourhood::state_of(const FarmRows& rows, std::size_t member, std::size_t time) {
    const Member& own = members_[member];
    const Member& host = members_[records_[member].host];
    const Row& row = rows[records_[member].host][time];
    if (!known(row.cf0 + row.control.direction)) return {};
    const flow::Profile profile = profile_of(row, host.coriolis, host.turn);
    const double layer = own.site.layer_height;
    State state;
    state.air = {{row.control.speed, row.control.direction, row.control.conditions.density}, row.cf0, missing, gamma_};
    if (layer != host.site.layer_height) {
        const auto plain = flow::column_of(profile, layer, 1);
        if (!plain) return {};
        const double ratio = norm(plain->mean_wind(layer)) / norm(plain->mean_wind(host.site.layer_height));
        state.air.undisturbed.speed *= ratio;
        state.air.cf0 /= square(ratio);
    }
    if (member < rows.size()) {
        state.air.rotor_ratio = row.rotor_ratio;
    } else if (known(own.diameter)) {
        state.air.rotor_ratio =
            rotor_ratio(rotor_equivalent_speed(row.control.conditions.levels, own.hub_height, own.diameter),
                        state.air.undisturbed.speed);
    }
    // The mixing needs M before ζ is known. It hardly depends on ζ, so the analytic model's will do.
    const double depth = std::max(flow::boundary_layer_depth(profile), layer);
    if (!known(depth)) return {};
    state.air.zeta =
        Availability::from_height(depth / (state.air.cf0 * std::sqrt(area_of(own.site.outline)))).linearised().zeta(1);
    state.balance = solve_balance(*own.turbines, own.array_density, state.air);
    const auto column = flow::column_of(profile, layer, state.m());
    if (!column) return {};
    state.influence = model_.influence(member, *column, records_[member].reaches);
    if (!(state.influence->kept() > 0 && state.influence->own.layer > 0)) return {};
    state.air.zeta = state.zeta_alone = state.influence->zeta();
    return state;
}

void Neighbourhood::sum_wakes(std::vector<State>& states) const {
    for (State& state : states) state.shade = state.unseen_shade = state.surface_shade = 0;
    for (std::size_t source = 0; source < states.size(); ++source) {
        if (!states[source].influence) continue;
        for (const std::size_t n : records_[source].reaches) {
            State& state = states[n];
            if (!state.influence) continue;
            const double shade = state.shade_by(states[source], n);
            state.shade += shade;
            state.unseen_shade += members_[source].in_farm_run ? 0 : shade;
            state.surface_shade += states[source].drag * states[source].influence->on[n].surface;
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
            if (pass == 0 || std::abs(state.felt() - state.air.shade) > settled) {
                moved = true;
                state.air.shade = state.felt();
                if (!known(state.twin_m))
                    state.balance = solve_balance(*members_[n].turbines, members_[n].array_density, state.air);
                if (pass == 0) state.power_alone = state.balance.turbines.power;
            }
            const bool idle = !known(state.twin_m) && state.balance.turbines.ct_star == 0;
            state.drag = idle ? 0 : std::max(state.m() - 1 + 2 * state.surface_shade, 0.0) / state.influence->kept();
        }
        if (!moved) return;
        sum_wakes(states);
    }
}

std::vector<double> Neighbourhood::twin_zetas(const FarmRows& rows, std::size_t time) {
    std::vector<double> zetas(rows.size(), missing);
    if (std::none_of(rows.begin(), rows.end(), [&](const auto& farm) { return known(farm[time].zeta); })) return zetas;
    std::vector<State> states(members_.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        if (members_[n].in_farm_run) states[n] = state_of(rows, n, time);
        if (n < rows.size()) states[n].twin_m = rows[n][time].m;
    }
    settle(states);
    for (std::size_t n = 0; n < rows.size(); ++n) {
        if (!known(rows[n][time].zeta) || !states[n].influence) continue;
        const double demand = states[n].twin_m - 1;
        const double expected = demand / (demand / states[n].zeta_alone + states[n].shade);
        if (expected > 0) zetas[n] = expected;
    }
    return zetas;
}

/// Gives each source its part of the loss by its shade. Those that speed the wind up share what they give back.
void Neighbourhood::share_out(const std::vector<State>& states, std::size_t member, double hours,
                              std::span<double> losses) const {
    const State& state = states[member];
    std::vector<double> shades(states.size());
    double slowed = 0;
    double quickened = 0;
    for (std::size_t source = 0; source < states.size(); ++source) {
        if (states[source].influence) shades[source] = state.shade_by(states[source], member);
        (shades[source] > 0 ? slowed : quickened) += shades[source];
    }
    const auto power_in = [&](double shade) {
        Atmosphere air = state.air;
        air.zeta = state.zeta_alone;
        air.shade = std::min(shade * state.influence->zeta() / state.zeta_alone, deepest_shade);
        return solve_balance(*members_[member].turbines, members_[member].array_density, air).turbines.power;
    };
    const double alone = state.from_twin ? power_in(0) : state.power_alone;
    const double power = state.balance.turbines.power;
    const double least = quickened == 0 ? power : slowed == 0 ? alone : power_in(slowed);
    for (std::size_t source = 0; source < states.size(); ++source) {
        const double shade = shades[source];
        if (shade == 0) continue;
        losses[source] +=
            hours / 1e6 * (shade > 0 ? (alone - least) * shade / slowed : (least - power) * shade / quickened);
    }
}

FlowSolution Neighbourhood::solve(const FarmRows& rows, std::span<const double> hours, std::span<const double> factors,
                                  const DragListener& listener) {
    FlowSolution solution{std::vector<std::vector<FlowState>>(rows.size()),
                          std::vector<double>(members_.size() * members_.size())};
    std::vector ahead(times_at_once, std::vector<State>(members_.size()));
    for (std::size_t time = 0; time < hours.size(); ++time) {
        for (std::size_t n = 0; n < members_.size() && time % times_at_once == 0; ++n) {
            for (std::size_t next = time; next < std::min(time + times_at_once, hours.size()); ++next)
                ahead[next - time][n] = state_of(rows, n, next);
        }
        std::vector<State>& states = ahead[time % times_at_once];
        for (std::size_t n = 0; n < states.size(); ++n) {
            State& state = states[n];
            const Row* row = n < rows.size() ? &rows[n][time] : nullptr;
            state.from_twin = row != nullptr && known(row->zeta);
            if (state.from_twin) {
                // Alone, the farm would have the model's ζ, off by as much as the model is off in the twin.
                const bool shared = state.zeta_alone != row->flow.twin_zeta && states.size() > 1;
                state.zeta_alone =
                    shared ? state.zeta_alone * value_or(row->true_zeta() / row->flow.twin_zeta, 1) : row->true_zeta();
                state.air.zeta = row->true_zeta();
            } else {
                state.factor = factors[n];
                state.air.zeta = state.zeta_alone *= state.factor;
            }
        }
        settle(states);
        for (std::size_t n = 0; n < states.size(); ++n) {
            const State& state = states[n];
            if (n < rows.size()) solution.states[n].push_back(rows[n][time].flow);
            if (!state.influence) continue;
            const double drag = state.drag / state.factor;
            if (n < rows.size()) state.fill(solution.states[n].back(), drag);
            if (rows[records_[n].host][time].flag == Flag::SpinUp) continue;
            if (n < rows.size() && states.size() > 1)
                share_out(states, n, hours[time], {&solution.losses[n * states.size()], states.size()});
            listener({n, time, state.air.undisturbed.speed, drag, state.influence->response});
        }
    }
    return solution;
}

}  // namespace twoscale
