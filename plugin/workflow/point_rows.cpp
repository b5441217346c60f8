#include "plugin/workflow/point_rows.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/parallel/merging.hpp"
#include "plugin/workflow/point.hpp"

namespace twoscale {
namespace {

/// What every rank needs in order to make the rows of a stretch of the series.
class PointRows {
public:
    PointRows(Communicator& comm, const Study& study) : study_(study) {
        comm.on_root([&] {
            site_ = study.point->site;
            for (const Farm& farm : study.farms) {
                const double hub = farm.footprint.hub_height;
                if (!usual_.contains(hub)) usual_[hub] = point::usual_of(study.point->series, hub);
            }
        });
        share(comm, site_, usual_);
    }

    /// Collective.
    [[nodiscard]] RowTable blocks(const Workspace& workspace) const {
        const point::Series none;
        const point::Series& series = study_.point ? study_.point->series : none;
        return {workspace, series.times, series.hours, [&](std::size_t first, std::size_t end) {
                    const auto cut = [&](const auto& all) { return std::vector(&all[first], all.data() + end); };
                    return pack_by([&](auto& archive) {
                        archive(cut(series.times), series.hours.empty() ? series.hours : cut(series.hours),
                                series.channels.size());
                        for (const point::Channel& channel : series.channels)
                            archive(channel.measure, channel.height, cut(channel.values));
                    });
                }};
    }

    [[nodiscard]] FarmRows rows(std::string inputs, const std::vector<Farm>& farms) const {
        point::Series series;
        unpack_by(std::move(inputs), [&](auto& archive) {
            std::size_t channels = 0;
            archive(series.times, series.hours, channels);
            series.channels.resize(channels);
            for (point::Channel& channel : series.channels) archive(channel.measure, channel.height, channel.values);
        });
        FarmRows rows;
        for (const Farm& farm : farms)
            rows.push_back(
                point::rows_of(series, site_, usual_.at(farm.footprint.hub_height), farm, study_.settings.spin_up));
        return rows;
    }

private:
    const Study& study_;
    point::Site site_;
    std::map<double, point::Usual> usual_;  ///< by hub height
};

void add_profile(const RunState& state, double hours, std::vector<Sum>& profile) {
    const auto heights = collect(state.conditions.levels, [](const Level& level) { return std::log(level.height); });
    const auto speeds = collect(state.conditions.levels, [&](const Level& level) {
        return dot({level.east, level.north}, downwind(state.direction));
    });
    for (std::size_t k = 0; k < profile.size(); ++k)
        profile[k] += hours * interpolate(heights, speeds, std::log((static_cast<double>(k) + 0.5) * profile_step));
}

}  // namespace

RowTable tabulate_point(const Workspace& workspace, const Study& study) {
    const PointRows point(workspace.comm, study);
    RowTable table = point.blocks(workspace);
    table.make(study.settings.rotor_inflow(),
               [&](const Stretch&, std::string inputs) { return point.rows(std::move(inputs), study.farms); });
    return table;
}

std::vector<std::vector<double>> mean_point_profiles(const Workspace& workspace, const Study& study) {
    std::vector<Farm> tall = study.farms;
    for (Farm& farm : tall) farm.footprint.layer_height = farm.footprint.volume_height;
    const PointRows point(workspace.comm, study);
    return point.blocks(workspace).sum_up(
        tall.size(), [&](const Stretch& stretch, std::string inputs, std::vector<std::vector<Sum>>& sums) {
            const FarmRows rows = point.rows(std::move(inputs), tall);
            for (std::size_t farm = 0; farm < tall.size(); ++farm) {
                sums[farm].resize(static_cast<std::size_t>(tall[farm].footprint.volume_height / profile_step));
                for (std::size_t n = 0; n < stretch.hours.size(); ++n) {
                    const Row& row = rows[farm][n];
                    if (row.flag != Flag::SpinUp && known(row.control.speed))
                        add_profile(row.control, stretch.hours[n], sums[farm]);
                }
            }
        });
}

}  // namespace twoscale
