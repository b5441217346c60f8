#include "coupler/internal/wake_model.hpp"

#include <algorithm>

#include "coupler/field/mean_field.hpp"

namespace twoscale {
namespace {

/// The first speed of its curves at which a turbine is within 1% of its rated power.
double rated_speed(const TurbineType& type) {
    const double rated = 0.99 * type.rated_power();
    return type.speed[std::find_if(type.power.begin(), type.power.end(), [&](double power) { return power >= rated; }) -
                      type.power.begin()];
}

using State = WakeModel::State;

/// The depth of the boundary layer that the wakes grow in, m.
constexpr double usual_depth = 1000;

State blend(const State& a, const State& b, double t) {
    return {std::lerp(a.free_stream, b.free_stream, t), std::lerp(a.layer_speed, b.layer_speed, t),
            blend(a.response, b.response, t)};
}

/// They lie close together until the last row has passed rated, and on both sides of each cut-in and cut-out.
std::vector<double> table_speeds(const Layout& layout) {
    std::vector<double> speeds{0};
    double fine_until = 0;
    for (const TurbineType& type : layout.types) {
        fine_until = std::max(fine_until, 1.4 * rated_speed(type));
        speeds.insert(speeds.end(), {std::max(type.speed.front() - 1e-3, 0.0), type.speed.front(), type.speed.back(),
                                     type.speed.back() + 1e-3});
    }
    const double last = std::ranges::max(speeds);
    for (int quarters = 4; quarters < 4 * last; quarters += quarters < 4 * fine_until ? 1 : 4)
        speeds.push_back(quarters / 4.0);
    std::ranges::sort(speeds);
    return speeds;
}

std::vector<field::FieldTurbine> field_turbines(const Layout& layout, const std::vector<field::Curves>& curves) {
    std::vector<field::FieldTurbine> turbines;
    for (const Turbine& turbine : layout.turbines) turbines.push_back({{turbine.position}, &curves[turbine.type]});
    return turbines;
}

/// The wakes' mean over the farm layer, m/s. Its places turn with the wind, so that no compass direction is special.
double layer_deficit(const field::Field& field, const Layout& layout, Vec2 heading) {
    constexpr int slices = 24;
    constexpr int pieces = 16;
    const field::Level& turbines = field.far_field().turbines();
    const Outline outline = seen_along(layout.outline, heading);
    const Bounds bounds = bounds_of(outline);
    const double top = layout.usual_layer();
    Vec2 sums;
    for (int slice = 0; slice < slices; ++slice) {
        const double x = std::lerp(bounds.low.x, bounds.high.x, (slice + 0.5) / slices);
        const std::vector<double> edges = crossings(outline, x);
        for (std::size_t n = 1; n < edges.size(); n += 2) {
            const double width = (edges[n] - edges[n - 1]) / pieces;
            for (int piece = 0; piece < pieces; ++piece) {
                const Vec2 place = x * heading + (edges[n - 1] + (piece + 0.5) * width) * Vec2{-heading.y, heading.x};
                const double deficit = field::slowdown_at(field::layer_at(place, width, top), turbines.sources,
                                                          field.far_field().strengths(0), 0,
                                                          turbines.end_of_upwind(place), nullptr, field.blur());
                sums += width * Vec2{deficit, 1};
            }
        }
    }
    return value_or(sums.x / sums.y, 0);
}

}  // namespace

WakeModel::WakeModel(const Layout& layout, double cf0, double spread, int step)
    : layout_(layout),
      cf0_(cf0),
      step_(step),
      speeds_(table_speeds(layout)),
      curves_(layout.types.begin(), layout.types.end()),
      field_(field_turbines(layout, curves_), spread) {}

State WakeModel::solve(double free_stream, double direction) const {
    if (std::ranges::none_of(curves_,
                             [&](const field::Curves& type) { return free_stream * type.ct(free_stream) > 0; }))
        return {free_stream, free_stream, {}};
    static const std::vector<float> no_pressure(field::Table::size);
    const field::Air air{downwind(direction), std::sqrt(cf0_ / 2) * free_stream, missing, usual_depth};
    field_.prepare({&air, 1}, no_pressure.data(), std::vector(layout_.turbines.size(), field::Undisturbed{free_stream}),
                   false);
    const double area = layout_.rotor_area();
    field::TurbineState all;
    for (std::size_t n = 0; const field::TurbineState& one : field_.solve()) {
        const double share = layout_.types[layout_.turbines[n++].type].area() / area;
        all.thrust += share * one.thrust;
        all.cubes += share * one.cubes;
        all.power += one.power;
    }
    const double speed = free_stream - layer_deficit(field_, layout_, air.heading);
    const double inflow = std::cbrt(all.cubes);
    return {free_stream, speed, {all.thrust / square(speed), all.thrust / square(inflow), inflow / speed, all.power}};
}

State WakeModel::look_up(const Inflow& inflow, double State::*key) const {
    const double speed = density_corrected(inflow.speed, inflow.density);
    const auto in_direction = [&](int direction) -> State {
        const auto state = [&](double free_stream) {
            const auto [place, fresh] = solved_.try_emplace({direction % 360, free_stream});
            if (fresh) place->second = solve(free_stream, direction % 360);
            return place->second;
        };
        // As turbines cut in, U_F can fall while the free stream rises. The search still ends between two states that
        // enclose the speed.
        const auto above = std::upper_bound(speeds_.begin(), speeds_.end(), speed,
                                            [&](double wanted, double one) { return wanted < state(one).*key; });
        if (above == speeds_.begin() || above == speeds_.end()) return {speed, speed, {}};
        const State low = state(*(above - 1));
        const State high = state(*above);
        return blend(low, high, (speed - low.*key) / (high.*key - low.*key));
    };
    const double direction = wrap_degrees(inflow.direction);
    const int before = static_cast<int>(direction / step_) * step_;
    return blend(in_direction(before), in_direction(before + step_), (direction - before) / step_);
}

Response WakeModel::at(const Inflow& inflow) const {
    const State state = look_up(inflow, &State::layer_speed);
    if (!(state.free_stream > density_corrected(inflow.ceiling, inflow.density))) return state.response;
    // The farm scale has left more wind than the wakes themselves do. No turbine gains from that.
    State held = look_up({inflow.ceiling, inflow.direction, inflow.density}, &State::free_stream);
    const double ratio = held.layer_speed / state.layer_speed;
    held.response.ct_star *= square(ratio);
    held.response.chi *= ratio;
    return held.response;
}

double WakeModel::free_stream(const Inflow& inflow) const {
    return std::fmin(look_up(inflow, &State::layer_speed).free_stream / density_corrected(1, inflow.density),
                     inflow.ceiling);
}

}  // namespace twoscale
