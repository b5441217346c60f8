#pragma once

#include "coupler/series/series.hpp"

// A wind climate: how often each wind blows, with no calendar.

namespace twoscale::point {

/// Winds of one sector. Their speeds follow Weibull's distribution if it has a scale, and are otherwise spread evenly
/// from `low` to `high`, which may be equal.
struct WindClass {
    double direction = 0;  ///< the sector's centre: wind from, degrees
    double frequency = 0;
    double scale = missing;  ///< A, m/s
    double shape = missing;  ///< k
    double low = missing;
    double high = missing;
};

struct Climate {
    std::string source;
    /// The same classes at each height above the surface, m. A lone height of 0 is one that the file does not give.
    std::map<double, std::vector<WindClass>> heights;
    Vec2 position = missing_vector;  ///< (longitude, latitude)
    Site site = {};
    bool from_rows = false;  ///< whether it was read as a series is, so that the keys for columns apply
};

struct Steps {
    double direction;  ///< degrees
    double speed;      ///< m/s
};

/// The climate as weighted states, at `hub_height` or as near to it as the climate's heights reach. Sectors are as wide
/// as the least gap between them. Throws InputError if a class is no distribution of the wind, or if a direction is
/// given in two ways, as 0° and 360°.
[[nodiscard]] Series states_of(const Climate& climate, double hub_height, Steps steps, Remarks& remarks);

/// The number of a grid's point that is nearest to each turbine. Throws InputError, naming `source`, unless there are
/// turbines and each is within `reach` of one.
[[nodiscard]] std::vector<std::size_t> points_under(const std::vector<Vec2>& grid, const std::vector<Vec2>& turbines,
                                                    double reach, const std::string& source);

/// Tells the user that the winds of several places stand for the whole farm's as one.
void note_pooling(const std::string& source, std::size_t places, Remarks& remarks);

/// Turns the times of a series that have a wind into states with no date. Each has an equal part of its month, or of
/// the year if some month has too few times.
void weigh_equally(Series& series, Remarks& remarks);

}  // namespace twoscale::point
