#pragma once

#include "config/case.hpp"
#include "coupler/budget/weather_file.hpp"
#include "coupler/series/site.hpp"

namespace twoscale {

/// The inputs of a case whose weather is a series or a climate at one point.
struct SeriesInputs {
    point::Series series;
    point::Site site = {};
    FarmSet set = {};
    std::vector<std::string> files = {};
    std::vector<Understood> understood = {};
    std::vector<std::string> assumptions = {};
    Warnings warnings = {};

    template <class Archive>
    void serialize(Archive& archive) {
        archive(series, site, set, files, understood, assumptions, warnings);
    }
};

/// Reads the weather and the farms.
[[nodiscard]] SeriesInputs open_series(const Case& settings);

}  // namespace twoscale
