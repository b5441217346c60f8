#include "coupler/farm/placement.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/contact.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

constexpr int stencil_margin = 3;
/// Coordinates are good to about a metre, so a boundary drawn along cell edges grazes the next cell by this share.
constexpr double grazing_share = 1e-3;

std::size_t cell_at(const Grid& grid, Vec2 index) {
    return grid.at(std::clamp(static_cast<int>(std::lround(index.x)), 0, grid.nx - 1),
                   std::clamp(static_cast<int>(std::lround(index.y)), 0, grid.ny - 1));
}

Vec2 locate_on(const Grid& grid, Vec2 position, const std::string& subject) {
    if (const Vec2 index = locate(grid, position); grid.holds(index)) return index;
    const bool swapped = grid.geographic && grid.holds(locate(grid, {position.y, position.x}));
    throw InputError(
        "outside-grid",
        fmt::format("{} lies {:.0f} km outside the grid of {}", subject, distance_to(grid, position) / 1000,
                    grid.source),
        fmt::format("It reaches {} and the grid is centred on {}: {}", describe(grid.geographic, position),
                    describe(grid.geographic, grid.centre[grid.at(grid.nx / 2, grid.ny / 2)]),
                    swapped ? "are lat and lon swapped?" : "check the positions, and which domain this is."));
}

/// The cells that the outline covers, in the whole grid's indices.
Window covered_cells(const Outline& outline) {
    const Bounds bounds = bounds_of(outline);
    const auto first = [](double low) { return static_cast<int>(std::floor(low + 0.5 + grazing_share)); };
    const auto last = [](double high) { return static_cast<int>(std::floor(high + 0.5 - grazing_share)); };
    return {first(bounds.low.x), first(bounds.low.y), last(bounds.high.x) - first(bounds.low.x) + 1,
            last(bounds.high.y) - first(bounds.low.y) + 1};
}

/// The fewest cells between a window and the edge of an nx × ny grid whose first cell is `offset` before the grid's.
int clearance(const Window& cells, Vec2 offset, int nx, int ny) {
    const int i = cells.i + static_cast<int>(offset.x);
    const int j = cells.j + static_cast<int>(offset.y);
    return std::min({i, j, nx - i - cells.nx, ny - j - cells.ny});
}

[[noreturn]] void refuse_boundary_zone(const Grid& grid, const std::string& subject) {
    throw InputError("in-boundary-zone",
                     fmt::format("{} reaches into the boundary zone of {}, the outer {} cells of the domain", subject,
                                 grid.source, grid.boundary_zone),
                     "There the wind is forced from outside and cannot answer the farm: use a larger domain. If "
                     "the zone is narrower, set boundary_zone.");
}

void check_clearance(const Grid& grid, const Window& cells, const std::string& subject, Warnings& warnings) {
    if (known(grid.offset) && grid.boundary_zone > 0 &&
        clearance(cells, grid.offset, grid.domain_nx, grid.domain_ny) < grid.boundary_zone)
        refuse_boundary_zone(grid, subject);
    const int margin = clearance(cells, {}, grid.nx, grid.ny);
    if (margin < 1) {
        throw InputError(
            "at-grid-edge",
            fmt::format("{} reaches the edge of the {} × {} cells in {}", subject, grid.nx, grid.ny, grid.source),
            "The budget needs cells all round the farm: keep three on every side when you cut the output.");
    }
    if (margin < stencil_margin) {
        warnings.add(
            "narrow-margin",
            fmt::format("{} has only {} cell(s) beside it in the output, so advection takes a lower order than the "
                        "model's and the residual is larger. Keep three on every side.",
                        subject, margin));
    }
}

double without_grazing(double share) {
    return share < grazing_share ? 0 : share > 1 - grazing_share ? 1 : share;
}

Footprint footprint_of(const Grid& grid, const Outline& outline, const Window& cells) {
    const int margin = std::min(stencil_margin, clearance(cells, {}, grid.nx, grid.ny));
    Footprint footprint =
        cells_in(grid, {cells.i - margin, cells.j - margin, cells.nx + 2 * margin, cells.ny + 2 * margin});
    footprint.margin = margin;
    const Vec2 corner{static_cast<double>(cells.i), static_cast<double>(cells.j)};
    const auto shares = cell_shares(transformed(outline, [&](Vec2 p) { return p - corner; }), cells.nx, cells.ny);
    for (int j = 0; j < cells.ny; ++j) {
        for (int i = 0; i < cells.nx; ++i)
            footprint.share[(j + margin) * footprint.window.nx + i + margin] =
                without_grazing(shares[j * cells.nx + i]);
    }
    return footprint;
}

