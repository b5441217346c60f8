#include "coupler/field/far_field.hpp"

namespace twoscale::field {
namespace {

/// On the last one, wakes fade out between 160 and 280 km.
constexpr std::size_t most_meshes = 4;

/// Gives each node the mean of its points' sources, by their rotors' area.
void average_sources(const Level& fine, Level& coarse) {
    using Properties = std::array<float, PropertyCount - HeadingEast>;
    std::vector<Properties> sums(coarse.points().size());
    for (std::size_t point = 0; point < fine.points().size(); ++point) {
        Properties own;
        for (int n = 0; float& value : own)
            value = static_cast<float>(fine.points()[point].area) * fine.sources[HeadingEast + n++][fine.slot(point)];
        for (const Level::Share share : fine.shares(point)) {
            for (std::size_t n = 0; n < own.size(); ++n) sums[share.node][n] += share.weight * own[n];
        }
    }
    for (std::size_t node = 0; node < sums.size(); ++node) {
        const auto scale = static_cast<float>(1 / coarse.points()[node].area);
        for (int n = 0; const float sum : sums[node])
            coarse.sources[HeadingEast + n++][coarse.slot(node)] = scale * sum;
    }
}

}  // namespace

FarField::FarField(std::vector<Point> turbines) {
    levels_.push_back({Level(std::move(turbines), {0, near_range})});
    while (levels_.size() <= most_meshes &&
           levels_.back().level.extent() + 2 * spacing_of(levels_.size()) > levels_.back().level.pressure_range().outer)
        levels_.push_back({levels_.back().level.coarser(spacing_of(levels_.size()))});
}

double FarField::spacing_of(std::size_t level) {
    return level == 0 ? 0 : std::ldexp(near_range / 6, static_cast<int>(level));
}

std::size_t FarField::level_within(std::size_t points) const {
    std::size_t number = 0;
    while (number + 1 < levels_.size() && level(number).points().size() > points) ++number;
    return number;
}

void FarField::prepare(std::span<const Air> airs, const float* tables, float blur, float reach) {
    for (std::size_t number = 0; number < levels_.size(); ++number) {
        Stage& stage = levels_[number];
        Level& level = stage.level;
        if (number > 0) {
            level.arrange(airs, reach);
            average_sources(levels_[number - 1].level, level);
            stage.wake_rows.resize(level.upwind().values());
        }
        stage.pressure_rows.resize(level.around().values());
        // A wake narrower than the mesh would pass between its nodes.
        const auto across = static_cast<float>(square(spacing_of(number) / 2));
        for (std::size_t point = 0; point < level.points().size(); ++point) {
            const std::size_t slot = level.slot(point);
            const Target target{level.sources[East][slot], level.sources[North][slot], level.sources[HubHeight][slot],
                                across, 0};
            level.around().for_runs(slot, [&](Run run, std::size_t place) {
                pressure_row(level.sources, run, target, level.pressure_range(), tables, &stage.pressure_rows[place]);
            });
            if (number == 0) continue;
            level.upwind().for_runs(slot, [&](Run run, std::size_t place) {
                wake_row(level.sources, run, target, level.range(), blur, &stage.wake_rows[place]);
            });
        }
    }
}

const FarField::Slowdowns& FarField::apply(const std::vector<float>& for_pressure,
                                           const std::vector<float>& for_wakes) {
    levels_.front().for_pressure = for_pressure;
    levels_.front().for_wakes = for_wakes;
    for (std::size_t number = 1; number < levels_.size(); ++number) {
        const Stage& fine = levels_[number - 1];
        Stage& coarse = levels_[number];
        coarse.for_pressure.assign(coarse.level.points().size() + lanes, 0);
        coarse.for_wakes = coarse.for_pressure;
        for (std::size_t point = 0; point < fine.level.points().size(); ++point) {
            const float pressure = fine.for_pressure[fine.level.slot(point)];
            const float wakes = fine.for_wakes[fine.level.slot(point)];
            for (const Level::Share share : fine.level.shares(point)) {
                coarse.for_pressure[coarse.level.slot(share.node)] += share.weight * pressure;
                coarse.for_wakes[coarse.level.slot(share.node)] += share.weight * wakes;
            }
        }
    }
    for (std::size_t number = levels_.size(); number-- > 0;) {
        Stage& stage = levels_[number];
        const Level& level = stage.level;
        stage.slowdowns.pressure.resize(level.points().size());
        stage.slowdowns.wakes.resize(level.points().size());
        for (std::size_t point = 0; point < level.points().size(); ++point) {
            float pressure = level.around().sum(level.slot(point), stage.pressure_rows, stage.for_pressure);
            float wakes = number == 0 ? 0 : level.upwind().sum(level.slot(point), stage.wake_rows, stage.for_wakes);
            for (std::size_t corner = 0; corner < 4 && number + 1 < levels_.size(); ++corner) {
                const Level::Share share = level.shares(point)[corner];
                pressure += share.weight * levels_[number + 1].slowdowns.pressure[share.node];
                wakes += share.weight * levels_[number + 1].slowdowns.wakes[share.node];
            }
            stage.slowdowns.pressure[point] = pressure;
            stage.slowdowns.wakes[point] = wakes;
        }
    }
    return levels_.front().slowdowns;
}

std::vector<float> FarField::by_group(std::size_t level, std::size_t count, std::size_t groups) const {
    const Stage& stage = levels_[level];
    const Level& own = stage.level;
    std::vector<float> sums(count * groups);
    for (std::size_t point = 0; point < count; ++point) {
        add_by_group(own, own.around(), own.slot(point), stage.pressure_rows, stage.for_pressure, 1,
                     &sums[point * groups]);
        if (level > 0)
            add_by_group(own, own.upwind(), own.slot(point), stage.wake_rows, stage.for_wakes, 1,
                         &sums[point * groups]);
    }
    if (level + 1 == levels_.size()) return sums;
    // Nodes are numbered in the order of their points, so those of the first points come first too.
    std::size_t nodes = 0;
    for (std::size_t point = 0; point < count; ++point) {
        for (const Level::Share share : own.shares(point)) nodes = std::max(nodes, share.node + 1);
    }
    const std::vector<float> farther = by_group(level + 1, nodes, groups);
    for (std::size_t point = 0; point < count; ++point) {
        for (const Level::Share share : own.shares(point))
            add_rows(&share.weight, 1, &farther[share.node * groups], groups, &sums[point * groups]);
    }
    return sums;
}

void add_by_group(const Level& level, const Level::Rows& rows, std::size_t slot, const std::vector<float>& values,
                  const std::vector<float>& strengths, float weight, float* sums) {
    rows.for_runs(slot, [&](Run run, std::size_t place) {
        // The sum of a stretch of one group stays in a register.
        for (std::size_t n = 0; n < run.count;) {
            const std::size_t group = level.group_in(run.first + n);
            float sum = 0;
            for (; n < run.count && level.group_in(run.first + n) == group; ++n)
                sum += values[place + n] * strengths[run.first + n];
            sums[group] += weight * sum;
        }
    });
}

}  // namespace twoscale::field
