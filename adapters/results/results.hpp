#pragma once

#include <array>

#include "coupler/coupling/loop.hpp"
#include "coupler/hindcast/calibration.hpp"
#include "coupler/hindcast/energy.hpp"
#include "coupler/hindcast/overview.hpp"

namespace twoscale {

/// How far the work went. Each stage includes those before it.
enum class Stage { Diagnose, Hindcast, Couple };

/// The energy that another farm's wake costs a farm.
struct Taking {
    std::string name;
    double energy = 0;  ///< MWh; negative for a gain
};

struct NeighbourResult {
    std::string name;
    std::size_t turbines = 0;
    std::string held_by;   ///< `none`, `control` or `farm_run`
    bool counted = false;  ///< as a loss; otherwise its wake is in the undisturbed wind, or is left out
    Farm farm = {};        ///< as it was read; it has no place on the grid
};

/// 1 − U_F/U_F0 of the mean winds after spin-up, on cells that follow the model's grid and go on past its edges.
struct DeficitMap {
    int nx = 0;
    int ny = 0;
    Vec2 first;           ///< the first cell's (i, j) in the control run's output
    double step = 1;      ///< from one cell to the next, likewise
    Vec2 spacing;         ///< m
    double rotation = 0;  ///< from east to the i axis, radians anticlockwise
    double layer_height = 0;
    bool geographic = true;
    std::vector<Vec2> position;  ///< of each cell, row by row, in the grid's coordinates
    std::vector<double> model;   ///< by the flow model; may be empty
    std::vector<double> twin;    ///< by the twin's own fields; may be empty
    int twin_times = 0;
    std::vector<std::pair<std::string, Outline>> outlines;  ///< of the farms and neighbours, at fractional (i, j)

    [[nodiscard]] bool empty() const { return model.empty() && twin.empty(); }
    [[nodiscard]] Vec2 index(int cell) const {
        const int row = cell / nx;
        return first + step * Vec2{1.0 * (cell % nx), 1.0 * row};
    }
};

/// One turbine's part of its farm's energy, MWh.
struct TurbineEnergy {
    double gross = 0;
    double net = 0;
    double alone = 0;  ///< net, without the other farms' wakes; missing where the farm's is
};

/// The lines of the plots over time, each as its means over equal spans.
struct SpanMeans {
    bool calendar = true;  ///< otherwise the axis counts the hours of the record, without its gaps
    double from = 0;
    double to = 0;
    std::vector<std::vector<double>> lines = {};
};

struct FarmResult {
    Farm farm;
    Vec2 position = missing_vector;  ///< (longitude, latitude) of its middle
    /// At the same times for every farm. Of a long record, only some may be here; the overview counts them all.
    std::vector<Row> rows;
    std::vector<double> deficit;  ///< see DeficitSums
    Overview overview;
    Calibration fitted;  ///< on this case's own twin
    EnergyAccount energy;
    std::vector<Taking> taken_by = {};         ///< the largest first
    std::vector<TurbineEnergy> turbines = {};  ///< in the layout's order; empty for a cluster
    SpanMeans means = {};                      ///< where the record is too long to plot row by row
    double turbulence = missing;               ///< the median ambient intensity at hub height
    double cf0 = missing;                      ///< see typical_friction
};

/// All that the writers are given.
struct Results {
    Stage stage = Stage::Diagnose;
    std::string version;
    std::string case_path;
    std::string case_text;
    std::vector<std::string> control_files;
    std::vector<std::string> farm_run_files;
    std::string stress;     ///< where the surface stress came from
    std::string diffusion;  ///< and X_dif
    std::vector<FarmResult> farms;
    LoopState loop;
    Warnings warnings;
    std::string next_step;
    std::vector<std::array<std::string, 6>> weather;  ///< see weather_section
    std::vector<NeighbourResult> neighbours = {};
    DeficitMap map = {};
    /// What a series or a climate did not say, and what stood in. Empty for a model's output.
    std::vector<std::string> assumptions = {};
    bool at_point = false;  ///< the weather is a series or a climate

    [[nodiscard]] bool twin() const { return !farm_run_files.empty(); }
    [[nodiscard]] const char* command() const {
        return stage == Stage::Diagnose ? "diagnose" : stage == Stage::Hindcast ? "hindcast" : "couple";
    }
    /// Of all farms, without clusters.
    [[nodiscard]] Energy total_energy() const;
};

/// In MWh or GWh, with the unit.
[[nodiscard]] std::string energy_text(double megawatt_hours);

/// The answer for one farm, in a sentence.
[[nodiscard]] std::string headline(const FarmResult& result, Stage stage);

/// What the blockage loss includes, to be said wherever it is given.
inline constexpr const char* loss_meaning =
    "This blockage loss is the whole farm-scale slowdown. It includes most of what a wake model calls wake loss, so do "
    "not add it to a wake model's loss.";

/// The yearly energy and the capacity factor in a sentence; empty where the record does not cover a year.
[[nodiscard]] std::string yearly_headline(const FarmResult& result);

/// A farm's figures as label and text, for the terminal and the report alike.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> key_figures(const FarmResult& result, Stage stage);

/// One farm's state in the loop, in a line.
[[nodiscard]] std::string describe_progress(const Progress& progress);

/// The map as CF NetCDF.
void write_deficit(const std::string& path, const Results& results);

[[nodiscard]] std::string summary_json(const Results& results);

}  // namespace twoscale
