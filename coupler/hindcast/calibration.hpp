#pragma once

#include <array>
#include <map>
#include <optional>

#include "coupler/hindcast/solution.hpp"

namespace twoscale {

/// One time of a twin, beside the ζ that a model expected.
struct Observation {
    Time time;
    double beta;
    double m;
    double expected_zeta = 1;  ///< with 1, the fitted factor is ζ itself
};

/// A twin whose residuals only drift is credited with this many independent times. With fewer, Student's t has no
/// variance.
inline constexpr double fewest_independent = 4;

/// The weather at one time, in what a model's error in ζ depends on: the wind's speed (m/s) and direction (degrees),
/// the boundary layer's height over H_F, the stress ratio, H_F over the Obukhov length, and the farm's length along the
/// wind (m). Any of them may be missing.
using Weather = std::array<double, 6>;

/// The factor that brings a model's ζ to the twin's.
struct Correction {
    double factor = 1;
    double scatter = 0;           ///< standard deviation of ln ζ about the fit
    double correlation_time = 0;  ///< the length of record that holds one independent time, s
    double independent = 0;       ///< how many such times the fit rests on
    int times = 0;
    std::vector<Weather> weather = {};  ///< that the twin saw, thinned; empty where that is not known
    bool in_wakes = false;  ///< the twin held other farms, whose wakes this model took for the farm's own slowdown

    template <class Archive>
    void serialize(Archive& archive) {
        archive(factor, scatter, correlation_time, independent, times, weather, in_wakes);
    }
};

/// Fits the factor on the times at which ζ means something. A small slowdown counts by (1 − β)², since that is how well
/// it fixes ζ, and outliers are held back by Huber's weights. Empty with fewer than three such times.
[[nodiscard]] std::optional<Correction> fit_correction(const std::vector<Observation>& observations);

/// A correction for each analytic model that a twin could test.
using Calibration = std::map<ZetaSource, Correction>;

/// The calibration that a farm is solved with.
struct FarmCalibration {
    Calibration fits;
    bool borrowed = false;  ///< they were made on another farm, which widens the interval

    /// By which a model's ζ is multiplied.
    [[nodiscard]] double factor(ZetaSource model) const { return fits.contains(model) ? fits.at(model).factor : 1; }
};

/// Fits every model of ζ to one farm's twin.
class TwinFit {
public:
    static constexpr std::array models{ZetaSource::StressRatio, ZetaSource::Height, ZetaSource::Rossby,
                                       ZetaSource::Flow};

    /// The times must ascend. Those that are not sound are passed over.
    void add(const Diagnosis& diagnosis, const TwinComparison& comparison, const Footprint& footprint);
    /// `with_others` says that the case has other farms too.
    [[nodiscard]] Calibration calibration(bool with_others) const;

private:
    std::map<ZetaSource, std::vector<Observation>> observations_;
    std::map<ZetaSource, std::vector<Weather>> weather_;
};

}  // namespace twoscale
