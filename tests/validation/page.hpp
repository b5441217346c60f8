#pragma once

#include <map>
#include <string>
#include <vector>

#include "adapters/report/plot.hpp"
#include "tests/support/solved_farm.hpp"

// The validation page, which each of its parts adds to in turn.

namespace twoscale::testing {

/// Errors that were gathered for the section on the interval.
struct IntervalRow {
    enum Use { Sizing, OneDirection, Test };
    Use use;
    std::string name;
    std::vector<IntervalCheck> checks;
};

struct Page {
    std::string text;
    std::map<std::string, Plot> plots;  ///< by the name of the file
    std::string scores;                 ///< rows of the opening table
    std::vector<IntervalRow> intervals;

    /// Starts a section with a table of published figures and twoscale's.
    void table(const std::string& title);
    void row(const std::vector<std::string>& cells);
    /// A table's first row, and the line under it.
    void header(const std::vector<std::string>& cells);
    void plot(const std::string& name, const Plot& plot);
    /// Notes an error that was to be no more than `most`, and whether it is.
    void score(const std::string& what, double error, int digits);
};

/// `2.1% (worst 4.4%)`, of the errors' sizes.
[[nodiscard]] std::string mean_and_worst(const std::vector<double>& errors, int digits = 1);

/// Returns the one factor for other losses.
double add_capacity_factors(const std::string& data, Page& page);
void add_arrays(const std::string& data, Page& page);
void add_directions(const std::string& data, Page& page);
void add_years(const std::string& data, double other_losses, Page& page);
void add_default_models(const std::string& data, Page& page);
/// Comes after the parts that gather its rows.
void add_interval(Page& page);
void add_periodic_arrays(const std::string& data, Page& page);
void add_momentum_theory(const std::string& data, Page& page);
void add_flow_model(const std::string& data, Page& page);
void add_worked_values(const std::string& data, Page& page);

}  // namespace twoscale::testing
