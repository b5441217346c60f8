#include "twoscale/adapters/windio/resource.hpp"

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

namespace twoscale {

std::string energy_resource(const Farm& farm, const std::vector<Row>& rows) {
    const auto list = [&](auto spell) {
        std::string text;
        int count = 0;
        for (const Row& row : rows) {
            if (row.flag == Flag::SpinUp || !known(row.coupled.free_stream)) continue;
            text += (count == 0 ? "" : count % 6 == 0 ? ",\n      " : ", ") + spell(row);
            ++count;
        }
        return "[" + text + "]";
    };
    const auto series = [&](const char* name, auto value) {
        return fmt::format("  {}:\n    dims: [time]\n    data: {}\n", name,
                           list([&](const Row& row) { return fmt::format("{:.4f}", value(row)); }));
    };
    YAML::Emitter name;
    name << YAML::DoubleQuoted << farm.name + ": inflow corrected for the farm-scale slowdown";
    return fmt::format(
               "# wind_speed is the free stream in which a wake model's farm-average wind equals the coupled one.\n"
               "# Run your wake model on it with no blockage or deep-array model, and add no blockage loss.\n"
               "name: {}\nwind_resource:\n  reference_height: {:g}\n  time: {}\n",
               name.c_str(), farm.footprint.hub_height,
               list([](const Row& row) { return "'" + iso_time(row.time()) + "'"; })) +
           series("wind_speed", [](const Row& row) { return row.coupled.free_stream; }) +
           series("wind_direction", [](const Row& row) { return value_or(row.control.direction, 0); }) +
           series("density", [](const Row& row) { return row.control.conditions.density; });
}

}  // namespace twoscale
