#pragma once

#include "adapters/results/results.hpp"
#include "coupler/internal/turbine_shares.hpp"
#include "coupler/internal/wake_model.hpp"
#include "plugin/workflow/study.hpp"

// The product works in pieces, so that ranks can share them. These join the pieces for a record that is all at hand.

namespace twoscale::testing {

[[nodiscard]] std::vector<Row> diagnose(const std::vector<RunState>& control, const std::vector<RunState>& farm_run,
                                        const Farm& farm, Time spin_up, bool twin_only);
[[nodiscard]] std::vector<double> mean_deficit(const std::vector<Sample>& control, const std::vector<Sample>& farm_run,
                                               Time spin_up);
[[nodiscard]] Overview overview_of(const std::vector<Row>& rows);
[[nodiscard]] Calibration calibrate(const std::vector<Row>& rows, const Footprint& footprint);
[[nodiscard]] EnergyAccount account_energy(const std::vector<Row>& rows);
/// Solves the rows that the results hold, in this process alone.
void hindcast_study(const Study& study, Results& results);
/// Each turbine's energies over the whole compass.
[[nodiscard]] TurbineShares::Energies energies_of(const TurbineShares& shares,
                                                  std::span<const TurbineShares::Field> fields);

/// The wake model at one state, with no table and no spread in direction.
struct ExactWakes {
    Layout layout;
    double cf0;
    WakeConstants constants = {};

    [[nodiscard]] WakeModel::State solve(double free_stream, double direction) const;
};

}  // namespace twoscale::testing
