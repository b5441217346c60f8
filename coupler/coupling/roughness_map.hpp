#pragma once

#include <array>
#include <functional>
#include <map>

#include "coupler/coupling/loop.hpp"
#include "coupler/coupling/rotor_map.hpp"

namespace twoscale {

/// What a hook reads at one time, each row by row and zero away from the farms: z0 and the rate of its logarithm, the
/// hub height, the diameter, H_F, and the drag and its rate. The rates hold until the next record.
using HookRecord = std::array<std::vector<float>, 7>;

/// The roughness of the next farm run in each cell and at any time. A cell that a boundary cuts blends drag, not z0: it
/// has the bare surface's drag coefficient, plus its share of what each farm in it adds.
class RoughnessMap {
public:
    /// Adds a farm whose trials have `z0_next`. Its grid lies at `offset` cells in the grid that is written.
    void add(const Footprint& footprint, const std::vector<Diagnosis>& diagnoses, const std::vector<Trial>& trials,
             int offset_i, int offset_j);

    /// Calls `put(i, j, z0)` for each cell that holds some farm. Between those times, ln z0 is linear in time.
    void visit(Time time, const std::function<void(int, int, double)>& put) const;

    /// Adds a farm whose trials have `drag_next`, likewise. It must outlive the object.
    void add_drag(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::vector<Trial>& trials,
                  int offset_i, int offset_j);
    [[nodiscard]] bool has_drag() const { return !drags_.empty(); }
    /// The turbines of all farms. One as drag has that shared among those in service by their rotor areas, and linear
    /// in time between its trials. One as roughness has only their sizes.
    [[nodiscard]] RotorMap drag(Time time) const;

    [[nodiscard]] HookRecord record(Time time, int nx, int ny) const;

    /// After the farms are added: spaces the records by `step` in place of the trials' own.
    void use_step(Time step) { step_ = step; }
    [[nodiscard]] Time step() const { return step_; }

    /// Evenly spaced times, at the trials' usual step, from the start of each episode of the run to one step past its
    /// end.
    [[nodiscard]] std::vector<Time> record_times() const;

private:
    struct Series {
        std::vector<double> time;
        std::vector<double> log_z0;
        std::vector<double> log_bare;
        std::vector<double> lowest_level;
    };
    struct DragSeries {
        const Farm* farm;
        int offset_i;
        int offset_j;
        std::vector<double> time = {};
        std::vector<double> drag = {};
    };
    void set_times(const std::vector<Diagnosis>& diagnoses, bool any_demand);

    std::vector<Series> farms_;
    std::map<std::pair<int, int>, std::vector<std::pair<std::size_t, double>>> shares_;  ///< by cell: farm and share
    RotorMap rough_sizes_;
    std::vector<DragSeries> drags_;
    std::vector<std::pair<Time, Time>> episodes_;  ///< the first and last time of each
    Time step_ = 0;
};

}  // namespace twoscale
