#include "coupler/hindcast/energy.hpp"

#include "coupler/budget/output_times.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/tally.hpp"

namespace twoscale {

double row_median(const std::vector<Row>& rows, const std::function<double(const Row&)>& value) {
    if (!weighted_states(rows)) return median(collect(rows, value));
    std::vector<std::pair<double, double>> states;
    double left = 0;
    for (const Row& row : rows) {
        if (known(value(row))) left += states.emplace_back(value(row), row.hours).second / 2;
    }
    std::sort(states.begin(), states.end());
    for (const auto& [own, hours] : states) {
        left -= hours;
        if (left <= 0) return own;
    }
    return missing;
}

std::vector<double> hours_of(const std::vector<Time>& times) {
    const std::vector<bool> gaps = find_gaps(times);
    const Time usual = times.size() > 1 ? usual_step(times) : 3600;
    const auto step_after = [&](std::size_t n) {
        return n < gaps.size() && !gaps[n] ? times[n + 1] - times[n] : usual;
    };
    std::vector<double> hours(times.size());
    for (std::size_t n = 0; n < times.size(); ++n)
        hours[n] = static_cast<double>((n > 0 ? step_after(n - 1) : usual) + step_after(n)) / 7200;
    return hours;
}

std::vector<double> row_hours(const std::vector<Row>& rows) {
    return weighted_states(rows) ? collect(rows, &Row::hours) : hours_of(times_of(rows));
}

}  // namespace twoscale
