#pragma once

#include "adapters/cf/catalogue.hpp"
#include "adapters/files/groups.hpp"
#include "config/case.hpp"

namespace twoscale {

/// One line of the table of weather models' output formats.
struct OutputFormat {
    WeatherKind model;
    Inventory (*inventory)(const std::string& path, const Case& settings);
    OpenWeather (*opener)(const Case& settings, bool has_farm);
    /// Reads the file that the key `grid` names.
    Grid (*grid)(const std::string& path, const Case& settings);
};

/// The case's model must be one that writes a grid.
[[nodiscard]] const OutputFormat& format_of(const Case& settings);

[[nodiscard]] inline OpenWeather opener_for(const Case& settings, bool has_farm) {
    return format_of(settings).opener(settings, has_farm);
}

/// The path of the file that the key `grid` names; empty if it names none.
[[nodiscard]] std::string grid_file(const Case& settings);

[[nodiscard]] CfOptions cf_options(const Case& settings, bool has_farm);

}  // namespace twoscale
