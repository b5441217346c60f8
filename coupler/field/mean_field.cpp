#include "coupler/field/mean_field.hpp"

#include <numeric>

#include "coupler/core/numerics.hpp"

namespace twoscale::field {
namespace {

constexpr int sectors = 24;
/// More turbines than this are drawn from a mesh.
constexpr std::size_t most_points = 600;

}  // namespace

/// The layer and its image are taken as the Gaussian that gives a narrow wake its true mean.
Target layer_at(Vec2 place, double width, double top) {
    return {static_cast<float>(place.x),
            static_cast<float>(place.y),
            0,
            static_cast<float>(square(width) / 4),
            static_cast<float>(0.44 * square(top)),
            static_cast<float>(top)};
}

void MeanField::add(const Field& field, std::span<const float> tables, std::span<const double> scales, double hours) {
    const std::size_t number = field.far_field().level_within(most_points);
    const Level& level = field.far_field().level(number);
    const std::size_t count = level.points().size();
    const Vec2 heading{level.sources[HeadingEast][level.slot(0)], level.sources[HeadingNorth][level.slot(0)]};
    Pool& pool = pools_[static_cast<int>(std::lround(wind_direction(heading) / 360 * sectors)) % sectors];
    pool.strengths.resize(count);
    pool.properties.resize(count * PropertyCount);
    pool.tables.resize(tables.size());
    pool.table_weights.resize(tables.size() / Table::size);
    std::vector<float> weights(pool.table_weights.size());
    for (std::size_t point = 0; point < count; ++point) {
        const std::size_t slot = level.slot(point);
        const std::size_t air = level.points()[point].air;
        const auto weight = static_cast<float>(hours * scales[air] * field.far_field().strengths(number)[slot]);
        pool.strengths[point] += weight;
        weights[air] += weight;
        for (int property = TableEast; property < PropertyCount; ++property)
            pool.properties[point * PropertyCount + property] += weight * level.sources[property][slot];
    }
    add_each(pool.table_weights, weights);
    for (std::size_t air = 0; air < weights.size(); ++air)
        add_rows(&weights[air], 1, &tables[air * Table::size], Table::size, &pool.tables[air * Table::size]);
}

void MeanField::merge(const MeanField& other) {
    for (const auto& [sector, more] : other.pools_) {
        for (const auto sums : {&Pool::strengths, &Pool::properties, &Pool::tables, &Pool::table_weights})
            add_each(pools_[sector].*sums, more.*sums);
    }
}

std::vector<double> MeanField::slowdown(const Field& field, std::size_t pool, std::span<const Vec2> places, double step,
                                        double top) const {
    const Pool& sums = std::next(pools_.begin(), static_cast<std::ptrdiff_t>(pool))->second;
    const std::size_t number = field.far_field().level_within(most_points);
    const std::vector<Point>& points = field.far_field().level(number).points();
    Sources sources;
    sources.resize(points.size());
    std::vector<float> strengths;
    double wandering = 0;  // the variance of the pool's directions, by strength
    for (std::size_t point = 0; point < points.size(); ++point) {
        const float strength = sums.strengths[point];
        if (!(strength > 0)) continue;
        const std::size_t slot = strengths.size();
        for (int property = TableEast; property < PropertyCount; ++property)
            sources[property][slot] = sums.properties[point * PropertyCount + property] / strength;
        const float length = std::hypot(sources[HeadingEast][slot], sources[HeadingNorth][slot]);
        wandering += 2 * std::max(1.0 - length, 0.0) * strength;
        sources[HeadingEast][slot] /= length;
        sources[HeadingNorth][slot] /= length;
        const float axis = std::max(std::hypot(sources[TableEast][slot], sources[TableNorth][slot]), 1e-3F);
        sources[TableEast][slot] /= axis;
        sources[TableNorth][slot] /= axis;
        sources[East][slot] = static_cast<float>(points[point].position.x);
        sources[North][slot] = static_cast<float>(points[point].position.y);
        sources.tables[slot] = static_cast<std::int32_t>(points[point].air * Table::size);
        strengths.push_back(strength);
    }
    const std::size_t count = strengths.size();
    const auto blur = static_cast<float>(std::sqrt(
        square(field.blur()) + value_or(wandering / std::accumulate(strengths.begin(), strengths.end(), 0.0), 0)));
    strengths.resize(count + lanes);
    std::vector<float> tables = sums.tables;
    for (std::size_t n = 0; n < tables.size(); ++n) tables[n] /= std::max(sums.table_weights[n / Table::size], 1e-6F);
    const double width = std::max(step, FarField::spacing_of(number));
    return collect(places, [&](Vec2 place) {
        return slowdown_at(layer_at(place, width, top), sources, strengths, count, count, tables.data(), blur);
    });
}

}  // namespace twoscale::field
