#pragma once

#include <string>
#include <vector>

#include "coupler/core/numbers.hpp"
#include "coupler/core/time.hpp"

// Plots as SVG with no script. Every mark carries its values as a title, which browsers show on hover.

namespace twoscale {

/// Text as it must be written in HTML or SVG.
[[nodiscard]] std::string escape_html(const std::string& text);

/// As 2024-03-10 02:00.
[[nodiscard]] std::string plain_time(Time time);

/// `Line` is for ascending x. A series of over 600 points is thinned.
enum class Mark { Line, Dots, Bars };

struct Series {
    std::string name;
    Mark mark = Mark::Line;
    std::vector<Vec2> points;  ///< a missing y breaks a line
};

struct Plot {
    std::string title;
    std::string x_label;
    std::string y_label;
    std::vector<Series> series;
    bool x_is_time = false;
    std::vector<std::string> categories = {};  ///< if given, x counts these from 0
    bool from_zero = false;                    ///< the y axis includes 0, as it always does for bars
};

/// A figure is about as wide as a phone's screen, so that its text keeps its size there.
inline constexpr double figure_width = 360;
/// The width of a letter or a digit, in the wider of the usual fonts.
inline constexpr double letter_width = 7;

[[nodiscard]] std::string svg_of(const Plot& plot, Vec2 size = {figure_width, 280});

/// The least number that is 1, 2 or 5 times a power of ten, and no less than `least`.
[[nodiscard]] double round_step(double least);

/// The colour of a plot's nth series.
[[nodiscard]] const char* series_colour(std::size_t n);

/// The opening of an SVG figure, with its title.
[[nodiscard]] std::string svg_opening(const std::string& title, Vec2 size);
[[nodiscard]] std::string svg_text(Vec2 at, const std::string& text, const char* anchor);

}  // namespace twoscale
