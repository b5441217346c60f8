#pragma once

#include "coupler/budget/diagnosis.hpp"
#include "coupler/budget/rotor_drag.hpp"
#include "coupler/coupling/loop.hpp"
#include "coupler/hindcast/solution.hpp"
#include "coupler/internal/internal_model.hpp"

namespace twoscale {

/// What in-line coupling found over one farm in one model step.
struct Steering {
    double beta = missing;
    double ct_star = missing;
    double power = missing;  ///< W
    double z0 = missing;     ///< of a cell wholly inside the farm, m
    double added_drag = 0;   ///< the neutral drag coefficient that the farm adds to such a cell
    bool saturated = false;
};

/// The control run over one farm, between its output times.
class ControlSeries {
public:
    ControlSeries() = default;
    /// `replies` has those of the turbines at each time, or is empty.
    explicit ControlSeries(const std::vector<Diagnosis>& diagnoses,
                           const std::vector<std::vector<Reply>>& replies = {});
    /// Whether the record has a wind within one step of `time`, or on both sides of it with no gap between.
    [[nodiscard]] bool covers(Time time) const;
    [[nodiscard]] double speed(Time time) const;
    [[nodiscard]] double cf0(Time time) const;
    [[nodiscard]] double rotor_ratio(Time time) const;
    /// The C_T* and the power of the turbines when the host's wind is `beta` of this run's.
    [[nodiscard]] Response turbines(Time time, double beta) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(time_, speed_, cf0_, step_, seen_, gaps_, rotor_ratio_, replies_);
    }

private:
    std::vector<double> time_;
    std::vector<double> speed_;
    std::vector<double> cf0_;
    double step_ = 0;
    std::vector<Time> seen_;  ///< the times that have a wind, calms included
    std::vector<bool> gaps_;  ///< after each of those
    std::vector<double> rotor_ratio_;
    std::vector<std::vector<Reply>> replies_;
};

/// Moves a farm's roughness toward the one at which its friction coefficient on the present U_F is
/// C_T*·λ + C_f0·β^(γ−2). The frame's z0 is the roughness that gave its stress, and `bare` that of the surface alone.
/// All the state is in those two, so a restarted model carries on as if it had never stopped. With no `model`, the
/// turbines are those of the control series. A farm as drag at rotor height keeps the bare surface.
[[nodiscard]] Steering steer(const Frame& frame, const Field& bare, const Farm& farm, const InternalModel* model,
                             const ControlSeries& control, const LoopOptions& options);

/// For a farm as drag at rotor height: the cells that give the thrust C_T*·λ·½ρU_F². Each has the turbines in it that
/// are in service, with their C_T in its own wind.
[[nodiscard]] std::vector<CellRotors> steer_rotors(const Frame& frame, const Farm& farm, double ct_star);

}  // namespace twoscale
