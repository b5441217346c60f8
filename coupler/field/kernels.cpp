#include "coupler/field/kernels.hpp"

#include <bit>
#include <cmath>
#include <cstring>
#include <numbers>

namespace twoscale::field {
namespace {

#if defined(__x86_64__) && !defined(__clang__)
#define TWOSCALE_VECTOR_CLONES [[gnu::target_clones("avx512f", "avx2", "default")]]
#define TWOSCALE_INDEPENDENT _Pragma("GCC ivdep")
#else
#define TWOSCALE_VECTOR_CLONES
#define TWOSCALE_INDEPENDENT
#endif

/// The turbulence that a wake adds fades over this many diameters, and the growth that it gives the next wake over this
/// many.
constexpr float stirred_diameters = 5;
constexpr float growing_diameters = 20;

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

/// 1/√x to five digits, by two of Newton's steps. Division and roots are the slowest of the vector instructions.
[[gnu::always_inline]] inline float inverse_root(float x) {
    auto root = std::bit_cast<float>(0x5F375A86U - (std::bit_cast<std::uint32_t>(x) >> 1U));
    const float half = 0.5F * x;
    root *= 1.5F - half * root * root;
    return root * (1.5F - half * root * root);
}

/// A wake where it passes a target: depth·exp(−y²·sharpness − lost).
struct Section {
    float x;
    float y;
    float depth;
    float variance;
    float sharpness;
    float lost;
};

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

    /// The target's place along and across the source's wind, the square of their distance, and the pair's weight.
    [[gnu::always_inline, nodiscard]] std::array<float, 4> offset(int n) const {
        const float east = target_.east - of(East, n);
        const float north = target_.north - of(North, n);
        const float squared = east * east + north * north;
        const float weight = passed(squared * inner_) - passed(squared * outer_);
        return {east * of(HeadingEast, n) + north * of(HeadingNorth, n),
                north * of(HeadingEast, n) - east * of(HeadingNorth, n), squared, n < count_ ? weight : 0};
    }

