#include "adapters/report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_points = 600;

struct Axis {
    double from;  ///< on the page
    double to;
    double low = missing;
    double high = missing;

    void include(double value) {
        low = std::fmin(low, value);
        high = std::fmax(high, value);
    }
    void widen(double share) {
        const double margin = high > low ? share * (high - low) : std::max(0.05 * std::abs(high), 1e-3);
        low -= low == 0 && high > 0 ? 0 : margin;
        high += margin;
    }
    [[nodiscard]] double operator()(double value) const { return from + (to - from) * (value - low) / (high - low); }
    [[nodiscard]] std::vector<double> multiples(double step) const {
        std::vector<double> values;
        for (int n = 0; n < 12 && (std::ceil(low / step) + n) * step <= high; ++n)
            values.push_back((std::ceil(low / step) + n) * step + 0.0);
        return values;
    }
    [[nodiscard]] std::vector<double> ticks() const { return multiples(round_step((high - low) / 6)); }
};

/// With their labels: at New Year, at midnight or on the hour, as the axis is long.
std::map<double, std::string> time_ticks(const Axis& axis) {
    constexpr double day = 86400;
    const double least = (axis.high - axis.low) / 6;
    std::map<double, std::string> ticks;
    if (least > 365 * day / 2) {
        const int last = date_of(std::llround(axis.high)).year;
        const int first = date_of(std::llround(axis.low)).year + 1;
        for (int year = first; year <= last; ++year)
            ticks.emplace(parse_date(fmt::format("{:04}", year)).value_or(0), std::to_string(year));
        return ticks;
    }
    double step = day * std::max(round_step(least / day), 1.0);
    for (const double minutes : {720, 360, 180, 120, 60, 30, 10}) step = 60 * minutes >= least ? 60 * minutes : step;
    for (const double time : axis.multiples(step))
        ticks[time] =
            step < day ? plain_time(std::llround(time)).substr(5) : plain_time(std::llround(time)).substr(0, 10);
    return ticks;
}

std::string x_text(const Plot& plot, double x) {
    if (!plot.categories.empty()) return plot.categories.at(std::lround(x));
    return plot.x_is_time ? plain_time(std::llround(x)) : fmt::format("{:.4g}", x);
}

std::map<double, std::string> x_ticks(const Plot& plot, const Axis& x) {
    if (plot.x_is_time) return time_ticks(x);
    std::map<double, std::string> ticks;
    for (const std::string& category : plot.categories) ticks.emplace(ticks.size(), category);
    if (!ticks.empty()) return ticks;
    for (const double tick : x.ticks()) ticks[tick] = x_text(plot, tick);
    return ticks;
}

/// Along x, a tick is left out where the longest label would have no room.
std::string axes_svg(const Plot& plot, const Axis& x, const Axis& y, Vec2 size) {
    std::string svg;
    for (const double tick : y.ticks()) {
        svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="{}"/>)", x.from, y(tick), x.to,
                           tick == 0 ? "#888" : "#e4e4e4") +
               svg_text({x.from - 5, y(tick) + 4}, fmt::format("{:.5g}", tick), "end");
    }
    const std::map<double, std::string> ticks = x_ticks(plot, x);
    double room = 0;
    for (const auto& [tick, label] : ticks) room = std::max(room, letter_width * static_cast<double>(label.size() + 1));
    double free_from = 0;
    for (const auto& [tick, label] : ticks) {
        if (x(tick) < free_from || x(tick) + room / 2 > size.x) continue;
        free_from = x(tick) + room;
        svg += fmt::format(R"(<path d="M{:.1f} {}v4" stroke="#888"/>)", x(tick), y.from) +
               svg_text({x(tick), y.from + 17}, label, "middle");
    }
    return svg + fmt::format(R"(<path d="M{} {}V{}H{}" fill="none" stroke="#888"/>)", x.from, y.to, y.from, x.to) +
           svg_text({(x.from + x.to) / 2, y.from + 36}, plot.x_label, "middle") +
           R"svg(<g transform="rotate(-90)">)svg" + svg_text({-(y.from + y.to) / 2, 12}, plot.y_label, "middle") +
           "</g>";
}

std::string series_svg(const Plot& plot, const Series& series, const char* colour, const Axis& x, const Axis& y) {
    std::string svg;
    bool joined = false;
    for (std::size_t n = 0; n < series.points.size(); n += 1 + (series.points.size() - 1) / most_points) {
        const Vec2 point = series.points[n];
        const bool follows = std::exchange(joined, known(point));
        if (!known(point)) continue;
        const std::string title =
            escape_html(fmt::format("{}: {}, {:.4g}", series.name, x_text(plot, point.x), point.y));
        const Vec2 at{x(point.x), y(point.y)};
        const double width = std::min(0.75 * (x(1) - x(0)), 60.0);
        // A line's start is drawn twice, so that a lone point shows.
        if (series.mark == Mark::Line)
            svg += fmt::format(fmt::runtime(follows ? "L{:.1f} {:.1f}" : "M{:.1f} {:.1f}h0"), at.x, at.y);
        if (series.mark == Mark::Dots)
            svg +=
                fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3"><title>{}</title></circle>)", at.x, at.y, title);
        if (series.mark == Mark::Bars)
            svg += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"><title>{}</title></rect>)",
                               at.x - width / 2, std::min(at.y, y(0)), width, std::abs(at.y - y(0)), title);
    }
    if (series.mark != Mark::Line) return fmt::format(R"(<g fill="{}" fill-opacity="0.8">{}</g>)", colour, svg);
    return fmt::format(
        R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/>)",
        svg, colour);
}

