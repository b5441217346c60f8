#pragma once

#include <span>

#include "coupler/budget/row.hpp"
#include "plugin/workflow/study.hpp"

// Farms that slow the wind but get no results.

namespace twoscale {

/// Gives a study that has its farms its neighbours, from the layouts of the farms and then of the neighbours. Throws
/// InputError if one repeats a farm or another neighbour.
void load_neighbours(Study& study, std::span<const Layout> layouts);

/// Which runs already hold a neighbour's wake.
struct Held {
    bool control = false;
    bool farm_run = false;
};

/// As the case states it, or else as the runs show it at some of `rows`' times. Says what it found.
[[nodiscard]] Held held_by_runs(const Study& study, const NeighbourSpec& spec, const Farm& neighbour,
                                const std::vector<Row>& rows, Warnings& warnings);

/// For a control run that seems to hold one of the case's own farms.
void warn_if_control_holds(const Study& study, const Farm& farm, const std::vector<Row>& rows, Warnings& warnings);

/// Some cells of the grid with no farm on them, to read a run's lowest `height` metres on.
[[nodiscard]] Footprint bare_cells(const Study& study, const Run& run, Window window, double height);

/// At most `most` of the rows' times, spread over those after spin-up that a run has.
[[nodiscard]] std::vector<Time> some_times(const std::vector<Row>& rows, RunState Row::*run, std::size_t most);

}  // namespace twoscale
