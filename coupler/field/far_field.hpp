#pragma once

#include "coupler/field/level.hpp"

namespace twoscale::field {

/// What acts beyond the turbines' own range, and the pressure within it. The turbines' strengths are spread on meshes,
/// each twice as coarse as the last and for twice the distance, so the work grows only as the number of turbines.
class FarField {
public:
    /// Turbines that are at least this far apart begin to meet through the meshes, m.
    static constexpr float near_range = 10e3;

    explicit FarField(std::vector<Point> turbines);

    [[nodiscard]] Level& turbines() { return levels_.front().level; }
    [[nodiscard]] const Level& turbines() const { return levels_.front().level; }
    /// The finest level that has no more than so many points, or else the coarsest.
    [[nodiscard]] std::size_t level_within(std::size_t points) const;
    [[nodiscard]] const Level& level(std::size_t number) const { return levels_[number].level; }
    [[nodiscard]] static double spacing_of(std::size_t level);

    /// Works out what each source does, once the turbines' own are complete. `blur` is the spread in direction, and
    /// `reach` that with the turbines' departures from their Air's heading, both in radians.
    void prepare(std::span<const Air> airs, const float* tables, float blur, float reach);

    /// Slowdowns in m/s, by point.
    struct Slowdowns {
        std::vector<float> pressure;
        std::vector<float> wakes;
    };
    /// For the turbines' strengths by slot, as the pressure and as the wakes take them.
    [[nodiscard]] const Slowdowns& apply(const std::vector<float>& for_pressure, const std::vector<float>& for_wakes);
    /// The first of those at any level, after `apply`.
    [[nodiscard]] const std::vector<float>& strengths(std::size_t level) const { return levels_[level].for_pressure; }

    /// After `apply`: the whole slowdown of each of the first `count` turbines, for each of the groups.
    [[nodiscard]] std::vector<float> by_group(std::size_t count, std::size_t groups) const {
        return by_group(0, count, groups);
    }

private:
    struct Stage {
        Level level;
        std::vector<float> pressure_rows = {};
        std::vector<float> wake_rows = {};
        std::vector<float> for_pressure = {};
        std::vector<float> for_wakes = {};
        Slowdowns slowdowns = {};
    };
    [[nodiscard]] std::vector<float> by_group(std::size_t level, std::size_t count, std::size_t groups) const;

    std::vector<Stage> levels_;
};

/// Adds to `sums`, for each group, its part of one slot's row.
void add_by_group(const Level& level, const Level::Rows& rows, std::size_t slot, const std::vector<float>& values,
                  const std::vector<float>& strengths, float weight, float* sums);

}  // namespace twoscale::field
