#include "tests/support/wakes.hpp"

namespace twoscale::testing {

TurbineShares::Energies energies_of(const TurbineShares& shares, std::span<const TurbineShares::Field> fields) {
    TurbineShares::Energies sum;
    for (const TurbineShares::Energies& part : shares.energies(fields, 0, TurbineShares::parts)) sum += part;
    return sum;
}

WakeModel::State ExactWakes::solve(double free_stream, double direction) const {
    const Alignment::Totals totals = Alignment(layout, direction, cf0, constants).totals(free_stream);
    const double speed = totals.layer_speed;
    return {
        free_stream,
        speed,
        {totals.thrust / square(speed), totals.thrust / totals.squares, std::cbrt(totals.cubes) / speed, totals.power}};
}

}  // namespace twoscale::testing
