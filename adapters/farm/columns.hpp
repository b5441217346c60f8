#pragma once

#include <set>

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

/// Reads a table whose header has a column for each role of one of the `shapes`, or else any header, or none.
[[nodiscard]] Table read_table(const std::string& text, const std::string& source,
                               const std::vector<std::vector<const Role*>>& shapes, const FileChoices& choices);

/// Gives a table's columns their roles, and accounts for every one of them.
class Columns {
public:
    Columns(Table& table, const FileChoices& choices, Account& account)
        : table(table), choices(choices), account(account) {}

    /// The column that the user names for a role, or else those whose headings say so, the plainest first.
    [[nodiscard]] std::vector<std::size_t> candidates(const Role& role) const;
    [[nodiscard]] bool offers(const Role& role) const { return !candidates(role).empty(); }
    /// Takes the first candidate. Throws InputError if a quantity has two that differ.
    [[nodiscard]] std::optional<std::size_t> find(const Role& role);
    [[nodiscard]] std::size_t require(const Role& role);
    /// The one value that a role's column has in the rows that fill it; empty if there is none.
    [[nodiscard]] std::string common_value(const Role& role);
    void take(const Role& role, std::size_t column);
    /// Adds to what is said of a column, such as the unit that it was read in.
    void remark(std::size_t column, const std::string& text) { used_[column] += " " + text; }

    /// The size of a column's unit in SI, as the case gives it, or else its heading. It is missing if neither gives
    /// one.
    [[nodiscard]] double factor(const Role& role, std::size_t column);

    /// Whether `select` or `exclude` names a column.
    [[nodiscard]] bool filtered(std::size_t column) const;
    /// The columns that hold something, and have been neither taken nor filtered.
    [[nodiscard]] std::vector<std::size_t> unused() const;
    /// A column's heading or number, for a message.
    [[nodiscard]] std::string heading(std::size_t column) const;

    /// Notes which columns were used and which were not. Throws InputError for a key that was of no use.
    void close();

    Table& table;
    const FileChoices& choices;
    Account& account;

private:
    std::map<std::size_t, std::string> used_;
    std::set<std::string> roles_;
};

}  // namespace twoscale
