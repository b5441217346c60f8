#include "adapters/report/map_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "adapters/report/plot.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr double map_left = 8;
constexpr double map_top = 32;
constexpr double map_bottom = 302;

/// The area that two boxes share.
double overlap(const Bounds& a, const Bounds& b) {
    return std::max(std::min(a.high.x, b.high.x) - std::max(a.low.x, b.low.x), 0.0) *
           std::max(std::min(a.high.y, b.high.y) - std::max(a.low.y, b.low.y), 0.0);
}

}  // namespace

MapFigure::MapFigure(const std::string& title, Bounds bounds, double margin, const Legend& legend)
    : right_(legend.empty() ? figure_width - 8 : figure_width - 130),
      middle_((bounds.low + bounds.high) / 2),
      svg_(svg_opening(title, {figure_width, 344})) {
    const Vec2 size = bounds.high - bounds.low + 2 * Vec2{margin, margin};
    scale_ = std::min((right_ - map_left) / size.x, (map_bottom - map_top) / size.y);
    double y = map_top;
    for (const auto& [colour, label] : legend) {
        svg_ += fmt::format(R"(<rect x="{}" y="{}" width="12" height="20" fill="{}" stroke="#ccc"/>)", right_ + 6, y,
                            colour) +
                svg_text({right_ + 21, y + 14}, label, "start");
        y += 20;
    }
}

Vec2 MapFigure::operator()(Vec2 place) const {
    return {(map_left + right_) / 2 + scale_ * (place.x - middle_.x),
            (map_top + map_bottom) / 2 - scale_ * (place.y - middle_.y)};
}

void MapFigure::add_outline(const Outline& outline, const char* fill, const std::string& title, const char* stroke) {
    std::string path;
    for (const Polygon& polygon : transformed(outline, std::cref(*this))) {
        for (const Ring& ring : polygon) {
            for (const Vec2& point : ring)
                path += fmt::format("{}{:.1f} {:.1f}", &point == ring.data() ? 'M' : 'L', point.x, point.y);
        }
    }
    svg_ += fmt::format(
        R"(<path d="{}" fill="{}" fill-rule="evenodd" stroke="{}" stroke-width="0.9"><title>{}</title></path>)", path,
        fill, stroke, escape_html(title));
}

void MapFigure::add_dots(const std::vector<Vec2>& places, double width, const char* colour, const std::string& title) {
    std::string path;
    for (const Vec2 place : places) path += fmt::format("M{:.1f} {:.1f}h0", (*this)(place).x, (*this)(place).y);
    svg_ +=
        fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{:.1f}" stroke-linecap="round"><title>{}</title></path>)",
                    path, colour, std::clamp(width * scale_, 2.2, 14.0), escape_html(title));
}

void MapFigure::add_names(std::vector<std::pair<std::string, Bounds>> named) {
    const Bounds page{{2, map_top - 8}, {right_ + 4, map_bottom + 4}};
    for (auto& one : named) one.second = bounds_of({{{(*this)(one.second.low), (*this)(one.second.high)}}});
    std::vector<Bounds> written;
    svg_ += R"(<g pointer-events="none" stroke="#fff" stroke-width="2.5" paint-order="stroke">)";
    for (const auto& [name, own] : named) {
        const Vec2 half{letter_width / 2 * static_cast<double>(printable(name, 28).size()) + 2, 7};
        const Vec2 middle = (own.low + own.high) / 2;
        const Vec2 reach = own.high - middle + half;
        std::multimap<double, Bounds> by_cost;
        for (const double gap : {1.0, 14.0, 28.0}) {
            for (const Vec2 way : {Vec2{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
                const Vec2 at = middle + Vec2{way.x * (reach.x + gap), way.y * (reach.y + gap)};
                const Bounds box{at - half, at + half};
                double cost = gap + 8 * std::abs(way.x * way.y);
                // To cover a farm, however small, is worse than any gap.
                for (const auto& farm : named)
                    cost += overlap(box, farm.second) > 0 ? 40 + overlap(box, farm.second) / 2 : 0;
                const auto covers = [&](const Bounds& other) { return overlap(box, other) > 0; };
                if (page.holds(box.low) && page.holds(box.high) && std::ranges::none_of(written, covers))
                    by_cost.emplace(cost, box);
            }
        }
        if (by_cost.empty()) continue;
        const Bounds best = written.emplace_back(by_cost.begin()->second);
        if (by_cost.begin()->first > 1)
            svg_ += fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="#555" stroke-width="0.6"/>)",
                                middle.x, middle.y, std::clamp(middle.x, best.low.x, best.high.x),
                                std::clamp(middle.y, best.low.y, best.high.y));
        svg_ += svg_text(best.low + half + Vec2{0, 4}, printable(name, 28), "middle");
    }
    svg_ += "</g>";
}

std::string MapFigure::svg(const std::string& remark) const {
    const double bar = round_step(40 / scale_);
    return svg_ + fmt::format(R"(<path d="M8 312v6h{:.1f}v-6" fill="none" stroke="#111"/>)", bar * scale_) +
           svg_text({16 + bar * scale_, 320}, fmt::format("{:g} km. North is up.", bar / 1000), "start") +
           svg_text({8, 337}, remark, "start") + "</svg>\n";
}

}  // namespace twoscale
