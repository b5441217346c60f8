#pragma once

#include <map>

#include "coupler/series/site.hpp"
#include "coupler/weather/source.hpp"

namespace twoscale {

/// The weather at one point, as a series or as the states of a climate, taken to hold over every farm.
class SeriesSource final : public WeatherSource {
public:
    SeriesSource(point::Series series, const point::Site& site, std::vector<Farm> farms,
                 const DiagnosisOptions& options);

    [[nodiscard]] const std::vector<Time>& times() const override;
    [[nodiscard]] const std::vector<double>& hours() const override { return hours_; }
    [[nodiscard]] Block<Diagnosis> read(std::size_t block) const override;

private:
    point::Series series_;
    point::Site site_;
    std::vector<Farm> farms_;
    DiagnosisOptions options_;
    std::vector<double> hours_;
    std::map<double, point::Usual> usual_;  ///< by hub height
};

}  // namespace twoscale
