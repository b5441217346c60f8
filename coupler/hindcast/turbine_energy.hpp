#pragma once

#include <string>
#include <vector>

namespace twoscale {

/// One turbine's energy, MWh.
struct TurbineEnergy {
    double gross = 0;
    double net = 0;
    double alone = 0;  ///< net, without the other farms' wakes; missing where the farm's is

    TurbineEnergy& operator+=(const TurbineEnergy& other) {
        gross += other.gross;
        net += other.net;
        alone += other.alone;
        return *this;
    }
};

/// The energy that another farm's wake costs a farm.
struct Taking {
    std::string name;
    double energy = 0;                    ///< MWh; negative for a gain
    std::vector<double> by_turbine = {};  ///< empty for a model that knows only the farm as a whole
};

}  // namespace twoscale
