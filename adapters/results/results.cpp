#include "adapters/results/results.hpp"

namespace twoscale {

Energy Results::total_energy() const {
    Energy total;
    for (const FarmResult& result : farms) {
        if (!result.farm.cluster) total += result.energy.total;
    }
    return total;
}

std::vector<std::string> Results::all_assumptions() const {
    std::vector<std::string> all = assumptions;
    append(all, warnings.assumed());
    return all;
}

}  // namespace twoscale
