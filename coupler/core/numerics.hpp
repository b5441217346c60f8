#pragma once

#include <functional>
#include <span>
#include <vector>

namespace twoscale {

using Function = std::function<double(double)>;

struct Bracket {
    double low;
    double high;
    [[nodiscard]] double middle() const { return (low + high) / 2; }
};

/// Narrows a bracket over which `f` changes sign. Where `f` jumps across zero, the result holds the jump.
[[nodiscard]] Bracket narrow_root(const Function& f, Bracket bracket);

/// Where `f` is largest in the bracket: the best of `scan` even steps, refined by Brent's method to `bits` bits.
[[nodiscard]] double maximise(const Function& f, Bracket bracket, int scan = 8, int bits = 26);

/// Linear interpolation in ascending `xs`, holding the end values outside them.
[[nodiscard]] double interpolate(std::span<const double> xs, std::span<const double> ys, double x);

/// The quantile of the known values, interpolated between ranks; missing if there are none.
[[nodiscard]] double quantile(std::vector<double> values, double share);
[[nodiscard]] double median(std::vector<double> values);

/// The mean of the known values; missing if there are none.
[[nodiscard]] double mean(std::span<const double> values);

/// Student's t below which lies `share` of the distribution.
[[nodiscard]] double student_t(double share, double degrees_of_freedom);

/// Adds term to sum, one by one, with as many more sums as that needs.
template <class Total, class Term>
void add_each(std::vector<Total>& sums, const std::vector<Term>& terms) {
    if (sums.size() < terms.size()) sums.resize(terms.size());
    for (std::size_t n = 0; n < terms.size(); ++n) sums[n] += terms[n];
}

/// Adds items to the end of a list.
template <class Item>
void append(std::vector<Item>& list, const std::vector<Item>& more) {
    list.insert(list.end(), more.begin(), more.end());
}

/// One number from each item, for the statistics above.
template <class Items, class Get>
[[nodiscard]] std::vector<double> collect(const Items& items, Get get) {
    std::vector<double> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(std::invoke(get, item));
    return values;
}

}  // namespace twoscale
