#pragma once

#include <string>

// windIO's wind_energy_system as a whole case.

namespace twoscale {

/// Whether a file is YAML with a `wind_farm` at its top, which no case file has.
[[nodiscard]] bool is_windio_system(const std::string& path);

/// The text of the case that the system at `path` stands for. `seen_as` is that file's path from the case's folder.
[[nodiscard]] std::string case_of_system(const std::string& path, const std::string& seen_as);

}  // namespace twoscale
