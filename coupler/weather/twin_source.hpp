#pragma once

#include "coupler/weather/run_samples.hpp"
#include "coupler/weather/source.hpp"

namespace twoscale {

/// The control run's times that are diagnosed. Where the farm run was written less often, the control's times in
/// between are left out. With `twin_only`, so are all that it lacks.
[[nodiscard]] std::vector<Time> diagnosed_times(const std::vector<Time>& control, const std::vector<Time>& farm_run,
                                                bool twin_only);

/// A weather model's control run, and its farm run, which may have no times. Only those in `period` are diagnosed.
class TwinSource final : public WeatherSource {
public:
    TwinSource(RunSamples control, RunSamples farm_run, std::vector<Farm> farms, const DiagnosisOptions& options,
               bool twin_only, Interval period = {});

    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }
    [[nodiscard]] const std::vector<double>& hours() const override { return hours_; }
    [[nodiscard]] bool has_farm_run() const override { return !farm_run_.times.empty(); }
    [[nodiscard]] Block<Diagnosis> read(std::size_t block) const override;

    /// What the checks of a typical time look at: all of a short record, or else some hundred times spread over it and
    /// over the twin.
    [[nodiscard]] Block<Diagnosis> examples() const;

    [[nodiscard]] const RunSamples& control() const { return control_; }
    [[nodiscard]] const RunSamples& farm_run() const { return farm_run_; }

private:
    [[nodiscard]] Block<Diagnosis> read_at(std::span<const Time> wanted) const;

    RunSamples control_;
    RunSamples farm_run_;
    std::vector<Farm> farms_;
    DiagnosisOptions options_;
    std::vector<Time> times_;
    std::vector<double> hours_;
};

}  // namespace twoscale
