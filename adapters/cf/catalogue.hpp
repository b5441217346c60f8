#pragma once

#include <map>

#include "adapters/netcdf/dataset.hpp"
#include "adapters/netcdf/units.hpp"
#include "adapters/netcdf/view.hpp"
#include "coupler/budget/frame.hpp"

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

/// A variable of a CF file with the conversion to the unit that is wanted of it.
struct Quantity {
    const Variable* variable = nullptr;
    std::string standard_name;
    std::string unit;  ///< the unit that it is converted to
    UnitConversion conversion;
    std::size_t side = 0;  ///< which of its pair is read, if the variable holds bounds

    explicit operator bool() const { return variable != nullptr; }
    [[nodiscard]] const Attributes& attributes() const { return variable->attributes; }
    /// The variable's name in its own file, for a message.
    [[nodiscard]] std::string name() const;
};

/// A quantity in use: what it is, its variable, and what it is taken as.
using Part = std::tuple<std::string, Quantity, std::string>;

/// Whether a variable is a parameter of GRIB that is not in ecCodes' tables. It is then taken to be in SI units.
[[nodiscard]] bool has_unknown_unit(const Dataset& file, const Variable& variable);

/// What a CF file holds, and along which dimensions. The wind on levels decides which those are.
class Catalogue {
public:
    Catalogue(const std::shared_ptr<View>& contents, const CfOptions& options);

    enum class On { Levels, Surface };
    /// The variable that the user named for a role, or else the one with the first of these standard names that any
    /// has. It is converted to the first of `units` that fits.
    [[nodiscard]] Quantity find(const std::string& role, const std::vector<std::string>& standard_names, On shape,
                                const std::vector<std::string>& units) const;
    /// Asks the user about a role that was not found: throws InputError if a variable has a fitting shape and unit, and
    /// any of `parts` in its names or its description.
    void ask_about(const std::string& role, const std::vector<std::string>& parts, On shape,
                   const std::vector<std::string>& units) const;
    [[nodiscard]] Quantity quantity(const Variable& variable, const std::vector<std::string>& units) const;
    [[nodiscard]] bool fits(const Variable& variable, On shape) const;

    /// Reads windows of a quantity at one time: the lowest `levels`, from the surface up, in the grid's order.
    void read(const Quantity& quantity, std::size_t record, std::span<const Window> windows, int levels,
              std::span<Field* const> fields) const;
    [[nodiscard]] Field read(const Quantity& quantity, std::size_t record, const Window& window, int levels) const;

    [[nodiscard]] const CfOptions& options() const { return options_; }

    View& view;
    mutable Dataset file;
    Quantity u;
    Quantity v;                         ///< may be empty
    std::string x, y, z, time, member;  ///< the dimensions' names; the last two may be empty
    std::size_t nx = 0;
    std::size_t ny = 0;
    std::size_t nz = 0;
    std::size_t records = 1;
    /// Whether the file runs against the grid's order along an axis.
    bool flip_x = false;
    bool flip_y = false;
    bool flip_z = false;
    bool polar = false;  ///< u is the wind's speed, and v its direction

private:
    [[nodiscard]] const Variable* named(const std::string& role, On shape) const;
    void check_wind(const std::vector<std::string>& unknown) const;
    [[nodiscard]] char axis_of(const std::string& dimension) const;
    void find_wind();
    void choose_member();

    const CfOptions& options_;
    std::size_t member_index_ = 0;
};

}  // namespace twoscale