/// Walks out from a farm's cells as far as the boundary zone is wide. Returns them with those that touch them.
std::set<int> with_neighbours(const Grid& grid, std::set<int> cells, const std::string& subject) {
    std::set<int> first_ring;
    for (int ring = 0; ring < std::max(grid.boundary_zone, 1); ++ring) {
        std::set<int> wider = cells;
        for (const int n : cells) {
            const MeshCell& cell = grid.mesh.cells[n];
            if (cell.on_edge && grid.boundary_zone > 0) refuse_boundary_zone(grid, subject);
            for (const MeshSide& side : cell.sides) wider.insert(grid.mesh.find(side.across));
            if (ring > 0 || !(cell.on_edge || wider.contains(-1))) continue;
            throw InputError("at-grid-edge", fmt::format("{} reaches the edge of the mesh in {}", subject, grid.source),
                             "The budget needs cells all round the farm, and does not follow a periodic mesh across "
                             "its edge. Move the farm, or use a larger mesh.");
        }
        wider.erase(-1);
        cells = std::move(wider);
        if (ring == 0) first_ring = cells;
    }
    return first_ring;
}

Footprint footprint_on_mesh(const Grid& grid, const Outline& outline, const Window& points,
                            const std::string& subject) {
    const Bounds bounds = bounds_of(outline);
    std::map<int, double> shares;
    std::set<int> covered;
    for (int n = 0; n < std::ssize(grid.mesh.cells); ++n) {
        const MeshCell& cell = grid.mesh.cells[n];
        const Outline polygon{{cell.corners}};
        const Bounds own = bounds_of(polygon);
        if (!bounds.holds(cell.centre, norm(own.high - own.low))) continue;
        if ((shares[cell.number] = without_grazing(share_covered(polygon, outline))) > 0) covered.insert(n);
    }
    const int margin = std::min(stencil_margin, clearance(points, {}, grid.nx, grid.ny));
    Footprint footprint =
        cells_in(grid, {points.i - margin, points.j - margin, points.nx + 2 * margin, points.ny + 2 * margin},
                 with_neighbours(grid, covered, subject));
    for (int cell = 0; cell < footprint.cells(); ++cell)
        footprint.share[cell] = shares[footprint.mesh.cells[cell].number];
    return footprint;
}

/// Sets the area and the means, from the shares.
void sum_up(Footprint& footprint) {
    Vec2 axis;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        const double share = footprint.share[cell];
        const bool meshed = !footprint.mesh.empty();
        footprint.area +=
            meshed ? share * footprint.cell_area(cell) : share * footprint.spacing[cell].x * footprint.spacing[cell].y;
        axis += rotated({share, 0}, meshed ? footprint.mesh.cells[cell].rotation : footprint.rotation[cell]);
    }
    footprint.mean_rotation = std::atan2(axis.y, axis.x);
    for (int cell = 0; cell < footprint.cells(); ++cell)
        footprint.mean_coriolis += footprint.weight(cell) * footprint.coriolis[cell];
}

void warn_of_site(const Grid& grid, const Farm& farm, const std::string& subject, Warnings& warnings) {
    const Footprint& footprint = farm.footprint;
    std::vector<double> heights;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (footprint.share[cell] == 0) continue;
        const auto [i, j] = footprint.index_of(cell);
        if (!grid.terrain.empty()) heights.push_back(grid.terrain[grid.at(i, j)]);
        if (!grid.mesh.empty()) heights.push_back(footprint.mesh.cells[cell].terrain);
    }
    if (const double relief = quantile(heights, 1) - quantile(heights, 0); relief > 0.02 * footprint.layer_height) {
        warnings.add(
            "hilly-terrain",
            fmt::format("{} stands on terrain with {:.0f} m of relief. The theory is for flat ground and leaves out "
                        "the terrain's drag, so treat the results as rough.",
                        subject, relief));
    }
}

