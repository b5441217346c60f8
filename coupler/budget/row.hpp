#pragma once

#include <string_view>

#include "coupler/budget/sample.hpp"

namespace twoscale {

/// Why a time needs care. The first that applies is given.
enum class Flag {
    Ok,
    SpinUp,
    MissingData,
    Calm,
    NoStress,
    NoSlowdown,
    ZetaOutOfRange,
    NoZeta,
    ShallowLayer,
    NoRoot,
    ThrustAboveOne,
    Collapsed
};
inline constexpr int flag_count = 12;

[[nodiscard]] std::string_view name_of(Flag flag);
[[nodiscard]] std::string_view meaning_of(Flag flag);

/// Where the ζ of the coupled solution came from.
enum class ZetaSource { None, Twin, StressRatio, Height, Rossby, Given, Flow };

/// Streamwise momentum supplied to the control volume, per farm area, Pa.
struct Budget {
    double advection = missing;
    double diffusion = missing;
    double pressure = missing;
    double coriolis = missing;
    double unsteadiness = missing;
    double residual = missing;  ///< missing where diffusion is only the remainder

    [[nodiscard]] double sum() const { return advection + diffusion + pressure + coriolis + unsteadiness; }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(advection, diffusion, pressure, coriolis, unsteadiness, residual);
    }
};

/// One run over one farm at one time, along that run's own streamwise direction.
struct RunState {
    Time time = 0;
    Time start = 0;
    bool present = false;
    double speed = missing;      ///< U_F, m/s
    double direction = missing;  ///< wind from, degrees clockwise from true north
    double tau_w = missing;      ///< Pa
    double thrust = missing;     ///< Pa
    Budget budget;
    Conditions conditions;
    /// The diffusion term of the farm layer alone, Pa, where the control volume has another height.
    double layer_diffusion = missing;

    [[nodiscard]] double sink() const { return tau_w + thrust; }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(time, start, present, speed, direction, tau_w, thrust, budget, conditions, layer_diffusion);
    }
};

/// The solution of the two-scale equation.
struct Coupled {
    ZetaSource source = ZetaSource::None;
    bool calibrated = false;
    double zeta = missing;
    double beta = missing;
    double ct_star = missing;
    double eta_int = missing;
    double eta_rot = missing;
    double power_gross = missing;  ///< W, as are the others
    double power_no_blockage = missing;
    double power = missing;
    double power_optimal = missing;  ///< with the best thrust setting
    double power_low = missing;      ///< at the ends of the interval of ζ's bias
    double power_high = missing;
    double free_stream = missing;  ///< the corrected inflow for a wake model, m/s
    /// How far the power may be off through the scatter of ζ about its bias, at 95%, and how long such an error lasts.
    double power_scatter = 0;
    double scatter_hours = 0;
    bool bounded = true;  ///< false where nothing has measured ζ's error, so that its interval is only a rough bound
    bool unseen_weather = false;   ///< the calibrating twin saw no weather like this
    double power_alone = missing;  ///< without the other farms' wakes
    double zeta_alone = missing;   ///< likewise
    /// The solution for the farm as the grid holds it, where that is not the same: what a converged farm run shows.
    double beta_on_grid = missing;
    double ct_star_on_grid = missing;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(source, calibrated, zeta, beta, ct_star, eta_int, eta_rot, power_gross, power_no_blockage, power,
                power_optimal, power_low, power_high, free_stream, power_scatter, scatter_hours, bounded,
                unseen_weather, power_alone, zeta_alone, beta_on_grid, ct_star_on_grid);
    }
};

/// What the flow model gives for one farm at one time.
struct FlowState {
    double zeta = missing;           ///< of the farm alone, uncalibrated
    double twin_zeta = missing;      ///< that it expects of the twin, in the wakes of the farm run's other farms
    double zeta_alone = missing;     ///< calibrated, or brought to this time's twin
    double shade = 0;                ///< see Atmosphere
    double upstream = missing;       ///< the share by which the farm slows the wind ahead of it
    double twin_upstream = missing;  ///< the same as the twin shows it

    template <class Archive>
    void serialize(Archive& archive) {
        archive(zeta, twin_zeta, zeta_alone, shade, upstream, twin_upstream);
    }
};

/// One farm at one time: a row of the table. It holds the diagnosis, and beside it what the later stages return: the
/// flow model's FlowState, the hindcast's Coupled, and the loop's roughness or drag.
struct Row {
    Flag flag = Flag::Ok;
    RunState control;
    RunState farm;
    double beta = missing;
    double cf0 = missing;
    double m = missing;
    double m_budget = missing;
    double zeta = missing;
    double length = missing;        ///< of the farm along the wind, m
    double stress_ratio = missing;  ///< τ_t0/τ_w0 at the top of the farm layer
    Coupled coupled;
    double z0 = missing;
    double z0_next = missing;
    FlowState flow = {};
    double drag = missing;  ///< the coefficient of drag at rotor height, in this run and for the next
    double drag_next = missing;
    double outline_ratio = 1;  ///< ζ of the farm's true outline over that of its cells
    double rotor_ratio = 1;    ///< the speed at which a lone turbine reads its curves, over U_F
    /// For a state of a wind climate, the hours of a year for which it stands. Its time then only keeps it in order.
    double hours = missing;
    double assumed_error = 0;  ///< what assumptions about the weather add to the 95% error of ln ζ

    [[nodiscard]] Time time() const { return control.time; }
    /// The twin's ζ, for the farm's true outline.
    [[nodiscard]] double true_zeta() const { return outline_ratio * zeta; }
    /// Whether the twin's own ζ may enter a statistic or a fit.
    [[nodiscard]] bool sound() const { return flag != Flag::SpinUp && known(zeta); }
};

/// Whether the rows are the states of a wind climate, which have no calendar.
[[nodiscard]] inline bool weighted_states(const std::vector<Row>& rows) {
    return !rows.empty() && known(rows.front().hours);
}

/// `twin`, `stress_ratio`, `height_calibrated` and so on; empty where there is no ζ.
[[nodiscard]] std::string source_name(const Coupled& coupled);

}  // namespace twoscale
