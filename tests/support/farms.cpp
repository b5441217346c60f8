#include "tests/support/farms.hpp"

#include "coupler/farm/placement.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale::testing {

Layout array_of(int columns, int rows, Vec2 spacing, bool notched) {
    Layout layout{{simple_turbine()}};
    std::vector<Vec2> points;
    for (int j = 0; j < rows; ++j) {
        for (int i = 0; i < columns; ++i) {
            if (!notched || 2 * i < columns || 2 * j < rows)
                layout.turbines.push_back({points.emplace_back(Vec2{i * spacing.x, j * spacing.y})});
        }
    }
    layout.outline = outline_round(points, 1000);
    return layout;
}

TurbineType scaled_turbine(double scale) {
    TurbineType type = simple_turbine();
    type.diameter *= scale;
    type.hub_height *= scale;
    for (double& power : type.power) power *= square(scale);
    return type;
}

Grid plane_grid(int nx, int ny) {
    Grid grid{"plane", nx, ny, false};
    for (int j = 0; j < ny; ++j) {
        for (int i = 0; i < nx; ++i) grid.centre.push_back({1000.0 * i, 1000.0 * j});
    }
    grid.domain_nx = nx;
    grid.domain_ny = ny;
    complete(grid);
    return grid;
}

Farm oblong_farm() {
    Warnings warnings;
    const Layout layout = array_of(8, 4, {1000, 1000}).mapped([](Vec2 at) { return at + Vec2{4000, 4000}; });
    return place_farm("Oblong", layout, plane_grid(16, 12), "test", warnings);
}

Frame layered_air(const Footprint& footprint, const std::function<Vec2(double)>& wind) {
    const Window& window = footprint.window;
    Frame frame;
    frame.u = frame.v = frame.height = frame.density = Field(window.nx, window.ny, 10, 1.2);
    frame.interface = Field(window.nx, window.ny, 11);
    for (int k = 0; k < 10; ++k) {
        const double height = 50 * k + 25;
        for (int cell = 0; cell < window.cells(); ++cell) {
            frame.u(k, cell) = wind(height).x;
            frame.v(k, cell) = wind(height).y;
            frame.height(k, cell) = height;
            frame.interface(k + 1, cell) = height + 25;
        }
    }
    return frame;
}

}  // namespace twoscale::testing
