#pragma once

#include <optional>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/turbine.hpp"
#include "coupler/hindcast/solution.hpp"
#include "tests/support/scratch.hpp"

// A hindcast's error in the measure of its own interval: the logarithm of the slowdown that turbines cause each other.

namespace twoscale::testing {

struct IntervalCheck {
    double error = missing;       ///< positive where the models slow the turbines too much
    double half_width = missing;  ///< of the 95% interval

    [[nodiscard]] bool covered() const { return std::abs(error) <= half_width; }
};

/// A farm of one type of turbine, in air of the standard density, at times of equal weight.
struct SolvedFarm {
    TurbineType type;
    Block<TurbineValues> times;
    double low_share = missing;  ///< the lower end of the net energy's interval, over the net energy

    /// Each turbine's power at one time, W, once an error in the slowdown is taken out.
    [[nodiscard]] std::vector<double> powers(std::size_t time, double error = 0) const;
    /// The power over that of lone turbines, at one time or else in all of them.
    [[nodiscard]] double efficiency(double error = 0, std::optional<std::size_t> time = {}) const;
    /// `modelled` gives a figure that rises with the power, for an error that is taken out.
    [[nodiscard]] IntervalCheck check(const Function& modelled, double reference) const;
    [[nodiscard]] IntervalCheck check(double reference_efficiency, std::optional<std::size_t> time = {}) const;
};

/// What the command wrote to `out` for a case with `turbine_series: true`.
[[nodiscard]] SolvedFarm read_solved_farm(const Scratch& scratch, TurbineType type);

/// A power curve with speeds in m/s and powers in kW.
[[nodiscard]] TurbineType power_curve(const std::vector<double>& speeds, const std::vector<double>& kilowatts);

/// The mean size of some errors.
[[nodiscard]] double mean_size(const std::vector<double>& errors);

}  // namespace twoscale::testing
