#pragma once

#include <array>

#include "coupler/hindcast/solution.hpp"
#include "coupler/weather/source.hpp"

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

/// One farm's lines over time. A climate has none.
struct TimeLines {
    bool calendar = true;                       ///< otherwise x counts the hours of the record, without its gaps
    double span_hours = 0;                      ///< that each point is a mean over, or 0 if each is one time
    std::vector<std::vector<Vec2>> lines = {};  ///< by Line; a missing y is a break

    template <class Archive>
    void serialize(Archive& archive) {
        archive(calendar, span_hours, lines);
    }
};

/// Sums a record's lines over the spans of a plot. In a short record each time has its own. Episodes far apart would
/// shrink to specks on the calendar, so they are set end to end.
class LineSums {
public:
    /// The source must outlive the object.
    explicit LineSums(const WeatherSource& source);

    /// Takes each of the source's times in turn. The budget's terms are the farm run's if the case has one.
    void add(const Diagnosis& diagnosis, const Solution& solution);
    [[nodiscard]] TimeLines lines() const;

private:
    struct Span {
        double place;                            ///< along x
        std::array<Vec2, line_count> sums = {};  ///< of each line's known values, and their number
    };

    const WeatherSource& source_;
    std::vector<bool> gaps_;
    bool calendar_ = true;
    double width_ = 0;  ///< of a span along x, or 0 if each is one time
    std::vector<Span> spans_;
    std::size_t first_ = SIZE_MAX;  ///< the span in which the first spin-up ends
    std::size_t added_ = 0;
    double elapsed_ = 0;  ///< in the times that were added, h
};

}  // namespace twoscale
