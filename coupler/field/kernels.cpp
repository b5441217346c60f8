#include "coupler/field/kernels.hpp"

#include <bit>
#include <cmath>
#include <cstring>
#include <numbers>

namespace twoscale::field {
namespace {

#if defined(__x86_64__) && !defined(__clang__)
#define TWOSCALE_VECTOR_CLONES [[gnu::flatten, gnu::target_clones("avx512f", "avx2", "default")]]
#define TWOSCALE_INDEPENDENT _Pragma("GCC ivdep")
#else
#define TWOSCALE_VECTOR_CLONES
#define TWOSCALE_INDEPENDENT
#endif

/// The turbulence that a wake adds fades over this many diameters, and the growth that it gives the next wake over this
/// many.
constexpr float stirred_diameters = 5;
constexpr float growing_diameters = 25;

[[gnu::always_inline]] inline float lesser(float a, float b) {
    return a < b ? a : b;
}

[[gnu::always_inline]] inline float greater(float a, float b) {
    return a > b ? a : b;
}

/// exp(−x) for x of 0 or more, to five digits. It stays above 10^−11, so that no product is a slow, denormal number.
[[gnu::always_inline]] inline float decay(float x) {
    const float halvings = lesser(x, 25) * std::numbers::log2e_v<float>;
    const float shifted = 0x1.8p23F - halvings;  // which rounds to a whole number, in the last bits
    const float rest = (0x1.8p23F - shifted) - halvings;
    const float power = 1 + rest * (0.69312420F + rest * (0.24022349F + rest * (0.05590643F + rest * 0.00967101F)));
    return std::bit_cast<float>(std::bit_cast<std::uint32_t>(power) + (std::bit_cast<std::uint32_t>(shifted) << 23U));
}

/// The work on a run is done in short loops over this many pairs. A long chain of steps would leave the processor idle.
constexpr std::size_t at_once = 128;
using Values = std::array<float, at_once>;

/// Calls `work(n)` for each of some whole groups of pairs. A loop of a known length leaves no scalar remainder.
template <class Work>
[[gnu::always_inline]] inline void for_pairs(int end, Work work) {
    for (int first = 0; first < end; first += lanes) {
        TWOSCALE_INDEPENDENT
        _Pragma("GCC unroll 1") for (int n = 0; n < static_cast<int>(lanes); ++n) work(first + n);
    }
}

/// One target with each source of a run.
class Pairs {
public:
    [[gnu::always_inline]] Pairs(const Sources& sources, Run run, const Target& target, Range range)
        : end(static_cast<int>(padded(run.count))),
          count_(static_cast<int>(run.count)),
          first_(sources[0] + run.first),
          stride_(sources[1] - sources[0]),
          target_(target),
          inner_(range.inner > 0 ? 1 / (range.inner * range.inner) : 1e6F),
          outer_(1 / (range.outer * range.outer)) {}

    [[gnu::always_inline, nodiscard]] float of(Property property, int n) const {
        return first_[property * stride_ + n];
    }

    /// The target's place along and across the source's `axis`, the square of their distance, and the pair's weight.
    [[gnu::always_inline, nodiscard]] std::array<float, 4> offset(int n, Property axis) const {
        const float east = target_.east - of(East, n);
        const float north = target_.north - of(North, n);
        const float squared = east * east + north * north;
        const float weight = passed(squared * inner_) - passed(squared * outer_);
        const auto other = static_cast<Property>(axis + 1);
        return {east * of(axis, n) + north * of(other, n), north * of(axis, n) - east * of(other, n), squared,
                n < count_ ? weight : 0};
    }

    int end;

private:
    /// Rises smoothly from 0 to 1 as the square of a distance over a range's goes from 1 to the taper's.
    [[gnu::always_inline]] static float passed(float ratio) {
        const float t = lesser(greater((ratio - 1) * (1 / (Range::taper * Range::taper - 1)), 0), 1);
        return t * t * (3 - 2 * t);
    }

    int count_;
    const float* first_;
    std::ptrdiff_t stride_;
    Target target_;
    float inner_;
    float outer_;
};

/// Gaussian wakes (Bastankhah & Porté-Agel 2014) where they pass a target: depth·exp(−y²·sharpness − lost). Each has
/// its image in the surface, and ends evenly mixed below a lid.
struct Sections {
    Values x;
    Values y;
    Values depth;
    Values sharpness;
    Values lost;

