#pragma once

#include "adapters/results/columns.hpp"

// The results at each time as numbers, which the NetCDF files and the Python package are made from.

namespace twoscale {

/// One farm's row for one time holds these, and then the columns.
enum RowPlace : std::size_t { TimePlace, FlagPlace, SourcePlace, FirstColumnPlace };

void add_row(std::vector<double>& rows, const Entry& entry, const std::vector<Column>& columns);

/// Hands `take` one farm's values, some whole times at once and in order.
template <class Value>
using FarmValues = std::function<void(std::size_t farm, const std::function<void(std::span<const Value>)>& take)>;

struct TimeValues {
    std::vector<Column> columns;
    FarmValues<double> rows;
    FarmValues<TurbineValues> turbines;  ///< empty unless the solutions had those

    [[nodiscard]] std::size_t width() const { return FirstColumnPlace + columns.size(); }
    /// The place in a row of the column of that name.
    [[nodiscard]] std::size_t place_of(const std::string& name) const;
    /// One farm's number at a place of each row.
    [[nodiscard]] std::vector<double> at(std::size_t farm, std::size_t place) const;
};

/// A result by farm and time.
struct TimeVariable {
    std::size_t place;
    std::string name;
    std::string meaning;
    std::string units = {};
    std::vector<std::string> labels = {};  ///< what each number stands for, if it is a flag

    template <class Archive>
    void serialize(Archive& archive) {
        archive(place, name, meaning, units, labels);
    }
};

/// The flags, and the columns that have a value for some farm and time.
[[nodiscard]] std::vector<TimeVariable> filled_variables(const Results& results, const TimeValues& values);

/// A result by time and turbine.
struct TurbineVariable {
    const char* name;
    const char* units;
    const char* meaning;
    float TurbineValues::*member;
    double unit = 1;  ///< in the member's own

    [[nodiscard]] float of(const TurbineValues& values) const { return static_cast<float>(values.*member / unit); }
};

inline constexpr std::array<TurbineVariable, 3> turbine_variables{
    {{"wind", "m s-1", "undisturbed wind at the rotor; 0 while the turbine is out of service", &TurbineValues::wind},
     {"inflow", "m s-1", "wind at the rotor among all other turbines", &TurbineValues::inflow},
     {"power", "MW", "power", &TurbineValues::power, 1e6}}};

/// Hands `take` a rectangle of one variable at a time: its first time and turbine, its turbines' number, and its values
/// time by time. The turbines of all farms are counted in one sequence.
void for_turbine_values(
    const Results& results, const TimeValues& values, const TurbineVariable& variable,
    const std::function<void(std::size_t time, std::size_t turbine, std::size_t turbines, std::vector<float>)>& take);

}  // namespace twoscale
