#pragma once

#include <span>

#include "coupler/field/air.hpp"
#include "coupler/field/kernels.hpp"

namespace twoscale::field {

/// A turbine, or a node of a mesh that stands for the turbines of one group round it.
struct Point {
    Vec2 position;
    std::size_t group = 0;  ///< its farm or neighbour
    std::size_t air = 0;    ///< the number of the Air that it stands in
    double area = 0;        ///< D², summed over its turbines, m²
};

/// The points that act on each other at one range of distances. Each keeps its number, and has a slot in the arrays of
/// the kernels, which are ordered afresh for each wind so that the points near any one lie in a few runs.
class Level {
public:
    Level(std::vector<Point> points, Range range);

    /// A mesh of this spacing for the next longer range. This level then knows each point's shares of its nodes.
    [[nodiscard]] Level coarser(double spacing);

    /// Gives each point its slot and its runs, and its source its position and table. `blur` is the spread in
    /// direction, radians.
    void arrange(std::span<const Air> airs, float blur);

    [[nodiscard]] const std::vector<Point>& points() const { return points_; }
    [[nodiscard]] Range range() const { return range_; }
    /// The pressure is smoother than a wake, and so passes to the next mesh at half the distance. That is still beyond
    /// a cell's diagonal, so no turbine feels its own.
    [[nodiscard]] Range pressure_range() const { return {range_.inner / 2, range_.outer / 2}; }
    /// The farthest that two points can be apart, m.
    [[nodiscard]] double extent() const { return extent_; }
    [[nodiscard]] std::size_t slot(std::size_t point) const { return slots_[point]; }
    /// The points' numbers, from the farthest upwind.
    [[nodiscard]] const std::vector<std::size_t>& downwind() const { return downwind_; }
    [[nodiscard]] std::size_t group_in(std::size_t slot) const { return groups_[slot]; }

    /// The slots from this one on lie downwind of a place.
    [[nodiscard]] std::size_t end_of_upwind(Vec2 place) const;

    /// Which sources reach the point in each slot, and where their values lie in an array of all such rows.
    struct Rows {
        std::vector<Run> runs;
        std::vector<std::size_t> first_run;    ///< for each slot, and then the end
        std::vector<std::size_t> first_value;  ///< likewise

        [[nodiscard]] std::size_t values() const { return first_value.back(); }
        /// Calls `use(run, place)` for each of a slot's runs.
        template <class Use>
        void for_runs(std::size_t slot, Use use) const {
            for (std::size_t n = first_run[slot], place = first_value[slot]; n < first_run[slot + 1];
                 place += padded(runs[n++].count))
                use(runs[n], place);
        }
        /// The sum over a slot's row, with strengths by slot.
        [[nodiscard]] float sum(std::size_t slot, const std::vector<float>& values,
                                const std::vector<float>& strengths) const {
            float total = 0;
            for_runs(slot, [&](Run run, std::size_t place) {
                total += weighted_sum(&values[place], &strengths[run.first], run.count);
            });
            return total;
        }
    };
    [[nodiscard]] const Rows& upwind() const { return upwind_; }
    [[nodiscard]] const Rows& around() const { return around_; }

    /// A point's shares of the four nodes round it.
    struct Share {
        std::size_t node;
        float weight;
    };
    [[nodiscard]] const std::array<Share, 4>& shares(std::size_t point) const { return shares_[point]; }

    Sources sources;

private:
    /// Gives each point its slot and its runs, which depend only on the winds' headings.
    void sort_along(std::span<const Air> airs, float blur);
    /// Each slot's key is its place along the wind, plus `strip_step` for each strip across it.
    void find_runs(const std::vector<double>& keys, float blur);

    std::vector<Point> points_;
    Range range_;
    double extent_ = 0;
    std::vector<Vec2> middles_;  ///< of the points in each Air
    std::vector<std::array<Share, 4>> shares_;
    std::vector<std::size_t> slots_;
    std::vector<std::size_t> groups_;
    std::vector<std::size_t> downwind_;
    Rows upwind_;
    Rows around_;
    std::vector<Vec2> sorted_headings_;  ///< those of the last sorting, which a climate's states share for many speeds
    float sorted_blur_ = 0;
};

}  // namespace twoscale::field
