#pragma once

#include "coupler/flow/model.hpp"
#include "coupler/hindcast/solution.hpp"
#include "coupler/internal/internal_model.hpp"

// Farms solved together by the flow model, time by time, each in the others' wakes.

namespace twoscale {

/// Farms farther apart than this are taken not to feel each other, m.
inline constexpr double farthest_wake = 300e3;

/// A farm, a cluster or a neighbour.
struct Member {
    flow::Site site;
    double turn = 0;      ///< from the sites' x axis to true east here, radians anticlockwise
    double coriolis = 0;  ///< f, 1/s
    const InternalModel* turbines = nullptr;
    double array_density = 0;
    std::vector<std::size_t> parts = {};  ///< the members that a cluster is made of; it slows no other
    bool in_farm_run = true;
    /// Of a neighbour whose turbines read their curves at the rotor-equivalent speed, m. A farm's diagnosis has that
    /// ratio.
    double hub_height = missing;
    double diameter = missing;
};

/// The undisturbed air of a diagnosis, in axes in which true east is at the angle `turn`.
[[nodiscard]] flow::Profile profile_of(const Diagnosis& diagnosis, double coriolis, double turn = 0);

/// What one member does at one time after spin-up.
struct MemberDrag {
    std::size_t member;
    std::size_t time;
    double speed;  ///< undisturbed, m/s
    double drag;
    const flow::Spectrum& response;  ///< of the air to a unit of that drag
};
using DragListener = std::function<void(const MemberDrag&)>;

struct FlowSolution {
    Block<FlowState> states;
    std::vector<double> losses;  ///< the energy in MWh that each member loses to each member, after spin-up
};

class Neighbourhood {
public:
    /// The first `farms` members are farms and clusters. The rest are neighbours, each of which takes the weather
    /// of the nearest farm. `gamma` is the exponent of the surface friction.
    Neighbourhood(std::vector<Member> members, std::size_t farms, double gamma);

    /// Whether one member may slow another.
    [[nodiscard]] bool reaches(std::size_t source, std::size_t member) const;

    /// Each farm's ζ at one time: alone, and where the twin has one, as the model expects it under the twin's own
    /// drags.
    [[nodiscard]] std::vector<TwinComparison> compare(const Block<Diagnosis>& diagnoses, std::size_t time);

    /// Each member's ζ is multiplied by its factor, where the twin gives none.
    [[nodiscard]] FlowSolution solve(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
                                     std::span<const double> factors, const DragListener& listener);
    [[nodiscard]] flow::Model& model() { return model_; }

private:
    struct State;
    /// How one member stands to the others.
    struct Record {
        std::size_t host = 0;              ///< the farm whose weather it takes
        std::vector<std::size_t> reaches;  ///< the members that it may slow
        std::map<std::size_t, double> covers =
            {};                     ///< the share of each of those that stands on its ground, if any does
        double shared_density = 0;  ///< the rotors of others that stand on its ground, over that ground
    };

    /// A state that is `alone` lacks its influence on the others.
    [[nodiscard]] State state_of(const Block<Diagnosis>& diagnoses, std::size_t member, std::size_t time,
                                 bool alone = false);
    void sum_wakes(std::vector<State>& states) const;
    void settle(std::vector<State>& states) const;
    void share_out(const std::vector<State>& states, std::size_t member, double hours, std::span<double> losses) const;

    std::vector<Member> members_;
    double gamma_;
    flow::Model model_;
    std::vector<Record> records_;
};

}  // namespace twoscale
