#include "adapters/windio/resource.hpp"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <map>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/hindcast/energy.hpp"

namespace twoscale {
namespace {

/// It follows the farm's name.
constexpr const char* resource_title = ": inflow corrected for the farm-scale slowdown";

/// A climate's states as a table by direction and speed. Each state is shared between the two speeds round its own,
/// which keeps the mean wind.
std::string probability_table(const std::vector<Row>& rows) {
    constexpr double step = 0.25;
    std::map<long, std::vector<double>> table;
    std::size_t speeds = 0;
    for (const Row& row : rows) {
        if (!known(row.coupled.free_stream)) continue;
        const double place = row.coupled.free_stream / step;
        const auto below = static_cast<std::size_t>(place);
        speeds = std::max(speeds, below + 2);
        std::vector<double>& shares = table[std::lround(10 * row.control.direction) % 3600];
        shares.resize(speeds);
        shares[below] += row.hours / hours_in_year * (std::floor(place) + 1 - place);
        shares[below + 1] += row.hours / hours_in_year * (place - std::floor(place));
    }
    std::vector<std::string> parts;
    std::string data;
    for (auto& [direction, shares] : table) {
        parts.push_back(fmt::format("{:.1f}", static_cast<double>(direction) / 10));
        shares.resize(speeds);
        data += fmt::format("      - [{:.4e}]\n", fmt::join(shares, ", "));
    }
    std::vector<double> axis(speeds);
    for (std::size_t n = 0; n < speeds; ++n) axis[n] = step * static_cast<double>(n);
    return fmt::format(
        "  wind_direction: [{}]\n  wind_speed: [{:.2f}]\n  probability:\n    dims: [wind_direction, wind_speed]\n    "
        "data:\n{}",
        join(parts), fmt::join(axis, ", "), data);
}

std::string resource_opening(const Farm& farm) {
    YAML::Emitter name;
    name << YAML::DoubleQuoted << farm.name + resource_title;
    return fmt::format(
        "# wind_speed is the free stream in which a wake model's farm-average wind equals the coupled one.\n"
        "# Run your wake model on it with no blockage or deep-array model, and add no blockage loss.\n"
        "# turbulence_intensity is the ambient one, from the control run's surface stress.\n"
        "name: {}\nwind_resource:\n  reference_height: {:g}\n",
        name.c_str(), farm.footprint.hub_height);
}

/// For a site whose weather shows none.
constexpr double usual_turbulence = 0.06;

}  // namespace

/// In a neutral surface layer σ_u is about 2.4 u*, and the stress falls linearly to
/// the top of the boundary layer. A quarter of the stress is kept at least, since the air above is not laminar.
double turbulence_intensity(const RunState& control, double hub_height) {
    const double height = control.conditions.boundary_layer_height;
    const double share = height > 0 ? std::max(1 - hub_height / height, 0.25) : 1;
    const double intensity = 2.4 * std::sqrt(share * control.tau_w / control.conditions.density) / control.speed;
    return known(intensity) ? std::clamp(intensity, 0.01, 0.5) : missing;
}

std::array<std::string, resource_lists + 1> resource_frame(const Farm& farm) {
    const auto next = [](const char* name) { return fmt::format("]\n  {}:\n    dims: [time]\n    data: [", name); };
    return {resource_opening(farm) + "  time: [", next("wind_speed"), next("wind_direction"),
            next("turbulence_intensity"),         next("density"),    "]\n"};
}

void append_to_resource(std::array<std::string, resource_lists>& lists, const Farm& farm, const std::vector<Row>& rows,
                        double turbulence) {
    int count = 0;
    for (const Row& row : rows) {
        if (row.flag == Flag::SpinUp || !known(row.coupled.free_stream)) continue;
        for (std::string& list : lists) list += count % 6 == 0 ? list_break : ", ";
        ++count;
        lists[0] += "'" + iso_time(row.time()) + "'";
        const std::array values{row.coupled.free_stream, value_or(row.control.direction, 0),
                                value_or(turbulence_intensity(row.control, farm.footprint.hub_height),
                                         value_or(turbulence, usual_turbulence)),
                                row.control.conditions.density};
        for (std::size_t n = 0; n < values.size(); ++n)
            fmt::format_to(std::back_inserter(lists.at(n + 1)), "{:.4f}", values.at(n));
    }
}

std::string energy_resource(const Farm& farm, const std::vector<Row>& rows) {
    const double turbulence =
        row_median(rows, [&](const Row& row) { return turbulence_intensity(row.control, farm.footprint.hub_height); });
    if (weighted_states(rows)) {
        return resource_opening(farm) + probability_table(rows) +
               fmt::format(
                   "  turbulence_intensity: {{dims: [], data: {:.4f}}}\n  density: {{dims: [], data: {:.4f}}}\n",
                   value_or(turbulence, usual_turbulence),
                   row_median(rows, [](const Row& row) { return row.control.conditions.density; }));
    }
    std::array<std::string, resource_lists> lists;
    append_to_resource(lists, farm, rows, turbulence);
    const auto frame = resource_frame(farm);
    std::string text;
    for (std::size_t n = 0; n < lists.size(); ++n) text += frame.at(n) + lists.at(n).erase(0, list_break.size());
    return text + frame.back();
}

}  // namespace twoscale
