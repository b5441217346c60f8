#pragma once

#include "tests/support/records.hpp"

namespace twoscale::testing {

/// The control run of one of the twins under wrf/regimes, diagnosed as that twin's powers were: with the wind of the
/// farm layer as the inflow.
struct RegimeControl {
    /// `stem` is the path of the case, without .yaml.
    explicit RegimeControl(const std::string& stem);

    /// With the layout factor, as the twin's powers are.
    [[nodiscard]] Analysis hindcast(ZetaSource zeta, MemoryWriter& writer,
                                    const std::vector<FarmCalibration>& calibrations = {}) const;

    FarmSet set;
    Grid grid;
    Block<Diagnosis> diagnoses;
};

}  // namespace twoscale::testing
