#include "adapters/floris/floris.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

Datasheet turbine_of(const Document& turbine) {
    if (turbine.has("multi_dimensional_cp_ct") &&
        one_of(lower(turbine["multi_dimensional_cp_ct"].text()), {"true", "yes", "on"})) {
        turbine.refuse("several-curves",
                       "this turbine's curves are in a table of several conditions (multi_dimensional_cp_ct)",
                       "Give that table, and choose one condition: curves: {file: TABLE.csv, select: {Tp: 2, Hs: 1}}.");
    }
    const Document table = turbine["power_thrust_table"];
    const bool version_3 = !table.has("thrust_coefficient");
    if (version_3 && !table.has("thrust"))
        table.refuse("no-thrust-curve", "there is no thrust coefficient C_T", "Add the list thrust_coefficient.");
    Datasheet sheet;
    TurbineType& type = sheet.type;
    if (turbine.has("turbine_type")) type.name = turbine["turbine_type"].text();
    type.diameter = turbine["rotor_diameter"].number();
    type.hub_height = turbine.number_or("hub_height", 0);
    type.speed = table["wind_speed"].numbers();
    type.power = table["power"].numbers();
    type.ct = table[version_3 ? "thrust" : "thrust_coefficient"].numbers();
    if (type.power.size() != type.speed.size() || type.ct.size() != type.speed.size()) {
        table.refuse("lengths-differ",
                     fmt::format("there are {} wind speeds, {} powers and {} thrust coefficients", type.speed.size(),
                                 type.power.size(), type.ct.size()),
                     "Give as many of each.");
    }
    sheet.air_density =
        version_3 ? turbine.number_or("ref_density_cp_ct", missing) : table.number_or("ref_air_density", missing);
    // What version 3 calls power is the power coefficient, before the generator. Version 4 gives electrical kW.
    const double efficiency = turbine.number_or("generator_efficiency", 1);
    const double density = value_or(sheet.air_density, standard_density);
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        if (version_3 && type.power[row] > 1)
            table.refuse("floris-version",
                         "beside thrust, as in FLORIS 3, power is the coefficient C_P, and here it is above 1",
                         "If it is in kW, rename thrust to thrust_coefficient, as in FLORIS 4.");
        type.power[row] *= version_3 ? 0.5 * density * type.area() * cube(type.speed[row]) * efficiency : 1000;
    }
    sheet.account.notes.push_back(
        version_3
            ? fmt::format("a FLORIS 3 turbine, with power from C_P and a generator efficiency of {:g}", efficiency)
            : "a FLORIS 4 turbine, with power in kW");
    if (turbine.has("operation_model") && !one_of(turbine["operation_model"].text(), {"simple", "cosine-loss"})) {
        sheet.account.warnings.add(
            "operation-model",
            fmt::format("{}: the operation model \"{}\" is not applied: the curves are taken as they stand.",
                        turbine.where(), printable(turbine["operation_model"].text())));
    }
    return sheet;
}

}  // namespace

bool is_floris(const Document& root) {
    return root.has("power_thrust_table") || root.has("power_thrust_data_file") ||
           (root.has("farm") && root["farm"].has("layout_x"));
}

Datasheet floris_turbine(const Document& root, const FileChoices& choices, const std::string& path) {
    allow_only({}, choices, path, "FLORIS");
    if (!root.has("farm")) return turbine_of(root);
    const Document types = root["farm"]["turbine_type"];
    if (types.size() != 1 || !types.item(0).has("power_thrust_table"))
        types.refuse("no-single-turbine", "this FLORIS input names its turbines, or has several",
                     "Give the file of one turbine, from FLORIS's turbine_library.");
    return turbine_of(types.item(0));
}

LayoutFile floris_farm(const Document& root, const FileChoices& choices, const std::string& path) {
    allow_only({}, choices, path, "FLORIS");
    if (!root.has("farm"))
        root.refuse("no-turbines", "this is a FLORIS turbine, with no positions", "Give it as the turbine's curves.");
    const Document farm = root["farm"];
    const auto x = farm["layout_x"].numbers();
    const auto y = farm["layout_y"].numbers();
    const Document types = farm["turbine_type"];
    if (x.size() != y.size() || !types.is_list() || (types.size() != 1 && types.size() != x.size()))
        farm.refuse("lengths-differ", "layout_x, layout_y and turbine_type differ in length",
                    "Give one of each for every turbine, or one type for all.");
    LayoutFile file;
    file.account.notes.emplace_back("a FLORIS farm");
    if (root.has("name")) file.name = root["name"].text();
    for (std::size_t n = 0; n < x.size(); ++n) file.points.push_back({x[n], y[n]});
    for (std::size_t n = 0; n < types.size(); ++n) {
        const Document entry = types.item(n);
        const bool spelt_out = entry.has("turbine_type");
        const std::string label = spelt_out ? entry["turbine_type"].text() : entry.text();
        const bool seen = one_of(label, file.labels);
        file.labels.push_back(label);
        if (seen || !spelt_out) continue;
        if (file.types.size() == 100) types.refuse("too-large", "there are more than 100 turbine types", "Give fewer.");
        Datasheet sheet = turbine_of(entry);
        sheet.finish(entry.where());
        file.types.push_back(sheet.type);
        file.account.add(sheet.account);
    }
    if (types.size() == 1) file.labels.assign(x.size(), std::string(file.labels.front()));
    return file;
}

}  // namespace twoscale
