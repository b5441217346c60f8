#pragma once

#include "adapters/farm/choices.hpp"
#include "config/case.hpp"
#include "coupler/core/error.hpp"

// Which turbine stands at each position, from what the case and the layout say.

namespace twoscale {

/// The case's settings for one file, as the readers take them. `key` is the one that they stand under.
[[nodiscard]] FileChoices choices_from(const FileSpec& file, const std::string& key);

/// When the turbine at a position is in service, by both the file and the case.
[[nodiscard]] inline Interval service_at(const LayoutFile& file, const FarmSpec& spec, std::size_t position) {
    return file.service.empty() ? spec.in_service : file.service[position].within(spec.in_service);
}

/// The file's positions, each with its turbine, and how each turbine's file was understood. An entry of
/// `turbine_types` comes first, then the farm's `turbine`, then what the layout brings with it. A position that is
/// `left_out` needs no turbine, and its type means nothing.
[[nodiscard]] Layout equip(const LayoutFile& file, const FarmSpec& spec, const Case& settings, Warnings& warnings,
                           const std::vector<bool>& left_out = {});

}  // namespace twoscale
