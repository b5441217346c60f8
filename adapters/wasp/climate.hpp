#pragma once

#include "coupler/series/climate.hpp"

namespace twoscale::point {

/// Whether the lines under a text's title are those that open a .tab file.
[[nodiscard]] bool opens_as_tab(const std::string& text);

/// WAsP's observed wind climate: a histogram of speeds for each sector.
[[nodiscard]] Climate parse_tab(const std::string& text, const std::string& source);

/// WAsP's generalised wind climate, over `roughness`, which is 0 for water. The file holds every kind of surface, so
/// a missing roughness is an InputError.
[[nodiscard]] Climate parse_lib(const std::string& text, const std::string& source, double roughness, Remarks& remarks);

/// WAsP's resource grid, .wrg or .rsf. Of several points, those nearest to the `turbines` are pooled.
[[nodiscard]] Climate parse_wrg(const std::string& text, const std::string& source, const std::vector<Vec2>& turbines,
                                Remarks& remarks);

}  // namespace twoscale::point