/// Completes a farm whose turbines, and perhaps outline, are known on the grid.
Farm settle(Farm farm, const Grid& grid, const std::string& where, Warnings& warnings) {
    const std::string label = fmt::format("farm \"{}\"", farm.name);
    const std::string subject = where + ": " + label;
    Vec2 middle;
    for (const Turbine& turbine : farm.on_grid.turbines)
        middle += turbine.position / static_cast<double>(farm.on_grid.turbines.size());
    const Vec2 size = grid.spacing[cell_at(grid, middle)];
    const auto to_metres = [&](Vec2 index) {
        return Vec2{(index.x - middle.x) * size.x, (index.y - middle.y) * size.y};
    };

    if (farm.on_grid.outline.empty()) {
        const std::vector<Vec2> points = places_of(farm.on_grid.mapped(to_metres));
        farm.on_grid.outline =
            transformed(outline_round(points, 7 * farm.on_grid.types.front().diameter), [&](Vec2 point) {
                return middle + Vec2{point.x / size.x, point.y / size.y};
            });
    }
    farm.on_grid.outline = merged(farm.on_grid.outline, subject);
    const Window cells = covered_cells(farm.on_grid.outline);
    if (grid.mesh.empty()) check_clearance(grid, cells, subject, warnings);
    farm.footprint = grid.mesh.empty() ? footprint_of(grid, farm.on_grid.outline, cells)
                                       : footprint_on_mesh(grid, farm.on_grid.outline, cells, subject);
    sum_up(farm.footprint);
    if (!(farm.footprint.area > 0)) {
        throw InputError("farm-too-small", subject + " covers under a thousandth of a cell of " + grid.source,
                         "Use a finer domain.");
    }
    farm.footprint.rotor_density.resize(farm.footprint.share.size());
    for (const Turbine& turbine : farm.on_grid.turbines) {
        const int cell = farm.footprint.cell_of(turbine.position);
        farm.footprint.rotor_density[cell] += farm.on_grid.types[turbine.type].area() / farm.footprint.cell_area(cell);
    }
    if (grid.geographic) farm.position = grid.centre[grid.at(cells.i + cells.nx / 2, cells.j + cells.ny / 2)];
    farm.local =
        farm.on_grid.mapped([&](Vec2 index) { return rotated(to_metres(index), farm.footprint.mean_rotation); });
    complete_farm(farm, subject, warnings);
    warn_of_site(grid, farm, label, warnings);
    return farm;
}

}  // namespace

Footprint cells_in(const Grid& grid, const Window& window, std::set<int> more) {
    Footprint footprint{.window = window, .nominal_area = grid.nominal_area};
    Mesh& mesh = footprint.mesh;
    mesh.whole = grid.mesh.whole;
    for (int j = window.j; j < window.j + window.ny; ++j) {
        for (int i = window.i; i < window.i + window.nx; ++i) {
            footprint.spacing.push_back(grid.spacing[grid.at(i, j)]);
            footprint.rotation.push_back(rotation_at(grid, i, j));
            if (mesh.empty()) footprint.coriolis.push_back(grid.coriolis[grid.at(i, j)]);
            if (!mesh.empty()) more.insert(mesh.at_point.emplace_back(grid.mesh.at_point[grid.at(i, j)]));
        }
    }
    more.erase(-1);
    for (const int n : more) footprint.coriolis.push_back(mesh.cells.emplace_back(grid.mesh.cells[n]).coriolis);
    for (int& cell : mesh.at_point) cell = cell < 0 ? cell : mesh.find(grid.mesh.cells[cell].number);
    footprint.share.resize(footprint.cells());
    return footprint;
}

Farm place_farm(const std::string& name, const Layout& layout, const Grid& grid, const std::string& where,
                Warnings& warnings) {
    Farm farm;
    farm.name = name;
    farm.on_map = layout;
    const std::string subject = fmt::format("{}: farm \"{}\"", where, name);
    farm.on_grid = layout.mapped([&](Vec2 position) { return locate_on(grid, position, subject); });
    return settle(farm, grid, where, warnings);
}

Farm place_cluster(const std::string& name, const std::vector<const Farm*>& members, const Grid& grid,
                   const std::string& where, Warnings& warnings) {
    Farm farm;
    farm.name = name;
    farm.cluster = true;
    for (const Farm* member : members) {
        farm.on_map.add(member->on_map);
        farm.on_grid.add(member->on_grid);
    }
    return settle(farm, grid, where, warnings);
}

}  // namespace twoscale
