#pragma once

#include "coupler/series/site.hpp"
#include "plugin/workflow/study.hpp"

// A case whose weather is a series or a climate at one point.

namespace twoscale {

struct PointWeather {
    point::Series series;
    point::Site site;
    std::vector<std::string> assumptions;
};

/// On rank 0: reads the weather, lays cells round the farms to place them on, and places them.
void open_point(Study& study);

/// Throws InputError if the case has no weather model, which `work` needs.
void require_weather_model(const Case& settings, const std::string& work);

}  // namespace twoscale
