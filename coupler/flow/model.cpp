#include "coupler/flow/model.hpp"

#include <algorithm>

namespace twoscale::flow {

Model::Model(const std::vector<Site>& sites, const Resolution& resolution) {
    for (const Site& site : sites)
        places_.push_back(
            {Source(site.outline, resolution), site.layer_height, std::vector<Spectrum>(sites.size() + headings)});
}

const Spectrum& Model::weights(std::size_t source, std::size_t target) {
    Spectrum& weights = places_[source].weights[target];
    if (!weights.empty()) return weights;
    const Source& own = places_[source].source;
    if (target < places_.size()) return weights = own.weights_over(places_[target].source);
    const Wavenumbers& wavenumbers = own.wavenumbers();
    const int heading =
        wavenumbers.nearest(rotated({1, 0}, 2 * pi * static_cast<double>(target - places_.size()) / headings));
    return weights =
               wavenumbers.turned(own.weights_at(points_ahead(own.outline(), wavenumbers.unit(heading))), -heading);
}

double Model::slowdown_ahead(std::size_t source, const Spectrum& unturned, Vec2 wind) {
    const auto in_heading = [&](std::size_t n) {
        return contract(unturned, weights(source, places_.size() + n % headings));
    };
    const double heading = headings * (1 + std::atan2(wind.y, wind.x) / (2 * pi));
    const auto before = static_cast<std::size_t>(heading);
    return std::lerp(in_heading(before), in_heading(before + 1), heading - std::floor(heading));
}

Influence Model::influence(std::size_t source, const Column& column, std::span<const std::size_t> others) {
    const Place& place = places_[source];
    std::vector<double> tops{place.layer_height};
    const auto layer_of = [&](std::size_t site) {
        const std::size_t number = std::find(tops.begin(), tops.end(), places_[site].layer_height) - tops.begin();
        if (number == tops.size()) tops.push_back(places_[site].layer_height);
        return number;
    };
    const std::size_t mapped = layer_of(0);
    for (const std::size_t site : others) layer_of(site);

    const Wavenumbers& wavenumbers = place.source.wavenumbers();
    const Vec2 wind = column.mean_wind(place.layer_height);
    const int heading = wavenumbers.nearest(wind);
    const Waves waves = solve_waves(column, wavenumbers.to_solve(wind), tops);
    const Spectrum surface = wavenumbers.turned(wavenumbers.spread(waves.surface), heading);
    Influence influence{{}, std::vector<Slowdown>(places_.size())};
    std::vector<Spectrum> layers;
    for (const auto& solved : waves.layers) {
        const Spectrum unturned = wavenumbers.spread(solved);
        if (layers.empty()) influence.ahead = column.stress * slowdown_ahead(source, unturned, wind);
        layers.push_back(wavenumbers.turned(unturned, heading));
    }
    const auto over = [&](std::size_t site) {
        const Spectrum& mean = weights(source, site);
        return Slowdown{column.stress * contract(layers[layer_of(site)], mean),
                        column.stress * contract(surface, mean)};
    };
    influence.own = over(source);
    for (const std::size_t site : others) influence.on[site] = over(site);
    influence.response = std::move(layers[mapped]);
    for (float& value : influence.response) value *= static_cast<float>(column.stress);
    return influence;
}

std::vector<double> Model::field(std::size_t source, const Spectrum& response, std::span<const Vec2> points) const {
    return places_[source].source.field(response, points);
}

}  // namespace twoscale::flow
