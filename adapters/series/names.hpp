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
    bool offset_stated = false;    ///< whether the case gives the directions an offset, which may be 0

    [[nodiscard]] const Naming* naming(const std::string& name) const;
};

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

/// The name of a column or a variable, with what else the file says of it.
struct Label {
    std::string name;
    std::string unit = {};
    std::string standard_name = {};
    std::string description = {};
    bool flag = false;                     ///< whether it has the attributes of a CF flag
    std::vector<double> good = {};         ///< the codes that those call good
    std::vector<std::string> owners = {};  ///< the variables that list it as their flag
};

/// How a file's values become those of their measure. A reversed direction is that to which the wind blows, and a
/// reversed heat flux points down. Either is unclear if the file does not settle its sense. WRF's mask is 1 on land and
/// 2 on water.
enum class Form { Plain, Reciprocal, Reversed, Unclear, Geopotential, WrfMask };

struct Meaning {
    Measure measure = Measure::Speed;
    double height = missing;
    std::string unit = {};
    Form form = Form::Plain;
    bool bare_height = false;  ///< whether the heading's height has no unit
};

/// A coordinate, such as the time or the height, is for the file's own reader. The last two mark bad values.
enum class Use { None, Coordinate, Weather, Availability, Flag };

/// A column of a table, or a variable at one height. Every format is read into these.
struct Column {
    Label label;
    Use use = Use::None;
    Meaning meaning = {};  ///< A mark of quality has only a height.
    std::vector<double> values = {};

    [[nodiscard]] bool holds(Measure measure) const { return use == Use::Weather && meaning.measure == measure; }
    [[nodiscard]] bool holds_wind() const { return use == Use::Weather && is_wind(meaning.measure); }
};

/// What a column holds. It is empty for what is no weather that is used, such as a gust or a wave's direction.
[[nodiscard]] std::optional<Meaning> meaning_of(const Label& label, const Choices& choices);

/// All the columns of a file, as yet with no values. Some change the meaning of others. A column of no meaning in a
/// unit of the air becomes a question.
[[nodiscard]] std::vector<Column> columns_of(const std::vector<Label>& labels, const Choices& choices,
                                             const std::string& source, Remarks& remarks);

/// Whether some columns hold a speed and a direction, or both components.
[[nodiscard]] bool has_whole_wind(const std::vector<Label>& labels, const Choices& choices);

/// The words by which a name says that it tells good values from bad ones.
[[nodiscard]] const std::vector<std::string>& quality_words();

/// The unit into which a column's values are converted before their form is applied.
[[nodiscard]] std::string si_unit(Measure measure, Form form = Form::Plain);

/// Whether a text states a unit, and is not empty or a dash.
[[nodiscard]] bool states_unit(const std::string& text);

}  // namespace twoscale::point
