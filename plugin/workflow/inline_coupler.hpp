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
    InlineCoupler(Team& team, const std::string& case_path, int nx, int ny);

    void update(const std::string& time, const twoscale_patch& patch);
    [[nodiscard]] const std::vector<Steering>& states() const { return states_; }

private:
    void gather(const twoscale_patch& patch);
    void steer_farms(Time time, int levels);
    void scatter(const twoscale_patch& patch) const;

    Team& team_;
    LoopOptions options_;
    std::vector<Footprint> prints_;  ///< in the host's indices
    int levels_ = 0;                 ///< that are gathered
    std::vector<double> columns_;
    std::vector<Steering> states_;

    // On rank 0 only.
    std::string source_;
    std::vector<Farm> farms_;
    std::vector<std::unique_ptr<InternalModel>> models_;
    std::vector<ControlSeries> controls_;
};

}  // namespace twoscale
