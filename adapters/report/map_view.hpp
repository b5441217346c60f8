#pragma once

#include <string>
#include <vector>

#include "coupler/farm/outline.hpp"

namespace twoscale {

/// From metres east and north to a figure's page, true to shape and with north up.
class MapView {
public:
    /// The map shows all of `points`, within `width` of the figure's left edge.
    MapView(const std::vector<Vec2>& points, double width);

    [[nodiscard]] Vec2 operator()(Vec2 point) const;
    /// The data of an SVG path round an outline.
    [[nodiscard]] std::string path(const Outline& outline) const;
    /// Writes each name beside its outline, in their order, where it covers no other name. One that finds no room, even
    /// at the end of a short line, is left out.
    [[nodiscard]] std::string names(const std::vector<std::pair<std::string, Outline>>& outlines) const;
    /// A scale at the foot of the figure, and a remark after it.
    [[nodiscard]] std::string scale_bar(const std::string& remark) const;

private:
    double width_;
    Vec2 middle_;
    double scale_;  ///< on the page, for each metre
};

}  // namespace twoscale
