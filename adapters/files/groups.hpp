#pragma once

#include <set>

#include "coupler/budget/weather_file.hpp"

namespace twoscale {

/// What a file of model output holds.
struct Inventory {
    /// 0 if it has no winds on levels. Of those that have, the files with the highest give the run its times.
    int lead = 0;
    std::vector<Time> times;
    std::set<std::uint64_t> fields;  ///< fingerprints of their names
    std::set<std::uint64_t> fixed;   ///< those that do not change with time
    bool by_level = false;           ///< whether other levels of its winds may be in other files, as in GRIB
};

/// Sorts the files of a run into those with the winds and those that add to them. Of a long series whose names differ
/// only in their digits, a few stand for all unless they differ in what they hold.
[[nodiscard]] std::vector<FileGroup> group_files(const std::vector<std::string>& files,
                                                 const std::function<Inventory(const std::string&)>& inventory_of,
                                                 Warnings& warnings);

}  // namespace twoscale
