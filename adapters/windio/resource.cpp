#include "adapters/windio/resource.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <yaml-cpp/yaml.h>

#include "adapters/files/files.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// A climate's states as a table by direction and speed. Each state is shared between the two speeds round its own,
/// which keeps the mean wind.
std::string probability_table(const std::vector<InflowState>& states) {
    constexpr double step = 0.25;
    std::map<long, std::vector<double>> table;
    std::size_t speeds = 0;
    for (const InflowState& state : states) {
        const double place = state.speed / step;
        const auto below = static_cast<std::size_t>(place);
        speeds = std::max(speeds, below + 2);
        std::vector<double>& shares = table[std::lround(10 * state.direction) % 3600];
        shares.resize(speeds);
        shares[below] += state.hours / hours_in_year * (std::floor(place) + 1 - place);
        shares[below + 1] += state.hours / hours_in_year * (place - std::floor(place));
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
    name << YAML::DoubleQuoted << farm.name + ": inflow corrected for the farm-scale slowdown";
    return fmt::format(
        "# wind_speed is the free stream for a model of the farm's own wakes. It holds blockage and other farms.\n"
        "# Run your wake model on it with no blockage or deep-array model, and add no blockage loss.\n"
        "# turbulence_intensity is the ambient one, as measured or else from the surface's stress.\n"
        "name: {}\nwind_resource:\n  reference_height: {:g}\n",
        name.c_str(), farm.footprint.hub_height);
}

/// For a site whose weather shows none.
constexpr double usual_turbulence = 0.06;

}  // namespace

std::optional<InflowState> inflow_state(const Diagnosis& diagnosis, const Solution& solution, const Farm& farm) {
    if (diagnosis.flag == Flag::SpinUp || !known(solution.free_stream)) return std::nullopt;
    const RunState& control = diagnosis.control;
    return InflowState{control.time,
                       diagnosis.hours,
                       solution.free_stream,
                       value_or(control.direction, 0),
                       turbulence_intensity(control, farm.footprint.hub_height),
                       control.conditions.density};
}

void write_energy_resource(const std::string& path, const FarmResult& result, const InflowStates& states) {
    const Descriptor file(path, O_WRONLY | O_CREAT | O_EXCL);
    const double turbulence = value_or(result.typical.turbulence, usual_turbulence);
    file.write(resource_opening(result.farm));
    if (result.climate) {
        std::vector<InflowState> all;
        states([&](std::span<const InflowState> some) { all.insert(all.end(), some.begin(), some.end()); });
        file.write(
            probability_table(all) +
            fmt::format("  turbulence_intensity: {{dims: [], data: {:.4f}}}\n  density: {{dims: [], data: {:.4f}}}\n",
                        turbulence, median(collect(all, &InflowState::density))));
        return;
    }
    const auto write_list = [&](const std::string& opening, const auto& text_of) {
        std::size_t count = 0;
        file.write(opening + "[");
        states([&](std::span<const InflowState> some) {
            std::string text;
            for (const InflowState& state : some) {
                text.append(count == 0 ? "" : count % 6 == 0 ? ",\n      " : ", ").append(text_of(state));
                ++count;
            }
            file.write(text);
        });
        file.write("]\n");
    };
    write_list("  time: ", [](const InflowState& state) { return "'" + iso_time(state.time) + "'"; });
    for (const auto& [name, member] : {std::pair{"wind_speed", &InflowState::speed},
                                       {"wind_direction", &InflowState::direction},
                                       {"turbulence_intensity", &InflowState::turbulence},
                                       {"density", &InflowState::density}}) {
        const double otherwise = member == &InflowState::turbulence ? turbulence : missing;
        write_list(fmt::format("  {}:\n    dims: [time]\n    data: ", name),
                   [otherwise, value = member](const InflowState& state) {
                       return fmt::format("{:.4f}", value_or(state.*value, otherwise));
                   });
    }
}

}  // namespace twoscale
