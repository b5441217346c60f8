#include "coupler/parallel/selection.hpp"

#include <bit>
#include <numeric>

#include "coupler/core/numbers.hpp"

// Radix selection: each pass counts the values by their next byte, and so fixes one more byte of the wanted ones.

namespace twoscale {
namespace {

constexpr std::size_t byte_values = 256;
constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;

/// Bits that sort as the numbers do.
std::uint64_t sortable(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    return (bits & sign_bit) != 0 ? ~bits : bits | sign_bit;
}

/// The search for one value.
struct Search {
    std::uint64_t bits = 0;   ///< as far as they are fixed
    std::uint64_t place = 0;  ///< from 0, among the values that begin so

    void count(std::span<const double> values, std::span<const double> weights, unsigned shift,
               std::span<std::uint64_t> counts) const {
        for (std::size_t n = 0; n < values.size(); ++n) {
            const std::uint64_t rest = (sortable(values[n]) ^ bits) >> shift;
            if (rest < byte_values) counts[rest] += weights.empty() ? 1 : std::llround(weights[n] * 0x1p32);
        }
    }
    void narrow(std::span<const std::uint64_t> counts, unsigned shift) {
        std::uint64_t byte = 0;
        for (; byte + 1 < byte_values && place >= counts[byte]; ++byte) place -= counts[byte];
        bits |= byte << shift;
    }
    [[nodiscard]] double value() const {
        return std::bit_cast<double>((bits & sign_bit) != 0 ? bits ^ sign_bit : ~bits);
    }
};

/// Sets the places of the two values between which a quantile lies, and returns how far it is from the first.
double aim(const WantedQuantile& wanted, std::uint64_t total, Search& below, Search& above) {
    if (total == 0) return missing;
    const double place = wanted.weighted ? std::max(std::ceil(wanted.share * static_cast<double>(total)) - 1, 0.0)
                                         : wanted.share * static_cast<double>(total - 1);
    below.place = static_cast<std::uint64_t>(place);
    above.place = std::min(below.place + 1, total - 1);
    return place - std::floor(place);
}

}  // namespace

std::vector<double> select_quantiles(Communicator& comm, std::span<const WantedQuantile> wanted,
                                     const std::function<void(const ValueSink&)>& replay) {
    std::vector<Search> searches(2 * wanted.size());
    std::vector<double> results(wanted.size());
    std::vector<std::uint64_t> counts;
    const auto counts_of = [&](std::size_t search) { return std::span(&counts[search * byte_values], byte_values); };
    for (unsigned pass = 0; pass < 8; ++pass) {
        const unsigned shift = 56 - 8 * pass;
        counts.assign(searches.size() * byte_values, 0);
        comm.together([&] {
            replay([&](std::size_t list, std::span<const double> values, std::span<const double> weights) {
                for (const std::size_t n : {2 * list, 2 * list + 1})
                    searches[n].count(values, weights, shift, counts_of(n));
            });
        });
        comm.sum_counts(counts);
        for (std::size_t list = 0; list < wanted.size() && pass == 0; ++list) {
            const auto own = counts_of(2 * list);
            results[list] = aim(wanted[list], std::accumulate(own.begin(), own.end(), std::uint64_t{0}),
                                searches[2 * list], searches[2 * list + 1]);
        }
        for (std::size_t n = 0; n < searches.size(); ++n) searches[n].narrow(counts_of(n), shift);
    }
    for (std::size_t list = 0; list < wanted.size(); ++list) {
        if (known(results[list]))
            results[list] = std::lerp(searches[2 * list].value(), searches[2 * list + 1].value(), results[list]);
    }
    return results;
}

}  // namespace twoscale
