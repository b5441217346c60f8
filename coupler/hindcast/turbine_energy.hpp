#pragma once

#include "coupler/hindcast/hindcast.hpp"

namespace twoscale {

/// One turbine's part of its farm's energy, MWh.
struct TurbineEnergy {
    double gross = 0;
    double net = 0;
    double alone = 0;  ///< net, without the other farms' wakes; missing where the farm's is
};

/// Shares the energy of each farm that is no cluster among its turbines.
class TurbineEnergies {
public:
    using Moments = Block<TurbineShares::Moment>;

    /// The hindcast must outlive the object.
    TurbineEnergies(const Hindcast& hindcast, std::size_t farms, const std::vector<TypicalAir>& typical,
                    const InternalParameters& internal);

    /// What `add` needs of a block.
    [[nodiscard]] Moments moments_of(const Block<Diagnosis>& diagnoses, const Block<Solution>& solutions) const;
    void add(const Moments& moments);
    /// By farm and turbine, from what rank 0 has added. Collective.
    [[nodiscard]] std::vector<std::vector<TurbineEnergy>> share_out(Communicator& comm, const WakeSums& wakes);

private:
    const Hindcast& hindcast_;
    std::vector<TurbineShares> shares_;
};

}  // namespace twoscale