    /// A Gaussian wake (Bastankhah & Porté-Agel 2014) with its image in the surface, which ends evenly mixed below a
    /// lid.
    [[gnu::always_inline, nodiscard]] Section section(int n, float blur) const {
        const auto [along, y, squared, weight] = offset(n);
        const float x = greater(along, 0);
        const float diameter = of(Diameter, n);
        const float memory = growing_diameters * diameter;
        const float grown = x * (of(Growth, n) + of(AddedGrowth, n) * memory / (memory + x));
        const float width = of(FirstWidth, n) + grown;
        const float height = of(FirstWidth, n) + of(Rise, n) * grown;
        const float loading = lesser(of(Thrust, n) * lesser(diameter * diameter / (8 * width * height), 1), 1);
        const float across = width * width + target_.across + blur * blur * x * x;
        const float narrowness = inverse_root(across);
        const float flatness = 0.5F / (height * height + target_.upward);
        const float below = of(HubHeight, n) - target_.height;
        const float mirrored = of(HubHeight, n) + target_.height;
        const float share = decay(below * below * flatness) + decay(mirrored * mirrored * flatness);
        const float free = 2 * flatness * share * share;
        const float turned = of(Turning, n) * x;
        const float lid = of(Lid, n) + of(Deepening, n) * x;
        const float filled = free * lid;
        // Over the depth that the wake has there, which is its own or the lid's, whichever is less.
        const float thinness = inverse_root(lid * inverse_root(greater(filled, 1e-6F) * filled + 1));
        const float depth = (along > 0 ? weight : 0) * narrowness * thinness / (8 * (1 + std::sqrt(1 - loading)));
        return {x, y, depth, across, 0.5F * narrowness * narrowness, of(Damping, n) * x + 0.5F * turned * turned};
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

template <bool Smoothed>
[[gnu::always_inline]] inline void fill_wake_rows(const Sources& sources, Run run, const Target& target, Range range,
                                                  Spread spread, float smoothing, WakeRows rows) {
    const Pairs pairs(sources, run, target, range);
    TWOSCALE_INDEPENDENT
    for (int n = 0; n < pairs.end; ++n) {
        const Section wake = pairs.section(n, spread.blur);
        const float left = wake.y - spread.turn * wake.x;
        const float right = wake.y + spread.turn * wake.x;
        const float ahead = wake.depth * decay(wake.y * wake.y * wake.sharpness + wake.lost);
        const float to_left = wake.depth * decay(left * left * wake.sharpness + wake.lost);
        const float to_right = wake.depth * decay(right * right * wake.sharpness + wake.lost);
        const float diameter = pairs.of(Diameter, n);
        const float length = stirred_diameters * stirred_diameters * diameter * diameter;
        const float near = length / (length + wake.x * wake.x);
        rows.turned[0][n] = ahead;
        rows.turned[1][n] = to_left;
        rows.turned[2][n] = to_right;
        rows.stirring[n] =
            (4 * ahead + to_left + to_right) * (1.0F / 6) * near * near * pairs.of(Thrust, n) * diameter * diameter;
        if constexpr (Smoothed) {
            const float narrowness = inverse_root(wake.variance + smoothing * smoothing);
            rows.smoothed[n] = wake.depth * (1 - near * near) * std::sqrt(wake.variance) * narrowness *
                               decay(0.5F * wake.y * wake.y * narrowness * narrowness + wake.lost);
        }
    }
}

}  // namespace

TWOSCALE_VECTOR_CLONES void wake_rows(const Sources& sources, Run run, const Target& target, Range range, Spread spread,
                                      float smoothing, const WakeRows& rows) {
    if (rows.smoothed != nullptr) {
        fill_wake_rows<true>(sources, run, target, range, spread, smoothing, rows);
    } else {
        fill_wake_rows<false>(sources, run, target, range, spread, smoothing, rows);
    }
}

TWOSCALE_VECTOR_CLONES void wake_row(const Sources& sources, Run run, const Target& target, Range range, float blur,
                                     float* row) {
    const Pairs pairs(sources, run, target, range);
    TWOSCALE_INDEPENDENT
    for (int n = 0; n < pairs.end; ++n) {
        const Section wake = pairs.section(n, blur);
        row[n] = wake.depth * decay(wake.y * wake.y * wake.sharpness + wake.lost);
    }
}

TWOSCALE_VECTOR_CLONES void pressure_row(const Sources& sources, Run run, const Target& target, Range range,
                                         const float* tables, float* row) {
    constexpr auto nearest = static_cast<float>(1U << static_cast<unsigned>(Table::first_power));
    constexpr float farthest = 0.999F * nearest * (1U << static_cast<unsigned>(Table::rows - 1));
    constexpr int first_bits = (127 + Table::first_power) << 23;
    const Pairs pairs(sources, run, target, range);
    const std::int32_t* starts = &sources.tables[run.first];
    TWOSCALE_INDEPENDENT
    for (int n = 0; n < pairs.end; ++n) {
        const auto [x, y, squared, weight] = pairs.offset(n);
        const float scale = 1 / greater(std::abs(x) + std::abs(y), 100);
        // The bits of a float hold its power of two, and then the way to the next.
        const int bits = std::bit_cast<int>(lesser(greater(squared, nearest), farthest)) - first_bits;
        const float outward = static_cast<float>(bits & 0x7FFFFF) * 0x1p-23F;
        const float bearing = (y < 0 ? 3 + x * scale : 1 - x * scale) * (Table::bearings / 4.0F);
        const int column = static_cast<int>(bearing);
        const float round = bearing - static_cast<float>(column);
        const int at = starts[n] + (bits >> 23) * Table::columns + column;
        const float inner = tables[at] + round * (tables[at + 1] - tables[at]);
        const float outer =
            tables[at + Table::columns] + round * (tables[at + Table::columns + 1] - tables[at + Table::columns]);
        row[n] = (squared > 0 ? weight : 0) * scale * (inner + outward * (outer - inner));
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
