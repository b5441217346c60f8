#pragma once

#include <string>

#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"

namespace twoscale {

/// What a reader tells the user of a file.
struct Account {
    std::vector<std::string> notes;  ///< how it was understood
    Warnings warnings;
};

/// What a layout says of the turbine at one position.
struct ListedSize {
    double hub_height = missing;   ///< m
    double diameter = missing;     ///< m
    double rated_power = missing;  ///< W
};

/// What a file of turbine positions or of a boundary holds, in its own coordinates. Every format is read into this.
struct LayoutFile {
    std::string name;  ///< of the farm; empty if the file gives none, or several
    std::vector<Vec2> points;
    std::vector<std::string> labels;  ///< each point's turbine type, which may be empty
    std::vector<ListedSize> sizes;    ///< at each point
    std::vector<Interval> service;    ///< at each point
    std::vector<Vec2> own_xy;         ///< each point's x and y in the file's own unit; empty if it has only degrees
    std::vector<std::string> ids;     ///< each point's name; empty if the file has none
    std::vector<std::string> farms;   ///< each point's farm; empty unless the file has several
    std::vector<TurbineType> types;   ///< named by the labels, if the file brings its turbines with it
    Outline outline;
    double elevation = missing;  ///< the median of a column that may give the ground's, in that column's unit

    std::string system;       ///< the coordinate system that the file names, if any
    bool geographic = false;  ///< (longitude, latitude) in degrees
    bool in_metres = false;   ///< as the file or the case says, whatever the unit of the coordinate system
    bool fitch_list = false;  ///< WRF's own list, which may repeat a position
    bool cells = false;       ///< (i, j) in the model's whole domain, counted from 1

    Account account;
    std::string height_question;  ///< about a column that may hold hub heights, to be asked unless the case gives them
};

/// Whether a point can be a longitude and a latitude.
[[nodiscard]] inline bool within_degrees(Vec2 point) {
    return std::abs(point.x) <= 360 && std::abs(point.y) <= 90;
}

/// The first turbine's position, or else the boundary's first corner.
[[nodiscard]] Vec2 first_point(const LayoutFile& file);

/// Where that point lies if it is in a coordinate system; missing if that is no place, or no system.
[[nodiscard]] Vec2 place_in(const std::string& system, const LayoutFile& file);

/// Brings the points and the outline to (longitude, latitude), from the file's own system or else the farm's.
void to_degrees(LayoutFile& file, const std::string& farm_system, const std::string& source);

/// Closes a ring. Throws InputError, naming `source`, if it has fewer than three corners.
[[nodiscard]] Ring closed_ring(Ring corners, const std::string& source);

}  // namespace twoscale
