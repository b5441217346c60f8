#pragma once

#include "adapters/results/results.hpp"
#include "adapters/state/stored.hpp"
#include "config/case.hpp"

namespace twoscale {

/// Those of the file that the case names, if it names one.
[[nodiscard]] Calibrations stored_calibrations(const Case& settings, Warnings& warnings);

/// Which model gives a case's ζ where the twin gives none, and which calibration corrects it.
class ZetaChoice {
public:
    /// Reads the calibration file, if the case names one.
    ZetaChoice(const Case& settings, Warnings& warnings);

    /// The model to try first, or None for the best of the papers'.
    [[nodiscard]] ZetaSource preferred() const { return preferred_; }
    /// The file's, or without a file the farm's own fit.
    [[nodiscard]] Calibration calibration_of(const FarmResult& result, Warnings& warnings) const;
    /// Whether that was fitted on another farm.
    [[nodiscard]] bool borrowed(const Farm& farm) const { return !stored_.empty() && !stored_.contains(farm.name); }

private:
    std::string path_;
    Calibrations stored_;
    ZetaSource preferred_;
};

}  // namespace twoscale
