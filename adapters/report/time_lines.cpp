#include "adapters/report/time_lines.hpp"

namespace twoscale {

double value_on(Line line, const Row& row, bool twin) {
    if (row.flag == Flag::SpinUp) return missing;
    const Budget& budget = (twin ? row.farm : row.control).budget;
    return std::array<double, line_count>{row.coupled.power / 1e6,
                                          known(row.coupled.power) ? row.coupled.power_gross / 1e6 : missing,
                                          row.flag == Flag::Calm ? missing : row.beta,
                                          row.coupled.beta,
                                          row.zeta,
                                          known(row.zeta) ? missing : row.coupled.zeta,
                                          budget.advection,
                                          budget.diffusion,
                                          budget.pressure,
                                          budget.coriolis,
                                          budget.unsteadiness,
                                          budget.residual}
        .at(static_cast<std::size_t>(line));
}

TimeAxis::TimeAxis(const std::vector<Time>& times, const std::vector<double>& hours) : places(hours.size()) {
    std::exclusive_scan(hours.begin(), hours.end(), places.begin(), 0.0);
    calendar =
        times.empty() || 4 * 3600 * (places.back() + hours.back()) > static_cast<double>(times.back() - times.front());
    if (calendar) places.assign(times.begin(), times.end());
}

std::vector<std::uint8_t> TimeAxis::spans() const {
    const double length = places.back() - places.front();
    std::vector<std::uint8_t> numbers(places.size());
    for (std::size_t n = 0; n < places.size() && length > 0; ++n)
        numbers[n] = std::min(static_cast<int>(plot_spans * (places[n] - places.front()) / length), plot_spans - 1);
    return numbers;
}

void LineSums::add(const Row& row, std::size_t span, bool twin) {
    for (std::size_t line = 0; line < line_count; ++line) {
        const double value = value_on(static_cast<Line>(line), row, twin);
        if (!known(value)) continue;
        sums_[line * plot_spans + span] += value;
        ++counts_[line * plot_spans + span];
    }
}

void LineSums::merge(const LineSums& other) {
    add_each(sums_, other.sums_);
    for (std::size_t n = 0; n < counts_.size(); ++n) counts_[n] += other.counts_[n];
}

std::vector<std::vector<double>> LineSums::means() const {
    std::vector<std::vector<double>> lines(line_count);
    for (std::size_t n = 0; n < sums_.size(); ++n) lines[n / plot_spans].push_back(sums_[n].value() / counts_[n]);
    return lines;
}

}  // namespace twoscale
