#pragma once

#include <string>
#include <vector>

#include "config/schema.hpp"

// A case file's keys for the wind at one point.

namespace twoscale {

/// What one column of a series holds, where its name does not say.
struct ColumnSpec {
    std::string where;
    std::string name;
    std::string holds;
    double height = missing;
    std::string unit;
    std::vector<std::string> good = {};
};

struct SectorSpec {
    double direction = missing;
    double frequency = missing;
    double scale = missing;  ///< Weibull's A, m/s
    double shape = missing;  ///< and k
};

/// For the wind at one point, as a series or as a climate. A series can stand for a climate, which so has its keys too.
struct PointSpec {
    double height = missing;
    Vec2 position = missing_vector;  ///< latitude, longitude
    std::string surface = "auto";
    double air_density = missing;
    double boundary_layer_height = missing;
    double shear = missing;

    std::vector<ColumnSpec> columns;
    double utc_offset = missing;
    std::string date_order = "auto";
    std::string direction = "auto";
    double direction_offset = 0;
    bool keep_stuck = false;

    std::vector<SectorSpec> sectors;
    double direction_step = 5;
    double speed_step = 0.5;

    double min_availability = 80;  ///< %
};

[[nodiscard]] std::vector<Key> series_keys(PointSpec& series);
[[nodiscard]] std::vector<Key> climate_keys(PointSpec& climate);

}  // namespace twoscale
