#pragma once

#include "coupler/budget/row.hpp"
#include "coupler/series/series.hpp"

// From a screened series to a farm's rows.

namespace twoscale::point {

/// What the rows of a farm take from the whole series. The last three stand in at times that lack their own.
struct Usual {
    Time start = 0;
    bool all_seasons = false;
    double pressure = missing;
    double roughness = missing;
    double density = missing;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(start, all_seasons, pressure, roughness, density);
    }
};

[[nodiscard]] Usual usual_of(const Series& series, double hub_height);

/// A row for each time or state of any stretch of a series, as a control run alone would give.
[[nodiscard]] std::vector<Row> rows_of(const Series& series, const Site& site, const Usual& usual, const Farm& farm,
                                       Time spin_up);

/// Says how `rows_of` comes by each thing that the series lacks.
void explain(const Series& series, const Site& site, const Farm& farm, Remarks& remarks);

}  // namespace twoscale::point
