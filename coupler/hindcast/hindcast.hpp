#pragma once

#include "coupler/hindcast/cut_cells.hpp"
#include "coupler/hindcast/farm_solver.hpp"
#include "coupler/hindcast/farm_wakes.hpp"
#include "coupler/hindcast/typical.hpp"
#include "coupler/internal/wake_model.hpp"

namespace twoscale {

struct HindcastOptions {
    InternalInputs internal;
    ZetaChoice zeta = {};
    bool rotor_inflow = false;  ///< for the neighbours; see DiagnosisOptions
    /// One for each farm. If there are none, each farm takes the fit to its own twin.
    std::vector<FarmCalibration> calibrations = {};
};

struct SolvedBlock {
    Block<Solution> solutions;
    WakeSums wakes;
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

    /// For the calibration.
    [[nodiscard]] Block<TwinComparison> compare(const Block<Diagnosis>& diagnoses) const {
        return compare(diagnoses, true);
    }
    [[nodiscard]] SolvedBlock solve(const Block<Diagnosis>& diagnoses,
                                    const std::vector<FarmCalibration>& calibrations) const;

    [[nodiscard]] const Turbines& turbines(std::size_t farm) const { return turbines_[farm]; }
    /// Null unless the flow model gives ζ.
    [[nodiscard]] FarmWakes* wakes() const { return wakes_.get(); }

private:
    /// The wake model that a farm has, or has been given in order to correct its inflow.
    struct WakeTable {
        WakeModel model;
        int step;  ///< between its directions, degrees
    };

    [[nodiscard]] Block<TwinComparison> compare(const Block<Diagnosis>& diagnoses, bool with_flow) const;

    const FarmSet& set_;
    SolverOptions options_;
    std::vector<Turbines> turbines_;  ///< of the farms, and then of the neighbours
    std::vector<WakeTable> tables_;
    mutable std::vector<CutCells> cut_cells_;
    std::unique_ptr<FarmWakes> wakes_;
};

}  // namespace twoscale
