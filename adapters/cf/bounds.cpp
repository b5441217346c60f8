#include "adapters/cf/bounds.hpp"

#include "adapters/netcdf/units.hpp"
#include "adapters/netcdf/view.hpp"

namespace twoscale {

std::vector<double> steady_values(Dataset& file, const Variable& variable) {
    if (variable.rank() == 0 || variable.dimensions.front() != View::time_dimension) return file.read_all(variable);
    Index count{1};
    std::copy(variable.shape.begin() + 1, variable.shape.end(), count.begin() + 1);
    return file.read(variable, {}, count);
}

std::vector<double> paired_bounds(Dataset& file, const Variable& bounds, const std::string& dimension,
                                  std::size_t cells) {
    const std::vector<double> values = steady_values(file, bounds);
    const bool faces = values.size() == cells + 1;
    if (cells < 2 || (!faces && values.size() != 2 * cells) ||
        !std::all_of(values.begin(), values.end(), [](double value) { return known(value); }))
        return {};
    const bool transposed = bounds.dimensions.back() == dimension;
    std::vector<double> pairs;
    for (std::size_t n = 0; n < cells; ++n) {
        for (const std::size_t side : {0, 1})
            pairs.push_back(values[faces ? n + side : transposed ? side * cells + n : 2 * n + side]);
    }
    return pairs;
}

std::vector<double> coordinate_bounds(Dataset& file, const Variable& coordinate) {
    const Variable* bounds = file.find(file.text(&coordinate, "bounds"));
    if (bounds == nullptr || coordinate.rank() == 0) return {};
    std::vector<double> pairs = paired_bounds(file, *bounds, coordinate.dimensions.back(), coordinate.shape.back());
    // Bounds should have their coordinate's unit or none, but a writer may give them another.
    const std::string own = file.text(bounds, "units");
    const std::string wanted = file.text(&coordinate, "units");
    if (!own.empty() && !wanted.empty() && convertible(own, wanted))
        UnitConversion(own, wanted, file.path()).apply(pairs);
    return pairs;
}

}  // namespace twoscale
