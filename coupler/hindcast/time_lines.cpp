#include "coupler/hindcast/time_lines.hpp"

#include <algorithm>
#include <numeric>

namespace twoscale {

TimeAxis::TimeAxis(const WeatherSource& source) {
    const std::vector<Time>& times = source.times();
    if (times.empty()) return;
    const std::vector<double>& hours = source.hours();
    const double covered = std::accumulate(hours.begin(), hours.end(), 0.0);
    const bool calendar = blank_.calendar = 4 * 3600 * covered > static_cast<double>(times.back() - times.front());
    const double from = calendar ? static_cast<double>(times.front()) : 0;
    const double to = calendar ? static_cast<double>(times.back()) : covered - hours.back();
    const bool averaged = times.size() > most_plotted;
    if (averaged) {
        blank_.span_hours = (to - from) / plot_spans / (calendar ? 3600 : 1);
        for (int span = 0; span < plot_spans; ++span) places_.push_back(std::lerp(from, to, (span + 0.5) / plot_spans));
        ends_.resize(plot_spans);
    }
    const std::vector<bool> gaps = find_gaps(times);
    double elapsed = 0;
    for (std::size_t n = 0; n < times.size(); elapsed += hours[n++]) {
        const double place = calendar ? static_cast<double>(times[n]) : elapsed;
        if (averaged) {
            const int span = std::min(static_cast<int>(plot_spans * (place - from) / (to - from)), plot_spans - 1);
            std::fill(ends_.begin() + span, ends_.end(), n + 1);
            continue;
        }
        // A gap gets a span with no time, which breaks the lines.
        if (n > 0 && gaps[n - 1]) {
            places_.push_back((places_.back() + place) / 2);
            ends_.push_back(n);
        }
        places_.push_back(place);
        ends_.push_back(n + 1);
    }
}

std::size_t TimeAxis::span_of(std::size_t time) const {
    return std::upper_bound(ends_.begin(), ends_.end(), time) - ends_.begin();
}

void LineSums::add(std::size_t span, const Diagnosis& diagnosis, const Solution& solution, bool has_farm_run) {
    if (diagnosis.flag == Flag::SpinUp) return;
    const TwinState& twin = diagnosis.farm_run();
    const Budget& budget = has_farm_run ? twin.budget : diagnosis.control.budget;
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
    std::array<Vec2, line_count>& sums = sums_[span];
    for (std::size_t line = 0; line < line_count; ++line) {
        if (known(values.at(line))) sums.at(line) += {values.at(line), 1};
    }
}

void LineSums::merge(const LineSums& other) {
    for (const auto& [span, more] : other.sums_) {
        for (std::size_t line = 0; line < line_count; ++line) sums_[span].at(line) += more.at(line);
    }
}

TimeLines LineSums::lines(const TimeAxis& axis) const {
    TimeLines all = axis.blank_;
    all.lines.resize(line_count);
    // The lines begin after the first spin-up.
    for (std::size_t span = sums_.empty() ? axis.places_.size() : sums_.begin()->first; span < axis.places_.size();
         ++span) {
        for (std::size_t line = 0; line < line_count; ++line) {
            const Vec2 sum = sums_.contains(span) ? sums_.at(span).at(line) : Vec2();
            all.lines[line].push_back({axis.places_[span], sum.y > 0 ? sum.x / sum.y : missing});
        }
    }
    return all;
}

}  // namespace twoscale
