#include "tests/support/wakes.hpp"

namespace twoscale::testing {

WakeModel::State ExactWakes::solve(double free_stream, double direction) const {
    const Alignment::Totals totals = Alignment(layout, direction, cf0, constants).totals(free_stream);
    const double speed = totals.layer_speed;
    return {
        free_stream,
        speed,
        {totals.thrust / square(speed), totals.thrust / totals.squares, std::cbrt(totals.cubes) / speed, totals.power}};
}

}  // namespace twoscale::testing
