#pragma once

#include "adapters/results/results.hpp"
#include "coupler/core/sum.hpp"

// What the plots over time need of a record that is too long to hold.

namespace twoscale {

/// A line of more points than this is drawn as its means over `plot_spans` equal spans.
inline constexpr std::size_t most_plotted = 600;
inline constexpr int plot_spans = 120;

enum class Line {
    Net,
    Gross,
    TwinBeta,
    CoupledBeta,
    TwinZeta,
    ModelledZeta,
    Advection,
    Diffusion,
    Pressure,
    Coriolis,
    Unsteady,
    Residual
};
inline constexpr std::size_t line_count = 12;

/// The budget's terms are the farm run's in a twin, and otherwise the control's.
[[nodiscard]] double value_on(Line line, const Row& row, bool twin);

/// Where a record's times lie along a plot. Episodes far apart would shrink to specks on the calendar, so they are set
/// end to end.
struct TimeAxis {
    TimeAxis(const std::vector<Time>& times, const std::vector<double>& hours);

    /// The span of each time.
    [[nodiscard]] std::vector<std::uint8_t> spans() const;
    /// With no lines yet.
    [[nodiscard]] SpanMeans axis() const { return {calendar, places.front(), places.back()}; }

    std::vector<double> places;
    bool calendar = true;
};

class LineSums {
public:
    void add(const Row& row, std::size_t span, bool twin);
    void merge(const LineSums& other);
    /// By line and by span.
    [[nodiscard]] std::vector<std::vector<double>> means() const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(sums_, counts_);
    }

private:
    std::vector<Sum> sums_ = std::vector<Sum>(line_count * plot_spans);
    std::vector<int> counts_ = std::vector<int>(line_count * plot_spans);
};

}  // namespace twoscale
