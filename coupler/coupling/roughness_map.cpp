#include "coupler/coupling/roughness_map.hpp"

#include "coupler/budget/drag.hpp"
#include "coupler/budget/output_times.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/extractability.hpp"

namespace twoscale {

void RoughnessMap::add(const Footprint& footprint, const std::vector<Diagnosis>& diagnoses,
                       const std::vector<Trial>& trials, int offset_i, int offset_j) {
    Series series;
    for (std::size_t n = 0; n < trials.size(); ++n) {
        const Diagnosis& diagnosis = diagnoses[n];
        const double lowest = diagnosis.control.conditions.lowest_level;
        if (!known(trials[n].z0_next + lowest)) continue;
        series.time.push_back(static_cast<double>(diagnosis.time()));
        series.log_z0.push_back(std::log(trials[n].z0_next));
        series.log_bare.push_back(
            std::log(std::min(value_or(surface_roughness(diagnosis.control), 2e-4), trials[n].z0_next)));
        series.lowest_level.push_back(lowest);
    }
    set_times(diagnoses, !series.time.empty());
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (footprint.share[cell] == 0) continue;
        const auto [i, j] = footprint.index_of(cell);
        shares_[{offset_i + i, offset_j + j}].emplace_back(farms_.size(), footprint.share[cell]);
    }
    rough_sizes_.add(footprint,
                     std::vector<CellRotors>(footprint.cells(), {0, footprint.hub_height, footprint.rotor_diameter}),
                     offset_i, offset_j);
    farms_.push_back(std::move(series));
}

void RoughnessMap::add_drag(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::vector<Trial>& trials,
                            int offset_i, int offset_j) {
    DragSeries series{&farm, offset_i, offset_j};
    for (const Trial& trial : trials) {
        if (!known(trial.drag_next)) continue;
        series.time.push_back(static_cast<double>(trial.time));
        series.drag.push_back(trial.drag_next);
    }
    set_times(diagnoses, !series.time.empty());
    drags_.push_back(std::move(series));
}

void RoughnessMap::set_times(const std::vector<Diagnosis>& diagnoses, bool any_demand) {
    if (!any_demand) {
        throw InputError("no-time-to-couple",
                         "the control run has no time with a surface stress and a ζ, so no roughness follows from it",
                         "Give a longer control run, with the variables that `twoscale check` asks for.");
    }
    const std::vector<Time> times = times_of(diagnoses);
    step_ = times.size() > 1 ? usual_step(times) : 3600;
    constexpr Time day = 86400;
    episodes_.clear();
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        const Time start = diagnoses[n].control.start;
        // A run may have gone on through a short gap in its output.
        if (n > 0 && start == diagnoses[n - 1].control.start && times[n] - times[n - 1] <= day) {
            episodes_.back().second = times[n];
            continue;
        }
        // The model reads from its own start or restart, which may lie before the output that was kept.
        const bool own_start = times[n] - start <= 7 * day && (n == 0 || start != diagnoses[n - 1].control.start);
        episodes_.emplace_back(own_start ? start : times[n] - step_, times[n]);
    }
}

RotorMap RoughnessMap::drag(Time time) const {
    RotorMap map = rough_sizes_;
    for (const DragSeries& series : drags_) {
        const Farm& farm = *series.farm;
        double running = 0;
        for (const Turbine& turbine : farm.on_grid.turbines)
            running += turbine.in_service(time) ? farm.on_grid.types[turbine.type].area() : 0;
        const double ct =
            interpolate(series.time, series.drag, static_cast<double>(time)) * farm.footprint.area / running;
        map.add(farm.footprint,
                rotors_by_cell(farm, [&](const Turbine& turbine, int) { return turbine.in_service(time) ? ct : 0; }),
                series.offset_i, series.offset_j);
    }
    return map;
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

HookRecord RoughnessMap::record(Time time, int nx, int ny) const {
    HookRecord fields;
    fields.fill(std::vector<float>(static_cast<std::size_t>(nx) * ny));
    const auto put = [&](std::size_t field, int i, int j, double value) {
        fields.at(field)[j * nx + i] = static_cast<float>(value);
    };
    const auto step = static_cast<double>(step_);
    visit(time, [&](int i, int j, double z0) { put(0, i, j, z0); });
    visit(time + step_,
          [&](int i, int j, double later) { put(1, i, j, std::log(later / fields[0][j * nx + i]) / step); });
    std::map<std::pair<int, int>, double> later;
    drag(time + step_).visit([&](int i, int j, const CellRotors& rotors, double /*layer_height*/) {
        later[{i, j}] = rotors.drag;
    });
    drag(time).visit([&](int i, int j, const CellRotors& rotors, double layer_height) {
        std::size_t field = 2;
        for (const double value :
             {rotors.hub_height, rotors.diameter, layer_height, rotors.drag, (later.at({i, j}) - rotors.drag) / step})
            put(field++, i, j, value);
    });
    return fields;
}

std::vector<Time> RoughnessMap::record_times() const {
    std::vector<Time> times;
    for (const auto& [first, last] : episodes_) {
        for (Time time = first; time < last + 2 * step_; time += step_) times.push_back(time);
    }
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
}

}  // namespace twoscale
