#include "coupler/hindcast/farm_box.hpp"

#include "coupler/field/mean_field.hpp"
#include "coupler/flow/source.hpp"

namespace twoscale {
namespace {

constexpr std::size_t usual_places = 24;

/// Its rows are turned from the axes and shifted, so that they do not follow the rows of a layout.
std::vector<Vec2> lattice_in(const Outline& outline, double spacing) {
    constexpr double angle = 0.4;
    constexpr double shift = 0.382;
    const Outline seen = seen_along(outline, rotated({1, 0}, angle));
    const Bounds bounds = bounds_of(seen);
    std::vector<Vec2> places;
    for (int row = 0; bounds.low.x + (row + 0.5) * spacing < bounds.high.x; ++row) {
        const double x = bounds.low.x + (row + 0.5) * spacing;
        const double first = bounds.low.y + (row * shift - std::floor(row * shift) - 1) * spacing;
        const std::vector<double> edges = crossings(seen, x);
        for (std::size_t n = 1; n < edges.size(); n += 2) {
            for (auto step = static_cast<int>(std::ceil((edges[n - 1] - first) / spacing));
                 first + step * spacing < edges[n]; ++step)
                places.push_back(rotated({x, first + step * spacing}, angle));
        }
    }
    return places;
}

}  // namespace

FarmBox::FarmBox(Outline outline, double height)
    : outline_(std::move(outline)), height_(height), spacing_(std::sqrt(area_of(outline_) / usual_places)) {
    // A lattice may miss most of a thin strip.
    while ((inside_ = lattice_in(outline_, spacing_)).size() < usual_places / 2) spacing_ /= 1.5;
}

double FarmBox::slowdown_ahead(const field::Field& field, const float* tables, Vec2 heading) {
    const long direction = std::lround(wind_direction(heading)) % 360;
    std::vector<Vec2>& places = ahead_.at(direction);
    if (places.empty()) {
        const std::vector<Vec2> all = flow::points_ahead(outline_, downwind(static_cast<double>(direction)));
        for (std::size_t n = std::min<std::size_t>(all.size() / 2, 2); n < all.size(); n += 4) places.push_back(all[n]);
    }
    return mean_over(places, spacing_, field, tables);
}

double FarmBox::mean_over(std::span<const Vec2> places, double width, const field::Field& field,
                          const float* tables) const {
    const field::Level& turbines = field.far_field().turbines();
    double sum = 0;
    for (const Vec2 place : places)
        sum +=
            field::slowdown_at(field::layer_at(place, width, height_), turbines.sources, field.far_field().strengths(0),
                               turbines.points().size(), turbines.end_of_upwind(place), tables, field.blur());
    return sum / static_cast<double>(places.size());
}

}  // namespace twoscale
