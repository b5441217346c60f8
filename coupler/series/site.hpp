#pragma once

#include "coupler/budget/run_state.hpp"
#include "coupler/series/series.hpp"

// From a screened series to the undisturbed air over a farm.

namespace twoscale::point {

/// What each time takes from the whole series. The last three stand in at times that lack their own.
struct Usual {
    Time start = 0;
    bool all_seasons = false;
    double pressure = missing;
    double roughness = missing;
    double density = missing;
};

[[nodiscard]] Usual usual_of(const Series& series, double hub_height);

struct Estimate {
    RunState state;
    double error = 0;  ///< what the assumptions add to the 95% error of ln ζ
};

/// The air at the times or states from `first` to before `end`, as a control run would give it.
[[nodiscard]] std::vector<Estimate> estimate_air(const Series& series, const Site& site, const Usual& usual,
                                                 const Footprint& footprint, std::size_t first, std::size_t end);

/// Says how `estimate_air` comes by each thing that the series lacks.
void explain(const Series& series, const Site& site, const Farm& farm, Remarks& remarks);

}  // namespace twoscale::point
