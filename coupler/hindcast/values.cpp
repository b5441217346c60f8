#include "coupler/hindcast/values.hpp"

#include <algorithm>

#include "coupler/core/numerics.hpp"

namespace twoscale {

void Values::add(double value) {
    if (known(value)) values_.push_back(value);
}

void Values::add_by_hours(double value, const Diagnosis& diagnosis) {
    if (diagnosis.dated) return add(value);
    if (known(value)) weighted_.emplace_back(value, diagnosis.hours);
}

double Values::quantile(double share) const {
    if (weighted_.empty()) return twoscale::quantile(values_, share);
    std::vector sorted = weighted_;
    std::ranges::sort(sorted);
    double left = 0;
    for (const auto& [value, weight] : sorted) left += share * weight;
    for (const auto& [value, weight] : sorted) {
        left -= weight;
        if (left <= 0) return value;
    }
    return missing;
}

}  // namespace twoscale
