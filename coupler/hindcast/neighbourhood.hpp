#pragma once

#include "coupler/flow/model.hpp"
#include "coupler/hindcast/cut_cells.hpp"
#include "coupler/hindcast/options.hpp"
#include "coupler/hindcast/sums.hpp"
#include "coupler/hindcast/typical.hpp"

namespace twoscale {

/// Farms farther apart than this are taken not to feel each other, m.
inline constexpr double farthest_wake = 300e3;

/// The undisturbed air of a diagnosis, in axes in which true east is at the angle `turn`.
[[nodiscard]] flow::Profile profile_of(const Diagnosis& diagnosis, double coriolis, double turn = 0);

/// A case's farms, clusters and neighbours as even drags on their outlines, each in the others' wakes by the flow
/// model. That is how a weather model's farm run holds them, and how the papers' balance takes them.
class Neighbourhood {
public:
    /// The set must outlive the object.
    Neighbourhood(const FarmSet& set, const std::vector<TypicalAir>& typical, const HindcastOptions& options);

    [[nodiscard]] const Turbines& turbines(std::size_t farm) const { return members_[farm].turbines; }

    /// Sets the twin beside the flow model under the twin's own drags. At a time with no twin it gives only each
    /// farm's ζ alone, and that only if it is to serve `all_times`.
    [[nodiscard]] std::vector<TwinComparison> compare(const Block<Diagnosis>& diagnoses, std::size_t time,
                                                      bool all_times);
    [[nodiscard]] double outline_ratio(std::size_t farm, const Diagnosis& diagnosis, double m) {
        return members_[farm].cut_cells.outline_ratio(diagnosis, m);
    }

    struct Solved {
        FlowState flow;
        std::vector<float> slowdowns;  ///< the share of its wind that each group takes
    };
    /// Solves the balances of all members together, and adds their response to the map's sums.
    [[nodiscard]] std::vector<Solved> solve(const Block<Diagnosis>& diagnoses, std::size_t time,
                                            std::span<const TwinComparison> twins,
                                            const std::vector<FarmCalibration>& calibrations, HindcastSums& sums);
    [[nodiscard]] const flow::Model& model() const { return model_; }

private:
    struct Member {
        const Farm& farm;
        Turbines turbines;
        bool in_farm_run;
        CutCells cut_cells{farm};
        double turn = 0;                        ///< from the plane's x axis to true east here, radians anticlockwise
        std::size_t host = 0;                   ///< the farm whose weather it takes: itself, or else the nearest
        std::vector<std::size_t> reaches = {};  ///< the members that it may slow
        bool shares_ground = false;             ///< with another that the farm run holds
    };
    struct State;

    /// A state that is `alone` lacks its influence on the others.
    [[nodiscard]] State state_of(const Block<Diagnosis>& diagnoses, std::size_t member, std::size_t time, bool alone);
    void sum_wakes(std::vector<State>& states) const;
    void settle(std::vector<State>& states) const;

    double gamma_;
    bool rotor_inflow_;
    bool by_turbine_;
    bool has_flow_;
    std::vector<Member> members_;
    flow::Model model_{std::vector<flow::Site>()};
};

}  // namespace twoscale
