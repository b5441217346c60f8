#include "coupler/internal/wake_model.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>

#include "coupler/farm/curve.hpp"
#include "coupler/internal/alignment.hpp"

namespace twoscale {
namespace {

using State = WakeModel::State;

State state_of(double free_stream, const Alignment::Totals& totals) {
    if (totals.thrust == 0) return {free_stream, free_stream, {}};
    const double speed = totals.layer_speed;
    return {
        free_stream,
        speed,
        {totals.thrust / square(speed), totals.thrust / totals.squares, std::cbrt(totals.cubes) / speed, totals.power}};
}

State blend(const State& a, const State& b, double t) {
    return {std::lerp(a.free_stream, b.free_stream, t), std::lerp(a.layer_speed, b.layer_speed, t),
            blend(a.response, b.response, t)};
}

/// Free-stream speeds to tabulate: close together until the last row has passed rated, and on both sides of each
/// cut-in and cut-out.
std::vector<double> table_speeds(const Layout& layout) {
    std::vector<double> speeds{0};
    double fine_until = 0;
    double last = 0;
    for (const TurbineType& type : layout.types) {
        fine_until = std::max(fine_until, 1.4 * rated_speed(type));
        last = std::max(last, type.speed.back());
        // Just inside, since the table is worked out in single precision.
        speeds.insert(speeds.end(), {std::max(type.speed.front() - 1e-3, 0.0), type.speed.front() + 1e-5,
                                     type.speed.back() - 1e-5, type.speed.back() + 1e-3});
    }
    double speed = 1;
    while (speed < last) {
        speeds.push_back(speed);
        speed += speed < fine_until ? 0.25 : 1;
    }
    std::sort(speeds.begin(), speeds.end());
    return speeds;
}

}  // namespace

class WakeModel::Table {
public:
    Table(Layout layout, double cf0, WakeConstants constants, double spread)
        : layout_(std::move(layout)),
          cf0_(cf0),
          constants_(constants),
          weights_(direction_weights(spread)),
          speeds_(table_speeds(layout_)) {}

    [[nodiscard]] Alignment alignment(double direction) const { return {layout_, direction, cf0_, constants_}; }

    /// By rising speed, for a whole degree and the spread about it.
    const std::vector<State>& row(int direction) {
        std::vector<State>& states = rows_.at(direction % directions);
        if (!states.empty()) return states;
        std::vector<Alignment::Totals> means(speeds_.size());
        const int count = static_cast<int>(weights_.size());
        for (int turn = 0; turn < count; ++turn) {
            const std::vector<Alignment::Totals>& totals = sharp_row(direction + turn - count / 2);
            for (std::size_t n = 0; n < means.size(); ++n) {
                using Totals = Alignment::Totals;
                for (const auto part :
                     {&Totals::layer_speed, &Totals::thrust, &Totals::squares, &Totals::cubes, &Totals::power})
                    means[n].*part += weights_[turn] * totals[n].*part;
            }
        }
        for (std::size_t n = 0; n < means.size(); ++n) {
            const State state = state_of(speeds_[n], means[n]);
            // As turbines cut in, U_F can fall while the free stream rises. Of two states with one U_F, keep the first.
            if (states.empty() ||
                (state.layer_speed > states.back().layer_speed && state.free_stream > states.back().free_stream))
                states.push_back(state);
        }
        return states;
    }

    /// The same with no spread.
    const std::vector<Alignment::Totals>& sharp_row(int direction) {
        const int whole = whole_degree(direction);
        if (sharp_rows_.at(whole).empty()) sharp_rows_.at(whole) = alignment(whole).totals(speeds_);
        return sharp_rows_.at(whole);
    }

    void adopt(int direction, std::string_view bytes) {
        if (bytes.size() != speeds_.size() * sizeof(Alignment::Totals))
            throw std::invalid_argument("a row of the wake table is from another model");
        std::vector<Alignment::Totals>& totals = sharp_rows_.at(whole_degree(direction));
        totals.resize(speeds_.size());
        std::memcpy(totals.data(), bytes.data(), bytes.size());
    }

private:
    Layout layout_;
    double cf0_;
    WakeConstants constants_;
    std::vector<double> weights_;
    std::vector<double> speeds_;
    std::array<std::vector<Alignment::Totals>, directions> sharp_rows_;  ///< with no spread
    std::array<std::vector<State>, directions> rows_;
};

WakeModel::WakeModel(Layout layout, double cf0, WakeConstants constants, double spread)
    : table_(std::make_shared<Table>(std::move(layout), cf0, constants, spread)) {}

std::string WakeModel::tabulate(int direction) const {
    const std::vector<Alignment::Totals>& totals = table_->sharp_row(direction);
    std::string bytes(totals.size() * sizeof(Alignment::Totals), '\0');
    std::memcpy(bytes.data(), totals.data(), bytes.size());
    return bytes;
}

void WakeModel::adopt(int direction, std::string_view bytes) const {
    table_->adopt(direction, bytes);
}

/// The state in which the speed `key` is the inflow's.
State WakeModel::look_up(const Inflow& inflow, int step, double State::*key) const {
    const double speed = density_corrected(inflow.speed, inflow.density);
    const auto along_row = [&](int direction) -> State {
        const std::vector<State>& states = table_->row(direction);
        const auto above = std::upper_bound(states.begin(), states.end(), speed,
                                            [&](double value, const State& state) { return value < state.*key; });
        if (above == states.begin() || above == states.end()) return {speed, speed, {}};
        const State& below = *(above - 1);
        return blend(below, *above, (speed - below.*key) / ((*above).*key - below.*key));
    };
    const double direction = wrap_degrees(inflow.direction);
    const int before = static_cast<int>(direction / step) * step;
    return blend(along_row(before), along_row(before + step), (direction - before) / step);
}

Response WakeModel::at(const Inflow& inflow) const {
    const State state = look_up(inflow, 1, &State::layer_speed);
    if (!(state.free_stream > density_corrected(inflow.ceiling, inflow.density))) return state.response;
    // The farm scale has left more wind than the wakes themselves do. No turbine gains from that.
    State held = look_up({inflow.ceiling, inflow.direction, inflow.density}, 1, &State::free_stream);
    const double ratio = held.layer_speed / state.layer_speed;
    held.response.ct_star *= square(ratio);
    held.response.chi *= ratio;
    return held.response;
}

double WakeModel::free_stream(const Inflow& inflow, int step) const {
    return std::fmin(look_up(inflow, step, &State::layer_speed).free_stream / density_corrected(1, inflow.density),
                     inflow.ceiling);
}

}  // namespace twoscale
