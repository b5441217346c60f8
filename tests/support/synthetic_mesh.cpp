#include "tests/support/synthetic_mesh.hpp"

#include <fmt/format.h>

#include <complex>
#include <fstream>

#include "adapters/netcdf/writing.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale::testing {
namespace {

using Axial = std::pair<int, int>;
constexpr int lattice_reach = 14;
constexpr std::array<Axial, 7> lattice_steps{{{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}, {1, 0}}};

/// A lattice of hexagons under a Möbius map, which keeps circles and so keeps which cells touch.
Vec2 lattice_place(Axial at) {
    const std::complex<double> even = 2000.0 * std::complex(at.first + at.second / 2.0, at.second * std::sqrt(0.75));
    const std::complex<double> bent = even / (1.0 - 6e-6 * even);
    return {bent.real(), bent.imag()};
}

Axial axial_of(int cell) {
    return {cell % 29 - lattice_reach, cell / 29 - lattice_reach};
}

/// Counted from 1; 0 beyond the edge.
int lattice_number(Axial at) {
    const bool inside = std::max(std::abs(at.first), std::abs(at.second)) <= lattice_reach;
    return inside ? (at.second + lattice_reach) * 29 + at.first + lattice_reach + 1 : 0;
}

Vec2 circumcentre(Vec2 a, Vec2 b, Vec2 c) {
    b = b - a;
    c = c - a;
    return a + Vec2{c.y * dot(b, b) - b.y * dot(c, c), b.x * dot(c, c) - c.x * dot(b, b)} / (2 * cross(b, c));
}

/// The east and north parts, at a place, of the middle's east.
Vec2 middle_east(Vec2 place) {
    const Vec2 at = SyntheticMesh::position(place);
    const double turn = (at.x - SyntheticMesh::meridian) * degree;
    return {std::cos(turn), -std::sin(at.y * degree) * std::sin(turn)};
}

}  // namespace

Vec2 SyntheticMesh::position(Vec2 place) {
    const Vec2 section = rotated({earth_radius, place.y}, 78 * degree);
    return {meridian + std::atan2(place.x, section.x) / degree,
            std::atan2(section.y, std::hypot(section.x, place.x)) / degree};
}

Vec2 SyntheticMesh::position_of(int cell) {
    return position(lattice_place(axial_of(cell)));
}

