#pragma once

#include <optional>

#include "coupler/series/series.hpp"

// What the columns and variables of a series hold, by their headings and attributes, and in what units.

namespace twoscale::point {

/// What a file holds. A part has weather that may go with a series, but no whole wind.
enum class Kind { Other, Part, Series, Climate };

/// What the user says of one column or variable.
struct Naming {
    std::string name;
    std::string holds;  ///< as the case file spells it
    double height = missing;
    std::string unit;
    std::vector<std::string> good = {};  ///< the values of a flag that mark no fault
};

struct Choices {
    std::vector<Naming> columns;
    double utc_offset = missing;  ///< hours
    std::string date_order = "auto";
    std::string direction = "auto";
    Vec2 near = missing_vector;    ///< (longitude, latitude): of a file's points, the one nearest to this is read
    double min_availability = 80;  ///< %

    [[nodiscard]] const Naming* naming(const std::string& name) const;
};

/// A column or a variable, with what the file says of it apart from its name.
struct Label {
    std::string name;
    std::string unit = {};
    std::string standard_name = {};
    std::string description = {};
};

/// How a file's values become those of their measure. A reversed direction is that to which the wind blows, and a
/// reversed heat flux points down. Either is unclear if the file does not settle its sense. WRF's mask is 1 on land and
/// 2 on water.
enum class Form { Plain, Reciprocal, Reversed, Unclear, Geopotential, WrfMask };

struct Meaning {
    Measure measure;
    double height = missing;
    std::string unit;
    Form form = Form::Plain;
    bool bare_height = false;  ///< whether the heading's height has no unit
};

/// What a column holds. It is empty for what is not used, such as a gust or a wave's direction.
[[nodiscard]] std::optional<Meaning> meaning_of(const Label& label, const Choices& choices);

/// The same for all the columns of a file, some of which change the meaning of others. A column of no meaning in a unit
/// of the air becomes a question.
[[nodiscard]] std::vector<std::optional<Meaning>> meanings_of(const std::vector<Label>& labels, const Choices& choices,
                                                              const std::string& source, Remarks& remarks);

/// Whether some columns hold a speed and a direction, or both components.
[[nodiscard]] bool has_whole_wind(const std::vector<Label>& labels, const Choices& choices);

/// The words by which a name says that it tells good values from bad ones.
[[nodiscard]] const std::vector<std::string>& quality_words();

/// The height that a name gives, m; missing if it gives none.
[[nodiscard]] double height_in(const std::string& name);

}  // namespace twoscale::point
