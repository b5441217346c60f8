#include "adapters/wrf/domain.hpp"

#include <fmt/format.h>

#include "adapters/netcdf/units.hpp"
#include "adapters/wrf/cuts.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr int usual_boundary_zone = 5;

/// A surface field at the first time, if the file has it with nx × ny values.
std::vector<double> first_plane(Dataset& file, const std::string& name, std::size_t nx, std::size_t ny) {
    const Variable* variable = file.find(name);
    if (variable == nullptr || variable->rank() < 2 || variable->rank() > 3) return {};
    check_dimension_order(file, *variable);
    const std::size_t rank = variable->rank();
    if (variable->shape[rank - 1] != nx || variable->shape[rank - 2] != ny) return {};
    return file.read(*variable, {}, rank == 3 ? Index{1, ny, nx} : Index{ny, nx});
}

bool all_positive(const std::vector<double>& values) {
    return !values.empty() && std::all_of(values.begin(), values.end(), [](double value) { return value > 0; });
}

/// Each cell's size from the map factors, which are exact. On a latitude-longitude grid they differ between the axes.
std::vector<Vec2> map_spacing(Dataset& file, const Grid& grid, Vec2 nominal) {
    auto along_x = first_plane(file, "MAPFAC_MX", grid.nx, grid.ny);
    auto along_y = first_plane(file, "MAPFAC_MY", grid.nx, grid.ny);
    if (!(all_positive(along_x) && all_positive(along_y)) && file.number(nullptr, "MAP_PROJ") <= 3)
        along_x = along_y = first_plane(file, "MAPFAC_M", grid.nx, grid.ny);
    std::vector<Vec2> spacing;
    if (!(all_positive(along_x) && all_positive(along_y) && known(nominal))) return spacing;
    for (std::size_t cell = 0; cell < along_x.size(); ++cell)
        spacing.push_back({nominal.x / along_x[cell], nominal.y / along_y[cell]});
    return spacing;
}

/// Where the header's projection has its x axis point at a longitude, east and north; missing if it does not say.
Vec2 stated_x_axis(const Dataset& file, double longitude) {
    const double projection = file.number(nullptr, "MAP_PROJ");
    if (projection == 3 || (projection == 6 && file.number(nullptr, "POLE_LAT") == 90)) return {1, 0};
    const double first = file.number(nullptr, "TRUELAT1");
    const double parallel = (first + value_or(file.number(nullptr, "TRUELAT2"), first)) / 2;
    const double cone = projection == 1 && std::abs(parallel) <= 90 ? std::sin(parallel * degree)
                        : projection == 2 && known(first)           ? std::copysign(1.0, first)
                                                                    : missing;
    return rotated({1, 0}, -cone * std::remainder(longitude - file.number(nullptr, "STAND_LON"), 360) * degree);
}

/// U and V point toward higher indices only while the columns and rows are in WRF's order.
void check_orientation(Dataset& file, const Grid& grid) {
    const int j = grid.ny / 2;
    const int i = grid.nx / 2;
    const Vec2 middle = grid.centre[grid.at(i, j)];
    // On the plane that touches the globe there, which serves at a pole too.
    const auto toward = [&](int column, int row) {
        const Vec2 to = grid.centre[grid.at(column, row)];
        const double east = (to.x - middle.x) * degree;
        return Vec2{std::cos(to.y * degree) * std::sin(east),
                    std::cos(middle.y * degree) * std::sin(to.y * degree) -
                        std::sin(middle.y * degree) * std::cos(to.y * degree) * std::cos(east)};
    };
    const Vec2 x = toward(i + 1, j);
    const bool mirrored = cross(x, toward(i, j + 1)) < 0;
    double agreement = dot(x, stated_x_axis(file, middle.x)) / norm(x);
    if (!known(agreement)) {
        const auto cosine = first_plane(file, "COSALPHA", grid.nx, grid.ny);
        agreement = x.x / norm(x) * (!cosine.empty() ? cosine[grid.at(i, j)] : mirrored ? 1 : 0);
    }
    const bool columns = agreement < (mirrored ? 0 : -0.5);
    if (!mirrored && !columns) return;
    std::vector<std::string> dimensions;
    if (columns != mirrored) dimensions.emplace_back("-south_north,-south_north_stag");
    if (columns) dimensions.emplace_back("-west_east,-west_east_stag");
    throw InputError(
        "reversed-dimension",
        fmt::format("{}: XLAT and XLONG show that its {} were reversed, so U and V do not follow them", file.path(),
                    !mirrored ? "rows and columns"
                    : columns ? "columns"
                              : "rows"),
        fmt::format("Use the output as WRF wrote it, or turn it back with ncpdq -a {}.", join(dimensions, ",")));
}

