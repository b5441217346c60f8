#pragma once

#include "config/case.hpp"
#include "coupler/budget/weather_file.hpp"

namespace twoscale {

/// One model run's files, as the first of them describes it.
struct ModelRun {
    bool has_farm = false;
    std::vector<std::string> files = {};  ///< empty if the case has no such run
    std::vector<FileGroup> groups = {};
    RunInfo info = {};
    std::vector<double> signature = {};  ///< see WeatherFile::grid_signature
    Vec2 shift = {};                     ///< of the control's first cell, in this run's indices
    std::size_t first_records = 0;       ///< how many times the first file holds
    std::vector<Understood> understood = {};

    [[nodiscard]] const char* role() const { return has_farm ? "farm_run" : "control"; }
    /// A footprint on the control's grid, in this run's indices.
    [[nodiscard]] Footprint footprint_of(Footprint footprint) const;
    /// Adds to `understood`, in place of earlier entries for the same quantities.
    void add_understood(const std::vector<Understood>& entries);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(has_farm, files, groups, info, signature, shift, first_records, understood);
    }
};

/// The inputs of a case whose weather is a model's output.
struct ModelRuns {
    ModelRun control;
    ModelRun farm_run{.has_farm = true};
    Grid grid;  ///< the control's
    /// The grid that the roughness is written on, and where the control's first cell lies in it.
    Grid domain;
    Vec2 domain_offset;
    FarmSet set;
    Time spin_up = 0;
    Warnings warnings;

    [[nodiscard]] bool twin() const { return !farm_run.files.empty(); }
    /// The farm run, or before there is one the control.
    [[nodiscard]] const ModelRun& latest() const { return twin() ? farm_run : control; }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(control, farm_run, grid, domain, domain_offset, set, spin_up, warnings);
    }
};

/// As much of a window of the control's grid as a run has. It serves to read the lowest `height` metres there.
[[nodiscard]] Footprint cells_to_read(const ModelRuns& runs, const ModelRun& run, Window window, double height);

/// Finds and checks all that a case names, and puts its farms on the grid. It reads only a few frames.
[[nodiscard]] ModelRuns open_runs(const Case& settings);

/// Throws InputError if farms that are to be coupled share ground.
void require_own_ground(const ModelRuns& runs, const Case& settings);

/// Throws InputError unless the grid that the roughness is written on is the model's whole domain.
void require_whole_domain(const ModelRuns& runs, const Case& settings);

/// Why the model's hook would stop a farm run that has the control's schemes, if it would.
[[nodiscard]] std::optional<InputError> scheme_fault(const ModelRuns& runs);

/// Refuses the keys that stand in for something which the runs' files have.
void check_keys_of_runs(const ModelRuns& runs, const Case& settings);

}  // namespace twoscale
