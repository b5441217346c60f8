#pragma once

#include "coupler/flow/mean_responses.hpp"
#include "coupler/hindcast/calibration.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "coupler/hindcast/turbine_energy.hpp"
#include "coupler/internal/models.hpp"
#include "coupler/parallel/communicator.hpp"

namespace twoscale {

/// What is kept of the flow model's work, as sums over some times.
struct WakeSums {
    flow::MeanResponses responses;
    std::vector<double> losses;  ///< see FlowSolution

    void merge(const WakeSums& other);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(responses, losses);
    }
};

/// The flow model on a case's farms, clusters and neighbours.
class FarmWakes {
public:
    /// `turbines` are those of the farms and then of the neighbours. They and the set must outlive the object.
    FarmWakes(const FarmSet& set, const std::vector<Turbines>& turbines, double gamma, bool rotor_inflow);

    /// Shares among the ranks the work that depends on the outlines alone. Collective.
    void share_weights(Communicator& comm);

    /// See `Neighbourhood::compare`.
    [[nodiscard]] std::vector<TwinComparison> compare(const Block<Diagnosis>& diagnoses, std::size_t time) {
        return neighbourhood_.compare(diagnoses, time);
    }

    [[nodiscard]] std::pair<Block<FlowState>, WakeSums> solve(const Block<Diagnosis>& diagnoses,
                                                              const Block<TwinComparison>& twins,
                                                              const std::vector<FarmCalibration>& calibrations);

    /// What a farm loses to each other one.
    [[nodiscard]] std::vector<Taking> takings(const WakeSums& sums, std::size_t farm) const;
    /// 1 − U_F/U_F0 of the mean winds after spin-up, at points of the farms' plane. It is empty if no time was solved.
    /// Collective.
    [[nodiscard]] std::vector<double> deficit(Communicator& comm, const WakeSums& sums,
                                              const std::vector<Vec2>& points);

private:
    const FarmSet& set_;

    Neighbourhood neighbourhood_;
};

}  // namespace twoscale
