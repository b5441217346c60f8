#include "adapters/report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <map>

#include "coupler/core/text.hpp"
#include "coupler/core/time.hpp"
#include "coupler/hindcast/time_lines.hpp"

namespace twoscale {
namespace {

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#222222", "#56b4e9"};
constexpr double left = 60;
constexpr double right = figure_size.x - 36;
constexpr double top = 58;
constexpr double bottom = figure_size.y - 44;
constexpr double bin_width = 3;

struct Axis {
    double low = missing;
    double high = missing;
    double from;  ///< on the page
    double to;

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
    [[nodiscard]] std::vector<double> ticks(bool time) const {
        const double least = (high - low) / 6;
        const double power =
            time && least < 86400
                ? (least < 3600 ? 60 : 3600)
                : (time ? 86400 : 1) * std::pow(10, std::floor(std::log10(least / (time ? 86400 : 1))));
        double step = power;
        for (const double factor :
             time&& least < 86400 ? std::vector<double>{1, 2, 3, 6, 12, 24, 30, 60} : std::vector<double>{1, 2, 5, 10})
            step = step < least ? factor * power : step;
        std::vector<double> values;
        for (int n = 0; n < 12 && (std::ceil(low / step) + n) * step <= high; ++n)
            values.push_back((std::ceil(low / step) + n) * step + 0.0);
        return values;
    }
};

/// New Year of every so many years, within a time axis.
std::vector<double> year_ticks(const Axis& axis) {
    const int first = date_of(std::llround(axis.low)).year + 1;
    const int last = date_of(std::llround(axis.high)).year;
    std::vector<double> ticks;
    for (int year = first; year <= last; year += 1 + (last - first) / 10)
        ticks.push_back(
            86400.0 *
            static_cast<double>(std::chrono::sys_days(std::chrono::year(year) / 1 / 1).time_since_epoch().count()));
    return ticks;
}

/// A long line as its means over equal spans of x. A span with no value stays a break.
std::vector<Vec2> span_means(const std::vector<Vec2>& points) {
    const double span = (points.back().x - points.front().x) / plot_spans;
    std::vector<Vec2> means(plot_spans);
    std::vector<double> counts(plot_spans);
    for (const Vec2 point : points) {
        if (!known(point)) continue;
        const int n = std::min(static_cast<int>((point.x - points.front().x) / span), plot_spans - 1);
        means[n].y += point.y;
        ++counts[n];
    }
    for (int n = 0; n < plot_spans; ++n) means[n] = {points.front().x + (n + 0.5) * span, means[n].y / counts[n]};
    return means;
}

class Canvas {
public:
    explicit Canvas(const Plot& plot) : plot_(plot) {
        for (const Series& series : plot.series) {
            if (plot.from_zero || series.mark == Mark::Bars) y_.include(0);
            for (const Vec2 point : series.points) {
                if (!known(point)) continue;
                x_.include(point.x);
                y_.include(point.y);
            }
        }
        if (!plot.categories.empty()) x_ = {-0.6, static_cast<double>(plot.categories.size()) - 0.4, left, right};
        x_.widen(0.02);
        y_.widen(0.06);
    }

    [[nodiscard]] std::string draw() const {
        if (!known(x_.low + y_.low)) return "";
        std::string svg = svg_opening(plot_.title) + axes();
        double legend = left;
        for (std::size_t n = 0; n < plot_.series.size(); ++n) {
            const Series& series = plot_.series[n];
            const char* colour = colours.at(n % colours.size());
            if (std::none_of(series.points.begin(), series.points.end(), [](Vec2 point) { return known(point); }))
                continue;
            svg += series.mark == Mark::Line ? line(series, colour) : marks(series, colour);
            if (plot_.series.size() == 1) continue;
            svg += fmt::format(R"(<rect x="{:.0f}" y="38" width="12" height="6" fill="{}"/>)", legend, colour) +
                   svg_text({legend + 15, 45}, series.name, "start");
            legend += 25 + 6.2 * static_cast<double>(series.name.size());
        }
        const bool only_lines = std::all_of(plot_.series.begin(), plot_.series.end(),
                                            [](const Series& series) { return series.mark == Mark::Line; });
        return svg + (only_lines ? hover_strips() : "") + "</svg>\n";
    }

private:
    [[nodiscard]] std::string x_text(double x) const {
        if (!plot_.categories.empty()) return plot_.categories.at(std::lround(x));
        return plot_.x_is_time ? plain_time(std::llround(x)) : fmt::format("{:.4g}", x);
    }
    [[nodiscard]] int bin_of(double x) const { return static_cast<int>(x_(x) / bin_width); }

