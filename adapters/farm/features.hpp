#pragma once

#include "adapters/farm/choices.hpp"
#include "coupler/farm/shapes.hpp"

// Turbines and boundaries among the features of a map, whichever format held them.

namespace twoscale {

struct Feature {
    Names cells;  ///< under its layer's headings; the last ones may be left off
    Shapes shapes;
};

struct Layer {
    std::string name;
    std::string system;       ///< empty if the file names none
    bool geographic = false;  ///< without a system, the format prescribes (longitude, latitude)
    Names headings;
    std::vector<Feature> features;
    Names folders = {};     ///< the names of the layers of the KML folders that it lies in
    std::size_t cells = 0;  ///< how many cells `set` has added, for its limit

    /// Sets a feature's cell, and adds the heading if it is new.
    void set(Feature& feature, const std::string& heading, std::string value, const FarmFile& file);
    /// Sets the system. Throws InputError if it already has another.
    void name_system(const std::string& named, const FarmFile& file);
    /// Whether it is `geographic`, and all its coordinates can be degrees.
    [[nodiscard]] bool in_degrees() const;
};

/// The most features that a map may have, and the most corners that a boundary may have.
inline constexpr std::size_t feature_limit = 200000;
inline constexpr std::size_t corner_limit = 100000;

/// The layers as one. Throws InputError if their coordinate systems differ.
[[nodiscard]] Layer joined(std::vector<Layer> layers, const FarmFile& file);

/// A turbine for each point of the layer that the user names, or of the only one with points. For a `boundary` it is
/// the same with polygons, or with closed lines in a file that has no polygon.
[[nodiscard]] LayoutFile read_map(std::vector<Layer> layers, FarmFile& file, bool boundary);

/// Each ring as a polygon, or as a hole if it lies within another.
[[nodiscard]] Outline outline_of_rings(const std::vector<Ring>& rings, const FarmFile& file);

}  // namespace twoscale
