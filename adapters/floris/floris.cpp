#include "adapters/floris/floris.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

Datasheet turbine_of(const Document& turbine, FarmFile& file) {
    const auto text = [&](const std::string& key) { return turbine.has(key) ? turbine[key].text() : ""; };
    if (one_of(lower(text("multi_dimensional_cp_ct")), {"true", "yes", "on"}))
        turbine.refuse("several-curves", "its curves are in a table of several conditions (multi_dimensional_cp_ct)",
                       "Give that table, and choose one condition: curves: {file: TABLE.csv, select: {Tp: 2, Hs: 1}}.");
    if (const std::string model = text("operation_model"); !one_of(model, {"", "simple", "cosine-loss"}))
        file.warn("operation-model", "the operation model \"" + printable(model) + "\" is not applied to the curves.");
    const Document table = turbine["power_thrust_table"];
    const bool version_3 = table.has("thrust") && !table.has("thrust_coefficient");
    const std::vector<double> speeds = table["wind_speed"].numbers();
    const std::vector<double> powers = table["power"].numbers();
    const std::vector<double> thrusts = table[version_3 ? "thrust" : "thrust_coefficient"].numbers();
    if (powers.size() != speeds.size() || thrusts.size() != speeds.size())
        table.refuse("lengths-differ", "the lists of speeds, powers and thrusts differ in length");
    Datasheet sheet{
        {text("turbine_type"), turbine["rotor_diameter"].number(), turbine.number_or("hub_height", 0)},
        version_3 ? turbine.number_or("ref_density_cp_ct", missing) : table.number_or("ref_air_density", missing)};
    // What version 3 calls power is the power coefficient, before the generator. Version 4 gives electrical kW.
    const double efficiency = turbine.number_or("generator_efficiency", 1);
    const double density = value_or(sheet.air_density, standard_density);
    for (std::size_t row = 0; row < speeds.size(); ++row) {
        if (version_3 && powers[row] > 1)
            table.refuse("floris-version", "beside thrust, as in FLORIS 3, power is C_P, and here it is above 1",
                         "If it is in kW, rename thrust to thrust_coefficient, as in FLORIS 4.");
        const double unit = version_3 ? 0.5 * density * sheet.type.area() * cube(speeds[row]) * efficiency : 1000;
        sheet.add_row(speeds[row], powers[row] * unit, thrusts[row]);
    }
    file.note(version_3 ? fmt::format("a FLORIS 3 turbine, with power from C_P and an efficiency of {:g}", efficiency)
                        : "a FLORIS 4 turbine, with power in kW");
    return sheet;
}

}  // namespace

bool is_floris(const Document& root) {
    return root.has("power_thrust_table") || root.has("power_thrust_data_file") ||
           (root.has("farm") && root["farm"].has("layout_x"));
}

Datasheet floris_turbine(const Document& root, FarmFile& file) {
    if (!root.has("farm")) return turbine_of(root, file);
    const Document types = root["farm"]["turbine_type"];
    if (types.size() != 1 || !types.item(0).has("power_thrust_table"))
        types.refuse("no-single-turbine", "this FLORIS input names its turbines, or has several",
                     "Give the file of one turbine, from FLORIS's turbine_library.");
    return turbine_of(types.item(0), file);
}

LayoutFile floris_farm(const Document& root, FarmFile& file) {
    if (!root.has("farm")) root.refuse("no-turbines", "this is a FLORIS turbine", "Give it as the turbine's curves.");
    const Document farm = root["farm"];
    const auto x = farm["layout_x"].numbers();
    const auto y = farm["layout_y"].numbers();
    const Document types = farm["turbine_type"];
    if (x.size() != y.size() || !types.is_list() || (types.size() != 1 && types.size() != x.size()))
        farm.refuse("lengths-differ", "layout_x, layout_y and turbine_type differ in length");
    file.note("a FLORIS farm");
    LayoutFile layout{.name = root.has("name") ? root["name"].text() : ""};
    for (std::size_t n = 0; n < x.size(); ++n) {
        const Document entry = types.item(types.size() == 1 ? 0 : n);
        const bool spelt_out = entry.has("turbine_type");
        const std::string label = spelt_out ? entry["turbine_type"].text() : entry.text();
        if (spelt_out && !one_of(label, layout.labels)) bring_type(layout, turbine_of(entry, file), label, file);
        layout.points.push_back({x[n], y[n]});
        layout.labels.push_back(label);
    }
    return layout;
}

}  // namespace twoscale
