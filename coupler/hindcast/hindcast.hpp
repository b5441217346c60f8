#pragma once

#include "coupler/hindcast/cut_cells.hpp"
#include "coupler/hindcast/deficit_map.hpp"
#include "coupler/hindcast/farm_solver.hpp"
#include "coupler/hindcast/farm_wakes.hpp"
#include "coupler/hindcast/field_solver.hpp"
#include "coupler/hindcast/typical.hpp"
#include "coupler/internal/wake_model.hpp"

namespace twoscale {

/// What is kept of the models' work, as sums over some times after spin-up.
struct HindcastSums {
    Block<TurbineEnergy> turbines;  ///< for each farm that is no cluster
    WakeSums wakes;                 ///< where each farm is solved as a whole
    FieldSums field;                ///< and otherwise

    void merge(const HindcastSums& other);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(turbines, wakes, field);
    }
};

struct SolvedBlock {
    Block<Solution> solutions;
    HindcastSums sums;
};

/// The models of a case's farms. What it gives for a block depends on that block alone. It works its tables out as
/// they are first needed, and so serves one thread at a time.
class Hindcast {
public:
    /// The set must outlive the object.
    Hindcast(const FarmSet& set, const std::vector<TypicalAir>& typical, const HindcastOptions& options);
    Hindcast(const Hindcast&) = delete;
    Hindcast& operator=(const Hindcast&) = delete;

    /// Shares among the ranks the work on the tables for some directions; see TypicalWeather. Collective.
    void share_tables(Communicator& comm, std::uint64_t directions) const;

    /// For the calibration. `block` is the number of the diagnoses' block.
    [[nodiscard]] Block<TwinComparison> compare(const Block<Diagnosis>& diagnoses, std::size_t block) const;
    [[nodiscard]] SolvedBlock solve(const Block<Diagnosis>& diagnoses, std::size_t block,
                                    const std::vector<FarmCalibration>& calibrations) const;

    /// For in-line coupling, with the default models: by farm and time, see `FieldSolver::replies`.
    [[nodiscard]] Block<std::vector<Reply>> replies(const Block<Diagnosis>& diagnoses, std::size_t block) const;

    /// What a farm loses to each other one, the largest first.
    [[nodiscard]] std::vector<Taking> takings(const HindcastSums& sums, std::size_t farm) const;
    /// The models' values for a map; empty unless the flow model gives ζ. Collective.
    [[nodiscard]] std::vector<double> deficit(Communicator& comm, const HindcastSums& sums,
                                              const DeficitMap& map) const;

private:
    /// The wake model that a farm has, or has been given in order to correct its inflow.
    struct WakeTable {
        WakeModel model;
        int step;  ///< between its directions, degrees
    };

    [[nodiscard]] Block<TwinComparison> compare_outlines(const Block<Diagnosis>& diagnoses, bool with_flow) const;

    /// Solves the two-scale equation for each farm as a whole.
    void balance(const Block<Diagnosis>& diagnoses, const std::vector<FarmCalibration>& calibrations,
                 SolvedBlock& solved) const;

    const FarmSet& set_;
    SolverOptions options_;
    std::unique_ptr<FieldSolver> field_;  ///< null unless the energy is found by turbine
    FarmSet outlines_;                    ///< those that the flow model takes as even drag
    std::vector<Turbines> turbines_;      ///< of their farms, and then of their neighbours
    std::vector<WakeTable> tables_;
    mutable std::vector<CutCells> cut_cells_;
    std::unique_ptr<FarmWakes> wakes_;
    std::optional<Gauges> gauges_;
    std::unique_ptr<Hindcast> gauge_;  ///< on those
};

}  // namespace twoscale
