#pragma once

#include <optional>

#include "coupler/hindcast/farm_box.hpp"
#include "coupler/hindcast/options.hpp"
#include "coupler/hindcast/sums.hpp"
#include "coupler/hindcast/turbine_means.hpp"
#include "coupler/hindcast/turbine_site.hpp"

namespace twoscale {

/// Finds the energy from the field of all turbines, and the two-scale figures from that.
class FieldSolver {
public:
    /// Both must outlive the object.
    FieldSolver(const FarmSet& set, const HindcastOptions& options);

    /// Adds each farm's solutions and sums. `twins` is as `Hindcast::compare` gives it. Where it has the flow model's ζ
    /// for a farm, its β follows from that. After the farms' `diagnoses` come those of the options'
    /// `neighbour_weather`.
    void solve(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
               const std::vector<FarmCalibration>& calibrations, SolvedBlock& solved);

    /// For each farm, what its turbines do at one time as the atmosphere's response goes from none to far more than the
    /// flow model's. β falls along each list. `zetas` are that model's, for the farms as a host holds them, and `wakes`
    /// are the shares of their winds that it expects the others to take, or 0 where the field's wakes are to stand.
    [[nodiscard]] Block<Reply> replies(const Block<Diagnosis>& diagnoses, std::size_t time,
                                       std::span<const double> zetas, std::span<const double> wakes);

    [[nodiscard]] const field::Field& whole() const { return whole_; }

private:
    /// Some of the turbines.
    struct Subset {
        std::vector<std::size_t> turbines = {};
        std::optional<field::Field> field = {};  ///< of those alone, unless they are all that there are
    };
    /// A farm or a cluster.
    struct Part : Subset {
        std::vector<std::size_t> groups;
        const Farm& farm;
        FarmBox box;
        SolvedTurbines solved = {};
    };
    /// What a twin or a calibration says of the atmosphere over one farm.
    struct Supply {
        double scale = 1;             ///< of the farm-scale slowdown
        double zeta = missing;        ///< of the twin, for the farm's true outline
        double zeta_alone = missing;  ///< by the flow model, brought to that scale
    };

    [[nodiscard]] Subset subset_of(const std::function<bool(std::size_t turbine)>& holds) const;
    [[nodiscard]] const Neighbour* neighbour_of(std::size_t turbine) const;
    /// `wake` is a share of the wind that is taken from all of the subset's turbines.
    void prepare(Subset& subset, bool scalable, double wake = 0) const;
    void prepare(const Block<Diagnosis>& diagnoses, std::size_t time, bool scalable);
    /// The turbines' adjustments in the field of all, from those that each gauge has by itself.
    [[nodiscard]] std::vector<field::Adjustment> with_wakes(const std::vector<field::Adjustment>& own,
                                                            std::span<const TwinComparison> twins);
    /// Gives each part its solved turbines. `scales` are by farm, and hold where `twins` has none.
    void settle(std::span<const TwinComparison> twins, std::span<const double> scales);
    [[nodiscard]] double own_beta(const Part& part, const Diagnosis& diagnosis, const Supply& supply) const;
    /// Shares the part's loss to other groups, and returns the share of its wind that is taken by those that the farm
    /// run lacks.
    double add_losses(const Part& part, double hours, std::vector<double>& losses) const;
    [[nodiscard]] Reply reply_of(const Part& part, const Diagnosis& diagnosis, double scale, double zeta,
                                 double wake) const;
    void set_beta(Solution& solution, Part& part, const Diagnosis& diagnosis, const Supply& supply, double unseen);

    const FarmSet& set_;
    const HindcastOptions& options_;
    TurbineSite site_;
    std::vector<field::FieldTurbine> turbines_;  ///< the site's, each with an adjustment of its own
    field::Field whole_;
    std::vector<Part> parts_;
    std::vector<std::size_t> gauges_;  ///< for each turbine, which of a time's TwinComparisons gives its adjustment
    std::vector<bool> measured_;       ///< whether the twin is measured over it, and not only near it
    std::map<std::size_t, Subset> gauged_;  ///< each gauge's turbines, with those that the farm run lacks
    SiteWeather weather_;
    std::vector<float> by_group_;
};

}  // namespace twoscale
