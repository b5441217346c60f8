#pragma once

#include "coupler/hindcast/analysis.hpp"

// Records that are all in memory.

namespace twoscale::testing {

/// One time of one farm.
struct SolvedTime {
    Diagnosis diagnosis = {};
    Solution solution = {};
};

/// With each standing for the hours that its place among the others gives it.
[[nodiscard]] std::vector<Diagnosis> with_hours(std::vector<Diagnosis> diagnoses);
[[nodiscard]] std::vector<Diagnosis> diagnoses_of(const std::vector<SolvedTime>& record);
[[nodiscard]] EnergyAccount account_energy(const std::vector<SolvedTime>& record);

/// A source that hands out diagnoses which are already there.
class ListedWeather final : public WeatherSource {
public:
    explicit ListedWeather(Block<Diagnosis> diagnoses);
    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }
    [[nodiscard]] const std::vector<double>& hours() const override { return hours_; }
    [[nodiscard]] Block<Diagnosis> read(std::size_t block) const override;

private:
    Block<Diagnosis> diagnoses_;
    std::vector<Time> times_;
    std::vector<double> hours_;
};

/// The options of the default case, with the named internal model.
[[nodiscard]] HindcastOptions options_with(std::string_view internal, ZetaSource zeta = ZetaSource::Flow);

}  // namespace twoscale::testing
