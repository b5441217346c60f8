#include "coupler/weather/series_source.hpp"

namespace twoscale {

SeriesSource::SeriesSource(point::Series series, const point::Site& site, std::vector<Farm> farms,
                           const DiagnosisOptions& options)
    : series_(std::move(series)),
      site_(site),
      farms_(std::move(farms)),
      options_(options),
      hours_(series_.hours.empty() ? hours_of(series_.times) : series_.hours) {
    for (const Farm& farm : farms_) {
        const double hub = farm.footprint.hub_height;
        if (!usual_.contains(hub)) usual_[hub] = point::usual_of(series_, hub);
    }
}

const std::vector<Time>& SeriesSource::times() const {
    static const std::vector<Time> none;
    return series_.hours.empty() ? series_.times : none;
}

Block<Diagnosis> SeriesSource::read(std::size_t block) const {
    const auto [first, end] = range_of(block);
    Block<Diagnosis> diagnoses;
    for (const Farm& farm : farms_) {
        std::vector<Diagnosis>& own = diagnoses.emplace_back();
        own.reserve(end - first);
        for (point::Estimate& air :
             point::estimate_air(series_, site_, usual_.at(farm.footprint.hub_height), farm.footprint, first, end)) {
            Diagnosis& one =
                own.emplace_back(diagnose(std::move(air.state), nullptr, hours_[first + own.size()], farm, options_));
            one.dated = series_.hours.empty();
            one.assumed_error = air.error;
        }
    }
    return diagnoses;
}

}  // namespace twoscale
