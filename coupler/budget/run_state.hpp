#pragma once

#include "coupler/budget/sample.hpp"

namespace twoscale {

/// Streamwise momentum supplied to the control volume, per farm area, Pa.
struct Budget {
    double advection = missing;
    double diffusion = missing;
    double pressure = missing;
    double coriolis = missing;
    double unsteadiness = missing;
    double residual = missing;  ///< missing where diffusion is only the remainder

    [[nodiscard]] double sum() const { return advection + diffusion + pressure + coriolis + unsteadiness; }
};

/// One run over one farm at one time, along that run's own streamwise direction.
struct RunState {
    Time time = 0;
    Time start = 0;
    double speed = missing;      ///< U_F, m/s
    double direction = missing;  ///< wind from, degrees clockwise from true north
    double tau_w = missing;      ///< Pa
    double thrust = missing;     ///< Pa
    Budget budget;
    Conditions conditions;
    double layer_diffusion = missing;  ///< the diffusion term of the farm layer alone, Pa

    [[nodiscard]] double sink() const { return tau_w + thrust; }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(time, start, speed, direction, tau_w, thrust, budget, conditions, layer_diffusion);
    }
};

/// The state at one time rests on the samples of this many times on either side.
inline constexpr std::size_t time_stencil = 3;

/// Projects one run's samples, in ascending time, on their streamwise directions, and adds the unsteadiness. Time
/// derivatives are of second order, and never reach across a fresh start of the model, or across one of `gaps`, which
/// says of each sample whether a gap follows it.
[[nodiscard]] std::vector<RunState> project(const std::vector<Sample>& samples, const Footprint& footprint,
                                            const std::vector<bool>& gaps);

}  // namespace twoscale
