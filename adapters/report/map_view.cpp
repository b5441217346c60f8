#include "adapters/report/map_view.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/report/plot.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr double map_margin = 20;
constexpr double map_top = 32;
constexpr double map_bottom = 302;

/// The area that two boxes share.
double overlap(const Bounds& a, const Bounds& b) {
    return std::max(std::min(a.high.x, b.high.x) - std::max(a.low.x, b.low.x), 0.0) *
           std::max(std::min(a.high.y, b.high.y) - std::max(a.low.y, b.low.y), 0.0);
}

}  // namespace

MapView::MapView(const std::vector<Vec2>& points, double width) : width_(width) {
    const Bounds box = bounds_of({{points}});
    middle_ = (box.low + box.high) / 2;
    scale_ =
        std::min((width - map_margin) / (box.high.x - box.low.x), (map_bottom - map_top) / (box.high.y - box.low.y));
}

Vec2 MapView::operator()(Vec2 point) const {
    return {(map_margin + width_) / 2 + scale_ * (point.x - middle_.x),
            (map_top + map_bottom) / 2 - scale_ * (point.y - middle_.y)};
}

std::string MapView::path(const Outline& outline) const {
    std::string data;
    for (const Polygon& polygon : transformed(outline, *this)) {
        for (const Ring& ring : polygon) {
            for (const Vec2& point : ring)
                data += fmt::format("{}{:.1f} {:.1f}", &point == ring.data() ? 'M' : 'L', point.x, point.y);
        }
    }
    return data;
}

std::string MapView::names(const std::vector<std::pair<std::string, Outline>>& outlines) const {
    const Bounds page{{2, map_top - 8}, {width_ + 10, map_bottom + 4}};
    std::vector<Bounds> boxes;
    for (const auto& [name, outline] : outlines) boxes.push_back(bounds_of(transformed(outline, *this)));
    std::vector<Bounds> written;
    std::string lines;
    std::string texts;
    for (std::size_t n = 0; n < outlines.size(); ++n) {
        const std::string name = printable(outlines[n].first, 28);
        const Vec2 half{3.2 * static_cast<double>(name.size()) + 2, 7};
        const Vec2 middle = (boxes[n].low + boxes[n].high) / 2;
        const Vec2 reach = (boxes[n].high - boxes[n].low) / 2;
        double least = std::numeric_limits<double>::infinity();
        Bounds best;
        for (const double gap : {1.0, 14.0, 28.0}) {
            for (const Vec2 way : {Vec2{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
                const Vec2 at = middle + Vec2{way.x * (reach.x + half.x + gap), way.y * (reach.y + half.y + gap)};
                const Bounds box{at - half, at + half};
                if (overlap(box, page) < 3.99 * half.x * half.y ||
                    std::ranges::any_of(written, [&](const Bounds& other) { return overlap(box, other) > 0; }))
                    continue;
                double cost = gap + 8 * std::abs(way.x * way.y);
                for (const Bounds& farm : boxes) cost += overlap(box, farm) / 2;
                if (cost >= least) continue;
                least = cost;
                best = box;
            }
        }
        if (!std::isfinite(least)) continue;
        written.push_back(best);
        const Vec2 end{std::clamp(middle.x, best.low.x, best.high.x), std::clamp(middle.y, best.low.y, best.high.y)};
        const Vec2 start = least > 1 ? middle : end;
        lines += fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", start.x, start.y, end.x, end.y);
        texts += svg_text((best.low + best.high) / 2 + Vec2{0, 4}, name, "middle");
    }
    return fmt::format(R"(<g pointer-events="none"><path d="{}" stroke="#555" stroke-width="0.6"/>)"
                       R"(<g stroke="#fff" stroke-width="2.5" paint-order="stroke">{}</g></g>)",
                       lines, texts);
}

std::string MapView::scale_bar(const std::string& remark) const {
    const double longest = 100 / scale_;
    const double decade = std::pow(10, std::floor(std::log10(longest)));
    const double bar = decade * (longest > 5 * decade ? 5 : longest > 2 * decade ? 2 : 1);
    return fmt::format(R"(<path d="M20 312v6h{:.1f}v-6" fill="none" stroke="#111"/>)", bar * scale_) +
           svg_text({28 + bar * scale_, 320}, fmt::format("{:g} km. North is up. {}", bar / 1000, remark), "start");
}

}  // namespace twoscale
