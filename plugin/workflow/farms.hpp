#pragma once

#include <span>

#include "coupler/budget/row.hpp"
#include "coupler/internal/internal_model.hpp"
#include "plugin/workflow/study.hpp"

// From a case's farm files to the coupler's farms and their internal models.

namespace twoscale {

/// Those of the case's farms, in the grid's coordinates.
[[nodiscard]] std::vector<Layout> read_layouts(Study& study);
/// Gives the study its farms, on its grid, then their clusters; and its neighbours.
void load_farms(Study& study, std::vector<Layout> layouts);

/// Gives each farm that the farm run holds as Fitch turbines the turbines that the run used.
void choose_representations(Study& study);

/// Sets H_F, and with it the control volume's height unless the case sets that.
void set_layer_height(Farm& farm, double height, const Case& settings);

struct Turbines {
    Layout layout;  ///< with the curves that the model uses
    std::unique_ptr<InternalModel> model;
};

/// `cf0` is the site's typical friction coefficient. `wind_ratios` has, for each type of turbine, the wind at its
/// rotor over that at the farm's mean rotor; if it is empty, all stand in the same wind.
[[nodiscard]] Turbines internal_model_for(const Farm& farm, const Case& settings, double cf0,
                                          std::span<const double> wind_ratios = {});
/// The same with both of those taken from the farm's rows.
[[nodiscard]] Turbines internal_model_for(const Farm& farm, const Case& settings, const std::vector<Row>& rows);
/// The case's model, or the default where that holds the numbers of one farm.
[[nodiscard]] Turbines neighbour_model_for(const Farm& neighbour, Case settings, double cf0);

}  // namespace twoscale
