#pragma once

#include "adapters/farm/columns.hpp"

// Which rows of a list are the existing turbines of one farm.

namespace twoscale {

inline const Role farm_role{
    "farm",
    "farm's name",
    "",
    {"farm", "windfarm", "farmname", "windfarmname", "pname", "project", "projectname", "park", "windpark", "parkname",
     "site", "sitename", "namedeswindparks", "namewindpark", "parknummer"},
    {"farmid", "windfarmid", "layout", "scenario"}};
inline const Role name_role{"name",
                            "name",
                            "",
                            {"name", "label", "id", "turbine", "turbineno", "turbinenumber", "wtg", "wtgno", "caseid",
                             "mastrnrdereinheit", "einheitmastrnummer", "moellenummer*", "turbineidentifier"}};

/// Drops the rows that `select` and `exclude` rule out, and those that OpenStreetMap's tags say are no wind turbines.
void select_turbines(Columns& columns);

/// Throws InputError if a column shows that the rows are whole farms, of several farms, or not all existing turbines.
/// Returns when each row's turbine is in service, if the table has such dates and they can be used.
[[nodiscard]] std::vector<Interval> check_turbine_rows(Columns& columns);

/// Throws InputError with a `finding` about a column, unless `select` or `exclude` names that column.
void ask_which_rows(Code code, const Columns& columns, std::size_t column, const std::string& finding);

}  // namespace twoscale
