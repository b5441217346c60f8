#pragma once

#include "coupler/hindcast/deficit_map.hpp"
#include "coupler/hindcast/options.hpp"
#include "coupler/hindcast/sums.hpp"
#include "coupler/hindcast/typical.hpp"

namespace twoscale {

class FieldSolver;
class Neighbourhood;
class WakeModel;

/// The models of a case's farms. What it gives for a block depends on that block alone. It works its tables out as
/// they are first needed, and so serves one thread at a time.
class Hindcast {
public:
    /// The set must outlive the object.
    Hindcast(const FarmSet& set, const std::vector<TypicalAir>& typical, const HindcastOptions& options);
    ~Hindcast();

    /// By time, for each farm and then each gauge; see `Neighbourhood::compare`. `block` is the number of the
    /// diagnoses' block.
    [[nodiscard]] Block<TwinComparison> compare(const Block<Diagnosis>& diagnoses, std::size_t block,
                                                bool all_times = false) const;
    [[nodiscard]] SolvedBlock solve(const Block<Diagnosis>& diagnoses, std::size_t block,
                                    const std::vector<FarmCalibration>& calibrations) const;

    /// For in-line coupling, with the default models: by farm and time, see `FieldSolver::replies`.
    [[nodiscard]] Block<std::vector<Reply>> replies(const Block<Diagnosis>& diagnoses, std::size_t block) const;

    /// What a farm loses to each other one in reach, the largest first.
    [[nodiscard]] std::vector<Taking> takings(const HindcastSums& sums, std::size_t farm) const;
    /// The models' values for a map; empty unless the flow model gives ζ. Collective.
    [[nodiscard]] std::vector<double> deficit(Communicator& comm, const HindcastSums& sums,
                                              const DeficitMap& map) const;

private:
    /// Solves the two-scale equation for each farm as a whole.
    void balance(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
                 const std::vector<FarmCalibration>& calibrations, SolvedBlock& solved) const;

    const FarmSet& set_;
    HindcastOptions options_;
    std::unique_ptr<Neighbourhood> outlines_;
    std::unique_ptr<Neighbourhood> gauges_;          ///< null unless the options have any
    std::unique_ptr<FieldSolver> field_;             ///< null unless the energy is found by turbine
    std::vector<std::unique_ptr<WakeModel>> wakes_;  ///< otherwise, for the corrected inflow of each farm
};

}  // namespace twoscale
