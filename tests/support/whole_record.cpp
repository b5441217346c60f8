#include "tests/support/whole_record.hpp"

#include "coupler/budget/diagnosis.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "coupler/hindcast/tally.hpp"
#include "plugin/workflow/analysis.hpp"
#include "plugin/workflow/solving.hpp"

namespace twoscale::testing {

Overview overview_of(const std::vector<Row>& rows) {
    const std::vector<double> hours = row_hours(rows);
    OverviewSums sums;
    TwinFit fit;
    for (std::size_t n = 0; n < rows.size(); ++n) {
        sums.add(rows[n], hours[n]);
        fit.add(rows[n]);
    }
    Overview overview;
    sums.fill(overview);
    for (const OverviewQuantile& wanted : overview_quantiles()) {
        overview.*wanted.member =
            wanted.by_hours ? row_median(rows, wanted.of) : quantile(collect(rows, wanted.of), wanted.share);
    }
    set_zeta(overview, fit.zeta());
    return overview;
}

EnergyAccount account_energy(const std::vector<Row>& rows) {
    const std::vector<double> hours = row_hours(rows);
    EnergyTally tally;
    for (std::size_t n = 0; n < rows.size(); ++n) tally.add(rows[n], hours[n]);
    return tally.account();
}

Calibration calibrate(const std::vector<Row>& rows, const Footprint& footprint) {
    TwinFit fit(&footprint);
    for (const Row& row : rows) fit.add(row);
    return fit.calibration();
}

std::vector<Row> diagnose(const std::vector<RunState>& control, const std::vector<RunState>& farm_run, const Farm& farm,
                          Time spin_up, bool twin_only) {
    return rows_at(row_times(times_of(control), times_of(farm_run), twin_only), control, farm_run, farm, spin_up);
}

std::vector<double> mean_deficit(const std::vector<Sample>& control, const std::vector<Sample>& farm_run,
                                 Time spin_up) {
    DeficitSums sums;
    for (const Sample& sample : farm_run) {
        if (const Sample* twin = find_at(control, sample.time)) sums.add(*twin, sample, spin_up);
    }
    return sums.deficit();
}

void hindcast_study(const Study& study, Results& results) {
    Communicator alone;
    const Workspace workspace(alone);
    const std::vector<Row>& first_rows = results.farms.front().rows;
    RowTable table(
        workspace, times_of(first_rows),
        weighted_states(first_rows) ? collect(first_rows, &Row::hours) : std::vector<double>(),
        [](std::size_t first, std::size_t end) { return std::to_string(first) + " " + std::to_string(end); });
    table.make(false, [&](const Stretch&, const std::string& inputs) {
        const std::size_t first = std::stoul(inputs);
        const std::size_t end = std::stoul(inputs.substr(inputs.find(' ')));
        FarmRows rows;
        for (const FarmResult& result : results.farms) rows.emplace_back(&result.rows[first], result.rows.data() + end);
        return rows;
    });
    for (FarmResult& result : results.farms) {
        result.overview = overview_of(result.rows);
        result.cf0 = typical_friction(result.rows);
    }
    solve_table(workspace, table, study, results, {.quiet = true});
    take_rows(table, results);
}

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
