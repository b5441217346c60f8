#pragma once

#include <array>

#include "coupler/flow/waves.hpp"

// The air's response to every wavenumber, from the few that are solved for.

namespace twoscale::flow {

/// How finely the flow is resolved.
struct Resolution {
    int mixed_layers = 14;  ///< in the boundary layer
    int upper_layers = 14;  ///< above it
    int per_octave = 1;     ///< sizes of wavenumber that are solved for, in each doubling
    int solved = 32;        ///< directions of wavenumber that are solved for, in half a turn
    int directions = 360;   ///< the same that are summed over
    int strips = 128;       ///< the fewest into which a farm is cut across each of those
};

/// A complex number for each direction and size of wavenumber: by direction from east, then by size, real part first.
/// Only half a turn is kept, since the other half holds the conjugates.
using Spectrum = std::vector<float>;

/// Re Σ a·conj(b), summed in an order that no processor changes.
[[nodiscard]] double contract(const Spectrum& a, const Spectrum& b);

/// The wavenumbers that hold a farm's outline. The response is smooth in the logarithm of their size, and in their
/// direction but for those across the wind, which make the wake. So the solved directions crowd there.
class Wavenumbers {
public:
    /// For a farm whose longest extent is `longest` and whose typical width is `width`, m.
    Wavenumbers(double longest, double width, const Resolution& resolution);

    [[nodiscard]] const Resolution& resolution() const { return resolution_; }
    /// Size n is 2^((first + n)/per_octave) rad/m.
    [[nodiscard]] int first() const { return first_; }
    [[nodiscard]] int sizes() const { return static_cast<int>(sizes_.size()); }
    /// The number of the summed direction that is nearest to a vector, counted round the whole turn.
    [[nodiscard]] int nearest(Vec2 vector) const;
    /// The unit vector of such a direction.
    [[nodiscard]] Vec2 unit(int direction) const;

    /// Those to solve for in a wind.
    [[nodiscard]] std::vector<Vec2> to_solve(Vec2 wind) const;
    /// Interpolates what was solved for to every direction, as if the wind were along x.
    [[nodiscard]] Spectrum spread(const std::vector<std::complex<double>>& solved) const;
    /// A spectrum turned anticlockwise by a number of directions.
    [[nodiscard]] Spectrum turned(const Spectrum& spectrum, int steps) const;

private:
    struct Stencil {
        int first;
        std::array<float, 4> weights;
    };

    Resolution resolution_;
    int first_;
    std::vector<double> sizes_;
    std::vector<Vec2> solved_;       ///< unit vectors, for a wind along x
    std::vector<Stencil> stencils_;  ///< of each summed direction among those
};

/// The weights of Lagrange's polynomial through `Count` points at 0, 1, 2 and so on.
template <std::size_t Count>
[[nodiscard]] std::array<double, Count> lagrange_weights(double x) {
    std::array<double, Count> weights{};
    for (std::size_t i = 0; i < Count; ++i) {
        weights[i] = 1;
        for (std::size_t j = 0; j < Count; ++j) {
            if (j != i) weights[i] *= (x - static_cast<double>(j)) / (static_cast<double>(i) - static_cast<double>(j));
        }
    }
    return weights;
}

}  // namespace twoscale::flow
