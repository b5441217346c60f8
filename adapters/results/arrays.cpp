#include "adapters/results/arrays.hpp"

#include "adapters/results/turbine_table.hpp"

namespace twoscale {

void ResultArrays::fill(const Results& results, const TimeValues& source) {
    times = source.at(0, TimePlace);
    variables = filled_variables(results, source);
    values.resize(variables.size());
    for (std::size_t farm = 0; farm < results.farms.size(); ++farm) {
        source.rows(farm, [&](std::span<const double> some) {
            for (; !some.empty(); some = some.subspan(source.width())) {
                for (std::size_t n = 0; n < variables.size(); ++n) values[n].push_back(some[variables[n].place]);
            }
        });
    }
    if (!by_turbine || !source.turbines) return;
    const std::size_t all = turbine_labels(results).size();
    for (const TurbineVariable& variable : turbine_variables) {
        std::vector<float>& own = turbines.emplace_back(times.size() * all);
        for_turbine_values(results, source, variable,
                           [&](std::size_t time, std::size_t turbine, std::size_t count, std::vector<float> numbers) {
                               for (std::size_t row = 0; row * count < numbers.size(); ++row)
                                   std::copy_n(&numbers[row * count], count, &own[(time + row) * all + turbine]);
                           });
    }
}

}  // namespace twoscale
