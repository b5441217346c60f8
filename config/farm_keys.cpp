#include "config/farm_keys.hpp"

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Filter = std::map<std::string, std::vector<std::string>>;

Key filter_key(std::string name, Filter& target, std::string help) {
    return {std::move(name), "mapping", "", std::move(help), [&target](const Value& mapping) {
                for (const auto& [column, values] : mapping.entries()) {
                    for (const Value& value : values.items())
                        target[column].push_back(value.blank() ? "" : value.text());
                }
            }};
}

/// A mapping with these keys, whose values are texts. It is one row of the reference page.
Key names_key(std::string name, std::map<std::string, std::string>& target, const std::vector<std::string>& keys,
              const std::string& help) {
    std::vector<Key> members;
    for (const std::string& key : keys) members.push_back(text_key(key, target[key], ""));
    Key result = section_key(std::move(name), members, help + " Its keys are `" + join(keys, "`, `") + "`.");
    result.members.clear();
    return result;
}

/// A path, or a mapping of the path and how to read it.
Key file_key(std::string name, std::string& path, FileSpec& file, const std::vector<std::string>& columns,
             const std::vector<std::string>& units, const std::vector<Key>& more, std::string help) {
    std::vector<Key> members{
        required(text_key("file", path, "The path.")),
        list_key("layer", file.layer, "The layer, sheet, windIO layout or `.wtg` table to read, by name or number."),
        filter_key("select", file.select,
                   "Only the rows with these values: `{column: value}`; see [layouts](layouts.md)."),
        filter_key("exclude", file.exclude, "Not the rows with these values."),
        names_key("columns", file.columns, columns, "The heading or number of a column, or `none` to ignore it."),
        names_key("units", file.units, units, "The unit of a column.")};
    members.insert(members.end(), more.begin(), more.end());
    Key key = section_key(std::move(name), members, std::move(help));
    key.type = "path or mapping";
    key.read = [&path, as_mapping = key.read](const Value& value) {
        if (value.is_mapping()) return as_mapping(value);
        path = value.text();
    };
    return key;
}

Key own_crs_key(FileSpec& file) {
    return text_key("crs", file.crs, "This file's coordinate system, in place of any that it names.");
}

std::vector<Key> turbine_keys(TurbineSpec& turbine) {
    return {text_key("name", turbine.name, "In `turbine_types`, the label that the layout's type column gives it."),
            required(file_key("curves", turbine.curves, turbine.curves_file, {"speed", "power", "cp", "ct", "thrust"},
                              {"speed", "power", "cp", "ct", "thrust"}, {},
                              "Power and thrust curves: a table, windIO, FLORIS, WAsP's `.wtg` or WRF's `.tbl`. Or "
                              "`generic`, to make them from the layout's rated powers and diameters.")),
            number_key("diameter", turbine.diameter, 1, 1000,
                       "Rotor diameter, m, if neither the curves nor the layout give it."),
            number_key("hub_height", turbine.hub_height, 1, 1000,
                       "Above the surface, m. It comes before the layout's, and that before the one with the curves."),
            number_key("air_density", turbine.air_density, 0.7, 1.5,
                       "At which the curves are given, kg/m³, if their file does not say. By default 1.225.")};
}

/// The reference page lists the keys of `curves` once, under `turbine`.
Key turbine_types_key(FarmSpec& farm) {
    Key key = records_key("turbine_types", farm.turbine_types, turbine_keys,
                          "For mixed turbines: one entry for each label in the layout, with the keys of `turbine`.");
    key.members.clear();
    return key;
}

}  // namespace

std::vector<Key> farm_keys(FarmSpec& farm) {
    return {
        required(text_key("name", farm.name, "The farm's name in every result.")),
        required(file_key("turbines", farm.turbines, farm.turbines_file,
                          {"lat", "lon", "x", "y", "type", "hub_height", "diameter", "rated_power", "farm", "status",
                           "name", "commissioned", "decommissioned"},
                          {"x", "y", "hub_height", "diameter", "rated_power"},
                          {own_crs_key(farm.turbines_file),
                           choice_key("format", farm.turbines_file.format, {"auto", "table", "fitch"},
                                      "Whether a text is a table or WRF's list of latitude, longitude and type.")},
                          "Positions, in any format of [layouts](layouts.md).")),
        section_key("turbine", turbine_keys(farm.turbine),
                    "The turbine at every position. Not needed if the layout brings its own."),
        turbine_types_key(farm),
        file_key(
            "boundary", farm.boundary, farm.boundary_file, {"lat", "lon", "x", "y", "part"}, {"x", "y"},
            {own_crs_key(farm.boundary_file)},
            "Polygons, a windIO site, or a table of corners. By default drawn half a spacing outside the turbines."),
        text_key("crs", farm.crs, "The coordinate system of x and y, such as `EPSG:32631`, in files that name none."),
        pair_key("origin", farm.origin, {90, 360},
                 "Or, for local metres east and north, the `[lat, lon]` of x = y = 0."),
        interval_key("in_service", farm.in_service,
                     "When its turbines [run](layouts.md#turbines-that-start-and-stop): `from` a date or time in UTC, "
                     "`until` before another. By default always."),
        choice_key("representation", farm.representation,
                   "How the model holds the farm: as roughness, as drag at rotor height, or as Fitch turbines. `auto` "
                   "goes by the farm run, and is `roughness` without one."),
        number_key("z0", farm.z0, 1e-6, 1000,
                   "The farm run's uniform roughness, m, if its output has neither a stress nor a roughness."),
        choice_key(
            "held_by", {"auto", "none"}, "auto",
            [&farm](std::size_t n) { farm.held_by = n == 0 ? HeldBy::Auto : HeldBy::None; },
            "`auto` refuses a control run that seems to hold the farm. `none` states that it does not.")};
}

}  // namespace twoscale
