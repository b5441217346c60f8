#pragma once

#include "coupler/core/numerics.hpp"
#include "coupler/field/mean_field.hpp"
#include "coupler/hindcast/solution.hpp"

// What either solver keeps of its work, beside each time's Solution. A group is a farm that is no cluster, or after
// those a neighbour.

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

/// Sums over some times after spin-up.
struct HindcastSums {
    Block<TurbineEnergy> turbines;  ///< for each farm that is no cluster
    /// By farm, the energy that each turbine loses to each group, MWh. Under the balance a farm counts as one turbine.
    Block<double> losses;
    // For the map. It shows the field, or under the balance the flow model's response to each farm and neighbour.
    field::MeanField field;
    Block<float> responses;
    double wind_run = 0;  ///< the first farm's wind times the hours, by which those two are weighted

    void merge(const HindcastSums& other);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(turbines, losses, field, responses, wind_run);
    }
};

struct SolvedBlock {
    Block<Solution> solutions;
    HindcastSums sums = {};
};

/// Shares a loss among the groups that cause it, and adds it to their `losses`. `slowdowns` is what each takes of the
/// wind, and `cost_of` gives the energy that a slowdown costs.
void share_loss(double loss, std::span<const float> slowdowns, const Function& cost_of, std::span<double> losses);

}  // namespace twoscale
