#include "adapters/cf/catalogue.hpp"

#include <fmt/format.h>

#include "adapters/cf/contents.hpp"
#include "adapters/cf/methods.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Refuses files with no wind, and the ways other than a grid in which CF lays out a field (sections 2.8, 5.3 to 5.5,
/// 5.9, 7.6 and 8.2).
void require_gridded_wind(const Catalogue& catalogue, const std::string& path) {
    const Quantity& wind = catalogue.wind;
    if (!wind) {
        std::vector<std::string> fields;
        for (const Quantity& variable : catalogue.variables) {
            if (variable.rank() >= 2 && variable.moments) fields.push_back(variable.name);
        }
        throw InputError(
            "no-winds",
            fmt::format("{} has no winds that a standard_name, a usual name or cf.variables shows. The fields of its "
                        "top group are: {}",
                        path, fields.empty() ? "none" : printable(join(fields), 200)),
            "Add the file of model or pressure levels to the run, or name the winds as cf.variables.u and v, or "
            "speed and direction. Single levels alone are read from NetCDF, with model: series.");
    }
    if (!wind.text("aggregated_dimensions").empty())
        throw InputError("aggregated-file", wind.source() + " is only a list of other files", "Give those files.");
    const auto gathered = [&](const std::string& dimension) {
        return !catalogue.named(dimension).text("compress").empty();
    };
    if (!wind.text("mesh").empty() || !wind.text("geometry").empty() || wind.text("CDI_grid_type") == "unstructured" ||
        std::ranges::any_of(wind.dimensions, gathered) ||
        (!wind.global->text("featureType").empty() && wind.rank() < 3))
        throw InputError("not-a-grid", wind.source() + " is on a mesh, a reduced grid, stations or tracks",
                         "Bring it to a grid with rows and columns (cdo remapbil or remapcon). For the wind at one "
                         "point, set model: series.");
    if (!wind.moments)
        throw InputError("no-times", wind.source() + " has no time coordinate",
                         "Keep it, with units such as \"hours since 2024-01-01\".");
}

/// 'x', 'y' or 'z' if a dimension's name or its coordinate says which it is, and otherwise 0.
char axis_of(const std::string& dimension, const Quantity& coordinate) {
    const std::string standard = lower(coordinate.standard_name());
    const std::string axis = lower(coordinate.text("axis"));
    const std::string name = lower(dimension);
    if (axis == "x" || one_of(standard, {"longitude", "grid_longitude", "projection_x_coordinate"}) ||
        one_of(name, {"x", "lon", "rlon", "longitude", "west_east"}))
        return 'x';
    if (axis == "y" || one_of(standard, {"latitude", "grid_latitude", "projection_y_coordinate"}) ||
        one_of(name, {"y", "lat", "rlat", "latitude", "south_north"}))
        return 'y';
    const bool vertical = one_of(standard, {"height", "altitude", "air_pressure", "model_level_number"}) ||
                          standard.starts_with("atmosphere_") ||
                          one_of(name, {"bottom_top", "height", "level", "lev", "plev"});
    return axis == "z" || vertical || !coordinate.text("positive").empty() ? 'z' : '\0';
}

/// Whether a variable is a parameter of GRIB that is not in ecCodes' tables. It is then taken to be in SI units.
bool has_unknown_unit(const Quantity& variable) {
    return variable.text("units") == "unknown" && !variable.text("GRIB_stepType").empty();
}

/// Grids with no coordinates along their axes are told apart by their first cell.
double first_value(Quantity field) {
    while (field.rank() > 0) field = pinned(field, 0, 0);
    const std::vector<double> values = field.values();
    return values.empty() ? missing : values.front();
}

[[noreturn]] void refuse_grid(const std::string& other, const std::string& winds, const std::string& what) {
    throw InputError("different-grids",
                     fmt::format("{} is on another grid than {}: its {} differs", other, winds, printable(what)),
                     "Files that are joined must hold the same cells. Download or cut them alike, and bring staggered "
                     "fields to the cell centres.");
}

}  // namespace

Catalogue::Catalogue(const FileGroup& files, const CfOptions& choices, Warnings& warnings)
    : options(choices),
      notes(warnings),
      variables(cf_variables(files, options, notes)),
      wind(largest_wind(variables, options)) {
    require_gridded_wind(*this, files.front());
    find_axes();
    check_member();
    align_files();
}

