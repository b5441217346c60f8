#include "coupler/field/level.hpp"

#include <map>
#include <numeric>

#include "coupler/farm/outline.hpp"

namespace twoscale::field {
namespace {

constexpr std::int64_t strips_in_reach = 2;
/// So few points are kept in one strip, where short runs would waste more than long ones.
constexpr std::size_t few_points = 256;

}  // namespace

Level::Level(std::vector<Point> points, Range range)
    : points_(std::move(points)),
      range_(range),
      slots_(points_.size()),
      groups_(points_.size()),
      downwind_(points_.size()) {
    Ring positions;
    std::vector<double> counts;
    for (const Point& point : points_) {
        positions.push_back(point.position);
        counts.resize(std::max(counts.size(), point.air + 1));
        middles_.resize(counts.size());
        middles_[point.air] += (point.position - middles_[point.air]) / ++counts[point.air];
    }
    const Bounds bounds = bounds_of({{positions}});
    extent_ = norm(bounds.high - bounds.low);
    sources.resize(points_.size());
}

Level Level::coarser(double spacing) {
    std::vector<Point> nodes;
    std::map<std::tuple<std::size_t, double, double>, std::size_t> numbers;
    for (const Point& point : points_) {
        const Vec2 place = point.position / spacing;
        std::array<Share, 4>& shares = shares_.emplace_back();
        for (std::size_t corner = 0; corner < shares.size(); ++corner) {
            const Vec2 index{std::floor(place.x) + (corner % 2 == 0 ? 0 : 1),
                             std::floor(place.y) + (corner < 2 ? 0 : 1)};
            const double weight = (1 - std::abs(place.x - index.x)) * (1 - std::abs(place.y - index.y));
            // A point on a line of the mesh has no share of the nodes beyond it.
            if (weight == 0) {
                shares.at(corner) = {shares[0].node, 0};
                continue;
            }
            const auto [found, added] = numbers.try_emplace({point.group, index.x, index.y}, nodes.size());
            if (added) nodes.push_back({spacing * index, point.group, point.air});
            nodes[found->second].area += weight * point.area;
            shares.at(corner) = {found->second, static_cast<float>(weight)};
        }
    }
    return {std::move(nodes), {range_.outer, 2 * range_.outer}};
}

void Level::arrange(std::span<const Air> airs) {
    const double strip_width = Range::taper * range_.outer / strips_in_reach;
    std::vector<Key> keys;
    keys.reserve(points_.size());
    for (const Point& point : points_) {
        // Points are ordered by their own wind among themselves, and by the first wind between one Air and another.
        const Vec2 own = airs[point.air].heading;
        const Vec2 common = airs[points_.front().air].heading;
        const Vec2 middle = middles_[point.air];
        const double across = cross(own, point.position - middle) + cross(common, middle);
        keys.push_back({points_.size() <= few_points ? 0 : static_cast<std::int64_t>(std::floor(across / strip_width)),
                        dot(own, point.position - middle) + dot(common, middle), keys.size()});
    }
    std::sort(keys.begin(), keys.end(), [](const Key& a, const Key& b) {
        return a.along < b.along || (a.along == b.along && a.point < b.point);
    });
    std::transform(keys.begin(), keys.end(), downwind_.begin(), [](const Key& key) { return key.point; });
    if (points_.size() > few_points)
        std::stable_sort(keys.begin(), keys.end(), [](const Key& a, const Key& b) { return a.strip < b.strip; });
    for (std::size_t slot = 0; slot < keys.size(); ++slot) {
        const Point& point = points_[keys[slot].point];
        slots_[keys[slot].point] = slot;
        groups_[slot] = point.group;
        sources[East][slot] = static_cast<float>(point.position.x);
        sources[North][slot] = static_cast<float>(point.position.y);
        sources[HeadingEast][slot] = static_cast<float>(airs[point.air].heading.x);
        sources[HeadingNorth][slot] = static_cast<float>(airs[point.air].heading.y);
        sources.tables[slot] = static_cast<std::int32_t>(point.air * Table::size);
    }
    find_runs(keys);
}

void Level::find_runs(const std::vector<Key>& keys) {
    const double reach = Range::taper * range_.outer;
    const auto slot_at = [&](std::int64_t strip, double along) -> std::size_t {
        return std::partition_point(
                   keys.begin(), keys.end(),
                   [&](const Key& key) { return key.strip < strip || (key.strip == strip && key.along < along); }) -
               keys.begin();
    };
    const auto add = [](Rows& rows, std::size_t first, std::size_t end) {
        if (end == first) return;
        rows.runs.push_back({first, end - first});
        ++rows.first_run.back();
        rows.first_value.back() += padded(end - first);
    };
    for (Rows* rows : {&upwind_, &around_}) {
        rows->runs.clear();
        rows->first_run.assign(1, 0);
        rows->first_value.assign(1, 0);
    }
    for (const std::size_t slot : slots_) {
        for (Rows* rows : {&upwind_, &around_}) {
            rows->first_run.push_back(rows->first_run.back());
            rows->first_value.push_back(rows->first_value.back());
        }
        const Key& key = keys[slot];
        for (std::int64_t strip = std::max(key.strip - strips_in_reach, keys.front().strip);
             strip <= std::min(key.strip + strips_in_reach, keys.back().strip); ++strip) {
            const std::size_t first = slot_at(strip, key.along - reach);
            add(around_, first, slot_at(strip, key.along + reach));
            // No wake is as wide as a strip.
            if (std::abs(strip - key.strip) <= 1)
                add(upwind_, first, strip == key.strip ? slot : slot_at(strip, key.along));
        }
    }
}

}  // namespace twoscale::field
