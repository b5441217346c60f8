#pragma once

#include "coupler/flow/mean_responses.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "coupler/internal/fleet.hpp"
#include "coupler/internal/turbine_shares.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/row_table.hpp"

namespace twoscale {

/// Where a study's farms, clusters and neighbours lie.
struct Surroundings {
    std::vector<Member> members;              ///< the results' farms, then these neighbours
    std::vector<Farm> neighbours;             ///< those whose wakes are added
    std::vector<std::vector<Vec2>> turbines;  ///< of each of the case's own farms, on the members' plane

    template <class Archive>
    void serialize(Archive& archive) {
        archive(members, neighbours, turbines);
    }
};

/// On rank 0. Lists the neighbours in the results.
[[nodiscard]] Surroundings surroundings_of(const Study& study, Results& results);

/// The flow model on them. Each rank solves some blocks, and then the ranks add up what is kept of all times.
class Wakes {
public:
    /// `turbines` are the members'. Both must outlive the object. Collective.
    Wakes(Communicator& comm, const Surroundings& surroundings, const std::vector<Turbines>& turbines, double gamma);

    /// Readies the rows for `calibrate`.
    void compare_with_twin(FarmRows& rows);
    /// Readies them for `hindcast`, with each farm's calibration.
    void solve(Block& block, const std::vector<Calibration>& calibrations);
    /// Counts the block that was solved last in the totals, or does not.
    void commit();
    void discard();

    /// Leaves the totals of all ranks with rank 0, and none with the others. Collective.
    void gather_totals();
    [[nodiscard]] std::string totals();
    void restore_totals(const std::string& bytes);
    /// Gives every rank the totals of all, which the rest needs. Collective, as is the rest.
    void share_totals();

    /// What each farm loses to each other member, for rank 0.
    void set_takings(Results& results) const;
    /// By each of the case's own farms and by sector, for all ranks.
    [[nodiscard]] std::vector<std::vector<TurbineShares::Field>> at_turbines() const;
    /// 1 − U_F/U_F0 of the mean winds after spin-up, at rank 0's points, for rank 0. Empty if no time was solved.
    [[nodiscard]] std::vector<double> deficit(std::vector<Vec2> points) const;

    /// The sector of a time, by the first farm's row.
    [[nodiscard]] static std::size_t sector_of(const Row& row);

private:
    void share_weights();

    Communicator& comm_;
    const Surroundings& surroundings_;
    Fleet first_fleet_;
    double rated_power_;  ///< of that
    Neighbourhood neighbourhood_;
    flow::MeanResponses responses_;
    std::vector<double> last_losses_;
    std::vector<Sum> losses_;  ///< see Neighbourhood::solve
};

}  // namespace twoscale
