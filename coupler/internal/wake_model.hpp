#pragma once

#include <map>

#include "coupler/field/field.hpp"
#include "coupler/internal/internal_model.hpp"

namespace twoscale {

/// The turbine model's wakes as an internal model: in neutral air, and without the pressure. The free stream that
/// drives them is only a reference, and results are given for the farm-layer speed U_F that it leads to.
///
/// It keeps the states that it has solved, and so serves one thread at a time.
class WakeModel final : public InternalModel {
public:
    /// The layout is in metres east and north, with its outline. `cf0` sets the turbulence of the undisturbed wind.
    /// The wind's direction has a standard deviation of `spread` degrees about the one asked for. Results are
    /// interpolated between directions `step` degrees apart, which must divide 360.
    WakeModel(const Layout& layout, double cf0, double spread, int step = 1);

    [[nodiscard]] Response at(const Inflow& inflow) const override;
    [[nodiscard]] bool has_wakes() const override { return true; }

    /// The free-stream speed at which the farm-average wind is `inflow.speed`.
    [[nodiscard]] double free_stream(const Inflow& inflow) const;

    struct State {
        double free_stream;  ///< m/s, at the standard density
        double layer_speed;  ///< U_F, likewise
        Response response;
    };
    [[nodiscard]] State solve(double free_stream, double direction) const;

private:
    /// The state in which the speed `key` is the inflow's.
    [[nodiscard]] State look_up(const Inflow& inflow, double State::*key) const;

    Layout layout_;
    double cf0_;
    int step_;
    std::vector<double> speeds_;  ///< of the free streams that are interpolated between
    std::vector<field::Curves> curves_;
    mutable field::Field field_;
    mutable std::map<std::pair<int, double>, State> solved_;  ///< by direction and free stream
};

}  // namespace twoscale
