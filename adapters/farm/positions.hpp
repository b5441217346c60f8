#pragma once

#include <string>

#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"

namespace twoscale {

/// What a reader tells the user of a file.
struct Account {
    std::vector<std::string> notes;  ///< how it was understood
    Warnings warnings;

    void add(const Account& other) {
        notes.insert(notes.end(), other.notes.begin(), other.notes.end());
        warnings.add(other.warnings);
    }
};

/// What a layout says of the turbine at one position.
struct ListedSize {
    double hub_height = missing;   ///< m
    double diameter = missing;     ///< m
    double rated_power = missing;  ///< W
};

/// What a file of turbine positions or of a boundary holds, in its own coordinates.
struct LayoutFile {
    std::string name;  ///< of the farm; empty if the file gives none, or several
    std::vector<Vec2> points;
    std::vector<Vec2> own_xy;         ///< each point's x and y in the file's own unit; empty if it has only degrees
    std::vector<std::string> ids;     ///< each point's name; empty if the file has none
    std::vector<std::string> labels;  ///< each point's turbine type; empty if the file has none
    std::vector<ListedSize> sizes;    ///< at each point; empty if the file has none
    std::vector<Interval> service;    ///< at each point; empty if the file has no dates
    std::vector<std::string> farms;   ///< each point's farm; empty unless the file has several
    std::vector<TurbineType> types;   ///< named by those labels, if the file brings its turbines with it
    Outline outline;

    std::string system;       ///< the coordinate system that the file names, if any
    bool geographic = false;  ///< (longitude, latitude) in degrees
    bool also_xy = false;     ///< a table has x and y beside the degrees that were read
    bool in_metres = false;   ///< as the file or the case says, whatever the unit of the coordinate system
    bool fitch_list = false;  ///< WRF's own list, which may repeat a position
    bool cells = false;       ///< (i, j) in the model's whole domain, counted from 1

    Account account;
    std::string why_untyped;      ///< why the file's own types do not serve all points
    std::string height_question;  ///< about a column that may hold hub heights, to be asked unless the case gives them
};

/// How the user placed a farm whose files are not in latitude and longitude.
struct Placement {
    std::string system;            ///< a coordinate system
    Vec2 origin = missing_vector;  ///< without a system, the (longitude, latitude) of x = y = 0
};

/// Whether a point can be a longitude and a latitude.
[[nodiscard]] inline bool within_degrees(Vec2 point) {
    return std::abs(point.x) <= 360 && std::abs(point.y) <= 90;
}

/// The first turbine's position, or else the boundary's first corner.
[[nodiscard]] Vec2 first_point(const LayoutFile& file);

/// Brings the points and the outline to (longitude, latitude).
void to_degrees(LayoutFile& file, const Placement& placement, const std::string& source);

/// Closes a ring. Throws InputError, naming `source`, if it has fewer than three corners.
[[nodiscard]] Ring closed_ring(Ring corners, const std::string& source);

}  // namespace twoscale
