#pragma once

#include <map>

#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/time.hpp"

// The weather at one point, as a reanalysis, a mast or a lidar gives it.

namespace twoscale::point {

/// In SI units. A direction is in degrees from which the wind comes, and a heat flux points up.
enum class Measure {
    Speed,
    Direction,
    East,
    North,
    Temperature,
    Pressure,
    Turbulence,      ///< σ_u/U
    SpeedDeviation,  ///< σ_u
    Density,
    FrictionVelocity,
    BoundaryLayerHeight,
    InverseObukhovLength,
    HeatFlux,
    Roughness,
    // These are one number for the whole series, and go to its site.
    Displacement,
    Elevation,
    LandFraction
};

struct MeasureFacts {
    const char* name;
    const char* unit;       ///< as UDUNITS reads it
    Bracket possible = {};  ///< Loggers' marks for no value, such as −999 and 9999, lie outside.
};

[[nodiscard]] const MeasureFacts& facts_of(Measure measure);

[[nodiscard]] inline bool is_wind(Measure measure) {
    return measure <= Measure::North;
}

[[nodiscard]] inline bool is_turbulence(Measure measure) {
    return measure == Measure::Turbulence || measure == Measure::SpeedDeviation;
}

struct Channel {
    Measure measure;
    double height = missing;  ///< above the surface, m
    std::string name;         ///< as the file has it, as is the unit
    std::string unit;
    std::vector<double> values;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(measure, height, values);
    }
};

/// What holds at all times, in place of the series' own values. Any of it may be missing.
struct Site {
    double roughness = missing;  ///< m
    double density = missing;    ///< at hub height, kg/m³
    double boundary_layer_height = missing;
    double shear = missing;         ///< the power law's exponent
    bool sea = false;               ///< whatever the series says of its roughness
    double displacement = missing;  ///< the height at which the profile starts, m
    double turbulence = missing;    ///< σ_u/U at hub height

    // These only serve `settle_surface`, and are not stored.
    double elevation = missing;  ///< m
    double land_fraction = missing;
    Vec2 farms = missing_vector;     ///< the longitude and latitude of the turbines' middle
    double climate_shear = missing;  ///< the exponent between a climate's mean winds at two heights
    bool heights_from_sea = false;
    bool merra = false;  ///< whether winds at 2 and 10 m count from the displacement height, as MERRA-2's do

    /// Fills each missing member from the other site.
    void fill_from(const Site& other);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(roughness, density, boundary_layer_height, shear, sea, displacement, turbulence);
    }
};

struct Series {
    std::string source;
    std::vector<Time> times;
    std::vector<Channel> channels;
    Vec2 position = missing_vector;  ///< (longitude, latitude)
    bool dated = true;               ///< otherwise the times only keep the states in order
    /// For the states of a climate, the hours of a year for which each stands. Otherwise empty.
    std::vector<double> hours = {};
    Site site = {};                                 ///< as the files give it
    std::vector<std::vector<Interval>> stops = {};  ///< when each turbine stands still, if the file says so
    Time start = std::numeric_limits<Time>::max();  ///< of the record, if its first times have been cut off
    /// For the states of a climate, their speeds at each of its heights. They only shape the profile.
    std::vector<Channel> profile = {};

    /// Those of one measure, from the lowest up.
    [[nodiscard]] std::vector<const Channel*> all(Measure measure) const;
    /// The one nearest to a height; null if there is none.
    [[nodiscard]] const Channel* nearest(Measure measure, double height) const;
    [[nodiscard]] bool has(Measure measure) const { return nearest(measure, 0) != nullptr; }
    /// Drops the times whose numbers fail a test, and any channel but the wind's that then has no value.
    void keep_times(const std::function<bool(std::size_t)>& test);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(profile, times, channels, position, dated, hours, start);
    }
};

/// Texts in the order in which they were added, each once.
class DistinctTexts {
public:
    void add(const std::string& text);
    [[nodiscard]] const std::vector<std::string>& all() const { return texts_; }
    /// The first few, each in quotes, and how many more there are.
    [[nodiscard]] std::string first(std::size_t most) const;

private:
    std::vector<std::string> texts_;
};

/// A refusal that applies only if the result turns out to depend on a measure.
struct Question {
    Measure measure;
    InputError refusal;
};

/// What the user is told of how the weather was taken.
struct Remarks {
    /// The values that have one fault, in all columns and files.
    struct Fault {
        Code code;
        DistinctTexts columns = {};
        std::size_t values = 0;
    };

    std::string section = "series";  ///< of the case file: series or climate
    DistinctTexts assumed = {};
    Warnings warnings = {};
    DistinctTexts headings = {};  ///< of all columns in all files
    DistinctTexts unused = {};
    std::vector<Question> questions = {};
    std::map<std::string, Fault> faults = {};  ///< by their wording

    /// A key of that section, such as `series.columns`.
    [[nodiscard]] std::string key(const std::string& name) const { return section + "." + name; }
    /// Adds a warning if the matter is `serious`, and otherwise an assumption.
    void warn_or_note(bool serious, Code code, const std::string& text);
    /// Throws InputError if the matter is `serious`, and otherwise adds a warning.
    void refuse_or_warn(bool serious, Code code, const std::string& cause, const std::string& remedy);
    /// Counts values of a column that have a fault, worded to follow "3 value(s) of X".
    void count_fault(Code code, const std::string& fault, const std::string& column, std::size_t values);
    /// Once all files are read, lists the unused columns and gives one warning for each fault.
    void sum_up();
};

/// Throws the first question whose answer the result depends on, since the series and the site lack that measure.
void ask_questions(const Series& series, const Site& site, const Remarks& remarks);

/// A file's (longitude, latitude). It is missing for zeros or metres, which files hold where the place was not known.
[[nodiscard]] Vec2 place_on_earth(Vec2 position);

[[nodiscard]] std::string in_quotes(const std::string& name);

/// The mean of a channel's known values, or for directions that of their unit vectors.
[[nodiscard]] double mean_of(Measure measure, const std::vector<double>& values);

}  // namespace twoscale::point
