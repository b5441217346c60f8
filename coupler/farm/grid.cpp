#include "coupler/farm/grid.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>

namespace twoscale {
namespace {

/// Metres east and north of `origin` on the stereographic plane that touches there, which has no seam and no pole.
Vec2 offset_from(bool geographic, Vec2 origin, Vec2 position) {
    if (!geographic) return position - origin;
    const double turn = (position.x - origin.x) * degree;
    const double sin0 = std::sin(origin.y * degree);
    const double cos0 = std::cos(origin.y * degree);
    const double sin1 = std::sin(position.y * degree);
    const double cos1 = std::cos(position.y * degree);
    const double scale = 2 * earth_radius / (1 + sin0 * sin1 + cos0 * cos1 * std::cos(turn));
    return scale * Vec2{cos1 * std::sin(turn), cos0 * sin1 - sin0 * cos1 * std::cos(turn)};
}

/// The nearest of a coarse sample of cells, to start the search from.
Vec2 first_guess(const Grid& grid, Vec2 position) {
    Vec2 best;
    double least = std::numeric_limits<double>::infinity();
    for (int j = 0; j < grid.ny; j += 1 + grid.ny / 12) {
        for (int i = 0; i < grid.nx; i += 1 + grid.nx / 12) {
            if (const double d = distance(grid.geographic, position, grid.centre[grid.at(i, j)]); d < least) {
                least = d;
                best = {static_cast<double>(i), static_cast<double>(j)};
            }
        }
    }
    return best;
}

/// The chord across a cell along i or j, as one cell's length in metres east and north.
Vec2 axis_at(const Grid& grid, int i, int j, bool along_i) {
    // Several cells, since coordinates in single precision are good to a metre only.
    const int at = along_i ? i : j;
    const int last = (along_i ? grid.nx : grid.ny) - 1;
    const int reach = std::clamp(std::min(at, last - at), 1, 3);
    const int low = std::max(at - reach, 0);
    const int high = std::min(at + reach, last);
    const auto point = [&](int n) {
        return offset_from(grid.geographic, grid.centre[grid.at(i, j)],
                           grid.centre[along_i ? grid.at(n, j) : grid.at(i, n)]);
    };
    return (point(high) - point(low)) / (high - low);
}

}  // namespace

bool Grid::holds(Vec2 index) const {
    if (!(index.x >= -0.5 && index.x <= nx - 0.5 && index.y >= -0.5 && index.y <= ny - 0.5)) return false;
    if (mesh.empty()) return true;
    // A place within the mesh has a point of the chart beside it that is within the mesh too.
    const int i = std::clamp(static_cast<int>(index.x), 0, nx - 2);
    const int j = std::clamp(static_cast<int>(index.y), 0, ny - 2);
    return std::max({mesh.at_point[at(i, j)], mesh.at_point[at(i + 1, j)], mesh.at_point[at(i, j + 1)],
                     mesh.at_point[at(i + 1, j + 1)]}) >= 0;
}

Vec2 locate(const Grid& grid, Vec2 position) {
    // Newton's method on the bilinear map from (i, j) to the plane that touches at the position.
    Vec2 index = first_guess(grid, position);
    for (int step = 0; step < 60 && known(index); ++step) {
        const int i = static_cast<int>(std::clamp(std::floor(index.x), 0.0, grid.nx - 2.0));
        const int j = static_cast<int>(std::clamp(std::floor(index.y), 0.0, grid.ny - 2.0));
        const auto corner = [&](int di, int dj) {
            return offset_from(grid.geographic, position, grid.centre[grid.at(i + di, j + dj)]);
        };
        const Vec2 origin = corner(0, 0);
        const double s = std::clamp(index.x - i, 0.0, 1.0);
        const double t = std::clamp(index.y - j, 0.0, 1.0);
        const Vec2 twist = corner(1, 1) - corner(1, 0) - corner(0, 1) + origin;
        const Vec2 along_i = corner(1, 0) - origin + t * twist;
        const Vec2 along_j = corner(0, 1) - origin + s * twist;
        const Vec2 miss = origin + (index.x - i) * along_i + (index.y - j) * along_j - s * t * twist;
        Eigen::Matrix2d jacobian;
        jacobian << along_i.x, along_j.x, along_i.y, along_j.y;
        const Eigen::Vector2d move = jacobian.inverse() * Eigen::Vector2d(miss.x, miss.y);
        index = index - Vec2{move.x(), move.y()};
        if (move.norm() < 1e-7) return index;
    }
    return missing_vector;
}

double rotation_at(const Grid& grid, int i, int j) {
    const Vec2 axis = axis_at(grid, i, j, true);
    return std::atan2(axis.y, axis.x);
}

double distance(bool geographic, Vec2 a, Vec2 b) {
    const double chord = norm(offset_from(geographic, a, b));
    return geographic ? 2 * earth_radius * value_or(std::atan(chord / (2 * earth_radius)), pi / 2) : chord;
}

double distance_to(const Grid& grid, Vec2 position) {
    double least = missing;
    for (std::size_t n = 0; n < grid.centre.size(); ++n) {
        if (grid.mesh.empty() || grid.mesh.at_point[n] >= 0)
            least = std::fmin(least, distance(grid.geographic, position, grid.centre[n]));
    }
    return least;
}

std::string describe(bool geographic, Vec2 position) {
    if (!geographic) return fmt::format("x = {:.0f} m, y = {:.0f} m", position.x, position.y);
    const double longitude = std::remainder(position.x, 360);
    return fmt::format("{:.2f}°{} {:.2f}°{}", std::abs(position.y), position.y < 0 ? 'S' : 'N', std::abs(longitude),
                       longitude < 0 ? 'W' : 'E');
}

void complete(Grid& grid) {
    if (grid.spacing.empty()) {
        for (int j = 0; j < grid.ny; ++j) {
            for (int i = 0; i < grid.nx; ++i) {
                grid.spacing.push_back({norm(axis_at(grid, i, j, true)), norm(axis_at(grid, i, j, false))});
            }
        }
    }
    if (grid.coriolis.empty()) {
        for (const Vec2 centre : grid.centre) {
            grid.coriolis.push_back(grid.geographic ? coriolis_at(centre.y) : 0);
        }
    }
}

}  // namespace twoscale
