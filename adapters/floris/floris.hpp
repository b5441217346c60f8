#pragma once

#include "adapters/farm/datasheet.hpp"
#include "adapters/windio/document.hpp"

// The YAML of FLORIS, versions 3 and 4.

namespace twoscale {

/// Whether a document is a FLORIS turbine, or its main input with a farm.
[[nodiscard]] bool is_floris(const Document& root);

[[nodiscard]] Datasheet floris_turbine(const Document& root, FarmFile& file);

/// The positions, labelled by type, with the types that the input spells out.
[[nodiscard]] LayoutFile floris_farm(const Document& root, FarmFile& file);

}  // namespace twoscale