void Catalogue::find_axes() {
    std::map<char, std::string> axes;
    std::vector<std::string> unmarked;
    for (const std::string& dimension : wind.dimensions) {
        const char axis = axis_of(dimension, named(dimension));
        (axis != 0 ? axes[axis] : unmarked.emplace_back()) = dimension;
    }
    // Unmarked dimensions are taken in CF's order.
    for (const char axis : {'x', 'y', 'z'}) {
        if (axes.contains(axis) || unmarked.empty()) continue;
        axes[axis] = unmarked.back();
        unmarked.pop_back();
    }
    const auto length = [&](char axis) { return axes.contains(axis) ? wind.shape[wind.axis(axes[axis])] : 1; };
    check_extent(path(), length('x'), length('y'), length('z'), wind.moments->size());
    const std::string found = fmt::format("{} lies along ({})", wind.source(), printable(join(wind.dimensions)));
    if (length('z') < 2)
        throw InputError("one-level", found + ", and so has only one level",
                         "The farm layer needs winds on several levels. Add the file of model or pressure levels, or "
                         "merge files of one level each (cdo merge).");
    if (wind.rank() != 3)
        throw InputError("unknown-dimension", found + ", and one of those is not time, level, x, y or member",
                         "Choose one index of it (ncks -d NAME,0), or give it a coordinate that says what it is.");
    std::tie(x, y, z) = std::tie(axes['x'], axes['y'], axes['z']);
    std::tie(nx, ny, nz) = std::tuple<int, int, int>(length('x'), length('y'), length('z'));
}

/// A file of one member gives its number as a scalar.
void Catalogue::check_member() const {
    if (!known(options.member) || !wind.text("in_ensemble").empty()) return;
    const auto number = std::ranges::find_if(
        variables, [](const Quantity& one) { return one.rank() == 0 && is_ensemble(one.name, one); });
    if (number == variables.end()) throw InputError("unused-key", path() + " holds no ensemble", "Remove cf.member.");
    if (first_value(*number) != options.member)
        throw InputError("ensemble-member",
                         fmt::format("{} holds only the ensemble member {:g}", path(), first_value(*number)),
                         "Set cf.member to that, or give the files of the other member.");
}

/// New names for the dimensions of another file: the wind's where they have its coordinates, and only there.
std::map<std::string, std::string> Catalogue::aligned_names(const std::string& file) const {
    std::map<std::string, std::size_t> lengths;
    for (const Quantity& variable : variables) {
        for (std::size_t axis = 0; axis < variable.rank() && variable.file == file; ++axis)
            lengths[variable.dimensions[axis]] = variable.shape[axis];
    }
    const auto values_of = [&](const std::string& dimension, const std::string& holder) {
        const Quantity& found = variable_called(variables, dimension, holder);
        return found.rank() == 1 && found.file == holder ? found.values() : std::vector<double>();
    };
    std::map<std::string, std::string> names;
    for (const std::string& wanted : wind.dimensions) {
        const auto agrees = [&](const std::string& name) {
            if (lengths[name] != wind.shape[wind.axis(wanted)]) return false;
            const std::vector<double> own = values_of(name, file);
            const std::vector<double> winds = own.empty() ? own : values_of(wanted, path());
            return winds.empty() ? name == wanted : std::ranges::equal(own, winds, coordinates_agree);
        };
        if (lengths.contains(wanted)) {
            if (agrees(wanted)) continue;
            if (wanted != z) refuse_grid(file, path(), wanted);
            names[wanted] = wanted + " of another file";
        }
        for (const auto& [name, length] : lengths) {
            if (!one_of(name, wind.dimensions) && !names.contains(name) && agrees(name)) {
                names[name] = wanted;
                break;
            }
        }
    }
    return names;
}

void Catalogue::align_files() {
    std::map<std::string, std::map<std::string, std::string>> names;
    for (Quantity& variable : variables) {
        if (variable.file == path()) continue;
        if (!names.contains(variable.file)) names[variable.file] = aligned_names(variable.file);
        for (std::string& dimension : variable.dimensions)
            dimension = names[variable.file].try_emplace(dimension, dimension).first->second;
        if (variable.rank() == 2 && one_of(variable.standard_name(), {"latitude", "longitude"}) &&
            !coordinates_agree(first_value(variable), first_value(named(variable.name))))
            refuse_grid(variable.file, path(), variable.name);
    }
}

const Quantity& Catalogue::named(const std::string& name) const {
    return variable_called(variables, name, path());
}

const Quantity& Catalogue::coordinate(const std::string& dimension) const {
    return named(named(dimension).dimensions == std::vector{dimension} ? dimension : "");
}

bool Catalogue::fits(const Quantity& variable, On shape) const {
    return std::ranges::is_permutation(variable.dimensions,
                                       shape == On::Levels ? std::vector{z, y, x} : std::vector{y, x});
}