    [[gnu::always_inline]] Sections(const Pairs& pairs, const Target& target, float blur) {
        Values grown;
        Values flatness;
        const float thinnest = 2 * std::numbers::pi_v<float> / greater(target.top * target.top, 1);
        for_pairs(pairs.end, [&](int n) {
            const auto [along, across, squared, weight] = pairs.offset(n, HeadingEast);
            x[n] = greater(along, 0);
            y[n] = across;
            depth[n] = along > 0 ? weight : 0;
            const float memory = growing_diameters * pairs.of(Diameter, n);
            grown[n] = x[n] * (pairs.of(Growth, n) + pairs.of(AddedGrowth, n) * memory / (memory + x[n]));
        });
        for_pairs(pairs.end, [&](int n) {
            const float diameter = pairs.of(Diameter, n);
            const float width = pairs.of(FirstWidth, n) + grown[n];
            const float height = pairs.of(FirstWidth, n) + pairs.of(Rise, n) * grown[n];
            const float loading =
                lesser(pairs.of(Thrust, n) * lesser(diameter * diameter / (8 * width * height), 1), 1);
            depth[n] /= 1 + std::sqrt(1 - loading);
            sharpness[n] = 0.5F / (width * width + target.across + blur * blur * x[n] * x[n]);
            flatness[n] = 0.5F / (height * height + target.upward);
            const float turned = pairs.of(Turning, n) * x[n];
            lost[n] = pairs.of(Damping, n) * x[n] + 0.5F * turned * turned;
        });
        for_pairs(pairs.end, [&](int n) {
            const float below = pairs.of(HubHeight, n) - target.height;
            const float mirrored = pairs.of(HubHeight, n) + target.height;
            const float share = decay(below * below * flatness[n]) + decay(mirrored * mirrored * flatness[n]);
            // This is 2π over the square of the depth that the wake fills: its own or the lid's, whichever is less.
            const float thinness = greater(2 * flatness[n] * share * share, lesser(pairs.of(Lid, n), thinnest));
            depth[n] *= std::sqrt(sharpness[n] * thinness * (1.0F / 32));
        });
    }