    [[nodiscard]] std::string axes() const {
        std::string svg;
        for (const double y : y_.ticks(false)) {
            svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="{}"/>)", left, y_(y), right,
                               y == 0 ? "#888" : "#e4e4e4") +
                   svg_text({left - 6, y_(y) + 4}, fmt::format("{:.5g}", y), "end");
        }
        std::vector<double> ticks = plot_.categories.empty() ? x_.ticks(plot_.x_is_time) : std::vector<double>();
        for (std::size_t n = 0; n < plot_.categories.size(); n += 1 + plot_.categories.size() / 17)
            ticks.push_back(static_cast<double>(n));
        const bool years = plot_.x_is_time && x_.high - x_.low > 3 * 365 * 86400;
        if (years) ticks = year_ticks(x_);
        const bool hours = plot_.x_is_time && x_.high - x_.low < 3 * 86400;
        for (const double x : ticks) {
            const std::string label = hours             ? x_text(x).substr(5)
                                      : plot_.x_is_time ? x_text(x).substr(0, years ? 4 : 10)
                                                        : x_text(x);
            svg += fmt::format(R"(<path d="M{:.1f} {}v4" stroke="#888"/>)", x_(x), bottom) +
                   svg_text({x_(x), bottom + 16}, label, "middle");
        }
        return svg + fmt::format(R"(<path d="M{} {}V{}H{}" fill="none" stroke="#888"/>)", left, top, bottom, right) +
               svg_text({(left + right) / 2, bottom + 35}, plot_.x_label, "middle") +
               R"svg(<g transform="rotate(-90)">)svg" + svg_text({-(top + bottom) / 2, 14}, plot_.y_label, "middle") +
               "</g>";
    }

    [[nodiscard]] std::string line(const Series& series, const char* colour) const {
        std::string path;
        bool joined = false;
        for (const Vec2 point : series.points) {
            // A start is drawn twice, so that a lone point shows.
            if (known(point))
                path += fmt::format(fmt::runtime(joined ? "L{0:.1f} {1:.1f}" : "M{0:.1f} {1:.1f}h0"), x_(point.x),
                                    y_(point.y));
            joined = known(point);
        }
        return fmt::format(
            R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/>)",
            path, colour);
    }

    [[nodiscard]] std::string marks(const Series& series, const char* colour) const {
        std::string svg = fmt::format(R"(<g fill="{}" fill-opacity="0.8">)", colour);
        for (std::size_t n = 0; n < series.points.size(); n += 1 + series.points.size() / most_plotted) {
            const Vec2 point = series.points[n];
            if (!known(point)) continue;
            const std::string title = escape_html(fmt::format("{}: {}, {:.4g}", series.name, x_text(point.x), point.y));
            const double width = std::min(0.75 * (x_(1) - x_(0)), 60.0);
            svg += series.mark == Mark::Dots
                       ? fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3"><title>{}</title></circle>)", x_(point.x),
                                     y_(point.y), title)
                       : fmt::format(
                             R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"><title>{}</title></rect>)",
                             x_(point.x) - width / 2, y_(std::max(point.y, 0.0)), width, std::abs(y_(point.y) - y_(0)),
                             title);
        }
        return svg + "</g>";
    }

    [[nodiscard]] std::string hover_strips() const {
        std::map<int, std::string> titles;
        for (const Series& series : plot_.series) {
            int done = -1;
            for (const Vec2 point : series.points) {
                if (!known(point) || bin_of(point.x) / 2 == done) continue;
                std::string& title = titles[done = bin_of(point.x) / 2];
                title += fmt::format("{}\n{}: {:.4g}", title.empty() ? x_text(point.x) : "", series.name, point.y);
            }
        }
        std::string svg = R"(<g class="hover" fill-opacity="0">)";
        for (const auto& [strip, title] : titles) {
            svg += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}"><title>{}</title></rect>)",
                               2 * bin_width * strip, top, 2 * bin_width, bottom - top, escape_html(title));
        }
        return svg + "</g>";
    }

    const Plot& plot_;
    Axis x_{missing, missing, left, right};
    Axis y_{missing, missing, bottom, top};
};

}  // namespace

std::string escape_html(const std::string& text) {
    return replace_all(replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;"), "\"",
                       "&quot;");
}

std::string plain_time(Time time) {
    return replace_all(iso_time(time).substr(0, 16), "T", " ");
}

const char* series_colour(std::size_t n) {
    return colours.at(n % colours.size());
}

std::string svg_opening(const std::string& title) {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" role="img" aria-label="{2}" font-family="sans-serif" font-size="11">)"
        R"(<rect width="{0}" height="{1}" fill="#fff"/><text x="8" y="20" font-size="13" font-weight="bold">{2}</text>)",
        figure_size.x, figure_size.y, escape_html(title));
}

std::string svg_text(Vec2 at, const std::string& text, const char* anchor) {
    return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", at.x, at.y, anchor,
                       escape_html(text));
}

std::string svg_of(Plot plot) {
    bool averaged = false;
    for (Series& series : plot.series) {
        if (series.mark != Mark::Line || series.points.size() <= most_plotted) continue;
        series.points = span_means(series.points);
        averaged = true;
    }
    if (averaged) plot.x_label += fmt::format(", as means over {} equal spans", plot_spans);
    return Canvas(plot).draw();
}

}  // namespace twoscale
