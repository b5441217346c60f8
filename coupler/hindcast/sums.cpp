#include "coupler/hindcast/sums.hpp"

namespace twoscale {
namespace {

template <class Value>
void add_block(Block<Value>& sums, const Block<Value>& more) {
    sums.resize(std::max(sums.size(), more.size()));
    for (std::size_t n = 0; n < more.size(); ++n) add_each(sums[n], more[n]);
}

}  // namespace

void HindcastSums::merge(const HindcastSums& other) {
    add_block(turbines, other.turbines);
    add_block(losses, other.losses);
    field.merge(other.field);
    add_block(responses, other.responses);
    wind_run += other.wind_run;
}

/// Each takes what its slowdown costs at the mean rate, and shares the rest by its size. So one that speeds the wind up
/// gives energy back.
void share_loss(double loss, std::span<const float> slowdowns, const Function& cost_of, std::span<double> losses) {
    if (value_or(loss, 0) == 0) return;
    double sum = 0;
    double size = 0;
    for (const float slowdown : slowdowns) {
        sum += slowdown;
        size += std::abs(slowdown);
    }
    if (size == 0) return;
    const double rate = cost_of(size) / size;
    const double rest = (loss - rate * sum) / size;
    for (std::size_t n = 0; n < losses.size(); ++n) losses[n] += rate * slowdowns[n] + rest * std::abs(slowdowns[n]);
}

}  // namespace twoscale
