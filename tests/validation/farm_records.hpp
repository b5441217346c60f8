#pragma once

#include <string>
#include <vector>

// The farms of measured/farms72, each hindcast by the command.

namespace twoscale::testing {

/// Capacity factors are in percent, and hold no loss but those of wakes and blockage.
struct FarmRecord {
    std::string name;
    std::string country;
    double years = 0;  ///< of the measurement
    double measured = 0;
    double by_its_table = 0;  ///< by the model of the paper that gathered the measurements
    int turbines = 0;
    int neighbours = 0;        ///< turbines
    int later_neighbours = 0;  ///< that were built after 2020, and so are left out
    double years_alone = 0;    ///< of the measurement, before it had neighbours
    double capacity = 0;       ///< MW
    double curves_capacity = 0;
    double gross = 0;
    double alone = 0;
    double net = 0;
    double peer_alone = 0;  ///< by TurbOPark, in the same states
    double peer = 0;
    double peer_by_30 = 0;  ///< with directions 30° apart
    double peer_by_10 = 0;
};

/// Those that have a layout and their own measurement, in the table's order, by a value of `internal.model`.
[[nodiscard]] std::vector<FarmRecord> farm_records(const std::string& data, const std::string& model);

/// Fills in TurbOPark's figures.
void add_turbopark(const std::string& data, std::vector<FarmRecord>& records);

}  // namespace twoscale::testing