/// Upright strips that give the values of all lines on hover.
std::string hover_svg(const Plot& plot, const Axis& x, const Axis& y) {
    constexpr int width = 4;
    std::map<int, std::string> titles;
    for (const Series& series : plot.series) {
        if (series.mark != Mark::Line) return "";
        int done = -1;
        for (const Vec2 point : series.points) {
            if (!known(point) || static_cast<int>(x(point.x) / width) == done) continue;
            done = static_cast<int>(x(point.x) / width);
            titles.try_emplace(done, x_text(plot, point.x)).first->second +=
                fmt::format("\n{}: {:.4g}", series.name, point.y);
        }
    }
    std::string svg = R"(<g class="hover" fill-opacity="0">)";
    for (const auto& [strip, title] : titles) {
        svg += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}"><title>{}</title></rect>)", width * strip,
                           y.to, width, y.from - y.to, escape_html(title));
    }
    return svg + "</g>";
}

}  // namespace

std::string escape_html(const std::string& text) {
    return replace_all(replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;"), "\"",
                       "&quot;");
}

std::string plain_time(Time time) {
    return replace_all(iso_time(time).substr(0, 16), "T", " ");
}

double round_step(double least) {
    const double decade = std::pow(10, std::floor(std::log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

const char* series_colour(std::size_t n) {
    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#222222", "#56b4e9"};
    return colours.at(n % colours.size());
}

std::string svg_opening(const std::string& title, Vec2 size) {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" role="img" aria-label="{2}" font-family="sans-serif" font-size="12">)"
        R"(<rect width="{0}" height="{1}" fill="#fff"/><text x="8" y="20" font-size="13" font-weight="bold">{2}</text>)",
        size.x, size.y, escape_html(title));
}

std::string svg_text(Vec2 at, const std::string& text, const char* anchor) {
    return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", at.x, at.y, anchor,
                       escape_html(text));
}

std::string svg_of(const Plot& plot, Vec2 size) {
    Axis x{62, size.x - 14};
    Axis y{size.y - 44, 60};
    for (const Series& series : plot.series) {
        if (plot.from_zero || series.mark == Mark::Bars) y.include(0);
        for (const Vec2 point : series.points) {
            if (!known(point)) continue;
            x.include(point.x);
            y.include(point.y);
        }
    }
    if (!known(x.low)) return "";
    if (!plot.categories.empty()) x = {x.from, x.to, -0.6, static_cast<double>(plot.categories.size()) - 0.4};
    x.widen(0.02);
    y.widen(0.06);
    std::string svg = svg_opening(plot.title, size) + axes_svg(plot, x, y, size);
    Vec2 legend{x.from, 37};
    for (std::size_t n = 0; n < plot.series.size(); ++n) {
        const Series& series = plot.series[n];
        if (std::ranges::none_of(series.points, [](Vec2 point) { return known(point); })) continue;
        svg += series_svg(plot, series, series_colour(n), x, y);
        if (plot.series.size() == 1) continue;
        const double width = 20 + letter_width * static_cast<double>(series.name.size());
        if (legend.x + width > size.x) legend = {x.from, legend.y + 15};
        svg += fmt::format(R"(<rect x="{}" y="{}" width="12" height="6" fill="{}"/>)", legend.x, legend.y - 7,
                           series_colour(n)) +
               svg_text(legend + Vec2{15, 0}, series.name, "start");
        legend.x += width;
    }
    return svg + hover_svg(plot, x, y) + "</svg>\n";
}

}  // namespace twoscale
