#pragma once

#include "adapters/results/time_values.hpp"

namespace twoscale {

/// The results at each time, for a caller that wants them in memory.
struct ResultArrays {
    bool by_turbine = true;  ///< whether each turbine's values are wanted too, where the models give them

    std::vector<double> times = {};  ///< seconds since 1970; meaningless for a climate
    std::vector<TimeVariable> variables = {};
    std::vector<std::vector<double>> values = {};   ///< of each of those, by farm and time
    std::vector<std::vector<float>> turbines = {};  ///< of each of `turbine_variables`, by time and turbine; or none

    void fill(const Results& results, const TimeValues& source);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(times, variables, values, turbines);
    }
};

}  // namespace twoscale
