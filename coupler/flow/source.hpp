#pragma once

#include "coupler/farm/outline.hpp"
#include "coupler/flow/spectrum.hpp"

// From wavenumbers to the ground. The plane has no edges and does not repeat, so there is no padding to choose.

namespace twoscale::flow {

/// The ground on which a farm's drag acts, evenly. Positions are metres east and north of any origin.
class Source {
public:
    explicit Source(Outline outline, const Resolution& resolution = {});

    [[nodiscard]] const Outline& outline() const { return outline_; }
    [[nodiscard]] Vec2 centre() const { return centre_; }
    [[nodiscard]] const Wavenumbers& wavenumbers() const { return wavenumbers_; }

    /// The weights that `contract` with this source's response to give the mean slowdown over a farm, itself or
    /// another.
    [[nodiscard]] Spectrum weights_over(const Source& farm) const;
    /// The same for the mean over some points nearby.
    [[nodiscard]] Spectrum weights_at(std::span<const Vec2> points) const;
    /// The slowdown at each of any points, for a response or a sum of responses.
    [[nodiscard]] std::vector<double> field(const Spectrum& response, std::span<const Vec2> points) const;

private:
    /// How wide to cut the strips, m, for places whose middle is `distance` away and that reach `radius` from it.
    [[nodiscard]] double strip_width(double distance, double radius) const;

    Outline outline_;
    Vec2 centre_;
    double radius_;
    Wavenumbers wavenumbers_;
};

/// How far ahead of a farm its upstream slowdown is taken, m.
inline constexpr double upstream_distance = 2000;

/// Points evenly across the farm's width, where a wind along the unit vector `heading` first comes within
/// `upstream_distance` of it.
[[nodiscard]] std::vector<Vec2> points_ahead(const Outline& outline, Vec2 heading);

}  // namespace twoscale::flow
