#pragma once

#include <map>
#include <string>
#include <vector>

#include "adapters/farm/positions.hpp"
#include "adapters/text/table.hpp"

// What the user says of how to read a file, and the choice of its layers and rows by that.

namespace twoscale {

struct FileChoices {
    using Filter = std::map<std::string, std::vector<std::string>>;

    std::string key = "turbines";  ///< the case file's key under which the rest is set
    std::string format = "auto";
    std::vector<std::string> layer;
    std::string crs;
    Filter select;
    Filter exclude;
    std::map<std::string, std::string> columns;  ///< by role
    std::map<std::string, std::string> units;
    std::vector<std::string> type_names;  ///< the turbine types for which the case has curves
    bool placed = false;                  ///< the case says where x and y are on Earth
    std::string farm_crs = {};            ///< the system that a file with none is in
    bool dated = false;          ///< the weather has times, so that dates of commissioning and removal can be used
    bool several_farms = false;  ///< it may be a whole register

    [[nodiscard]] std::string column(const std::string& role) const;
    [[nodiscard]] std::string unit(const std::string& role) const;
    /// `turbines: {file: ..., SETTING}`, for a remedy.
    [[nodiscard]] std::string setting(const std::string& text) const;

    /// A register, which is read whole or from which rows are selected, may be larger than the file of one farm.
    [[nodiscard]] std::size_t most_bytes() const {
        return select.empty() && !several_farms ? table_limit : 8 * table_limit;
    }
    [[nodiscard]] std::size_t most_cells() const {
        return select.empty() && !several_farms ? cell_limit : 4 * cell_limit;
    }
};

/// Throws InputError if a key other than `crs` and the `usable` ones is set, since a file of this `kind` has nothing
/// for it to act on.
void allow_only(const std::vector<std::string>& usable, const FileChoices& choices, const std::string& source,
                const std::string& kind);

/// Throws InputError for a file that is over a limit, in bytes.
[[noreturn]] void refuse_size(const std::string& source, std::size_t size, std::size_t limit);

/// Whether two labels are one, apart from case and from how a number is spelt.
[[nodiscard]] bool same_label(const std::string& a, const std::string& b);

/// The value that the user most likely meant, fit for a message.
[[nodiscard]] std::string nearest_to(const std::string& wanted, const std::vector<std::string>& values);

/// Which of a file's layers to read: those that the user names, or else the only one that is `fit`. A `noun` is what
/// the format calls them, and `joins` whether the caller can use several.
[[nodiscard]] std::vector<std::size_t> choose_layers(const std::vector<std::string>& names,
                                                     const std::vector<bool>& fit, const FileChoices& choices,
                                                     const std::string& source, const std::string& noun,
                                                     bool joins = true);

/// The same where exactly one is needed.
[[nodiscard]] std::size_t choose_layer(const Names& names, const std::vector<bool>& fit, const FileChoices& choices,
                                       const std::string& source, const std::string& noun);

/// The year of a cell such as `2019`, `2019-05-01`, `20190501` or `01.05.2019`.
[[nodiscard]] std::optional<double> year_in(const std::string& cell);

/// The column with this heading or number. Throws InputError, naming `key`, if there is none.
[[nodiscard]] std::size_t column_called(const Table& table, const std::string& heading, const std::string& key);

/// Drops the rows that `select` and `exclude` rule out.
void choose_rows(Table& table, const FileChoices& choices, Account& account);

/// A column's distinct values, the commonest first.
struct Tally {
    std::vector<std::string> values;
    std::vector<std::size_t> counts;

    Tally(const Table& table, std::size_t column);
    /// The values with their counts, as in `"A" (72), "B" (8)`.
    [[nodiscard]] std::string text() const;
};

}  // namespace twoscale
