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

void Values::merge(const Values& other) {
    append(values_, other.values_);
    append(weighted_, other.weighted_);
}

double Values::quantile(double share) {
    if (!values_.empty()) {
        // In place, since a copy would double the memory that a long record takes.
        std::sort(values_.begin(), values_.end());
        const double place = share * static_cast<double>(values_.size() - 1);
        const auto below = static_cast<std::size_t>(place);
        return std::lerp(values_[below], values_[std::min(below + 1, values_.size() - 1)], place - std::floor(place));
    }
    std::sort(weighted_.begin(), weighted_.end());
    double left = 0;
    for (const auto& [value, weight] : weighted_) left += share * weight;
    for (const auto& [value, weight] : weighted_) {
        left -= weight;
        if (left <= 0) return value;
    }
    return missing;
}

}  // namespace twoscale
