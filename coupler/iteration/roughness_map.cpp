#include "twoscale/coupler/iteration/roughness_map.hpp"

#include "twoscale/coupler/budget/drag.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/hindcast/extractability.hpp"

namespace twoscale {

void RoughnessMap::add(const Footprint& print, const std::vector<Row>& rows, int offset_i, int offset_j) {
    Series series;
    std::vector<Time> times;
    for (const Row& row : rows) {
        times.push_back(row.time());
        const double lowest = row.control.conditions.lowest_level;
        if (!known(row.z0_next + lowest)) continue;
        series.time.push_back(static_cast<double>(row.time()));
        series.log_z0.push_back(std::log(row.z0_next));
        series.log_bare.push_back(std::log(std::min(value_or(surface_roughness(row.control), 2e-4), row.z0_next)));
        series.lowest_level.push_back(lowest);
    }
    if (series.time.empty()) {
        throw InputError("the control run has no time with a surface stress and a ζ, so no roughness follows from it",
                         "Give a longer control run, with the variables that `twoscale check` asks for.");
    }
    step_ = times.size() > 1 ? usual_step(times) : 3600;
    // The model reads from its own start, which may lie before the output that was kept.
    constexpr Time longest_lead = Time{7} * 86400;
    const Time lead = times.front() - rows.front().control.start;
    start_ = lead <= longest_lead ? times.front() - lead : times.front();
    end_ = times.back();
    for (int cell = 0; cell < print.window.cells(); ++cell) {
        if (print.share[cell] == 0) continue;
        shares_[{offset_i + print.window.i + cell % print.window.nx,
                 offset_j + print.window.j + cell / print.window.nx}]
            .emplace_back(farms_.size(), print.share[cell]);
    }
    farms_.push_back(std::move(series));
}

void RoughnessMap::visit(Time time, const std::function<void(int, int, double)>& put) const {
    struct Drag {
        double bare;
        double added;
        double height;
    };
    std::vector<Drag> drags;
    for (const Series& farm : farms_) {
        const auto now = [&](const std::vector<double>& values) {
            return interpolate(farm.time, values, static_cast<double>(time));
        };
        const double height = now(farm.lowest_level);
        const double bare = neutral_drag(std::exp(now(farm.log_bare)), height);
        drags.push_back({bare, neutral_drag(std::exp(now(farm.log_z0)), height) - bare, height});
    }
    for (const auto& [cell, shares] : shares_) {
        const Drag& first = drags[shares.front().first];
        double drag = first.bare;
        for (const auto& [farm, share] : shares) drag += share * drags[farm].added;
        put(cell.first, cell.second, roughness_for(drag, first.height));
    }
}

std::vector<Time> RoughnessMap::record_times() const {
    std::vector<Time> times;
    for (Time time = start_; time < end_ + 2 * step_; time += step_) times.push_back(time);
    return times;
}

}  // namespace twoscale
