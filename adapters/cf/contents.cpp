#include "adapters/cf/contents.hpp"

#include <fmt/format.h>

#include <numeric>

#include "adapters/cf/model_levels.hpp"
#include "adapters/cf/timeline.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "adapters/grib/grib.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool is_place(const Quantity& variable) {
    return one_of(variable.standard_name(), {"latitude", "longitude"}) ||
           variable.text("units").starts_with("degree_") || variable.text("units").starts_with("degrees_");
}

/// Brings a field to the cell centres along each dimension that is the staggered twin of another in its file.
void destagger(Quantity& field, const std::map<std::string, std::size_t>& lengths) {
    for (std::size_t axis = 0; axis < field.rank(); ++axis) {
        const std::string name = field.dimensions[axis];
        const auto plain = lengths.find(name.substr(0, name.rfind("_stag")));
        if (!name.ends_with("_stag") || plain == lengths.end() || plain->second + 1 != field.shape[axis]) continue;
        std::tie(field.dimensions[axis], field.shape[axis]) = *plain;
        Quantity next = field;
        next.read = [read = field.read, axis](std::size_t moment, std::span<const Slab> slabs) {
            std::vector<Slab> shifted(slabs.begin(), slabs.end());
            for (Slab& slab : shifted) ++slab.start.at(axis);
            read(moment, shifted);
        };
        field = combined(field, next, [](double a, double b) { return (a + b) / 2; });
        field.attributes.texts["centred"] = "yes";
    }
}

/// Each time of ERA5 is in its final version or in its early one, and missing in the other.
void merge_versions(Quantity& field) {
    const std::size_t axis = field.axis("expver");
    if (axis == field.rank() || field.shape[axis] >= 16) return;
    const Quantity versions = field;
    field = pinned(versions, axis, 0);
    for (std::size_t n = 1; n < versions.shape[axis]; ++n) field = combined(field, pinned(versions, axis, n), value_or);
}

/// The fixed descriptions of WRF and wrf-python give the winds' axes and the heights' datum.
void apply_wrf_description(Quantity& field, std::vector<Quantity>& variables) {
    Attributes& own = field.attributes;
    // wrf-python's interplevel renames a field, drops its description, and leaves the levels without a unit.
    if (field.name.ends_with("_interp") && !own.text("vert_units").empty()) {
        field.name.resize(field.name.rfind('_'));
        if (one_of(field.name, {"ua", "wspd_wdir"})) own.values["uvRelativeToGrid"] = {1};
        for (Quantity& levels : variables) {
            if (levels.name == "level") levels.attributes.texts.try_emplace("units", own.text("vert_units"));
        }
    }
    const std::string text = own.text("description");
    if (!field.standard_name().empty()) return;
    if (one_of(text,
               {"x-wind component", "U at 10 M", "destaggered u-wind component", "wspd,wdir in projection space"}))
        own.values["uvRelativeToGrid"] = {1};
    if (text == "earth rotated wspd,wdir") own.values["uvRelativeToGrid"] = {0};
    if (text == "model height - [AGL] (mass grid)") own.texts["height_above"] = "surface";
    if (text == "model height - [MSL] (mass grid)") own.texts["height_above"] = "sea_level";
    // A direction that was taken out by itself keeps the speed's unit.
    if (one_of(field.name, {"wdir", "uvmet_wdir"}) && known(own.number("uvRelativeToGrid")))
        own.texts["units"] = "degree";
}

/// wrf-python puts two components, or a speed and a direction, in one field. This keeps the first and adds the second.
void split_pair(Quantity& field, std::vector<Quantity>& seconds) {
    const bool polar = one_of("wspd_wdir", field.dimensions);
    const std::size_t axis = field.axis(polar ? "wspd_wdir" : "u_v");
    if (field.rank() < 3 || axis == field.rank() || field.shape[axis] != 2) return;
    Quantity& second = seconds.emplace_back(pinned(field, axis, 1));
    field = pinned(field, axis, 0);
    if (polar) second.attributes.texts["units"] = "degree";
    second.name = polar ? replace_all(field.name, "wspd_wdir", "wdir") : field.name + "_v";
    field.name = polar ? replace_all(field.name, "wspd_wdir", "wspd") : field.name + "_u";
}

/// Keeps one member of a file's ensemble, or with no `member` the first.
void choose_member(std::vector<Quantity>& variables, std::optional<double> member) {
    std::vector<Quantity> coordinates;
    std::ranges::copy_if(variables, std::back_inserter(coordinates),
                         [](const Quantity& one) { return one.rank() == 1; });
    for (Quantity& variable : variables) {
        for (std::size_t axis = variable.rank(); axis-- > 0;) {
            const Quantity& coordinate = variable_called(coordinates, variable.dimensions[axis]);
            if (variable.shape[axis] < 2 || !is_ensemble(variable.dimensions[axis], coordinate)) continue;
            std::vector<double> numbers = coordinate.values();
            for (std::size_t n = numbers.size(); n < std::min<std::size_t>(variable.shape[axis], 100000); ++n)
                numbers.push_back(static_cast<double>(n));
            const std::size_t index = member ? std::ranges::find(numbers, *member) - numbers.begin() : 0;
            if (index == numbers.size())
                throw InputError("ensemble-member",
                                 fmt::format("{} holds {} ensemble members, numbered {:g} to {:g}", variable.file,
                                             numbers.size(), numbers.front(), numbers.back()),
                                 "Set cf.member to one of them, and give only files that hold it.");
            variable = pinned(variable, axis, index);
            variable.attributes.texts["in_ensemble"] = "yes";
        }
    }
}

