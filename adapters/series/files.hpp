#pragma once

#include <span>
#include <variant>

#include "adapters/series/names.hpp"
#include "coupler/series/climate.hpp"

// Any file of the wind at a point, told by its name and its contents.

namespace twoscale::point {

/// What a file holds, judged by its form alone, so reading it may still need a key. It is `Other` for a file that
/// cannot be opened.
[[nodiscard]] Kind kind_of(const std::string& path);

/// Whether a table leaves the height of its wind to the case. False for a file that cannot be read.
[[nodiscard]] bool lacks_height(const std::string& path);

/// What is known of the farms, for files that hold the wind of several places or surfaces.
struct Setting {
    double hub_height = 100;
    double roughness = missing;  ///< as the case states it
    std::vector<Vec2> turbines;  ///< their x and y, if the layouts have no place on the map
    bool climate = false;        ///< whether the case expects a climate
    bool height_stated = false;  ///< whether the case gives the wind's height
    bool several = false;        ///< whether the series has other files too
    bool sea = false;            ///< whether the case says that the surface is sea
};

[[nodiscard]] std::variant<Series, Climate> read_wind(const std::string& path, const Choices& choices,
                                                      const Setting& setting, Remarks& remarks);

/// Throws InputError if the case names a column that none of the files has.
void check_columns_of(std::span<const Series> files, const Choices& choices, const Remarks& remarks);

/// Throws InputError if a screened series has ECMWF's summed heat flux, and may not be ERA5, which sums over each hour.
void check_summed_flux(const Series& series, const Choices& choices, const Remarks& remarks);

}  // namespace twoscale::point
