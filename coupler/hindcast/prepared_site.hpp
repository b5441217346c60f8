#pragma once

#include "coupler/hindcast/options.hpp"
#include "coupler/hindcast/turbine_site.hpp"

namespace twoscale {

/// The air over one farm's site in each state of a climate, worked out once so that it can serve many layouts. It is
/// for the default models with no calibration, and any number of threads may use it at once.
class PreparedSite {
public:
    /// Is called every few states, and may throw in order to stop the work.
    using Check = std::function<void()>;

    /// The set has one farm, whose types the layouts choose from, and the neighbours that slow it.
    PreparedSite(FarmSet set, const WeatherSource& source, const HindcastOptions& options, const Check& check);

    struct Trial {
        std::vector<Turbine> turbines;  ///< on the map
        /// Each turbine's own undisturbed wind in each state, state by state, in place of the profile's: its speed in
        /// m/s, and its direction less the state's in degrees. Both may be empty.
        std::span<const double> speeds = {};
        std::span<const double> veers = {};
    };

    /// Is handed each state's number, and the states of the trial's turbines in it.
    using Take = std::function<void(std::size_t, std::span<const field::TurbineState>)>;

    void solve(const Trial& trial, const Check& check, const Take& take) const { run(trial, false, check, take); }

    /// Each turbine's net energy in all the states' hours, MWh.
    [[nodiscard]] std::vector<double> energy(const Trial& trial, const Check& check) const;

    [[nodiscard]] const FarmSet& set() const { return set_; }
    [[nodiscard]] std::size_t states() const { return hours_.size(); }

private:
    /// With `only_power`, a state is not solved if every turbine is known to be at its rated power.
    void run(const Trial& trial, bool only_power, const Check& check, const Take& take) const;
    [[nodiscard]] std::vector<field::FieldTurbine> turbines_of(const Trial& trial) const;

    FarmSet set_;
    double spread_;
    field::Constants constants_;
    TurbineSite site_;
    std::vector<std::size_t> of_type_;  ///< the number of one turbine of each of the farm's types
    std::vector<double> hours_;
    std::vector<SiteWeather> weather_;
};

}  // namespace twoscale
