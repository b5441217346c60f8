#pragma once

#include "adapters/farm/choices.hpp"

// Turbines and boundaries among the features of a map, whichever format held them.

namespace twoscale {

struct Feature {
    std::vector<std::string> cells;  ///< under its layer's headings; the last ones may be left off
    std::vector<Vec2> points;
    Outline polygons;
    std::vector<Ring> lines;
    std::string geometry = {};  ///< among turbines: `point`, `area` or `none`, and empty for what cannot be a turbine
};

struct Layer {
    std::string name;
    std::string system;       ///< empty if the file names none
    bool geographic = false;  ///< without a system, the format prescribes (longitude, latitude)
    std::vector<std::string> headings;
    std::vector<Feature> features;
    std::string title = {};                  ///< the name of the whole file, if it states one
    std::optional<std::size_t> parent = {};  ///< the layer of the KML folder that this one lies in
    std::size_t cells = 0;                   ///< how many cells `set` has added, for its limit

    /// Sets a feature's cell, and adds the heading if it is new. Throws InputError, naming `source`, past a limit on
    /// cells.
    void set(Feature& feature, const std::string& heading, std::string value, const std::string& source);
    void each_point(const std::function<void(Vec2&)>& visit);
};

/// The most corners that a boundary may have.
inline constexpr std::size_t corner_limit = 100000;

/// The layers as one. Where their coordinate systems differ, it is in (longitude, latitude).
[[nodiscard]] Layer joined(std::vector<Layer> layers, const std::string& source);

/// A turbine for each point of the layer that the user names, or of the only one with points.
[[nodiscard]] LayoutFile turbines_on_map(std::vector<Layer> layers, const FileChoices& choices,
                                         const std::string& source);

/// The same for polygons, and for closed lines in a file that has no polygon.
[[nodiscard]] LayoutFile boundary_on_map(std::vector<Layer> layers, const FileChoices& choices,
                                         const std::string& source);

using MapReader = LayoutFile (*)(std::vector<Layer>, const FileChoices&, const std::string&);

/// Each ring as a polygon, or as a hole if it lies within an earlier one.
[[nodiscard]] Outline outline_of_rings(const std::vector<Ring>& rings, const std::string& source);

}  // namespace twoscale
