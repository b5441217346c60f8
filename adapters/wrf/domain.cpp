#include "adapters/wrf/domain.hpp"

#include <fmt/format.h>

#include "adapters/wrf/cuts.hpp"

namespace twoscale {
namespace {

constexpr int usual_boundary_zone = 5;

/// A field on the grid's cells at the first time; empty if the files have none.
std::vector<double> first_plane(const WrfStreams& files, const std::string& name, const Grid& grid) {
    const Quantity field = files.find(name);
    return std::ranges::equal(field.shape, std::array<std::size_t, 2>{1UL * grid.ny, 1UL * grid.nx})
               ? field.values()
               : std::vector<double>();
}

/// Each cell's size from the map factors, which are exact. On a latitude-longitude grid they differ between the axes.
std::vector<Vec2> map_spacing(const WrfStreams& files, const Grid& grid, Vec2 nominal) {
    const auto usable = [](const std::vector<double>& factors) {
        return !factors.empty() && std::ranges::all_of(factors, [](double factor) { return factor > 0; });
    };
    auto along_x = first_plane(files, "MAPFAC_MX", grid);
    auto along_y = first_plane(files, "MAPFAC_MY", grid);
    if (!(usable(along_x) && usable(along_y)) && files.number("MAP_PROJ") <= 3)
        along_x = along_y = first_plane(files, "MAPFAC_M", grid);
    std::vector<Vec2> spacing;
    if (!(usable(along_x) && usable(along_y) && known(nominal))) return spacing;
    for (std::size_t cell = 0; cell < along_x.size(); ++cell)
        spacing.push_back({nominal.x / along_x[cell], nominal.y / along_y[cell]});
    return spacing;
}

/// A cut file keeps the whole domain's attributes, so the domain's centre tells where the cut lies.
Vec2 offset_in_domain(const WrfStreams& files, const Grid& grid) {
    if (!grid.cropped()) return {};
    if (!grid.geographic) return missing_vector;
    const Vec2 centre = locate(grid, {files.number("CEN_LON"), files.number("CEN_LAT")});
    const Vec2 exact = Vec2{(grid.domain_nx - 1) / 2.0, (grid.domain_ny - 1) / 2.0} - centre;
    const Vec2 offset{std::round(exact.x), std::round(exact.y)};
    const bool fits =
        offset.x >= 0 && offset.y >= 0 && offset.x + grid.nx <= grid.domain_nx && offset.y + grid.ny <= grid.domain_ny;
    return fits ? offset : missing_vector;
}

}  // namespace

Grid read_wrf_grid(const WrfStreams& files) {
    std::vector<std::size_t> shape = files.find("XLAT").shape;
    for (const char* name : {"T", "PH", "P"}) {
        if (const Variable* mass = files.first().find(name); shape.size() < 2 && mass != nullptr) shape = mass->shape;
    }
    if (shape.size() < 2)
        throw InputError("not-wrf", files.path() + " has no XLAT, and no other WRF field",
                         "Give a wrfout or wrfinput file. For another model's output, set model: cf.");
    check_extent(files.path(), shape.back(), shape[shape.size() - 2], 1, 1);
    Grid grid{files.path(), static_cast<int>(shape.back()), static_cast<int>(shape[shape.size() - 2])};
    const auto domain = [&](const char* name, int own) {
        return static_cast<int>(std::clamp(value_or(files.number(name) - 1, own), 1.0 * own, 1e9));
    };
    grid.domain_nx = domain("WEST-EAST_GRID_DIMENSION", grid.nx);
    grid.domain_ny = domain("SOUTH-NORTH_GRID_DIMENSION", grid.ny);
    const Vec2 nominal{files.number("DX"), files.number("DY")};
    grid.nominal_area = square(nominal.x);

    const auto latitude = first_plane(files, "XLAT", grid);
    const auto longitude = first_plane(files, "XLONG", grid);
    const bool placed = !latitude.empty() && !longitude.empty();
    grid.geographic = files.number("MAP_PROJ") != 0 &&
                      !(placed && latitude.front() == latitude.back() && longitude.front() == longitude.back());
    if (grid.geographic ? !placed : !(nominal.x > 0 && nominal.y > 0)) {
        throw InputError("no-coordinates",
                         fmt::format("{} has no {}", files.path(), grid.geographic ? "XLAT or XLONG" : "DX or DY"),
                         "Keep them when you cut the output, or set grid to the run's wrfinput file.");
    }
    for (int j = 0; j < grid.ny; ++j) {
        for (int i = 0; i < grid.nx; ++i) {
            grid.centre.push_back(grid.geographic ? Vec2{longitude[grid.at(i, j)], latitude[grid.at(i, j)]}
                                                  : Vec2{(i + 0.5) * nominal.x, (j + 0.5) * nominal.y});
            if (!known(grid.centre.back()))
                throw InputError("impossible-coordinates", files.path() + ": XLAT or XLONG holds fill values",
                                 "The file may be cut short or masked. Make it again.");
        }
    }
    if (grid.geographic) grid.spacing = map_spacing(files, grid, nominal);
    grid.coriolis = first_plane(files, "F", grid);
    grid.terrain = first_plane(files, "HGT", grid);
    complete(grid);
    if (grid.geographic) check_cells(files, grid);
    grid.boundary_zone = grid.geographic ? usual_boundary_zone : 0;
    grid.offset = offset_in_domain(files, grid);
    return grid;
}

Grid read_wrf_grid(const std::string& path) {
    Warnings ignored;
    return read_wrf_grid(WrfStreams({path}, true, ignored, false));
}

}  // namespace twoscale
