#pragma once

#include "plugin/workflow/wakes.hpp"

namespace twoscale {

/// Shares each of the case's own farms' energy among its turbines.
class TurbineEnergies {
public:
    /// The turbines must outlive the object.
    TurbineEnergies(const Case& settings, const std::vector<Turbines>& turbines, const std::vector<double>& frictions);

    void add(const Block& block, bool by_sector);
    /// Fills each farm's `turbines` on rank 0, once its energy is known there. `wakes` may be null. Collective.
    void finish(Communicator& comm, const Wakes* wakes, Results& results);

private:
    std::vector<TurbineShares> shares_;
};

}  // namespace twoscale
