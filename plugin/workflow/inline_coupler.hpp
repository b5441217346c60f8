#pragma once

#include "twoscale/coupler/iteration/steering.hpp"
#include "twoscale/plugin/api/twoscale.h"
#include "twoscale/plugin/workflow/study.hpp"

namespace twoscale {

/// The work behind the C API. Each step, rank 0 gathers the columns over the farms and steers them, so the result does
/// not depend on how the host divides its grid.
class InlineCoupler {
public:
    /// Collective, as is `update`.
    InlineCoupler(Communicator& comm, const std::string& case_path, int nx, int ny);

    /// Throws InputError unless the cell (i, j) of the whole grid lies there in the case's grid too. Each rank names
    /// one of its own cells, or a negative i.
    void check_place(int i, int j, Vec2 position);
    void update(const std::string& time, const twoscale_patch& patch);
    /// For this rank alone.
    void give_rotor_drag(const twoscale_rotors& rotors);
    [[nodiscard]] const std::vector<Steering>& states() const { return states_; }
    /// On rank 0, the oldest warning that has not been taken; otherwise null. It lasts until the next call.
    [[nodiscard]] const char* take_warning();

private:
    void gather(const twoscale_patch& patch);
    void steer_farms(Time time);
    void watch(std::size_t farm, Time time);
    void log_warnings();
    void scatter(const twoscale_patch& patch) const;

    Communicator& comm_;
    LoopOptions options_;
    std::vector<Footprint> footprints_;  ///< in the host's indices
    int levels_ = 0;                     ///< that are gathered
    std::vector<double> columns_;
    std::vector<Steering> states_;
    std::vector<double> diameters_;
    bool drag_waits_ = false;  ///< the host has not taken the last update's drag at rotor height

    // On rank 0 only.
    std::string case_path_;
    std::string source_;
    Grid domain_;
    Warnings warnings_;
    std::size_t taken_ = 0;
    std::size_t logged_ = 0;
    std::filesystem::path log_;
    Time first_time_ = unknown_start;    ///< of the control run, if that is its start
    std::vector<Time> saturated_since_;  ///< by farm; `unknown_start` while it is not
    std::vector<Farm> farms_;
    std::vector<std::unique_ptr<InternalModel>> models_;
    std::vector<ControlSeries> controls_;
};

}  // namespace twoscale
