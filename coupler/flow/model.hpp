#pragma once

#include "coupler/flow/profile.hpp"
#include "coupler/flow/source.hpp"

// The linear flow model for some farms: how the drag of each slows the wind over all of them, and everywhere else.

namespace twoscale::flow {

/// A farm as the air meets it.
struct Site {
    Outline outline;      ///< in metres east and north of an origin that all sites share
    double layer_height;  ///< H_F, m
};

/// Shares by which the wind slows, as means over a farm.
struct Slowdown {
    double layer = 0;    ///< in its farm layer
    double surface = 0;  ///< just above the surface
};

/// What one farm does to the wind with a drag as large as the undisturbed surface's stress. It all grows in proportion.
struct Influence {
    Slowdown own;
    std::vector<Slowdown> on;  ///< each site; zero for those not asked for
    double ahead = 0;          ///< in its farm layer, at `upstream_distance`
    Spectrum response;         ///< of the map's layer, for `Model::field`

    /// The surface's own stress falls with the square of its wind, and so takes back some of the drag.
    [[nodiscard]] double kept() const { return 1 - 2 * own.surface; }
    [[nodiscard]] double zeta() const { return kept() / own.layer; }
};

/// Keeps what depends on the outlines alone, working each part out when it is first needed.
class Model {
public:
    /// Maps are of the first site's farm layer.
    explicit Model(const std::vector<Site>& sites, const Resolution& resolution = {});

    [[nodiscard]] double area(std::size_t site) const { return area_of(places_[site].source.outline()); }
    [[nodiscard]] Vec2 centre(std::size_t site) const { return places_[site].source.centre(); }

    /// The influence of site `source` in a column of air, on itself and on each site of `others`.
    [[nodiscard]] Influence influence(std::size_t source, const Column& column,
                                      std::span<const std::size_t> others = {});

    /// The slowdown at any points, from a response of site `source`, or from a sum of them each times its drag.
    [[nodiscard]] std::vector<double> field(std::size_t source, const Spectrum& response,
                                            std::span<const Vec2> points) const;

private:
    /// The points ahead of a farm are laid out for this many wind directions, and interpolated between them.
    static constexpr std::size_t headings = 36;

    struct Place {
        Source source;
        double layer_height;
        std::vector<Spectrum> weights;  ///< those ahead are turned as if their wind blew along x
    };

    /// Those that give the influence of `source` on site `target`. After the sites come the points ahead of it in each
    /// heading.
    [[nodiscard]] const Spectrum& weights(std::size_t source, std::size_t target);
    [[nodiscard]] double slowdown_ahead(std::size_t source, const Spectrum& unturned, Vec2 wind);

    std::vector<Place> places_;
};

}  // namespace twoscale::flow
