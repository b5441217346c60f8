#pragma once

#include "adapters/farm/choices.hpp"

namespace twoscale {

/// Something that a column may hold. Its heading may also have a word such as `turbine` before a name, and a unit
/// after.
struct Role {
    std::string key;       ///< under `columns` and `units` in the case file
    std::string meaning;   ///< for messages
    std::string unit;      ///< in SI, as UDUNITS spells it; empty for text
    Names names;           ///< the plainest first
    Names fallbacks = {};  ///< vaguer names, which count only if no column has one of the others
};

/// The sets of roles by which a kind of table is known. Its header has all the roles of one set.
using Headers = std::vector<std::vector<const Role*>>;

/// A table whose columns are given their roles, each of which is accounted for.
class Columns {
public:
    Columns(Table rows, FarmFile& source);
    /// Reads a text under one of the `headers`, or else under any header, or none.
    Columns(const std::string& text, const Headers& headers, FarmFile& source);

    /// The column that the user names for a role, or else those whose headings say so, the plainest first.
    [[nodiscard]] std::vector<std::size_t> candidates(const Role& role) const;
    [[nodiscard]] bool offers(const Role& role) const { return !candidates(role).empty(); }
    [[nodiscard]] bool offers(const Headers& headers) const;
    /// Takes the first candidate. Throws InputError if a quantity has two that differ.
    [[nodiscard]] std::optional<std::size_t> find(const Role& role);
    [[nodiscard]] std::size_t require(const Role& role);
    /// The one value that a role's column has in the rows that fill it; empty if there is none.
    [[nodiscard]] std::string common_value(const Role& role);
    void take(const Role& role, std::size_t column);
    /// Adds to what is said of a column, such as the unit that it was read in.
    void remark(std::size_t column, const std::string& text) { used_[column] += " " + text; }
    /// The size of a column's unit in SI, as the case or else its heading gives it; missing if neither does.
    [[nodiscard]] double factor(const Role& role, std::size_t column);

    /// The column with this heading or number. Throws InputError, naming the case's `key`, if there is none.
    [[nodiscard]] std::size_t called(const std::string& text, const std::string& key) const;
    /// A column's heading or number, for a message.
    [[nodiscard]] std::string heading(std::size_t column) const;
    [[nodiscard]] Names cells(std::size_t column) const;
    /// A column's distinct cells.
    [[nodiscard]] Names values(std::size_t column) const;

    /// Drops the rows that `select` and `exclude` rule out.
    void select_rows();
    [[nodiscard]] bool filtered(std::size_t column) const { return filtered_.contains(column); }
    /// Throws InputError with a `finding` about a column, unless `select` or `exclude` names that column. It shows
    /// the cells that are its `causes`, or else all.
    void ask_which_rows(Code code, std::size_t column, const std::string& finding, const Names& causes = {}) const;

    /// The columns that hold something, and have been neither taken nor filtered. With `all_selected`, a filter
    /// of `"*"` does not count.
    [[nodiscard]] std::vector<std::size_t> unused(bool all_selected = false) const;
    /// Notes which columns were used and which were not.
    void close();

    Table table;
    FarmFile& file;

private:
    Names names_;  ///< the headings, folded, without their units and densities
    std::map<std::size_t, std::string> used_;
    std::map<std::size_t, bool> filtered_;  ///< with whether the filter is more than `"*"`
};

/// The year of a cell such as `2019`, `2019-05-01`, `20190501` or `01.05.2019`.
[[nodiscard]] std::optional<double> year_in(const std::string& cell);

}  // namespace twoscale
