#pragma once

#include <array>
#include <map>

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

/// The spans of a plot over time. In a short record each time has its own. Episodes far apart would shrink to specks on
/// the calendar, so they are set end to end.
class TimeAxis {
public:
    explicit TimeAxis(const WeatherSource& source);

    /// For a time's number in the record.
    [[nodiscard]] std::size_t span_of(std::size_t time) const;

private:
    friend class LineSums;
    TimeLines blank_;
    std::vector<double> places_;     ///< of each span along x
    std::vector<std::size_t> ends_;  ///< the number of the first time that lies after each span
};

class LineSums {
public:
    /// The budget's terms are the farm run's if the case has one, and otherwise the control's.
    void add(std::size_t span, const Diagnosis& diagnosis, const Solution& solution, bool has_farm_run);
    void merge(const LineSums& other);
    [[nodiscard]] TimeLines lines(const TimeAxis& axis) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(sums_);
    }

private:
    /// By span and line, the sum of the known values and their number.
    std::map<std::size_t, std::array<Vec2, line_count>> sums_;
};

}  // namespace twoscale
