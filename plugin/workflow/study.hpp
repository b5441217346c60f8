#pragma once

#include <array>
#include <map>
#include <memory>

#include "config/case.hpp"
#include "coupler/budget/output_times.hpp"
#include "coupler/budget/weather_file.hpp"
#include "coupler/core/error.hpp"
#include "coupler/parallel/communicator.hpp"
#include "plugin/workflow/record.hpp"

namespace twoscale {

/// One model run's files, as the first of them describes it.
struct Run {
    bool has_farm = false;
    std::vector<std::string> files;
    RunInfo info;
    std::vector<double> signature;
    Vec2 shift;                      ///< of the control's first cell, in this run's indices
    std::vector<RunRecord> records;  ///< for each farm, once the run is read
    /// The files that hold the winds, each followed by those that add variables to its times.
    std::vector<std::vector<std::string>> groups;
    /// How the files were read: the run, a quantity, its variable, unit, datum and typical value.
    std::vector<std::array<std::string, 6>> understood;
    std::size_t first_records = 0;  ///< how many times the first file holds
    /// Once the run is read. A copy of the run shares them.
    std::shared_ptr<std::vector<OutputTime>> times = std::make_shared<std::vector<OutputTime>>();

    [[nodiscard]] const char* role() const { return has_farm ? "farm_run" : "control"; }
};

struct PointWeather;

/// A case with its files found and its farms on the grid. Ranks other than 0 know the settings, and from the diagnosis
/// on the farms.
struct Study {
    Case settings;
    Run control;
    Run farm_run{.has_farm = true};
    Grid grid;
    /// The grid that the roughness is written on, and where the control's first cell lies in it.
    Grid domain;
    Vec2 domain_offset;
    std::vector<Farm> farms;  ///< then the clusters
    /// They need not lie on the grid, so each has only its layouts on the map and in local metres, and its footprint's
    /// area and layer.
    std::vector<Farm> neighbours;
    Warnings warnings;
    std::shared_ptr<const PointWeather> point = {};  ///< for a series or a climate
};

/// Reads a case file on rank 0, finds its model if it names none, and gives it to every rank.
[[nodiscard]] Case load_case(Communicator& comm, const std::string& path);

/// Finds and checks all that a case names, on rank 0, reading fields from only the first file of each run.
[[nodiscard]] Study open_study(Communicator& comm, const Case& settings);

/// Throws InputError unless the grid that the roughness is written on is the model's whole domain.
void require_whole_domain(const Study& study);

/// Refuses the keys that stand in for something which the runs' files have. For rank 0.
void check_keys_of_runs(const Study& study);

[[nodiscard]] const char* version();

}  // namespace twoscale
