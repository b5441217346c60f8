#include "coupler/budget/terms.hpp"

#include <algorithm>
#include <array>

#include "coupler/budget/means.hpp"
#include "coupler/budget/volume.hpp"

namespace twoscale {
namespace {

template <class Component>
Vec2 both_axes(Component component) {
    return {component(0), component(1)};
}

/// The flux of q through the face before `q[0]`, whose neighbours lie `step` apart (Wicker & Skamarock 2002).
/// Odd orders lean upwind.
double face_flux(int order, double flow, const double* q, std::ptrdiff_t step) {
    // The weights of the pairs of points on either side, in sixtieths, for stencils of one, two and three pairs.
    static constexpr std::array<std::array<double, 3>, 3> centred{{{30}, {35, -5}, {37, -8, 1}}};
    static constexpr std::array<std::array<double, 3>, 3> upwind{{{}, {-15, 5}, {-10, 5, -1}}};
    const int pairs = (order + 1) / 2;
    const double lean = order % 2 * std::abs(flow);
    double flux = 0;
    for (int n = 0; n < pairs; ++n) {
        const double ahead = q[n * step];
        const double behind = q[-(n + 1) * step];
        flux += flow * centred[pairs - 1][n] * (ahead + behind) + lean * upwind[pairs - 1][n] * (ahead - behind);
    }
    return flux / 60;
}

/// Mass flow in kg/s through each cell's west, south and lower face.
struct MassFlow {
    Field x;
    Field y;
    Field z;
};

MassFlow mass_flow(const Volume& volume) {
    const Frame& frame = volume.frame;
    const auto& spacing = volume.footprint.spacing;
    const int nx = volume.nx;
    const int ny = volume.ny;
    MassFlow flow{{nx + 1, ny, volume.levels}, {nx, ny + 1, volume.levels}, {nx, ny, volume.levels + 1}};
    for (int k = 0; k < volume.levels; ++k) {
        for (int j = 0; j < ny; ++j) {
            for (int i = 0; i <= nx; ++i) {
                const int west = j * nx + std::max(i - 1, 0);
                const int east = j * nx + std::min(i, nx - 1);
                const double u = frame.staggered ? frame.u(k, j, i) : (frame.u(k, west) + frame.u(k, east)) / 2;
                flow.x(k, j, i) =
                    u * (volume.mass(k, west) + volume.mass(k, east)) * (spacing[west].y + spacing[east].y) / 4;
            }
        }
        for (int j = 0; j <= ny; ++j) {
            for (int i = 0; i < nx; ++i) {
                const int south = std::max(j - 1, 0) * nx + i;
                const int north = std::min(j, ny - 1) * nx + i;
                const double v = frame.staggered ? frame.v(k, j, i) : (frame.v(k, south) + frame.v(k, north)) / 2;
                flow.y(k, j, i) =
                    v * (volume.mass(k, south) + volume.mass(k, north)) * (spacing[south].x + spacing[north].x) / 4;
            }
        }
        for (int j = 0; j < ny; ++j) {
            for (int i = 0; i < nx; ++i) {
                flow.z(k + 1, j, i) =
                    flow.z(k, j, i) + flow.x(k, j, i) - flow.x(k, j, i + 1) + flow.y(k, j, i) - flow.y(k, j + 1, i);
            }
        }
    }
    return flow;
}

Vec2 transport(const Volume& volume, int order) {
    const Frame& frame = volume.frame;
    const MassFlow flow = mass_flow(volume);
    return both_axes([&](int axis) {
        const Field& q = axis == 0 ? frame.u : frame.v;
        const int di = axis == 0 ? volume.shift : 0;
        const int dj = axis == 1 ? volume.shift : 0;
        const auto at_point = [&](const Field& field, int k, int j, int i) {
            return (field(k, j - dj, i - di) + field(k, j, i)) / 2;
        };
        return volume.sum_points(axis, [&](int j, int i, int before, int after) {
            double gain = 0;
            double from_below = 0;
            for (int k = 0; k < volume.levels; ++k) {
                const double* here = &q.values[(k * q.ny + j) * q.nx + i];
                double at_top = *here;
                if (k + 1 < frame.levels()) {
                    const double z = at_point(frame.height, k, j, i);
                    at_top += (q(k + 1, j, i) - *here) * (at_point(frame.interface, k + 1, j, i) - z) /
                              (at_point(frame.height, k + 1, j, i) - z);
                }
                const double upward = at_point(flow.z, k + 1, j, i) * at_top;
                gain += at_point(volume.inside, k, j, i) *
                        (face_flux(order, at_point(flow.x, k, j, i), here, 1) -
                         face_flux(order, at_point(flow.x, k, j, i + 1), here + 1, 1) +
                         face_flux(order, at_point(flow.y, k, j, i), here, q.nx) -
                         face_flux(order, at_point(flow.y, k, j + 1, i), here + q.nx, q.nx) + from_below - upward);
                from_below = upward;
            }
            return 2 * gain / (volume.footprint.cell_area(before) + volume.footprint.cell_area(after));
        });
    });
}

/// The part of advection that comes from the grid's axes turning along the wind.
Vec2 curvature(const Volume& volume) {
    const auto& spacing = volume.footprint.spacing;
    const auto size = [&](int j, int i) {
        return spacing[std::clamp(j, 0, volume.ny - 1) * volume.nx + std::clamp(i, 0, volume.nx - 1)];
    };
    std::vector<Vec2> turning;  // radians for each metre travelled along i and j
    turning.reserve(spacing.size());
    for (int j = 0; j < volume.ny; ++j) {
        for (int i = 0; i < volume.nx; ++i) {
            turning.push_back(Vec2{size(j - 1, i).x - size(j + 1, i).x, size(j, i + 1).y - size(j, i - 1).y} /
                              (2 * size(j, i).x * size(j, i).y));
        }
    }
    return volume.integrate([&](int k, int j, int i) {
        const Vec2 wind = volume.frame.wind(k, j, i);
        return dot(turning[j * volume.nx + i], wind) * Vec2{wind.y, -wind.x};
    });
}

/// MPAS steps the wind in vector-invariant form, whose sum over a box is to second order this flux of the two cells'
/// mean.
Vec2 transport_on_mesh(const Volume& volume) {
    const Frame& frame = volume.frame;
    const Mesh& mesh = volume.footprint.mesh;
    Vec2 gain;
    for (int cell = 0; cell < volume.nx; ++cell) {
        if (volume.footprint.share[cell] == 0) continue;
        double upward = 0;  // kg/s
        Vec2 from_below;
        for (int k = 0; k < volume.levels; ++k) {
            const Vec2 wind = frame.wind(k, cell);
            Vec2 layer = from_below;
            for (int n = 0; const MeshSide& side : mesh.cells[cell].sides) {
                const int other = mesh.find(side.across);
                const double out =
                    frame.outflow(k, n++, cell) * side.length * (volume.mass(k, cell) + volume.mass(k, other)) / 2;
                layer += -out / 2 * (wind + frame.wind(k, other));
                upward -= out;
            }
            Vec2 at_top = wind;
            if (k + 1 < frame.levels()) {
                const double z = frame.height(k, cell);
                at_top += (frame.interface(k + 1, cell) - z) / (frame.height(k + 1, cell) - z) *
                          (frame.wind(k + 1, cell) - wind);
            }
            from_below = upward * at_top;
            gain += volume.footprint.share[cell] * volume.inside(k, cell) * (layer - from_below);
        }
    }
    return gain / volume.footprint.area;
}

/// From one cell to another at constant height. Along a sloping level the pressure also changes by the weight of the
/// air.
double pressure_change(const Frame& frame, int k, int from, int to) {
    const double rise = frame.terrain.empty() ? 0 : frame.terrain(0, to) - frame.terrain(0, from);
    const double density = (frame.density(k, from) + frame.density(k, to)) / 2;
    return frame.pressure(k, to) - frame.pressure(k, from) +
           density * gravity * (rise + frame.height(k, to) - frame.height(k, from));
}

/// How much of the layer between two cells lies in the volume, m.
double depth_between(const Volume& volume, int k, int first, int second) {
    return (volume.frame.depth_below(volume.top, k, first) + volume.frame.depth_below(volume.top, k, second)) / 2;
}

Vec2 pressure_on_grid(const Volume& volume) {
    const Frame& frame = volume.frame;
    return both_axes([&](int axis) {
        const int reach = frame.staggered ? 0 : axis == 0 ? 1 : volume.nx;
        const auto size = [&](int cell) {
            return axis == 0 ? volume.footprint.spacing[cell].x : volume.footprint.spacing[cell].y;
        };
        return volume.sum_points(axis, [&](int /*j*/, int /*i*/, int before, int after) {
            double sum = 0;
            for (int k = 0; k < volume.levels; ++k)
                sum -=
                    pressure_change(frame, k, before - reach, after + reach) * depth_between(volume, k, before, after);
            return sum / ((size(before) + size(after)) / (frame.staggered ? 2 : 1));
        });
    });
}

Vec2 pressure_on_mesh(const Volume& volume) {
    return volume.sum_sides([&](int k, int cell, int other, const MeshSide& side) {
        return -pressure_change(volume.frame, k, cell, other) / side.distance * depth_between(volume, k, cell, other);
    });
}

Vec2 momentum(const Volume& volume) {
    return both_axes([&](int axis) {
        const Field& q = axis == 0 ? volume.frame.u : volume.frame.v;
        return volume.sum_points(axis, [&](int j, int i, int before, int after) {
            double sum = 0;
            for (int k = 0; k < volume.levels; ++k) {
                sum += q(k, j, i) *
                       (volume.mass(k, before) * volume.inside(k, before) +
                        volume.mass(k, after) * volume.inside(k, after)) /
                       2;
            }
            return sum;
        });
    });
}

/// The Coriolis force on a wind that `wind(k, j, i)` gives.
template <class Wind>
Vec2 turning_force(const Volume& volume, Wind wind) {
    return volume.integrate([&](int k, int j, int i) {
        const Vec2 own = wind(k, j, i);
        return volume.footprint.coriolis[j * volume.nx + i] * Vec2{own.y, -own.x};
    });
}

}  // namespace

VolumeIntegrals integrals_below(double top, const Frame& frame, const Footprint& footprint, int order) {
    const Volume volume(frame, footprint, top);
    const bool mesh = !footprint.mesh.empty();
    VolumeIntegrals sums{
        .top_wind = mean_wind_at(frame, footprint, top),
        .mass = top * layer_mean(frame, footprint, top).density,
        .momentum = momentum(volume),
        .advection = mesh ? transport_on_mesh(volume)
                          : transport(volume, std::min(order, 2 * footprint.margin)) + curvature(volume),
        .pressure = missing_vector,
        .coriolis = turning_force(volume, [&](int k, int j, int i) { return frame.wind(k, j, i); }),
        .mixing = missing_vector};
    if (!frame.pressure.empty()) sums.pressure = mesh ? pressure_on_mesh(volume) : pressure_on_grid(volume);
    if (!frame.driving_wind.empty())
        sums.pressure += turning_force(volume, [&](int k, int /*j*/, int /*i*/) { return -1 * frame.driving_wind[k]; });
    if (!frame.mixing_x.empty())
        sums.mixing = volume.integrate([&](int k, int j, int i) {
            return Vec2{frame.mixing_x(k, j, i), frame.mixing_y(k, j, i)};
        });
    return sums;
}

}  // namespace twoscale
