#include "coupler/hindcast/time_lines.hpp"

#include <numeric>

namespace twoscale {

LineSums::LineSums(const WeatherSource& source) : source_(source), gaps_(find_gaps(source.times())) {
    const std::vector<Time>& times = source.times();
    if (times.empty()) return;
    const double covered = std::accumulate(source.hours().begin(), source.hours().end(), 0.0);
    calendar_ = 4 * 3600 * covered > static_cast<double>(times.back() - times.front());
    if (times.size() <= most_plotted) return;
    const double from = calendar_ ? static_cast<double>(times.front()) : 0;
    const double to = calendar_ ? static_cast<double>(times.back()) : covered - source.hours().back();
    width_ = (to - from) / plot_spans;
    for (int span = 0; span < plot_spans; ++span) spans_.push_back({from + (span + 0.5) * width_});
}

void LineSums::add(const Diagnosis& diagnosis, const Solution& solution) {
    if (!diagnosis.dated) return;
    const double place = calendar_ ? static_cast<double>(diagnosis.time()) : elapsed_;
    if (width_ == 0) {
        // A gap gets a span with no time, which breaks the lines.
        if (added_ > 0 && gaps_[added_ - 1]) spans_.push_back({(spans_.back().place + place) / 2});
        spans_.push_back({place});
    }
    elapsed_ += source_.hours()[added_++];
    if (diagnosis.flag == Flag::SpinUp) return;
    const std::size_t span =
        width_ == 0
            ? spans_.size() - 1
            : std::clamp(static_cast<int>(std::lround((place - spans_.front().place) / width_)), 0, plot_spans - 1);
    first_ = std::min(first_, span);

    const TwinState& twin = diagnosis.farm_run();
    const Budget& budget = source_.has_farm_run() ? twin.budget : diagnosis.control.budget;
    const std::array<double, line_count> values{solution.power / 1e6,
                                                known(solution.power) ? solution.power_gross / 1e6 : missing,
                                                diagnosis.flag == Flag::Calm ? missing : twin.beta,
                                                solution.beta,
                                                twin.zeta,
                                                known(twin.zeta) ? missing : solution.zeta,
                                                budget.advection,
                                                budget.diffusion,
                                                budget.pressure,
                                                budget.coriolis,
                                                budget.unsteadiness,
                                                budget.residual};
    for (std::size_t line = 0; line < line_count; ++line) {
        if (known(values.at(line))) spans_[span].sums.at(line) += {values.at(line), 1};
    }
}

TimeLines LineSums::lines() const {
    TimeLines all{calendar_, width_ / (calendar_ ? 3600 : 1), Block<Vec2>(line_count)};
    for (std::size_t span = first_; span < spans_.size(); ++span) {
        for (std::size_t line = 0; const Vec2 sum : spans_[span].sums)
            all.lines[line++].push_back({spans_[span].place, sum.y > 0 ? sum.x / sum.y : missing});
    }
    return all;
}

}  // namespace twoscale
