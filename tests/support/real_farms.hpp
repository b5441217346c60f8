#pragma once

#include <string>
#include <vector>

#include "tests/support/solved_farm.hpp"

// The command on the real farms of measured/, as a user would run it, for the tests and the validation page alike.

namespace twoscale::testing {

/// Lillgrund or Horns Rev 1 in a steady wind.
struct SteadyFarm {
    std::string name;  ///< as its files have it
    double diameter;
    double hub_height;
    double speed;   ///< at the hubs, m/s
    double spread;  ///< in direction, degrees
};
inline const SteadyFarm lillgrund{"lillgrund", 93, 65, 9, 3.3};
inline const SteadyFarm horns_rev{"hornsrev1", 80, 70, 8, 3.3};
inline const SteadyFarm simulated_horns_rev{"hornsrev1", 80, 70, 8, 0};

/// A column of a file of numbers in measured/lillgrund_hornsrev.
[[nodiscard]] std::vector<double> reference_column(const std::string& data, const std::string& file, int column);

/// `power` over `power_gross` in each direction, by a value of `internal.model`.
[[nodiscard]] std::vector<double> efficiencies(const std::string& data, const SteadyFarm& farm,
                                               const std::vector<double>& directions,
                                               const std::string& model = "wake");

/// The same winds by the default models, with each turbine's own values.
[[nodiscard]] SolvedFarm solve_steady(const std::string& data, const SteadyFarm& farm,
                                      const std::vector<double>& directions);

/// Each turbine's energy in winds within 2.5° of a direction.
[[nodiscard]] std::vector<double> turbine_energies(const std::string& data, const SteadyFarm& farm, double direction);

/// The power along a line of turbines, over the first one's.
struct RowCheck {
    std::string name;
    std::vector<double> measured;  ///< missing at a gap in the layout
    std::vector<double> modelled;

    /// The mean size of the error behind the first turbine.
    [[nodiscard]] double error() const;
};
/// Two lines in each of four directions.
[[nodiscard]] std::vector<RowCheck> lillgrund_rows(const std::string& data);
/// The mean of the six inner lines in a west wind.
[[nodiscard]] RowCheck horns_rev_rows(const std::string& data);

/// The mean of |a − b| where both are known.
[[nodiscard]] double mean_gap(const std::vector<double>& a, const std::vector<double>& b);

/// The case's `farms` for one of the two, with its layout in a coordinate system if one is named.
[[nodiscard]] std::string farm_text(const std::string& data, const SteadyFarm& farm, const std::string& crs = "");

}  // namespace twoscale::testing
