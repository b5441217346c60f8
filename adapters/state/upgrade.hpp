#pragma once

#include <nlohmann/json_fwd.hpp>

#include "adapters/files/digest.hpp"

// Brings what an earlier release stored to today's form, as it is loaded. No other code knows an old format.

namespace twoscale {

/// From format 1 to 2. `folder` is the output folder that holds it.
void upgrade_loop(nlohmann::ordered_json& root, const std::filesystem::path& folder);

/// From format 1 to 2. Returns whether a fit had to be left out. `own_volume` says that the case sets control_volume.
[[nodiscard]] bool upgrade_calibration(nlohmann::ordered_json& root, bool own_volume);

/// The files that a model run was given, with their fingerprints. Format 1 left the stamp of a finished run empty, but
/// the run's folder still holds them.
[[nodiscard]] Digests model_inputs_in(const std::filesystem::path& folder);

/// The results in a folder that has no list of them, with their checksums. Each is known by its name and by what
/// twoscale put in it.
[[nodiscard]] Digests unlisted_results(const std::filesystem::path& folder);

}  // namespace twoscale