void SyntheticMesh::write(const std::string& path) const {
    std::vector<Vec2> centres;
    std::vector<Vec2> corners;
    std::vector<double> outflow;
    std::map<Axial, int> corner_numbers;  // by the sum of the cells that meet there
    std::map<Axial, int> edge_numbers;
    std::vector<int> corners_on;
    std::vector<int> edges_on;
    std::vector<int> cells_on;
    for (int cell = 0; cell < cells; ++cell) {
        const auto [q, r] = axial_of(cell);
        const Vec2 centre = centres.emplace_back(lattice_place({q, r}));
        for (std::size_t n = 0; n < 6; ++n) {
            const Axial a{q + lattice_steps.at(n).first, r + lattice_steps.at(n).second};
            const Axial b{q + lattice_steps.at(n + 1).first, r + lattice_steps.at(n + 1).second};
            const auto [corner, new_corner] =
                corner_numbers.emplace(Axial{q + a.first + b.first, r + a.second + b.second}, corners.size() + 1);
            if (new_corner) corners.push_back(circumcentre(centre, lattice_place(a), lattice_place(b)));
            corners_on.push_back(corner->second);
            const auto [edge, new_edge] = edge_numbers.emplace(Axial{q + a.first, r + a.second}, outflow.size() + 1);
            edges_on.push_back(edge->second);
            if (!new_edge) continue;
            const Vec2 step = lattice_place(a) - centre;
            outflow.push_back(wind(centre + step / 2) * step.x / norm(step));
            cells_on.insert(cells_on.end(), {cell + 1, lattice_number(a)});
        }
    }
    write_netcdf(path, true, [&](netCDF::NcFile& file) {
        constexpr std::size_t times = 13;
        file.putAtt("model_name", "mpas");
        file.putAtt("on_a_sphere", "YES");
        file.putAtt("config_start_time", "2024-03-10_00:00:00");
        for (const auto& [name, size] : std::map<std::string, std::size_t>{{"Time", times},
                                                                           {"StrLen", 19},
                                                                           {"nCells", cells},
                                                                           {"nEdges", outflow.size()},
                                                                           {"nVertices", corners.size()},
                                                                           {"maxEdges", 6},
                                                                           {"TWO", 2},
                                                                           {"nVertLevels", 10},
                                                                           {"nVertLevelsP1", 11}})
            file.addDim(name, size);
        const auto put = [&](const char* name, const std::vector<std::string>& axes, const auto& values) {
            const bool whole = std::is_integral_v<std::decay_t<decltype(values[0])>>;
            file.addVar(name, whole ? "int" : "double", axes).putVar(values.data());
        };
        for (const auto& [points, dimension, places] :
             {std::tuple{"Cell", "nCells", centres}, {"Vertex", "nVertices", corners}}) {
            put((std::string("lon") + points).c_str(), {dimension},
                collect(places, [](Vec2 at) { return position(at).x * degree; }));
            put((std::string("lat") + points).c_str(), {dimension},
                collect(places, [](Vec2 at) { return position(at).y * degree; }));
        }
        put("nEdgesOnCell", {"nCells"}, std::vector<int>(cells, 6));
        put("verticesOnCell", {"nCells", "maxEdges"}, corners_on);
        put("edgesOnCell", {"nCells", "maxEdges"}, edges_on);
        put("cellsOnEdge", {"nEdges", "TWO"}, cells_on);
        const auto table = [](std::size_t records, const auto& rows, int levels, const auto& value) {
            std::vector<double> values;
            for (std::size_t n = 0; n < records * rows.size(); ++n) {
                for (int k = 0; k < levels; ++k) values.push_back(value(rows[n % rows.size()], k));
            }
            return values;
        };
        const auto height = [&](Vec2 at, double level) { return 100 + ground_slope * at.x + 50 * level; };
        put("zgrid", {"nCells", "nVertLevelsP1"}, table(1, centres, 11, height));
        put("u", {"Time", "nEdges", "nVertLevels"}, table(times, outflow, 10, [](double value, int) { return value; }));
        const auto air = [&](const char* name, const auto& value) {
            put(name, {"Time", "nCells", "nVertLevels"}, table(times, centres, 10, value));
        };
        air("uReconstructZonal", [&](Vec2 at, int) { return wind(at) * middle_east(at).x; });
        air("uReconstructMeridional", [&](Vec2 at, int) { return wind(at) * middle_east(at).y; });
        air("rublten", [&](Vec2 at, int) { return tendency * middle_east(at).x; });
        air("rvblten", [&](Vec2 at, int) { return tendency * middle_east(at).y; });
        air("rho", [](Vec2, int) { return 1.2 / 1.01; });
        air("qv", [](Vec2, int) { return 0.01; });
        air("pressure",
            [&](Vec2 at, int k) { return 1e5 + pressure_slope * at.x - 1.2 * gravity * height(at, k + 0.5); });
        put("ust", {"Time", "nCells"}, std::vector<double>(times * cells, friction));
        put("hpbl", {"Time", "nCells"}, std::vector<double>(times * cells, 600));
        std::string stamps;
        for (std::size_t hour = 0; hour < times; ++hour) stamps += fmt::format("2024-03-10_{:02}:00:00", hour);
        file.addVar("xtime", "char", std::vector<std::string>{"Time", "StrLen"}).putVar(stamps.data());
    });
}

void SyntheticMesh::write_case(const std::string& folder) {
    std::ofstream layout(folder + "/turbines.csv");
    layout << "lat,lon\n";
    for (int row = 0; row < 6; ++row) {
        for (int column = 0; column < 6; ++column) {
            const Vec2 at = position(side / 6 * Vec2{column - 2.5, row - 2.5});
            layout << fmt::format("{:.7f},{:.7f}\n", at.y, std::remainder(at.x, 360));
        }
    }
    std::ofstream(folder + "/case.yaml") << "control: control.nc\nfarms:\n  - name: Test\n    turbines: turbines.csv\n"
                                            "    turbine: {curves: '" SOURCE_DIR
                                            "/examples/northsea/turbine.csv', diameter: 240, hub_height: 150}\n";
}

}  // namespace twoscale::testing
