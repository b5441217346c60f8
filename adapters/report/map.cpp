#include <fmt/format.h>

#include "adapters/report/plot.hpp"
#include "adapters/report/report.hpp"

namespace twoscale {
namespace {

/// White to blue for a deficit, and to orange for a speed-up; `level` is from −1 to 1.
std::string colour_of(double level) {
    if (!known(level)) return "#f3f3f3";
    const double t = std::min(std::abs(level), 1.0);
    const auto channel = [&](double slowed, double quickened) {
        return std::lround(std::lerp(255, level > 0 ? slowed : quickened, t));
    };
    return fmt::format("#{:02x}{:02x}{:02x}", channel(40, 213), channel(130, 94), channel(195, 0));
}

/// From grid indices to the page, true to shape.
struct View {
    Vec2 low{missing, missing};
    Vec2 high{missing, missing};
    Vec2 cell;  ///< on the page

    explicit View(std::span<const FarmResult> farms) {
        for (const FarmResult& result : farms) {
            const Window& window = result.farm.footprint.window;
            low = {std::fmin(low.x, window.i - 0.5), std::fmin(low.y, window.j - 0.5)};
            high = {std::fmax(high.x, window.i + window.nx - 0.5), std::fmax(high.y, window.j + window.ny - 0.5)};
        }
        const Vec2 size = farms.front().farm.footprint.spacing.front();
        cell = std::min(370 / ((high.x - low.x) * size.x), 270 / ((high.y - low.y) * size.y)) * size;
    }
    [[nodiscard]] Vec2 operator()(Vec2 index) const {
        return {20 + (index.x - low.x) * cell.x, 32 + (high.y - index.y) * cell.y};
    }
};

std::string cells_svg(const Window& window, const std::vector<double>& deficits, const View& view, double largest) {
    const int block = 1 + static_cast<int>(4 / view.cell.x);  // smaller cells are drawn several at a time
    std::string svg = R"(<g stroke="#ccc" stroke-width="0.4">)";
    for (int j = 0; j < window.ny; j += block) {
        for (int i = 0; i < window.nx; i += block) {
            const double deficit = deficits.empty() ? missing : deficits[j * window.nx + i];
            const Vec2 corner = view({window.i + i - 0.5, window.j + j + block - 0.5});
            svg += fmt::format(
                R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"><title>cell {}, {}{}</title></rect>)",
                corner.x, corner.y, block * view.cell.x, block * view.cell.y, colour_of(deficit / largest),
                window.i + i, window.j + j, known(deficit) ? fmt::format(": deficit {:.1f}%", 100 * deficit) : "");
        }
    }
    return svg + "</g>";
}

std::string farm_svg(const Farm& farm, const View& view) {
    std::string outline;
    for (const Polygon& polygon : farm.on_grid.outline) {
        for (const Ring& ring : polygon) {
            for (const Vec2& point : ring)
                outline +=
                    fmt::format("{}{:.1f} {:.1f}", &point == ring.data() ? 'M' : 'L', view(point).x, view(point).y);
        }
    }
    std::string turbines;
    for (const Turbine& turbine : farm.on_grid.turbines)
        turbines += fmt::format("M{:.1f} {:.1f}h0", view(turbine.position).x, view(turbine.position).y);
    const Bounds bounds = bounds_of(farm.on_grid.outline);
    return fmt::format(
               R"(<g fill="none" stroke="#111" pointer-events="none"><path d="{}"/><path d="{}" stroke-width="2.4" stroke-linecap="round"/></g>)",
               outline, turbines) +
           svg_text(view({(bounds.low.x + bounds.high.x) / 2, bounds.high.y}) - Vec2{0, 5}, farm.name, "middle");
}

}  // namespace

std::string map_svg(const Results& results) {
    const std::vector<FarmResult>& farms = results.farms;
    const View view(farms);
    double largest = missing;
    for (const std::vector<double>& deficits : results.window_deficits) {
        for (const double deficit : deficits) largest = std::fmax(largest, std::abs(deficit));
    }
    std::string svg = svg_opening(known(largest) ? "Mean wind deficit in the farm layer" : "Farms on the model's grid");
    for (std::size_t n = 0; n < farms.size() && !farms[n].farm.cluster; ++n)
        svg += cells_svg(farms[n].farm.footprint.window, results.window_deficits.at(n), view, largest);
    for (const FarmResult& result : farms) svg += result.farm.cluster ? "" : farm_svg(result.farm, view);
    for (int step = 4; step >= -1 && known(largest); --step) {
        const double y = 130 - 20.0 * step;
        svg += fmt::format(R"(<rect x="420" y="{}" width="18" height="20" fill="{}" stroke="#ccc"/>)", y,
                           colour_of(step / 4.0)) +
               svg_text({444, y + 14}, fmt::format("{:.1f}%", 25 * step * largest), "start");
    }
    const Footprint& footprint = farms.front().farm.footprint;
    const Vec2 north = rotated({0, 22}, -footprint.mean_rotation);
    return svg +
           fmt::format(R"(<path d="M440 250l{:.1f} {:.1f}" stroke="#111" stroke-width="2"/>)", north.x, -north.y) +
           svg_text({440 + 1.2 * north.x, 250 - 1.2 * north.y}, "N", "middle") +
           svg_text({20, 320},
                    fmt::format("Cells of {:.3g} × {:.3g} km; dots are turbines.", footprint.spacing.front().x / 1000,
                                footprint.spacing.front().y / 1000),
                    "start") +
           "</svg>\n";
}

}  // namespace twoscale
