#pragma once

#include <string_view>

#include "coupler/internal/internal_model.hpp"
#include "coupler/internal/wake.hpp"

namespace twoscale {

/// The wakes of a real layout, summed linearly, each in proportion to its own turbine's inflow. The free stream that
/// drives them is only a reference: results are given for the farm-layer speed U_F that it leads to.
///
/// Each whole degree is tabulated over speed when it is first asked for, so an object and its copies serve one thread
/// at a time.
class WakeModel final : public InternalModel {
public:
    /// The layout is in metres east and north, with its outline. `cf0` sets the turbulence of the undisturbed wind.
    /// The wind's direction has a standard deviation of `spread` degrees about the one asked for.
    WakeModel(Layout layout, double cf0, WakeConstants constants = {}, double spread = 0);

    [[nodiscard]] Response at(const Inflow& inflow) const override;
    [[nodiscard]] bool has_wakes() const override { return true; }

    /// The free-stream speed at which the farm-average wind is `inflow.speed`. It is interpolated between directions
    /// `step` degrees apart, which must divide 360.
    [[nodiscard]] double free_stream(const Inflow& inflow, int step = 1) const;

    struct State {
        double free_stream;  ///< m/s
        double layer_speed;  ///< U_F, m/s
        Response response;
    };

    /// The table has a row for each of this many whole degrees.
    static constexpr int directions = 360;
    /// Works out one row, with no spread in direction, so that ranks can share the work. The bytes are for `adopt`.
    [[nodiscard]] std::string tabulate(int direction) const;
    /// Takes a row from a model with the same arguments. Results are, bit for bit, those that its own row would give.
    void adopt(int direction, std::string_view bytes) const;

private:
    class Table;
    [[nodiscard]] State look_up(const Inflow& inflow, int step, double State::*key) const;

    std::shared_ptr<Table> table_;
};

}  // namespace twoscale