Quantity Catalogue::on_grid(const Quantity& quantity, On shape) const {
    std::vector<std::size_t> lengths{1UL * nz, 1UL * ny, 1UL * nx};
    if (shape == On::Levels) return arranged(quantity, {z, y, x}, lengths, &reversed);
    return arranged(quantity, {y, x}, {lengths[1], lengths[2]}, &reversed);
}

Quantity Catalogue::take(const Quantity& variable, const std::vector<std::string>& units,
                         std::optional<std::size_t> side) const {
    const auto unit_of = [&](const Quantity& part) {
        if (has_unknown_unit(part)) return units.front() + (part.text("GRIB_stepType") == "accum" ? " s" : "");
        return part.text("units").empty() && units.front() == "1" ? "1" : part.text("units");
    };
    const auto unit =
        std::ranges::find_if(units, [&](const std::string& one) { return convertible(unit_of(variable), one); });
    std::vector<Quantity> parts;
    for (const Quantity& part : variables) {
        if (part.name != variable.name || part.standard_name() != variable.standard_name() ||
            !std::ranges::is_permutation(part.dimensions, variable.dimensions))
            continue;
        const Quantity field = side ? pinned(part, part.axis(variable.dimensions.back()), *side) : part;
        Quantity& own = parts.emplace_back(on_grid(field, one_of(z, part.dimensions) ? On::Levels : On::Surface));
        if (!units.empty()) own = converted(own, unit_of(part), unit != units.end() ? *unit : units.front());
    }
    return joined(parts, wind.moments, notes);
}

Quantity Catalogue::find(const std::string& role, const std::vector<std::string>& standard_names, On shape,
                         const std::vector<std::string>& units) const {
    const std::string given = options.variable(role);
    if (given == "none") return {};
    for (const std::string& wanted : given.empty() ? standard_names : std::vector{given}) {
        std::vector<std::string> names;
        const Quantity* found = nullptr;
        for (const Quantity& variable : variables) {
            if ((given.empty() ? variable.standard_name() : variable.name) != wanted || !fits(variable, shape) ||
                one_of(variable.name, names))
                continue;
            names.push_back(variable.name);
            found = &variable;
        }
        if (names.size() > 1 && !role.empty())
            throw InputError("ambiguous-variable",
                             fmt::format("{}: {} are all {}", path(), printable(join(names)), wanted),
                             "Name the right one as cf.variables." + role + ".");
        if (found != nullptr) return take(*found, units);
    }
    if (given.empty()) return {};
    throw InputError("absent-variable",
                     fmt::format("{} has no variable {} on the wind's {}", path(), printable(given),
                                 shape == On::Levels ? "levels and cells" : "cells, with one level"),
                     "Check cf.variables." + role + ", and that the run's files hold it at the winds' times.");
}

void Catalogue::ask_about(const std::string& role, const std::vector<std::string>& hints, On shape,
                          const std::vector<std::string>& units) const {
    if (!options.variable(role).empty()) return;
    for (const Quantity& variable : variables) {
        Attributes own = variable.attributes;
        own.texts["long_name"] += variable.name + variable.standard_name();
        const auto suits = [&](const std::string& unit) { return convertible(own.text("units"), unit); };
        if (!fits(variable, shape) || !described_with(own, hints) || std::ranges::none_of(units, suits)) continue;
        throw InputError("unnamed-variable",
                         fmt::format("{} may be the {}, but no standard_name or usual name says so", variable.source(),
                                     replace_all(role, "_", " ")),
                         fmt::format("Set cf.variables.{} to it, or to none to do without.", role));
    }
}

void Catalogue::list(const std::string& role, const Quantity& quantity, const std::string& datum) {
    if (quantity) in_use.emplace_back(role, quantity, datum);
    if (!quantity || role.empty()) return;
    check_statistic(quantity, role.starts_with("Stress") || role == "Heat flux", notes);
    for (const std::string& other : words(quantity.text("ancillary_variables"))) {
        if (!named(other).text("flag_meanings").empty())
            notes.add(
                "flags-not-applied",
                fmt::format("The flags in {} are not applied to {}. Set the values that they rule out to _FillValue.",
                            printable(other), printable(quantity.name)));
    }
    if (has_unknown_unit(quantity))
        notes.add("assumed-unit", fmt::format("ecCodes does not know the unit of {}, which is taken to be in {}. Check "
                                              "its typical value in `twoscale check`.",
                                              printable(quantity.name), quantity.unit));
}

bool Catalogue::is_listed(const Quantity& variable) const {
    return std::ranges::any_of(in_use, [&](const auto& entry) {
        const auto& used = std::get<Quantity>(entry);
        return used.name == variable.name && std::ranges::is_permutation(used.dimensions, variable.dimensions);
    });
}

}  // namespace twoscale