/// Catches output that was thinned, and staggered dimensions that were cut at other cells than the rest.
void check_geometry(Dataset& file, const Grid& grid) {
    const int j = grid.ny / 2;
    const int i = grid.nx / 2;
    const Vec2 stated = grid.spacing[grid.at(i, j)];
    const Vec2 actual{distance(grid.geographic, grid.centre[grid.at(i - 1, j)], grid.centre[grid.at(i + 1, j)]) / 2,
                      distance(grid.geographic, grid.centre[grid.at(i, j - 1)], grid.centre[grid.at(i, j + 1)]) / 2};
    if (!(std::abs(actual.x - stated.x) < 0.05 * stated.x + 2 && std::abs(actual.y - stated.y) < 0.05 * stated.y + 2)) {
        throw InputError("skipped-cells",
                         fmt::format("{}: XLAT and XLONG put its cells {:.0f} m apart, and DX {:.0f} m", file.path(),
                                     actual.x, stated.x),
                         "The budget needs every cell: cut the output without a stride.");
    }
    for (const bool along_x : {true, false}) {
        const std::string suffix = along_x ? "_U" : "_V";
        const std::size_t nx = grid.nx + (along_x ? 1 : 0);
        const auto latitude = first_plane(file, "XLAT" + suffix, nx, grid.ny + (along_x ? 0 : 1));
        const auto longitude = first_plane(file, "XLONG" + suffix, nx, grid.ny + (along_x ? 0 : 1));
        if (latitude.empty() || longitude.empty() || latitude.front() == latitude.back()) continue;
        const auto misplaced = [&](int column, int row) {
            const Vec2 index = locate(grid, {longitude[row * nx + column], latitude[row * nx + column]});
            return norm(index - Vec2{column - (along_x ? 0.5 : 0), row - (along_x ? 0 : 0.5)}) > 0.25;
        };
        // A reversal leaves the middle face where it was.
        if (misplaced(i, j) || misplaced(i / 2 + 1, j / 2 + 1)) {
            throw InputError(
                "uneven-cut",
                fmt::format(
                    "{}: XLAT{} shows that the winds were cut at other cells than the other fields, or reversed",
                    file.path(), suffix),
                "Cut again with -d west_east,A,B -d west_east_stag,A,B+1, and the same for south_north.");
        }
    }
}

/// A cut file keeps the whole domain's attributes, so the domain's centre tells where the cut lies.
Vec2 offset_in_domain(const Dataset& file, const Grid& grid) {
    if (!grid.cropped()) return {};
    if (!grid.geographic) return missing_vector;
    const Vec2 centre = locate(grid, {file.number(nullptr, "CEN_LON"), file.number(nullptr, "CEN_LAT")});
    const Vec2 exact = Vec2{(grid.domain_nx - 1) / 2.0, (grid.domain_ny - 1) / 2.0} - centre;
    const Vec2 offset{std::round(exact.x), std::round(exact.y)};
    const bool fits =
        offset.x >= 0 && offset.y >= 0 && offset.x + grid.nx <= grid.domain_nx && offset.y + grid.ny <= grid.domain_ny;
    return fits ? offset : missing_vector;
}

std::vector<Time> times_from_strings(Dataset& file, const Variable& variable) {
    std::vector<Time> times;
    for (const std::string& text : file.read_strings(variable)) {
        const auto time = parse_time(text);
        if (!time) {
            throw InputError("damaged-file",
                             fmt::format("{}: frame {} has the time \"{}\", so the file is cut short or damaged",
                                         file.path(), times.size() + 1, printable(text)),
                             "Was the run killed? Remove the file from the case, or cut off that frame with ncks.");
        }
        times.push_back(*time);
    }
    return times;
}

}  // namespace

std::vector<Time> read_numeric_times(Dataset& file) {
    for (const char* name : {"XTIME", "Times", "Time", "time"}) {
        const Variable* variable = file.find(name);
        if (variable == nullptr || variable->value_size() == 0) continue;
        std::string units = file.text(variable, "units");
        const auto start = read_wrf_start(file);
        if (!(contains(units, " since ") || contains(units, " as %")) || contains(units, "simulation")) {
            // WRF's own XTIME counts minutes from the start, and older versions say so only in its description.
            const bool own = units.empty() || lower(units).starts_with("min");
            if (variable->name != "XTIME" || !start || !own) continue;
            units = "minutes since " + wrf_time(*start);
        }
        const std::string calendar = file.text(variable, "calendar");
        return decode_times(file.read_all(*variable), units, calendar.empty() ? "proleptic_gregorian" : calendar,
                            file.path() + ": " + name);
    }
    return {};
}

