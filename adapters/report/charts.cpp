#include "adapters/report/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "adapters/report/plot.hpp"
#include "adapters/results/answer.hpp"

namespace twoscale {
namespace {

constexpr std::size_t fewest_bars = 3;
constexpr Vec2 rose_centre{figure_size.x / 2, 172};
constexpr double rose_radius = 116;

Vec2 on_rose(double degrees, double radius) {
    const double angle = degrees * std::numbers::pi / 180;
    return rose_centre + radius * Vec2{std::sin(angle), -std::cos(angle)};
}

/// A round step, of which at most five reach `largest`.
double ring_step(double largest) {
    const double decade = std::pow(10, std::floor(std::log10(largest / 5)));
    for (const double factor : {1, 2, 5}) {
        if (5 * factor * decade >= largest) return factor * decade;
    }
    return 10 * decade;
}

struct WaterfallStep {
    const char* name;
    double from;  ///< MWh
    double to;
    double base = missing;  ///< of a loss, the energy that it is a share of
};

std::vector<WaterfallStep> waterfall_steps(const Energy& energy, bool others) {
    std::vector<WaterfallStep> steps{{"Gross", 0, energy.gross}};
    for (const LossStep& loss : loss_steps(energy, others))
        steps.push_back({loss.name, steps.back().to, steps.back().to - loss.energy, energy.gross});
    steps.push_back({"Net", 0, energy.net});
    return steps;
}

}  // namespace

Labelled values_of(const Breakdown& breakdown, const std::function<double(const Energy&)>& value) {
    Labelled values;
    for (const auto& [label, energy] : breakdown.bins) values.emplace_back(label, value(energy));
    return values;
}

std::string bars_svg(const std::string& title, const std::string& x_label, const std::string& y_label,
                     const Labelled& values) {
    if (values.size() < fewest_bars) return "";
    Plot plot{title, x_label, y_label, {{y_label, Mark::Bars, {}}}};
    for (const auto& [label, value] : values) {
        plot.series[0].points.push_back({static_cast<double>(plot.categories.size()), value});
        plot.categories.push_back(label);
    }
    return svg_of(plot);
}

std::string rose_svg(const std::string& title, const std::string& meaning, const Labelled& sectors) {
    double largest = 0;
    for (const auto& sector : sectors) largest = std::fmax(largest, std::abs(sector.second));
    if (sectors.size() < fewest_bars || largest == 0) return "";
    const double step = ring_step(largest);
    const int rings = static_cast<int>(std::ceil(largest / step));
    const double scale = rose_radius / (rings * step);
    std::string svg = svg_opening(title);
    std::string labels;
    for (int ring = 1; ring <= rings; ++ring) {
        const double radius = scale * step * ring;
        svg += fmt::format(R"(<circle cx="{}" cy="{}" r="{:.1f}" fill="none" stroke="#ccc"/>)", rose_centre.x,
                           rose_centre.y, radius);
        labels += svg_text(on_rose(45, radius) + Vec2{0, 4}, fmt::format("{:g}%", step * ring), "middle");
    }
    bool gains = false;
    for (const auto& [label, value] : sectors) {
        if (!known(value)) continue;
        const double radius = scale * std::abs(value);
        const Vec2 from = on_rose(std::stod(label) - 13, radius);
        const Vec2 to = on_rose(std::stod(label) + 13, radius);
        gains = gains || value < 0;
        svg += fmt::format(
            R"(<path d="M{0} {1}L{2:.1f} {3:.1f}A{4:.1f} {4:.1f} 0 0 1 {5:.1f} {6:.1f}z" fill="{7}" fill-opacity="0.8">)"
            "<title>from {8}°: {9:.1f}%</title></path>",
            rose_centre.x, rose_centre.y, from.x, from.y, radius, to.x, to.y, series_colour(value < 0 ? 2 : 0),
            escape_html(label), value);
    }
    double bearing = 0;
    for (const char* point : {"N", "E", "S", "W"}) {
        labels += svg_text(on_rose(bearing, rose_radius + 11) + Vec2{0, 4}, point, "middle");
        bearing += 90;
    }
    return svg + R"(<g stroke="#fff" stroke-width="3" paint-order="stroke">)" + labels + "</g>" +
           svg_text({8, 322}, meaning + ", by where the wind comes from." + (gains ? " Green is a gain." : ""),
                    "start") +
           "</svg>\n";
}

std::string waterfall_svg(const std::string& title, const Energy& energy, bool others) {
    if (!(energy.gross > 0 && energy.no_blockage > 0)) return "";
    const std::vector<WaterfallStep> steps = waterfall_steps(energy, others);
    double highest = 0;
    for (const WaterfallStep& step : steps) highest = std::max(highest, step.to);
    const auto y_of = [&](double value) { return 280 - 214 * value / highest; };
    const double pitch = (figure_size.x - 40) / static_cast<double>(steps.size());
    std::string svg = svg_opening(title);
    double middle = 20 + pitch / 2;
    for (const WaterfallStep& step : steps) {
        const double change = step.to - step.from;
        const bool loss = known(step.base);
        const std::string sign = !loss ? "" : change > 0 ? "+" : "−";
        const std::string amount = sign + energy_text(std::abs(change));
        const double upper = y_of(std::max(step.from, step.to));
        const std::size_t colour = !loss ? 0 : change > 0 ? 2 : 1;
        svg += fmt::format(
            R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}" fill-opacity="0.8"><title>{}: {}</title></rect>)",
            middle - 0.35 * pitch, upper, 0.7 * pitch, std::abs(y_of(step.to) - y_of(step.from)), series_colour(colour),
            step.name, amount);
        svg += svg_text({middle, upper - (loss ? 19 : 6)}, amount, "middle") +
               svg_text({middle, 296}, step.name, "middle");
        if (loss)
            svg += svg_text({middle, upper - 6}, fmt::format("{}{:.1f}%", sign, 100 * std::abs(change) / step.base),
                            "middle");
        if (&step != &steps.back())
            svg += fmt::format(R"(<path d="M{:.1f} {:.1f}h{:.1f}" stroke="#555" stroke-width="0.6"/>)",
                               middle - 0.35 * pitch, y_of(step.to), 1.7 * pitch);
        middle += pitch;
    }
    return svg + fmt::format(R"(<path d="M20 280H{}" stroke="#888"/>)", figure_size.x - 20) +
           svg_text({8, 322}, "Gross is each turbine alone. Each loss is a share of that.", "start") + "</svg>\n";
}

}  // namespace twoscale
