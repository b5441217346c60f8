#pragma once

#include <string>
#include <vector>

#include "coupler/farm/outline.hpp"

namespace twoscale {

/// A map as SVG, of places in metres east and north. It is true to shape, and has north up and a scale.
class MapFigure {
public:
    /// Colours with what each stands for, from the top down.
    using Legend = std::vector<std::pair<const char*, std::string>>;

    /// The map shows all of `bounds`, and `margin` metres round them.
    MapFigure(const std::string& title, Bounds bounds, double margin, const Legend& legend = {});

    /// Where a place lies on the page.
    [[nodiscard]] Vec2 operator()(Vec2 place) const;

    void add(const std::string& svg) { svg_ += svg; }
    /// `title` is shown on hover, here and next.
    void add_outline(const Outline& outline, const char* fill, const std::string& title, const char* stroke = "#333");
    /// Each is `width` metres across, as far as that can be seen and is not too large.
    void add_dots(const std::vector<Vec2>& places, double width, const char* colour, const std::string& title);
    /// Writes each name beside its box, in their order, where it covers no other name. One that finds no room, even at
    /// the end of a short line, is left out.
    void add_names(std::vector<std::pair<std::string, Bounds>> named);

    /// The whole figure, with a remark below its scale.
    [[nodiscard]] std::string svg(const std::string& remark) const;

private:
    double right_;  ///< the map's edge on the page
    Vec2 middle_;
    double scale_;  ///< on the page, for each metre
    std::string svg_;
};

}  // namespace twoscale
