#include "coupler/hindcast/solution.hpp"

#include <array>

namespace twoscale {

std::string source_name(const Solution& solution) {
    constexpr std::array<std::string_view, 7> names{"", "twin", "stress_ratio", "height", "rossby", "given", "flow"};
    return std::string(names.at(static_cast<std::size_t>(solution.source))) +
           (solution.calibrated ? "_calibrated" : "");
}

}  // namespace twoscale
