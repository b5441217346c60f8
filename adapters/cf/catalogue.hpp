#pragma once

#include "adapters/gridded/frames.hpp"
#include "adapters/text/units.hpp"

namespace twoscale {

struct CfOptions {
    bool has_farm = false;
    std::map<std::string, std::string> variables;  ///< by role; an empty name leaves it to standard_name
    double member = missing;
    std::string winds = "auto";  ///< or grid, or earth
    double surface_z0 = missing;
    bool direct = true;
    std::string accumulation = "auto";  ///< this and those below are the keys under `cf`
    std::string height_above = "auto";
    std::string direction = "auto";
    std::string heat_accumulation = "auto";
    Time accumulation_period = 0;
    std::string heat_positive = "auto";
    bool uses_heat = true;  ///< whether the loss depends on the heat flux

    /// The name that the case gives for a role; empty if it gives none.
    [[nodiscard]] std::string variable(const std::string& role) const {
        return variables.contains(role) ? variables.at(role) : "";
    }
};

/// Where a field lies.
enum class On { Levels, Surface };

/// What some CF files hold, and along which dimensions. The wind on levels decides which those are, and the times. What
/// this gives must not outlive it.
class Catalogue {
public:
    Catalogue(const FileGroup& files, const CfOptions& choices, Warnings& warnings);
    Catalogue(const Catalogue&) = delete;
    Catalogue& operator=(const Catalogue&) = delete;
    ~Catalogue() = default;

    [[nodiscard]] const std::string& path() const { return wind.file; }
    /// A variable as it is stored, in the wind's file if that has it. It is empty if there is none.
    [[nodiscard]] const Quantity& named(const std::string& name) const;
    /// The variable that has the name of a dimension, and lies along just that. It is empty if there is none.
    [[nodiscard]] const Quantity& coordinate(const std::string& dimension) const;
    [[nodiscard]] bool fits(const Quantity& variable, On shape) const;

    /// Lays a quantity along the grid's own axes, with the levels from the surface up.
    [[nodiscard]] Quantity on_grid(const Quantity& quantity, On shape) const;
    /// A stored field on the grid at the wind's times, from all the files that have it, in the first of `units` that
    /// fits. Of a field's bounds, which come in pairs along the last dimension, it takes one `side`.
    [[nodiscard]] Quantity take(const Quantity& variable, const std::vector<std::string>& units = {},
                                std::optional<std::size_t> side = {}) const;
    /// Takes the field that the user named for a role, or else the one with the first of these standard names that any
    /// has. It is empty if there is none.
    [[nodiscard]] Quantity find(const std::string& role, const std::vector<std::string>& standard_names, On shape,
                                const std::vector<std::string>& units) const;
    /// Asks the user about a role that was not found: throws InputError if a variable has a fitting shape and unit, and
    /// any of `hints` in its names or its description.
    void ask_about(const std::string& role, const std::vector<std::string>& hints, On shape,
                   const std::vector<std::string>& units) const;

    /// Notes that a quantity is in use, unless it is empty, and checks that it is the weather at one time. `check`
    /// shows it as `role`, unless that is empty, with what it is taken as.
    void list(const std::string& role, const Quantity& quantity, const std::string& datum = "");
    [[nodiscard]] bool is_listed(const Quantity& variable) const;

    const CfOptions& options;
    Warnings& notes;
    std::vector<Quantity> variables;  ///< as they are stored
    const Quantity wind;              ///< likewise: the first component on levels, or the speed
    std::string x, y, z;              ///< the dimensions' names
    int nx = 1, ny = 1, nz = 1;
    std::set<std::string> reversed;  ///< the dimensions along which the files run against the grid's order
    std::vector<std::tuple<std::string, Quantity, std::string>> in_use;  ///< what `list` was given

private:
    void find_axes();
    void check_member() const;
    void align_files();
    [[nodiscard]] std::map<std::string, std::string> aligned_names(const std::string& file) const;
};

}  // namespace twoscale