std::vector<Quantity> netcdf_variables(const std::string& path, bool direct, Warnings& notes) {
    const auto file = std::make_shared<Dataset>(path, direct);
    warn_of_partial_frame(*file, notes);
    std::vector<Quantity> variables = timed_variables_of(file);
    std::map<std::string, std::size_t> lengths;
    for (const Quantity& variable : variables) {
        for (std::size_t axis = 0; axis < variable.rank(); ++axis)
            lengths[variable.dimensions[axis]] = variable.shape[axis];
    }
    std::vector<Quantity> seconds;
    for (Quantity& variable : variables) {
        if (variable.rank() < 2 || is_place(variable)) continue;
        variable.attributes.texts.try_emplace("GRIB_centre", file->text(nullptr, "GRIB_centre"));
        if (file->find("expver") != nullptr) variable.attributes.texts["has_expver"] = "yes";
        merge_versions(variable);
        destagger(variable, lengths);
        apply_wrf_description(variable, variables);
        split_pair(variable, seconds);
    }
    variables.insert(variables.end(), seconds.begin(), seconds.end());
    lift_surface_fields(variables);
    return variables;
}

/// What is left to do once all files' variables are together.
void complete_variables(std::vector<Quantity>& variables, const CfOptions& options) {
    for (Quantity& variable : variables) {
        for (std::size_t axis = variable.rank(); axis-- > 0;) {
            if (variable.shape[axis] != 1) continue;
            variable.attributes.texts["coordinates"] += " " + variable.dimensions[axis];
            variable = pinned(variable, axis, 0);
        }
    }
    name_variables(variables);
    for (Quantity& variable : variables) {
        variable.fixed =
            is_place(variable) || options.variable("terrain") == variable.name ||
            (variable.standard_name() == "geopotential" && variable.rank() == 2) ||
            one_of(variable.standard_name(), {"surface_altitude", "surface_geopotential", "land_area_fraction",
                                              "land_binary_mask", "sea_area_fraction", "sea_binary_mask"});
    }
}

}  // namespace

bool is_ensemble(const std::string& dimension, const Quantity& coordinate) {
    return coordinate.standard_name() == "realization" ||
           one_of(lower(dimension), {"number", "member", "realization", "ensemble_member", "ens"});
}

const Quantity& variable_called(const std::vector<Quantity>& variables, const std::string& name,
                                const std::string& file) {
    static const Quantity none;
    const Quantity* found = &none;
    for (const Quantity& variable : variables) {
        if (variable.name == name && (!*found || (variable.file == file && found->file != file))) found = &variable;
    }
    return *found;
}

const Quantity& largest_wind(const std::vector<Quantity>& variables, const CfOptions& options) {
    const std::vector<std::string> names{"x_wind", "grid_eastward_wind", "eastward_wind", "u_wind", "wind_speed"};
    const std::string given = options.variable(options.variable("u").empty() ? "speed" : "u");
    const Quantity* best = &variable_called({}, "");
    std::pair<double, std::ptrdiff_t> most{-1, 0};
    for (const Quantity& variable : variables) {
        const auto name = std::ranges::find(names, variable.standard_name());
        const std::pair merit{
            std::accumulate(variable.shape.begin(), variable.shape.end(), 1.0, std::multiplies<double>()),
            names.begin() - name};
        if ((given.empty() ? name == names.end() : variable.name != given) || merit <= most) continue;
        best = &variable;
        most = merit;
    }
    return *best;
}

Inventory cf_inventory(const std::string& path, const CfOptions& options) {
    if (is_grib(path)) return grib_inventory(path);
    Warnings ignored;
    std::vector<Quantity> variables = netcdf_variables(path, false, ignored);
    choose_member(variables, std::nullopt);
    complete_variables(variables, options);
    // A file that lacks the wind which the case names may still hold one.
    const Quantity& wind = largest_wind(variables, largest_wind(variables, options) ? options : CfOptions());
    Inventory inventory{.lead = wind.rank() >= 3 ? 2 : 0};
    std::set<Moments> timelines;
    for (const Quantity& variable : variables) {
        if (variable.rank() < 2) continue;
        const auto field = fingerprint(variable.name + std::to_string(variable.rank()));
        inventory.fields.insert(field);
        if (!variable.moments || variable.fixed) inventory.fixed.insert(field);
        if (variable.moments && (inventory.lead == 0 || &variable == &wind)) timelines.insert(variable.moments);
    }
    std::set<Time> times;
    for (const Moments& moments : timelines) {
        for (const Moment& moment : *moments)
            times.insert({moment.time, inventory.lead == 0 ? moment.end() : moment.time});
    }
    inventory.times.assign(times.begin(), times.end());
    return inventory;
}

std::vector<Quantity> cf_variables(const FileGroup& files, const CfOptions& options, Warnings& notes) {
    std::vector<std::string> gribs;
    std::ranges::copy_if(files, std::back_inserter(gribs), is_grib);
    std::vector<Quantity> all;
    for (const std::string& path : files) {
        // One variable's levels may be spread over the GRIB files, so those are read together.
        if (one_of(path, gribs) && path != gribs.front()) continue;
        std::vector<Quantity> own =
            one_of(path, gribs) ? grib_variables(gribs, notes) : netcdf_variables(path, options.direct, notes);
        choose_member(own, options.member);
        all.insert(all.end(), own.begin(), own.end());
    }
    complete_variables(all, options);
    return all;
}

}  // namespace twoscale
