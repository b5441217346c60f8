#include "coupler/farm/farm.hpp"

#include <algorithm>
#include <map>

#include "coupler/core/numerics.hpp"

namespace twoscale {

double Layout::rotor_area() const {
    double sum = 0;
    for (const Turbine& turbine : turbines) sum += types[turbine.type].area();
    return sum;
}

/// A turbine and its replacement do not add up, so this is the most that stands at one time.
double Layout::rated_power() const {
    const std::vector<double> rated = collect(types, [](const TurbineType& type) { return type.rated_power(); });
    std::map<Time, double> changes;
    for (const Turbine& turbine : turbines) {
        if (turbine.until <= turbine.from) continue;
        changes[turbine.from] += rated[turbine.type];
        changes[turbine.until] -= rated[turbine.type];
    }
    double standing = 0;
    double most = 0;
    for (const auto& [time, change] : changes) most = std::max(most, standing += change);
    return most;
}

double Layout::hub_height() const {
    double sum = 0;
    for (const Turbine& turbine : turbines) sum += types[turbine.type].area() * types[turbine.type].hub_height;
    return sum / rotor_area();
}

double Layout::diameter() const {
    double sum = 0;
    for (const Turbine& turbine : turbines) sum += types[turbine.type].area() * types[turbine.type].diameter;
    return sum / rotor_area();
}

double Layout::top_tip() const {
    double top = 0;
    for (const Turbine& turbine : turbines) {
        top = std::max(top, types[turbine.type].hub_height + types[turbine.type].diameter / 2);
    }
    return top;
}

std::vector<double> Layout::count_by_type() const {
    std::vector<double> counts(types.size());
    for (const Turbine& turbine : turbines) ++counts[turbine.type];
    return counts;
}

void Layout::add(const Layout& other) {
    for (const Turbine& turbine : other.turbines) {
        turbines.emplace_back(turbine).type += static_cast<int>(types.size());
    }
    types.insert(types.end(), other.types.begin(), other.types.end());
    outline.insert(outline.end(), other.outline.begin(), other.outline.end());
}

Layout Layout::mapped(const std::function<Vec2(Vec2)>& map) const {
    Layout result{types, turbines, transformed(outline, map)};
    for (Turbine& turbine : result.turbines) turbine.position = map(turbine.position);
    return result;
}

int Footprint::cell_of(Vec2 place) const {
    const Vec2 within = place - Vec2{1.0 * window.i, 1.0 * window.j};
    int nearest = cell_at(std::clamp(static_cast<int>(std::lround(within.y)), 0, window.ny - 1) * window.nx +
                          std::clamp(static_cast<int>(std::lround(within.x)), 0, window.nx - 1));
    if (mesh.empty() && share[nearest] > 0) return nearest;
    double least = std::numeric_limits<double>::infinity();
    for (int cell = 0; cell < cells(); ++cell) {
        const auto [row, column] = std::div(cell, window.nx);
        const double gap =
            norm(mesh.empty() ? within - Vec2{1.0 * column, 1.0 * row} : place - mesh.cells[cell].centre);
        if (share[cell] == 0 || gap >= least) continue;
        least = gap;
        nearest = cell;
    }
    return nearest;
}

std::vector<int> Footprint::neighbours_of(int cell) const {
    std::vector<int> found;
    if (!mesh.empty()) {
        for (const MeshSide& side : mesh.cells[cell].sides) found.push_back(mesh.find(side.across));
        return found;
    }
    const auto [row, column] = std::div(cell, window.nx);
    for (int j = std::max(row - 1, 0); j <= std::min(row + 1, window.ny - 1); ++j) {
        for (int i = std::max(column - 1, 0); i <= std::min(column + 1, window.nx - 1); ++i) {
            if (i != column || j != row) found.push_back(j * window.nx + i);
        }
    }
    return found;
}

double Farm::length(double direction) const {
    if (!known(direction)) return missing;
    const double angle = std::fmod(wrap_degrees(direction), 180.0);
    const auto below = static_cast<std::size_t>(angle);
    return std::lerp(lengths[below], lengths[below + 1], angle - std::floor(angle));
}

}  // namespace twoscale
