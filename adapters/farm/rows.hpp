#pragma once

#include "adapters/farm/columns.hpp"

// Which rows of a list are the existing turbines of one farm. A heading or a tag may leave a row out. The words in a
// cell never do: at most they make twoscale ask for `select` or `exclude`.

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
/// Throws InputError if the rest are whole farms, or of several farms.
void select_turbines(Columns& columns);

/// Throws InputError if a column suggests that not all rows are standing turbines. Those with an end to their
/// `service` may have a status of their own. Dates are left for the caller to ask about.
void check_all_stand(Columns& columns, const std::vector<Interval>& service);

/// Whether a folded heading is that of removals, or OpenStreetMap's tag for a turbine that is not working.
[[nodiscard]] bool heads_removals(const std::string& name);

/// Whether a cell is a date, a month, a quarter or a year, which need not be one that can be read.
[[nodiscard]] bool looks_like_date(const std::string& cell);

/// Whether a column holds dates or years that could be those of the turbines' service, whatever its language. With
/// `day_counts`, a spreadsheet's counts of days are dates too.
[[nodiscard]] bool holds_dates(const Columns& columns, std::size_t column, bool day_counts = false);

/// Whether a cell could be a spreadsheet's count of the days to a date from 1980 to 2059.
[[nodiscard]] bool is_day_count(const std::string& cell);

/// Whether a cell is a register's way of writing no value.
[[nodiscard]] bool says_none(const std::string& cell);

}  // namespace twoscale
