#include "coupler/hindcast/hindcast.hpp"

#include "coupler/core/steady.hpp"
#include "coupler/hindcast/energy.hpp"
#include "coupler/hindcast/row_solver.hpp"

namespace twoscale {

void hindcast(std::vector<Row>& rows, const Farm& farm, const InternalModel& model, const HindcastOptions& options) {
    if (rows.empty()) return;
    const RowSolver solve(farm, model, options);
    for (Row& row : rows) {
        const Solution solution = solve(row);
        row.flag = solution.flag;
        row.coupled = solution.coupled;
    }
}

void correct_inflow(std::vector<Row>& rows, const WakeModel& model, int step) {
    for (Row& row : rows) {
        if (!known(row.coupled.beta)) continue;
        const double wind = row.rotor_ratio * std::max(row.control.speed, 0.0);
        const Inflow slowed{row.coupled.beta * wind, value_or(row.control.direction, 0), row.control.conditions.density,
                            (1 - row.flow.shade) * wind};
        row.coupled.free_stream = model.free_stream(slowed, step);
    }
}

double counted_friction(const Row& row, Time first) {
    const bool later = !known(row.hours) && static_cast<double>(row.time() - first) >= 3600 * hours_in_year;
    return row.flag == Flag::SpinUp || later ? missing : row.cf0;
}

double typical_friction(double median, std::size_t times) {
    return steady_value(value_or(median, 0.002), 2, times);
}

double typical_friction(const std::vector<Row>& rows) {
    return typical_friction(
        row_median(rows, [&](const Row& row) { return counted_friction(row, rows.front().time()); }), rows.size());
}

}  // namespace twoscale
