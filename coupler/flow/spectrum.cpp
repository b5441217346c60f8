#include "coupler/flow/spectrum.hpp"

#include <algorithm>

#include "coupler/core/numerics.hpp"

namespace twoscale::flow {
namespace {

/// Waves over 1,600 km long hold next to nothing of a farm, rad/m.
constexpr double longest_wave = 4e-6;
/// The response is taken as constant past this many radians across the farm's width.
constexpr double finest_detail = 32;

/// Where a direction of wavenumber, in radians from the wind's, lies among those solved for: from 0 to 1 in half a
/// turn. In a wind that does not veer, the wake is all within a degree or two of a right angle.
double place_of(double angle) {
    constexpr double peak = 0.03;    // its half width, radians
    constexpr double crowded = 0.6;  // the share of the directions that close in on it
    return (1 - crowded) * angle / pi +
           crowded * (1 + std::asinh((angle - pi / 2) / peak) / std::asinh(pi / 2 / peak)) / 2;
}

int wrapped(int number, int count) {
    return (number % count + count) % count;
}

/// Copies a row of complex numbers, or their conjugates.
void copy_row(const float* from, float* to, std::size_t width, bool conjugate) {
    const float sign = conjugate ? -1 : 1;
    for (std::size_t n = 0; n < width; n += 2) {
        to[n] = from[n];
        to[n + 1] = sign * from[n + 1];
    }
}

}  // namespace

double contract(const Spectrum& a, const Spectrum& b) {
    constexpr std::size_t lanes = 32;
    std::array<float, lanes> sums{};
    const std::size_t whole = a.size() / lanes * lanes;
    for (std::size_t n = 0; n < whole; n += lanes) {
        for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += a[n + lane] * b[n + lane];
    }
    double total = 0;
    for (std::size_t n = whole; n < a.size(); ++n) total += a[n] * b[n];
    for (const float sum : sums) total += sum;
    return total;
}

Wavenumbers::Wavenumbers(double longest, double width, const Resolution& resolution)
    : resolution_(resolution),
      first_(resolution.per_octave * static_cast<int>(std::floor(std::log2(std::min(longest_wave, 0.25 / longest))))) {
    const int last = resolution.per_octave * static_cast<int>(std::ceil(std::log2(finest_detail / width)));
    for (int n = first_; n <= last; ++n) sizes_.push_back(std::exp2(static_cast<double>(n) / resolution.per_octave));
    for (int n = 0; n < resolution.solved; ++n) {
        const auto beyond = [&](double angle) { return place_of(angle) * resolution.solved - n; };
        solved_.push_back(rotated({1, 0}, narrow_root(beyond, {-1, pi}).middle()));
    }
    for (int n = 0; n < resolution.directions; ++n) {
        const double place = place_of(pi * n / resolution.directions) * resolution.solved;
        Stencil& stencil = stencils_.emplace_back(Stencil{static_cast<int>(place), {}});
        const auto weights = lagrange_weights<4>(place - stencil.first + 1);
        std::copy(weights.begin(), weights.end(), stencil.weights.begin());
    }
}

int Wavenumbers::nearest(Vec2 vector) const {
    return wrapped(static_cast<int>(std::lround(std::atan2(vector.y, vector.x) / pi * resolution_.directions)),
                   2 * resolution_.directions);
}

Vec2 Wavenumbers::unit(int direction) const {
    return rotated({1, 0}, pi * direction / resolution_.directions);
}

std::vector<Vec2> Wavenumbers::to_solve(Vec2 wind) const {
    const Vec2 x = wind / norm(wind);
    std::vector<Vec2> wavenumbers;
    wavenumbers.reserve(solved_.size() * sizes_.size());
    for (const Vec2 direction : solved_) {
        for (const double size : sizes_)
            wavenumbers.push_back(size * (direction.x * x + direction.y * Vec2{-x.y, x.x}));
    }
    return wavenumbers;
}

Spectrum Wavenumbers::spread(const std::vector<std::complex<double>>& solved) const {
    // One more direction before the half turn and two after it, for the stencils at its ends.
    const std::size_t width = 2 * sizes_.size();
    const std::size_t count = solved_.size();
    std::vector<float> rows((count + 3) * width);
    for (std::size_t n = 0; n < solved.size(); ++n) {
        rows[width + 2 * n] = static_cast<float>(solved[n].real());
        rows[width + 2 * n + 1] = static_cast<float>(solved[n].imag());
    }
    copy_row(&rows[count * width], rows.data(), width, true);
    copy_row(&rows[width], &rows[(count + 1) * width], 2 * width, true);

    Spectrum spectrum(stencils_.size() * width);
    float* out = spectrum.data();
    for (const auto [first, weights] : stencils_) {
        const float* in = &rows[first * width];
        for (std::size_t n = 0; n < width; ++n) {
            out[n] = weights[0] * in[n] + weights[1] * in[n + width] + weights[2] * in[n + 2 * width] +
                     weights[3] * in[n + 3 * width];
        }
        out += width;
    }
    return spectrum;
}

Spectrum Wavenumbers::turned(const Spectrum& spectrum, int steps) const {
    const int half = resolution_.directions;
    const bool opposite = wrapped(steps, 2 * half) >= half;
    const std::size_t shift = 2 * sizes_.size() * wrapped(steps, half);
    const std::size_t rest = spectrum.size() - shift;
    Spectrum result(spectrum.size());
    copy_row(spectrum.data(), result.data() + shift, rest, opposite);
    copy_row(spectrum.data() + rest, result.data(), shift, !opposite);
    return result;
}

}  // namespace twoscale::flow
