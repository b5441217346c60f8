#include "coupler/field/level.hpp"

#include <map>
#include <numeric>

#include "coupler/farm/outline.hpp"

namespace twoscale::field {
namespace {

constexpr int strips_in_reach = 2;
/// So few points are kept in one strip, where short runs would waste more than long ones.
constexpr std::size_t few_points = 256;
/// More than any two places can be apart along the wind, m.
constexpr double strip_step = 0x1p27;

/// Counts the ascending keys below a value that only grows from one call to the next. The last key is never passed.
class Cursor {
public:
    std::size_t count_below(const std::vector<double>& keys, double value) {
        // It mostly moves by a step or two, which this takes with no branch that the processor could guess wrongly.
        for (int step = 0; step < 2; ++step) count_ += keys[count_] < value ? 1 : 0;
        while (keys[count_] < value) ++count_;
        return count_;
    }

private:
    std::size_t count_ = 0;
};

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

void Level::arrange(std::span<const Air> airs, float blur) {
    const auto same = [](const Air& air, Vec2 heading) { return air.heading == heading; };
    if (blur != sorted_blur_ ||
        !std::equal(airs.begin(), airs.end(), sorted_headings_.begin(), sorted_headings_.end(), same))
        sort_along(airs, blur);
    for (std::size_t n = 0; n < points_.size(); ++n) {
        sources[TableEast][slots_[n]] = static_cast<float>(airs[points_[n].air].table_axis.x);
        sources[TableNorth][slots_[n]] = static_cast<float>(airs[points_[n].air].table_axis.y);
    }
}

void Level::sort_along(std::span<const Air> airs, float blur) {
    sorted_blur_ = blur;
    sorted_headings_.clear();
    for (const Air& air : airs) sorted_headings_.push_back(air.heading);
    const double strip_width = Range::taper * pressure_range().outer / strips_in_reach;
    std::vector<std::pair<double, std::size_t>> order;
    std::vector<double> strips;
    for (const Point& point : points_) {
        // Points are ordered by their own wind among themselves, and by the first wind between one Air and another.
        const Vec2 own = airs[point.air].heading;
        const Vec2 common = airs[points_.front().air].heading;
        const Vec2 middle = middles_[point.air];
        const double across = cross(own, point.position - middle) + cross(common, middle);
        strips.push_back(points_.size() <= few_points ? 0 : std::floor(across / strip_width));
        order.emplace_back(dot(own, point.position - middle) + dot(common, middle), order.size());
    }
    std::sort(order.begin(), order.end());
    for (std::size_t n = 0; n < order.size(); ++n) {
        downwind_[n] = order[n].second;
        order[n].first += strip_step * strips[order[n].second];
    }
    if (points_.size() > few_points) std::sort(order.begin(), order.end());
    std::vector<double> keys(order.size() + 1, std::numeric_limits<double>::infinity());
    for (std::size_t slot = 0; slot < order.size(); ++slot) {
        const Point& point = points_[order[slot].second];
        keys[slot] = order[slot].first;
        slots_[order[slot].second] = slot;
        groups_[slot] = point.group;
        sources[East][slot] = static_cast<float>(point.position.x);
        sources[North][slot] = static_cast<float>(point.position.y);
        sources.tables[slot] = static_cast<std::int32_t>(point.air * Table::size);
    }
    find_runs(keys, blur);
}

std::size_t Level::end_of_upwind(Vec2 place) const {
    std::size_t end = points_.size();
    const auto beyond = [&](std::size_t slot) {
        return dot(Vec2{sources[East][slot], sources[North][slot]} - place,
                   {sources[HeadingEast][slot], sources[HeadingNorth][slot]}) > 0;
    };
    while (end > lanes && points_.size() <= few_points && beyond(end - lanes)) end -= lanes;
    return end;
}

void Level::find_runs(const std::vector<double>& keys, float blur) {
    const double reach = Range::taper * range_.outer;
    const bool strips = points_.size() > few_points;
    const int sides = strips ? strips_in_reach : 0;
    // A strip is a quarter of the wakes' reach wide, and only the spread in direction makes a wake any wider.
    const int wake_sides = strips ? 1 + static_cast<int>(12 * blur) : 0;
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
    std::vector<std::array<Cursor, 4>> cursors(2 * std::max(sides, wake_sides) + 1);
    for (std::size_t slot = 0; slot < points_.size(); ++slot) {
        for (Rows* rows : {&upwind_, &around_}) {
            rows->first_run.push_back(rows->first_run.back());
            rows->first_value.push_back(rows->first_value.back());
        }
        for (int strip = -std::max(sides, wake_sides); auto& [near, far, upwind, level] : cursors) {
            const double beside = keys[slot] + strip * strip_step;
            if (std::abs(strip) <= sides)
                add(around_, near.count_below(keys, beside - reach / 2), far.count_below(keys, beside + reach / 2));
            if (std::abs(strip) <= wake_sides)
                add(upwind_, upwind.count_below(keys, beside - reach),
                    strip == 0 ? slot : level.count_below(keys, beside));
            ++strip;
        }
    }
}

}  // namespace twoscale::field
