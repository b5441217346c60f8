#include "adapters/mpas/chart.hpp"

#include <fmt/format.h>

#include <numeric>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/plane.hpp"

namespace twoscale {
namespace {

constexpr double most_chart_points = 4e6;

/// The chart's plane, on which lengths are a little too long away from its origin.
struct ChartPlane {
    Plane plane;
    bool geographic;
    Vec2 first = {};   ///< the chart's first point
    double step = 0;   ///< between its points
    Vec2 period = {};  ///< of a planar mesh; 0 where it has none

    [[nodiscard]] Vec2 index_of(Vec2 point) const { return (point - first) / step; }
    [[nodiscard]] double true_scale(Vec2 point) const {
        return geographic ? 1 / (1 + dot(point, point) / square(2 * earth_radius)) : 1;
    }
    /// The image of a point that lies nearest to another.
    [[nodiscard]] Vec2 beside(Vec2 point, Vec2 other) const {
        const auto turns = [](double gap, double length) { return length > 0 ? length * std::round(gap / length) : 0; };
        return point - Vec2{turns(point.x - other.x, period.x), turns(point.y - other.y, period.y)};
    }
};

/// The origin is a whole degree, so that the axes stay as they are when a turbine is moved.
Plane plane_amid(bool geographic, const std::vector<Layout>& farms) {
    std::vector<Vec2> turbines;
    for (const Layout& farm : farms) append(turbines, positions_of(farm));
    const Vec2 middle = Plane(geographic, turbines).position_of({});
    return {geographic, {{std::round(middle.x), std::round(middle.y)}}};
}

/// The nearest of some points that is not the place itself, unless `itself` allows it.
Vec2 nearest_point(const std::vector<Vec2>& points, Vec2 place, bool itself) {
    return std::ranges::min(points, {}, [&](Vec2 point) {
        const double gap = dot(point - place, point - place);
        return gap > 0 || (gap == 0 && itself) ? gap : HUGE_VAL;
    });
}

/// The ground that is charted for a farm, and the distance between the cells under it.
std::pair<Bounds, double> surroundings(const Layout& farm, const ChartPlane& chart, const std::vector<Vec2>& centres,
                                       const std::string& source) {
    Outline all = farm.outline;
    all.push_back({positions_of(farm)});
    const Bounds bounds = bounds_of(transformed(all, [&](Vec2 position) { return chart.plane.point_of(position); }));
    const Vec2 turbine = chart.plane.point_of(farm.turbines.front().position);
    const Vec2 cell = nearest_point(centres, turbine, true);
    const double size = norm(nearest_point(centres, cell, false) - cell);
    if (!(norm(cell - turbine) < 2 * size)) {
        const Vec2 own = farm.turbines.front().position;
        const Vec2 mesh = chart.plane.position_of(cell);
        throw InputError(
            "outside-grid",
            fmt::format("a turbine at {} lies {:.0f} km outside the mesh of {}", describe(chart.geographic, own),
                        distance(chart.geographic, own, mesh) / 1000, source),
            fmt::format("The nearest cell is at {}. Check the positions, and that lat and lon are not swapped.",
                        describe(chart.geographic, mesh)));
    }
    // Far enough for the map of the wake and for the nearer neighbours, and to see a boundary zone.
    const double reach = std::max(std::min(110e3, 60 * size), 12 * size);
    return {{bounds.low - Vec2{reach, reach}, bounds.high + Vec2{reach, reach}}, size};
}

/// A number that counts from 1 in the file, from 0. It is negative if it is missing.
int from_zero(double number) {
    return number >= 1 && number < 2e9 ? static_cast<int>(number) - 1 : -1;
}

/// The ends of the side of a polygon that lies half way to a neighbour, from its centre; missing if it has none. Tools
/// differ on which corner they list first, so the order cannot tell.
std::pair<Vec2, Vec2> side_toward(const Ring& corners, Vec2 centre, Vec2 way) {
    const auto miss = [&](std::size_t n) { return std::abs(dot(corners[n] - centre, way) / dot(way, way) - 0.5); };
    std::size_t best = 1;
    for (std::size_t n = 2; n < corners.size(); ++n)
        best = miss(n - 1) + miss(n) < miss(best - 1) + miss(best) ? n : best;
    if (!(miss(best - 1) + miss(best) < 0.05)) return {missing_vector, missing_vector};
    return {corners[best - 1] - centre, corners[best] - centre};
}

std::vector<MeshCell> read_cells(MpasFiles& files, const ChartPlane& chart, const std::vector<Vec2>& centres,
                                 const std::vector<int>& numbers) {
    const Field counts = files.fixed("nEdgesOnCell", "nCells", numbers);
    const Field edges_on = files.fixed("edgesOnCell", "nCells", numbers);
    const Field vertices_on = files.fixed("verticesOnCell", "nCells", numbers);
    const Field terrain = files.fixed("zgrid", "nCells", numbers, 1);
    std::vector<int> edges;
    std::vector<int> vertices;
    for (int cell = 0; cell < counts.nx; ++cell) {
        if (!(counts(0, cell) >= 3 && counts(0, cell) <= std::min(edges_on.nz, vertices_on.nz)))
            files.refuse_mesh("nEdgesOnCell is out of range");
        for (int n = 0; n < counts(0, cell); ++n) {
            edges.push_back(from_zero(edges_on(n, cell)));
            vertices.push_back(from_zero(vertices_on(n, cell)));
        }
    }
    const std::vector<Vec2> positions = files.positions("Vertex", vertices);
    const Field cells_on = files.fixed("cellsOnEdge", "nEdges", edges, 2);
    // A plane's latCell says nothing of f.
    const Field coriolis =
        !chart.geographic || files.has_fixed("fEdge") ? files.fixed("fEdge", "nEdges", edges) : Field();

    std::vector<MeshCell> cells;
    for (int first = 0; const int number : numbers) {
        const Vec2 centre = centres[number];
        const Vec2 position = chart.plane.position_of(centre);
        const auto own = static_cast<int>(cells.size());
        const int count = static_cast<int>(counts(0, own));
        MeshCell& cell = cells.emplace_back(MeshCell{.number = number,
                                                     .centre = chart.index_of(centre),
                                                     .rotation = -chart.plane.turn_at(position),
                                                     .terrain = terrain(0, own)});
        for (int n = 0; n <= count; ++n)
            cell.corners.push_back(chart.beside(chart.plane.point_of(positions[first + n % count]), centre));
        const double scale = chart.true_scale(centre);
        cell.area = area_of({{cell.corners}}) * square(scale);
        for (int n = first; n < first + count; ++n) {
            cell.coriolis += (coriolis.empty() ? coriolis_at(position.y) : coriolis(0, n)) / count;
            const bool leads = from_zero(cells_on(0, n)) == number;
            const int across = from_zero(cells_on(leads ? 1 : 0, n));
            if (across < 0 || across >= std::ssize(centres) ||
                chart.beside(centres[across], centre) != centres[across]) {
                cell.on_edge = true;
                continue;
            }
            const Vec2 way = centres[across] - centre;
            const auto [from, to] = side_toward(cell.corners, centre, way);
            if (!known(from))
                files.refuse_mesh(fmt::format("cell {} has no side between it and cell {}", number + 1, across + 1));
            cell.sides.push_back({edges[n], across, leads ? 1.0 : -1.0, way / norm(way), scale / 2 * (from + to),
                                  scale * norm(to - from), scale * norm(way)});
        }
        for (Vec2& corner : cell.corners) corner = chart.index_of(corner);
        first += count;
    }
    return cells;
}

/// Gives each point the cell whose centre is nearest, of those that reach it.
void find_cells_at_points(Grid& grid) {
    Mesh& mesh = grid.mesh;
    mesh.at_point.assign(grid.centre.size(), -1);
    for (int n = 0; n < std::ssize(mesh.cells); ++n) {
        const Outline polygon{{mesh.cells[n].corners}};
        const Bounds bounds = bounds_of(polygon);
        const auto first = [](double low, int size) {
            return static_cast<int>(std::clamp(std::ceil(low), 0.0, 1.0 * size));
        };
        for (int j = first(bounds.low.y, grid.ny); j < grid.ny && j <= bounds.high.y; ++j) {
            for (int i = first(bounds.low.x, grid.nx); i < grid.nx && i <= bounds.high.x; ++i) {
                const auto gap = [&](int cell) { return norm(mesh.cells[cell].centre - Vec2{1.0 * i, 1.0 * j}); };
                int& holder = mesh.at_point[grid.at(i, j)];
                if (holder < 0 || gap(n) < gap(holder)) holder = n;
            }
        }
    }
}

}  // namespace

void chart_mesh(Grid& grid, MpasFiles& files, const std::vector<Layout>& farms) {
    ChartPlane chart{plane_amid(grid.geographic, farms), grid.geographic};
    if (files.setting("is_periodic") == "YES")
        chart.period = {files.output().number(nullptr, "x_period"), files.output().number(nullptr, "y_period")};
    std::vector<int> numbers(grid.mesh.whole);
    std::iota(numbers.begin(), numbers.end(), 0);
    std::vector<Vec2> centres = files.positions("Cell", numbers);
    for (Vec2& centre : centres) centre = chart.plane.point_of(centre);

    std::vector<Bounds> grounds;
    Ring corners;
    chart.step = missing;
    for (const Layout& farm : farms) {
        const auto [ground, size] = surroundings(farm, chart, centres, grid.source);
        grounds.push_back(ground);
        corners.insert(corners.end(), {ground.low, ground.high});
        chart.step = std::fmin(chart.step, std::round(size));
    }
    const Bounds bounds = bounds_of({{corners}});
    chart.first = chart.step * Vec2{std::floor(bounds.low.x / chart.step), std::floor(bounds.low.y / chart.step)};
    const Vec2 extent = chart.index_of(bounds.high) + Vec2{2, 2};
    if (!(extent.x * extent.y < most_chart_points))
        throw InputError("farms-too-far-apart",
                         fmt::format("the farms span {:.0f} × {:.0f} of the finest cells under them in {}", extent.x,
                                     extent.y, grid.source),
                         "Check the positions, or give the farms that lie far apart a case each.");
    grid.nx = grid.domain_nx = static_cast<int>(extent.x);
    grid.ny = grid.domain_ny = static_cast<int>(extent.y);
    for (int j = 0; j < grid.ny; ++j) {
        for (int i = 0; i < grid.nx; ++i) {
            const Vec2 point = chart.first + chart.step * Vec2{1.0 * i, 1.0 * j};
            grid.centre.push_back(chart.plane.position_of(point));
            grid.spacing.push_back(chart.step * chart.true_scale(point) * Vec2{1, 1});
        }
    }
    std::erase_if(numbers, [&](int n) {
        return std::ranges::none_of(grounds, [&](const Bounds& ground) { return ground.holds(centres[n]); });
    });
    grid.mesh.cells = read_cells(files, chart, centres, numbers);
    find_cells_at_points(grid);
}

}  // namespace twoscale
