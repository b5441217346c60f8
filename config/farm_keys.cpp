#include "config/keys.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::schema {
namespace {

/// The values to look for, by their column. One that is left empty stands for an empty cell.
Reader filter(std::map<std::string, std::vector<std::string>>& target) {
    return {"mapping", "", [&target](const Value& mapping) {
                for (const auto& [column, values] : mapping.entries()) {
                    for (const Value& value : values.items()) {
                        const bool empty = value.node.Scalar().empty() && value.node.size() == 0;
                        target[column].push_back(empty ? "" : value.text());
                    }
                }
            }};
}

/// The same without a table in the reference page.
Reader unlisted(Reader reader) {
    reader.members.clear();
    return reader;
}

/// A mapping from what columns hold to texts.
Key by_column(const char* name, std::map<std::string, std::string>& target, const std::string& columns,
              const char* example, const std::string& help) {
    std::vector<Key> members;
    for (const std::string& column : words(columns)) members.push_back({column, text(target[column])});
    return {name, unlisted(section(members)), example, help + " Its keys are `" + join(words(columns), "`, `") + "`."};
}

Key columns_key(FileSpec& file, const char* columns, const char* example) {
    return by_column("columns", file.columns, columns, example,
                     "The heading or number of a column, or `none` to ignore it.");
}

Key units_key(FileSpec& file, const char* columns, const char* example) {
    return by_column("units", file.units, columns, example, "The unit of a column.");
}

Key crs_key(FileSpec& file) {
    return {"crs", text(file.crs), "EPSG:25832", "This file's coordinate system, in place of any that it names."};
}

/// A path, or a mapping of the path and how to read it, with `more` keys for this kind of file.
Reader input_file(std::string& path, FileSpec& file, const std::vector<Key>& more) {
    std::vector<Key> members{
        {"file", text(path), "project.xlsx", "The path.", required},
        {"layer", texts(file.layer), "2",
         "The layer, sheet, windIO layout or `.wtg` table to read, by name or number."},
        {"select", filter(file.select), "{farm: Mesa, year: 2015..2020}",
         "Only the rows with these values: `{column: value}`; see [layouts](layouts.md)."},
        {"exclude", filter(file.exclude), "{status: [planned, decommissioned]}", "Not the rows with these values."}};
    append(members, more);
    const auto read = [&path, members](const Value& value) {
        if (value.node.IsMap()) return value.read(members);
        path = value.text();
    };
    return {"path or mapping", "", read, members};
}

std::vector<Key> turbine_keys(TurbineSpec& turbine) {
    FileSpec& file = turbine.curves_file;
    const char* columns = "speed power cp ct thrust";
    const Reader curves =
        input_file(turbine.curves, file,
                   {columns_key(file, columns, "{ct: Thrust factor}"), units_key(file, columns, "{power: kW}")});
    return {
        {"name", text(turbine.name), "V110", "In `turbine_types`, the label that the layout's type column gives it."},
        {"curves", curves, "iea15.csv",
         "Power and thrust curves: a table, windIO, FLORIS, WAsP's `.wtg` or WRF's `.tbl`. Or "
         "`generic`, to make them from the layout's rated powers and diameters.",
         required},
        {"diameter", number(turbine.diameter, 1, 1000), "240",
         "Rotor diameter, m, if neither the curves nor the layout give it."},
        {"hub_height", number(turbine.hub_height, 1, 1000), "150",
         "Above the surface, m. It comes before the layout's, and that before the one with the curves."},
        {"air_density", number(turbine.air_density, 0.7, 1.5), "1.15",
         "At which the curves are given, kg/m³, if their file does not say. By default 1.225."}};
}

std::vector<Key> layout_file_keys(FileSpec& file) {
    return {columns_key(file,
                        "lat lon x y type hub_height diameter rated_power farm status name commissioned decommissioned",
                        "{x: 1, y: 2, hub_height: HH}"),
            units_key(file, "x y hub_height diameter rated_power", "{hub_height: ft}"),
            crs_key(file),
            {"format", choice(file.format, {"auto", "table", "fitch"}), "fitch",
             "Whether a text is a table or WRF's list of latitude, longitude and type."}};
}

std::vector<Key> boundary_file_keys(FileSpec& file) {
    return {columns_key(file, "lat lon x y part", "{x: E, y: N}"), units_key(file, "x y", "{x: km, y: km}"),
            crs_key(file)};
}

/// Those that a farm and a neighbour both have.
std::vector<Key> layout_keys(FarmSpec& farm) {
    return {{"name", text(farm.name), "North Sea", "The farm's name in every result.", required},
            {"turbines", input_file(farm.turbines, farm.turbines_file, layout_file_keys(farm.turbines_file)),
             "turbines.csv", "Positions, in any format of [layouts](layouts.md).", required},
            {"turbine", section(turbine_keys(farm.turbine)), "{curves: iea15.csv, diameter: 240, hub_height: 150}",
             "The turbine at every position. Not needed if the layout brings its own."},
            {"turbine_types", unlisted(records(farm.turbine_types, turbine_keys)),
             "[{name: V110, curves: v110.wtg}, {name: V126, curves: v126.wtg}]",
             "For mixed turbines: one entry for each label in the layout, with the keys of `turbine`."},
            {"boundary", input_file(farm.boundary, farm.boundary_file, boundary_file_keys(farm.boundary_file)),
             "lease.geojson",
             "Polygons, a windIO site, or a table of corners. By default drawn half a spacing outside the turbines."},
            {"crs", text(farm.crs), "EPSG:32631",
             "The coordinate system of x and y, such as `EPSG:32631`, in files that name none."},
            {"origin", two_numbers(farm.origin, {90, 360}), "[54.8, 1.9]",
             "Or, for local metres east and north, the `[lat, lon]` of x = y = 0."},
            {"in_service", interval(farm.in_service), "{from: 2015-06-01, until: 2040-06-01}",
             "When its turbines [run](layouts.md#turbines-that-start-and-stop): `from` a date or time in UTC, "
             "`until` before another. By default always.",
             for_times}};
}

}  // namespace

std::vector<Key> farm_keys(FarmSpec& farm) {
    const auto hold = [&farm](std::size_t n) { farm.held_by = n == 0 ? HeldBy::Auto : HeldBy::None; };
    std::vector<Key> keys = layout_keys(farm);
    append(keys,
           {{"representation", choice(farm.representation), "drag",
             "How the model holds the farm: as roughness, as drag at rotor height, or as Fitch turbines. `auto` "
             "goes by the farm run, and is `roughness` without one.",
             for_runs},
            {"z0", number(farm.z0, 1e-6, 1000), "0.7",
             "The farm run's uniform roughness, m, if its output has neither a stress nor a roughness.", for_runs},
            {"held_by", choice({"auto", "none"}, "auto", hold), "none",
             "`auto` refuses a control run that seems to hold the farm. `none` states that it does not.", for_runs}});
    return keys;
}

std::vector<Key> neighbour_keys(NeighbourSpec& neighbour) {
    std::vector<Key> keys = layout_keys(neighbour);
    keys.push_back({"held_by", choice(neighbour.held_by), "control",
                    "The run that already holds its wake; `control` means both. `auto` looks in the output."});
    return keys;
}

}  // namespace twoscale::schema
