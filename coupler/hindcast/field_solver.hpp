#pragma once

#include <optional>

#include "coupler/field/mean_field.hpp"
#include "coupler/hindcast/deficit_map.hpp"
#include "coupler/hindcast/farm_box.hpp"
#include "coupler/hindcast/options.hpp"
#include "coupler/hindcast/turbine_energy.hpp"
#include "coupler/hindcast/turbine_means.hpp"
#include "coupler/hindcast/turbine_site.hpp"
#include "coupler/parallel/communicator.hpp"

namespace twoscale {

/// What is kept of the field, as sums over some times after spin-up.
struct FieldSums {
    Block<double> losses;  ///< by farm: the energy that each turbine loses to each group, MWh
    field::MeanField mean;
    double wind_run = 0;  ///< the first farm's U_F0 times the hours

    void merge(const FieldSums& other);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(losses, mean, wind_run);
    }
};

/// Finds the energy from the field of all turbines, and the two-scale figures from that.
class FieldSolver {
public:
    /// The set must outlive the object.
    FieldSolver(const FarmSet& set, const HindcastOptions& options);

    /// Adds each farm's solutions, and the energy of its turbines unless it is a cluster. Where `twins` has the flow
    /// model's ζ for a farm, its β follows from that.
    [[nodiscard]] FieldSums solve(const Block<Diagnosis>& diagnoses, const Block<TwinComparison>& twins,
                                  const std::vector<FarmCalibration>& calibrations, Block<Solution>& solutions,
                                  Block<TurbineEnergy>& energies);

    /// For each farm, what its turbines do at one time as the atmosphere's response goes from none to far more than the
    /// flow model's. β falls along each list. `zetas` are that model's, for the farms as a host holds them.
    [[nodiscard]] Block<Reply> replies(const Block<Diagnosis>& diagnoses, std::size_t time,
                                       std::span<const double> zetas);

    /// What a farm loses to each other one in reach.
    [[nodiscard]] std::vector<Taking> takings(const FieldSums& sums, std::size_t farm) const;
    /// The values of a map. They are empty if no time was solved. Collective.
    [[nodiscard]] std::vector<double> deficit(Communicator& comm, const FieldSums& sums, const DeficitMap& map) const;

private:
    /// A farm or a cluster.
    struct Part {
        const Farm& farm;
        std::vector<std::size_t> groups;
        FarmBox box;
        std::vector<std::size_t> turbines = {};
        std::optional<field::Field> alone = {};  ///< of its own turbines, unless those are all that there are
        std::vector<SolvedTurbine> solved = {};
    };
    /// What a twin or a calibration says of the atmosphere over one farm.
    struct Supply {
        double scale = 1;             ///< of the farm-scale slowdown
        double zeta = missing;        ///< of the twin, for the farm's true outline
        double zeta_alone = missing;  ///< by the flow model, brought to that scale
    };
    [[nodiscard]] static Supply supply_of(const Diagnosis& diagnosis, const TwinComparison& twin,
                                          const Calibration& fits);

    void prepare(const Block<Diagnosis>& diagnoses, std::size_t time, bool scalable);
    /// Gives each part its solved turbines.
    void settle(std::span<const double> scales);
    [[nodiscard]] double own_beta(const Part& part, const Diagnosis& diagnosis, const Supply& supply) const;
    /// Shares the part's loss to other groups, and returns the share of its wind that is taken by those that the farm
    /// run lacks.
    double add_losses(const Part& part, double hours, std::vector<double>& losses) const;
    void set_beta(Solution& solution, Part& part, const Diagnosis& diagnosis, const Supply& supply, double unseen);

    const FarmSet& set_;
    double gamma_;
    bool turbine_values_;
    TurbineSite site_;
    field::Field whole_;
    std::vector<Part> parts_;
    SiteWeather weather_;
    std::vector<float> by_group_;
};

}  // namespace twoscale
