#include "coupler/core/numerics.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include "coupler/core/numbers.hpp"

namespace twoscale {

Bracket narrow_root(const Function& f, Bracket bracket) {
    boost::uintmax_t steps = 200;
    const auto [low, high] = boost::math::tools::toms748_solve(std::cref(f), bracket.low, bracket.high,
                                                               boost::math::tools::eps_tolerance<double>(44), steps);
    return {low, high};
}

double maximise(const Function& f, Bracket bracket, int scan, int bits) {
    const double step = (bracket.high - bracket.low) / scan;
    double best = bracket.low;
    double best_value = f(best);
    for (int i = 1; i <= scan; ++i) {
        const double x = i == scan ? bracket.high : bracket.low + i * step;
        if (const double value = f(x); value > best_value) {
            best = x;
            best_value = value;
        }
    }
    const auto [x, least] =
        boost::math::tools::brent_find_minima([&](double at) { return -f(at); }, std::max(bracket.low, best - step),
                                              std::min(bracket.high, best + step), bits);
    return -least > best_value ? x : best;
}

double interpolate(std::span<const double> xs, std::span<const double> ys, double x) {
    if (std::isnan(x)) return missing;
    if (x <= xs.front()) return ys.front();
    if (x >= xs.back()) return ys.back();
    const auto above = std::upper_bound(xs.begin(), xs.end(), x) - xs.begin();
    return ys[above - 1] + (ys[above] - ys[above - 1]) * (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
}

double quantile(std::vector<double> values, double share) {
    std::erase_if(values, [](double value) { return !known(value); });
    if (values.empty()) return missing;
    const double rank = share * static_cast<double>(values.size() - 1);
    const auto below = values.begin() + static_cast<std::ptrdiff_t>(rank);
    std::nth_element(values.begin(), below, values.end());
    if (below + 1 == values.end()) return *below;
    return std::lerp(*below, *std::min_element(below + 1, values.end()), rank - std::floor(rank));
}

double median(std::vector<double> values) {
    return quantile(std::move(values), 0.5);
}

double mean(std::span<const double> values) {
    double sum = 0;
    double count = 0;
    for (const double value : values) {
        if (!known(value)) continue;
        sum += value;
        ++count;
    }
    return count > 0 ? sum / count : missing;
}

double student_t(double share, double degrees_of_freedom) {
    return boost::math::quantile(boost::math::students_t(degrees_of_freedom), share);
}

}  // namespace twoscale
