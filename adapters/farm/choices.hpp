#pragma once

#include <map>
#include <set>

#include "adapters/farm/positions.hpp"
#include "adapters/text/table.hpp"

namespace twoscale {

/// What the case says of how to read a file.
struct FileChoices {
    std::string key = "turbines";  ///< the case file's key under which the rest is set
    std::string format = "auto";
    Names layer;
    std::string crs;
    std::map<std::string, Names> select;  ///< by heading
    std::map<std::string, Names> exclude;
    std::map<std::string, std::string> columns;  ///< by role
    std::map<std::string, std::string> units;
    Names type_names;            ///< the turbine types for which the case has curves
    bool placed = false;         ///< the case says where x and y are on Earth
    std::string farm_crs = {};   ///< the system that a file with none is in
    bool dated = false;          ///< the weather has times, so that dates of commissioning and removal can be used
    bool several_farms = false;  ///< it may be a whole register

    [[nodiscard]] std::string column(const std::string& role) const {
        return columns.contains(role) ? columns.at(role) : "";
    }
    /// A register, which is read whole or from which rows are selected, may be larger than the file of one farm.
    [[nodiscard]] bool is_register() const { return several_farms || !select.empty(); }
    [[nodiscard]] std::size_t most_bytes() const { return (is_register() ? 8 : 1) * table_limit; }
    [[nodiscard]] std::size_t most_cells() const { return (is_register() ? 4 : 1) * cell_limit; }
};

/// A layout, boundary or turbine file while it is read. Its messages open with its path.
struct FarmFile {
    std::string path;
    FileChoices choices;
    Account account = {};
    std::set<std::string> used_keys = {};  ///< such as `layer` or `columns.x`

    void note(const std::string& text) { account.notes.push_back(text); }
    void warn(Code code, const std::string& text) { account.warnings.add(code, path + ": " + text); }
    void assume(Code code, const std::string& text) { account.warnings.assume(code, path + ": " + text); }
    [[noreturn]] void refuse(Code code, const std::string& cause, const std::string& remedy) const;
    /// Refuses the file for want of a setting, such as `layer: NAME`.
    [[noreturn]] void ask(Code code, const std::string& cause, const std::string& wanted) const;
    /// `turbines: {file: ..., TEXT}`, for a remedy.
    [[nodiscard]] std::string setting(const std::string& text) const;
    /// Refuses the file if it has more than `most` of some things.
    void limit(std::size_t count, std::size_t most, const std::string& things) const;
    void limit_bytes(std::size_t count, std::size_t most) const;
    /// Refuses a key that nothing has used. It is called when the file has been read.
    void check_keys_used() const;

    /// Which of the file's layers to read: those that the case names, or else the only one that is `fit`. A `noun` is
    /// what the format calls them.
    [[nodiscard]] std::vector<std::size_t> choose_layers(const Names& names, const std::vector<bool>& fit,
                                                         const std::string& noun);
    /// The same where exactly one is needed.
    [[nodiscard]] std::size_t choose_layer(const Names& names, const std::vector<bool>& fit, const std::string& noun);
};

/// Whether two labels are one, apart from case and from how a number is spelt.
[[nodiscard]] bool same_label(const std::string& a, const std::string& b);

/// The same, where `wanted` may also be a pattern with `*` and `?`.
[[nodiscard]] bool fits_pattern(const std::string& label, const std::string& wanted);

/// The index that a text gives as a number from 1 to `count`.
[[nodiscard]] std::optional<std::size_t> index_in(const std::string& text, std::size_t count);

/// `Did you mean "A"?`, with the value that the user most likely meant.
[[nodiscard]] std::string suggestion(const std::string& wanted, const Names& values);

}  // namespace twoscale
