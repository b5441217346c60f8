#pragma once

#include <string>
#include <vector>

#include "coupler/budget/diagnosis.hpp"

namespace twoscale {

/// Where the ζ of the coupled solution came from.
enum class ZetaSource { None, Twin, StressRatio, Height, Rossby, Given, Flow };

/// What the models make of a twin at one time.
struct TwinComparison {
    double outline_ratio = 1;     ///< ζ of the farm's true outline over that of its cells
    double zeta_alone = missing;  ///< by the flow model, without the wakes of other farms
    double own_share = 1;    ///< of the slowdown that this model expects in the farm run, the part that the farm causes
    double scale = missing;  ///< the twin's slowdown over the flow model's, for the same drag on the same cells
    double slowdown = 0;     ///< the share of the undisturbed wind that the twin shows to be lost
    double wake = 0;         ///< the part of that which is due to its other farms
    double foreign = 0;      ///< the share of the slowdown that is the wake of farms which the case does not name
};

/// Weather models slow the wind by up to about this many times what the flow model does.
inline constexpr double usual_scale = 1.25;

/// Of a slowdown that is `scale` times the flow model's, the share that the case's turbines cannot have caused.
[[nodiscard]] double foreign_share(double scale, double slowdown);

/// What the flow model gives for one farm at one time.
struct FlowState {
    double zeta = missing;        ///< of the farm alone, uncalibrated
    double zeta_alone = missing;  ///< calibrated, or brought to this time's twin
    double wake_deficit = 0;      ///< see Atmosphere
    double upstream = missing;    ///< the share by which the farm slows the wind ahead of it
};

/// What a farm's turbines do at one time, if the atmosphere leaves them this β.
struct Reply {
    double beta;
    double ct_star;
    double power;  ///< W
};

/// One turbine at one time.
struct TurbineValues {
    float wind;    ///< undisturbed, m/s; 0 if it is out of service
    float inflow;  ///< m/s
    float power;   ///< W
};

/// The solution of the two-scale equation for one farm at one time.
struct Solution {
    Flag flag = Flag::Ok;  ///< the first that applies, the diagnosis's included
    FlowState flow = {};
    double outline_ratio = 1;  ///< see TwinComparison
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
    double power_low = missing;      ///< at the ends of the interval of the models' bias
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

    bool by_turbine = false;                   ///< the power is the sum of each turbine's in the field of all
    bool foreign_wake = false;                 ///< see TwinComparison
    double power_wakes_only = missing;         ///< then: alone, and without the blockage that slows the first row too
    std::vector<TurbineValues> turbines = {};  ///< and these, if they were asked for

    void raise(Flag other) {
        if (flag == Flag::Ok) flag = other;
    }
    /// Whether it enters the energy.
    [[nodiscard]] bool has_energy() const { return flag != Flag::SpinUp && known(power); }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(flag, flow, outline_ratio, source, calibrated, zeta, beta, ct_star, eta_int, eta_rot, power_gross,
                power_no_blockage, power, power_optimal, power_low, power_high, free_stream, power_scatter,
                scatter_hours, bounded, unseen_weather, power_alone, zeta_alone, beta_on_grid, ct_star_on_grid,
                by_turbine, foreign_wake, power_wakes_only, turbines);
    }
};

/// `twin`, `stress_ratio`, `height_calibrated` and so on; empty where there is no ζ.
[[nodiscard]] std::string source_name(const Solution& solution);

}  // namespace twoscale
