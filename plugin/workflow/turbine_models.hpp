#pragma once

#include "coupler/internal/wake_model.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/row_table.hpp"

namespace twoscale {

/// The internal models of the results' farms, and then of some neighbours, on every rank.
class TurbineModels {
public:
    /// For a table that has been surveyed. Collective.
    TurbineModels(RowTable& table, const Case& settings, const Results& results, const std::vector<Farm>& neighbours);

    [[nodiscard]] const std::vector<Turbines>& all() const { return turbines_; }
    /// Each farm's typical C_f0.
    [[nodiscard]] const std::vector<double>& frictions() const { return frictions_; }
    /// Otherwise only the corrected inflow rests on those.
    [[nodiscard]] bool has_wakes() const { return turbines_.front().model->has_wakes(); }
    /// All that the models are made from, but for the farms and the case's text.
    [[nodiscard]] std::string inputs(const Case& settings) const;

    /// Shares among the ranks the work on the wake tables that some blocks need. Collective.
    void tabulate(const RowTable& table, const std::vector<std::size_t>& blocks);
    void correct_inflow(std::size_t farm, std::vector<Row>& rows) const;

private:
    /// The wake model that a member has, or has been given in order to correct its inflow.
    struct Table {
        WakeModel model;
        int step;  ///< between its directions, degrees
    };

    std::vector<double> frictions_;
    std::vector<std::vector<double>> wind_ratios_;
    std::vector<Turbines> turbines_;
    std::vector<Table> tables_;
    std::uint64_t tabulated_ = 0;  ///< see RowTable::directions
};

}  // namespace twoscale