    /// With the wind turned by an angle in radians.
    [[gnu::always_inline, nodiscard]] float at(int n, float turn) const {
        const float off = y[n] - turn * x[n];
        return depth[n] * decay(off * off * sharpness[n] + lost[n]);
    }
};

[[gnu::always_inline]] inline Run part_of(Run run, std::size_t first) {
    return {run.first + first, std::min(at_once, run.count - first)};
}

}  // namespace

TWOSCALE_VECTOR_CLONES void wake_rows(const Sources& sources, Run run, const Target& target, Range range, Spread spread,
                                      float smoothing, const WakeRows& rows) {
    for (std::size_t first = 0; first < run.count; first += at_once) {
        const Pairs pairs(sources, part_of(run, first), target, range);
        const Sections wakes(pairs, target, spread.blur);
        float* ahead = rows.turned[0] + first;
        float* to_left = rows.turned[1] + first;
        float* to_right = rows.turned[2] + first;
        float* stirring = rows.stirring + first;
        const auto nearness = [&](int n) {
            const float length = stirred_diameters * stirred_diameters * pairs.of(Diameter, n) * pairs.of(Diameter, n);
            const float near = length / (length + wakes.x[n] * wakes.x[n]);
            return near * near;
        };
        for_pairs(pairs.end, [&](int n) {
            ahead[n] = wakes.at(n, 0);
            to_left[n] = wakes.at(n, spread.turn);
            to_right[n] = wakes.at(n, -spread.turn);
            stirring[n] =
                (4 * ahead[n] + to_left[n] + to_right[n]) *
                (nearness(n) * pairs.of(Thrust, n) * pairs.of(Diameter, n) * pairs.of(Diameter, n) * (1.0F / 6));
        });
        if (rows.smoothed == nullptr) continue;
        float* smoothed = rows.smoothed + first;
        for_pairs(pairs.end, [&](int n) {
            const float kept = 1 / (1 + 2 * smoothing * smoothing * wakes.sharpness[n]);
            smoothed[n] = wakes.depth[n] * (1 - nearness(n)) * std::sqrt(kept) *
                          decay(wakes.y[n] * wakes.y[n] * wakes.sharpness[n] * kept + wakes.lost[n]);
        });
    }
}

TWOSCALE_VECTOR_CLONES void wake_row(const Sources& sources, Run run, const Target& target, Range range, float blur,
                                     float* row) {
    for (std::size_t first = 0; first < run.count; first += at_once, row += at_once) {
        const Pairs pairs(sources, part_of(run, first), target, range);
        const Sections wakes(pairs, target, blur);
        for_pairs(pairs.end, [&](int n) {
            row[n] = wakes.depth[n] * decay(wakes.y[n] * wakes.y[n] * wakes.sharpness[n] + wakes.lost[n]);
        });
    }
}

TWOSCALE_VECTOR_CLONES void pressure_row(const Sources& sources, Run run, const Target& target, Range range,
                                         const float* tables, float* row) {
    constexpr auto nearest = static_cast<float>(1U << static_cast<unsigned>(Table::first_power));
    constexpr float farthest = 0.999F * nearest * (1U << static_cast<unsigned>(Table::rows - 1));
    constexpr int first_bits = (127 + Table::first_power) << 23;
    // Looking values up is the one step that takes a pair at a time, so it has a loop of its own.

    std::array<int, at_once> places;
    Values outward;
    Values round;
    std::array<std::array<float, 2 * at_once>, 2> corners;
    for (std::size_t first = 0; first < run.count; first += at_once, row += at_once) {
        const Pairs pairs(sources, part_of(run, first), target, range);
        const std::int32_t* starts = &sources.tables[run.first + first];
        for_pairs(pairs.end, [&](int n) {
            const auto [x, y, squared, weight] = pairs.offset(n, TableEast);
            const float scale = 1 / greater(std::abs(x) + std::abs(y), 100);
            // The bits of a float hold its power of two, and then the way to the next.
            const int bits = std::bit_cast<int>(lesser(greater(squared, nearest), farthest)) - first_bits;
            outward[n] = static_cast<float>(bits & 0x7FFFFF) * 0x1p-23F;
            const float bearing = (1 - x * scale) * (Table::bearings / 2.0F);
            const int column = static_cast<int>(bearing);
            round[n] = bearing - static_cast<float>(column);
            places[n] = starts[n] + (bits >> 23) * Table::columns + column;
            row[n] = (squared > 0 ? weight : 0) * scale;
        });
        const auto end = static_cast<std::size_t>(pairs.end);
#pragma GCC unroll 4
        for (std::size_t n = 0; n < end; ++n) {
            const float* place = tables + places[n];
            std::memcpy(&corners[0][2 * n], place, 2 * sizeof(float));
            std::memcpy(&corners[1][2 * n], place + Table::columns, 2 * sizeof(float));
        }
        for_pairs(pairs.end, [&](std::size_t n) {
            const float inner = corners[0][2 * n] + round[n] * (corners[0][2 * n + 1] - corners[0][2 * n]);
            const float outer = corners[1][2 * n] + round[n] * (corners[1][2 * n + 1] - corners[1][2 * n]);
            row[n] *= inner + outward[n] * (outer - inner);
        });
    }
}

TWOSCALE_VECTOR_CLONES float weighted_sum(const float* row, const float* strengths, std::size_t count) {
    using Group [[gnu::vector_size(lanes * sizeof(float)), gnu::aligned(4)]] = float;
    Group sums{};
    for (std::size_t first = 0; first < count; first += lanes) {
        Group weights;
        Group values;
        std::memcpy(&weights, row + first, sizeof weights);
        std::memcpy(&values, strengths + first, sizeof values);
        sums += weights * values;
    }
    const auto half = __builtin_shufflevector(sums, sums, 0, 1, 2, 3, 4, 5, 6, 7) +
                      __builtin_shufflevector(sums, sums, 8, 9, 10, 11, 12, 13, 14, 15);
    const auto quarter =
        __builtin_shufflevector(half, half, 0, 1, 2, 3) + __builtin_shufflevector(half, half, 4, 5, 6, 7);
    return (quarter[0] + quarter[2]) + (quarter[1] + quarter[3]);
}

TWOSCALE_VECTOR_CLONES void add_rows(const float* weights, std::size_t count, const float* rows, std::size_t width,
                                     float* sums) {
    for (std::size_t row = 0; row < count; ++row) {
        TWOSCALE_INDEPENDENT
        for (std::size_t n = 0; n < width; ++n) sums[n] += weights[row] * rows[row * width + n];
    }
}

}  // namespace twoscale::field
