#pragma once

#include "adapters/farm/datasheet.hpp"
#include "adapters/windio/document.hpp"

// The plant schema of IEA Wind Task 37's windIO, versions 1 and 2. `root` is a part's own file, or a wind energy system
// that holds that part.

namespace twoscale {

/// Whether a file's name says YAML.
[[nodiscard]] bool is_windio(const std::string& path);

/// One turbine's definition.
[[nodiscard]] Datasheet windio_datasheet(const Document& turbine, FarmFile& file);

[[nodiscard]] Datasheet windio_turbine(const Document& root, FarmFile& file);

[[nodiscard]] LayoutFile windio_farm(const Document& root, FarmFile& file);

[[nodiscard]] LayoutFile windio_boundary(const Document& root, FarmFile& file);

}  // namespace twoscale
