#pragma once

#include "adapters/farm/datasheet.hpp"

// Tells the format of a layout, boundary or turbine file, and calls its reader.

namespace twoscale {

[[nodiscard]] LayoutFile read_positions(const std::string& path, const FileChoices& choices = {});

[[nodiscard]] LayoutFile read_boundary(const std::string& path, const FileChoices& choices = {.key = "boundary"});

/// What the case says of a turbine. A diameter or a density must agree with the file's own, if that has one.
struct TurbineRequest {
    std::string path;
    double diameter = missing;
    double hub_height = missing;
    double air_density = missing;
    FileChoices choices{.key = "curves"};
    /// What the layout says: a diameter that serves where the file has none, and a hub height that comes before the
    /// file's.
    ListedSize listed = {};
};

/// A turbine at the standard density, with its sizes settled and checked for sense.
[[nodiscard]] Datasheet read_datasheet(const TurbineRequest& request);

/// Whether a size that a layout lists is that of a turbine type, or is not given.
[[nodiscard]] inline bool agrees(double listed, double own, double tolerance) {
    return !(std::abs(listed - own) > tolerance * own);
}
inline constexpr double diameter_tolerance = 0.025;

}  // namespace twoscale