Grid read_wrf_grid(Dataset& file) {
    const Variable* mass = nullptr;
    for (const char* name : {"PH", "T", "XLAT"})
        mass = file.find(name) != nullptr && file.find(name)->rank() >= 2 ? file.find(name) : mass;
    if (mass == nullptr)
        throw InputError("not-wrf", file.path() + " has no XLAT, and no other WRF field",
                         "Give a wrfout or wrfinput file. For another model's output, set model: cf.");
    check_dimension_order(file, *mass);
    check_extent(file.path(), mass->shape[mass->rank() - 1], mass->shape[mass->rank() - 2], 1, 1);
    Grid grid;
    grid.source = file.path();
    grid.nx = static_cast<int>(mass->shape[mass->rank() - 1]);
    grid.ny = static_cast<int>(mass->shape[mass->rank() - 2]);
    const auto domain = [&](const char* name, int own) {
        return static_cast<int>(std::clamp(value_or(file.number(nullptr, name) - 1, own), 1.0 * own, 1e9));
    };
    grid.domain_nx = domain("WEST-EAST_GRID_DIMENSION", grid.nx);
    grid.domain_ny = domain("SOUTH-NORTH_GRID_DIMENSION", grid.ny);
    const Vec2 nominal{file.number(nullptr, "DX"), file.number(nullptr, "DY")};
    grid.nominal_area = square(nominal.x);

    const auto latitude = first_plane(file, "XLAT", grid.nx, grid.ny);
    const auto longitude = first_plane(file, "XLONG", grid.nx, grid.ny);
    const bool placed = !latitude.empty() && !longitude.empty();
    grid.geographic = file.number(nullptr, "MAP_PROJ") != 0 &&
                      !(placed && latitude.front() == latitude.back() && longitude.front() == longitude.back());
    if (grid.geographic ? !placed : !(nominal.x > 0 && nominal.y > 0)) {
        throw InputError("no-coordinates",
                         fmt::format("{} has no {}", file.path(), grid.geographic ? "XLAT or XLONG" : "DX or DY"),
                         "Keep them when you cut the output, or set grid to the run's wrfinput file.");
    }
    for (int j = 0; j < grid.ny; ++j) {
        for (int i = 0; i < grid.nx; ++i) {
            grid.centre.push_back(grid.geographic ? Vec2{longitude[grid.at(i, j)], latitude[grid.at(i, j)]}
                                                  : Vec2{(i + 0.5) * nominal.x, (j + 0.5) * nominal.y});
            if (!known(grid.centre.back()))
                throw InputError("impossible-coordinates", file.path() + ": XLAT or XLONG holds fill values",
                                 "The file may be cut short or masked. Make it again.");
        }
    }
    if (grid.geographic) grid.spacing = map_spacing(file, grid, nominal);
    grid.coriolis = first_plane(file, "F", grid.nx, grid.ny);
    grid.terrain = first_plane(file, "HGT", grid.nx, grid.ny);
    complete(grid);
    if (grid.geographic) {
        check_orientation(file, grid);
        check_geometry(file, grid);
    }
    grid.boundary_zone = grid.geographic ? usual_boundary_zone : 0;
    grid.offset = offset_in_domain(file, grid);
    return grid;
}

std::vector<double> read_wrf_corners(Dataset& file) {
    std::vector<double> corners;
    for (const char* name : {"XLAT", "XLONG"}) {
        const Variable* variable = file.find(name);
        if (variable == nullptr || variable->rank() < 2 || variable->rank() > 3) return {};
        const std::size_t rank = variable->rank();
        const auto value = [&](std::size_t record, std::size_t j, std::size_t i) {
            return file.read(*variable, rank == 3 ? Index{record, j, i} : Index{j, i}, {1, 1, 1}).front();
        };
        corners.push_back(value(0, 0, 0));
        if (rank == 3 && variable->shape[0] > 1 &&
            std::abs(value(variable->shape[0] - 1, 0, 0) - corners.back()) > 1e-4) {
            throw InputError(
                "moving-nest", fmt::format("{} is a moving nest: its {} changes with time", file.path(), name),
                "The budget needs a fixed volume on fixed cells. Use the parent domain, or a nest that stands still.");
        }
    }
    return corners;
}

std::vector<Time> read_wrf_times(Dataset& file, std::size_t records) {
    const Variable* strings = file.find("Times");
    std::vector<Time> times = strings != nullptr && strings->value_size() == 0 ? times_from_strings(file, *strings)
                                                                               : read_numeric_times(file);
    if (times.size() != records) {
        throw InputError(
            "no-times",
            fmt::format("{} has {} frame(s), and neither Times nor XTIME gives their times", file.path(), records),
            "Keep Times or XTIME when you cut the output. The file's name is not read.");
    }
    return times;
}

std::optional<Time> read_wrf_start(const Dataset& file) {
    const auto start = parse_time(file.text(nullptr, "SIMULATION_START_DATE"));
    return start ? start : parse_time(file.text(nullptr, "START_DATE"));
}

}  // namespace twoscale
