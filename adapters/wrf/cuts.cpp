#include "adapters/wrf/cuts.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/plane.hpp"

namespace twoscale {
namespace {

[[noreturn]] void refuse_skipped(const WrfStreams& files, const std::string& evidence, std::size_t level) {
    throw InputError(
        "skipped-levels",
        fmt::format("{}: {} that levels were skipped at level {}, so the winds' heights are not known", files.path(),
                    evidence, level + 1),
        "Cut again without a stride or a gap: -d bottom_top,0,K -d bottom_top_stag,0,K+1. If the fields "
        "were rounded to save space, keep more digits. T must be WRF's own, the potential temperature less 300 K.");
}

/// A variable's values over the file's first cell, at its first time. It is one missing value if there is none.
std::vector<double> first_column(Quantity quantity) {
    for (int n = quantity.rank() >= 2 ? 2 : 0; n > 0; --n) quantity = pinned(quantity, quantity.rank() - 1, 0);
    return quantity ? quantity.values() : std::vector{missing};
}

/// The pressure falls between levels by the weight of the air between them, if the winds are at the heights that PH
/// gives. The surface pressure may be empty. Only the lowest kilometre is checked.
void check_thickness(const WrfStreams& files, const Frame& frame, const Field& surface_pressure, bool states_levels) {
    for (int k = surface_pressure.empty() ? 1 : 0; k < frame.levels() && !(k > 0 && frame.height(k - 1, 0) > 1000);
         ++k) {
        std::vector<double> ratios;
        for (int cell = 0; cell < frame.height.nx * frame.height.ny; ++cell) {
            const double fall =
                (k == 0 ? surface_pressure(0, cell) : frame.pressure(k - 1, cell)) - frame.pressure(k, cell);
            const double rise = frame.height(k, cell) - (k == 0 ? 0 : frame.height(k - 1, cell));
            const double density = (frame.density(k, cell) + frame.density(std::max(k - 1, 0), cell)) / 2;
            ratios.push_back(fall / (density * gravity * rise));
        }
        // An idealised file may have one pressure on all levels, and passes.
        const double ratio = median(ratios);
        const double limit = states_levels && k > 0 ? 1.05 : 1.4;
        if (ratio > 0.05 && (ratio < 1 / limit || (k > 0 && ratio > limit)))
            refuse_skipped(
                files, fmt::format("the pressure falls {:.2f} times as fast as the heights allow, which shows", ratio),
                k);
    }
}

/// Looks in the base state for a stride through even layers, which check_thickness cannot see without PSFC.
void check_base_state(const WrfStreams& files, int levels, bool states_levels, Warnings& notes) {
    std::vector<double> face = first_column(files.find("PHB"));
    for (double& height : face) height /= gravity;
    const std::vector<double> pressure = first_column(files.find("PB", "Pa"));
    const auto value = [&](const char* name) { return first_column(files.find(name)).at(0); };
    // The base state is hydrostatic, and has P00, usually 1000 hPa, at sea level. After a stride its lowest pressure
    // lies a quarter of the way up what seems to be the lowest layer, and not half way.
    const double ground =
        value_or(value("MUB") + value("P_TOP"), std::abs(face.at(0)) < 1 ? value_or(value("P00"), 1e5) : missing);
    const double lowest = face.at(1) - face[0];
    const double gradient = (pressure.at(0) - pressure.at(1)) / ((face.at(2) - face[0]) / 2);
    const double share = (ground - pressure[0]) / (gradient * lowest);
    if (share > 0.05 && share < 0.35) refuse_skipped(files, "the base state's pressure shows", 0);
    if ((share > 0.05 && share < 0.6) || !states_levels) return;
    // Half of the levels do not reach the model's top, which is usually at 50 hPa.
    const double highest = pressure.at(levels - 1);
    if (highest - value_or(value("P_TOP"), 5000) < 1.5 * (pressure[levels - 2] - highest))
        refuse_skipped(files, "so few levels reach the model's top, which shows", 0);
    // Where layers grow by over a tenth each, check_thickness sees a stride.
    if (lowest >= 40 && face[2] - face[1] < 1.25 * lowest)
        notes.add(
            "levels-unchecked",
            "Were levels left out when this output was cut? If so, the winds are read at wrong heights. Keep PSFC, "
            "or ZNU and ZNW, in the output to have that checked.");
}

/// Where the header's projection has its x axis point at a longitude, east and north; missing if it does not say.
Vec2 stated_x_axis(const WrfStreams& files, double longitude) {
    const double projection = files.number("MAP_PROJ");
    if (projection == 3 || (projection == 6 && files.number("POLE_LAT") == 90)) return {1, 0};
    const double first = files.number("TRUELAT1");
    const double parallel = (first + value_or(files.number("TRUELAT2"), first)) / 2;
    const double cone = projection == 1 && std::abs(parallel) <= 90 ? std::sin(parallel * degree)
                        : projection == 2 && known(first)           ? std::copysign(1.0, first)
                                                                    : missing;
    return rotated({1, 0}, -cone * std::remainder(longitude - files.number("STAND_LON"), 360) * degree);
}

}  // namespace

void refuse_reversed(const std::string& path, const std::string& evidence) {
    throw InputError("reversed-dimension",
                     fmt::format("{}: by {}, a dimension runs the other way than WRF wrote it", path, evidence),
                     "Use the output as WRF wrote it, or turn that dimension and its staggered twin back with ncpdq.");
}

void refuse_lifted(const std::string& path) {
    throw InputError("no-surface-level", path + ": its lowest level is not at the surface",
                     "Keep the levels from the first upward when you cut the output.");
}

void check_levels(const WrfStreams& files, int levels, const FrameRequest& request, Warnings& notes) {
    const Frame& frame = request.frames.front();
    const auto surface = [&](const char* name, const char* unit) {
        return read_window(files.find(name, unit), request.record, request.farms.front().window);
    };
    // In η, the lowest face is at 1 and each layer's middle is half way between its faces.
    const std::vector<double> middle = files.find("ZNU").values();
    const std::vector<double> face = files.find("ZNW").values();
    const Field terrain = surface("HGT", "m");
    if (terrain.empty() ? !face.empty() && face[0] < 0.9999 : frame.terrain(0, 0) - terrain(0, 0) > 1.5)
        refuse_lifted(files.path());
    for (std::size_t k = 0; k < middle.size() && k + 1 < face.size(); ++k) {
        if (std::abs(middle[k] - (face[k] + face[k + 1]) / 2) > 0.1 * std::abs(face[k] - face[k + 1]))
            refuse_skipped(files, "ZNU and ZNW show", k);
    }
    const double stated = files.number("BOTTOM-TOP_GRID_DIMENSION") - 1;
    if (stated <= levels) return;
    if (levels >= 2 && !(2 * levels - 1 > stated) && !files.has("PSFC") && (middle.empty() || face.empty()))
        check_base_state(files, levels, known(stated), notes);
    check_thickness(files, frame, surface("PSFC", "Pa"), known(stated));
}

void check_cells(const WrfStreams& files, const Grid& grid) {
    const int i = grid.nx / 2;
    const int j = grid.ny / 2;
    const Plane plane(true, {grid.centre[grid.at(i, j)]});
    const auto point = [&](int column, int row) { return plane.point_of(grid.centre[grid.at(column, row)]); };
    const Vec2 x = (point(i + 1, j) - point(i - 1, j)) / 2;
    const Vec2 y = (point(i, j + 1) - point(i, j - 1)) / 2;
    // U and V point toward higher indices only while the columns and rows are in WRF's order.
    double agreement = dot(x, stated_x_axis(files, grid.centre[grid.at(i, j)].x)) / norm(x);
    if (const Quantity cosine = files.find("COSALPHA"); cosine && !known(agreement))
        agreement = x.x / norm(x) * read_window(cosine, 0, {i, j, 1, 1})(0, 0);
    if (cross(x, y) < 0 || agreement < -0.5) refuse_reversed(files.path(), "XLAT and XLONG");
    const Vec2 stated = grid.spacing[grid.at(i, j)];
    if (!(std::abs(norm(x) - stated.x) < 0.05 * stated.x + 2 && std::abs(norm(y) - stated.y) < 0.05 * stated.y + 2)) {
        throw InputError("skipped-cells",
                         fmt::format("{}: XLAT and XLONG put its cells {:.0f} m apart, and DX {:.0f} m", files.path(),
                                     norm(x), stated.x),
                         "The budget needs every cell: cut the output without a stride.");
    }
    for (const auto& [suffix, offset] : {std::pair<std::string, Vec2>{"_U", {0.5, 0}}, {"_V", {0, 0.5}}}) {
        const std::vector<double> latitude = files.find("XLAT" + suffix).values();
        const std::vector<double> longitude = files.find("XLONG" + suffix).values();
        const std::size_t nx = grid.nx + (offset.x > 0 ? 1 : 0);
        if (latitude.size() != nx * (grid.ny + (offset.y > 0 ? 1 : 0)) || longitude.size() != latitude.size() ||
            latitude.front() == latitude.back())
            continue;
        // A reversal leaves the middle face where it was, so a second one is looked at.
        for (const auto& [column, row] : {std::pair{i, j}, {i / 2 + 1, j / 2 + 1}}) {
            const Vec2 index = locate(grid, {longitude[row * nx + column], latitude[row * nx + column]});
            if (!(norm(index + offset - Vec2{1.0 * column, 1.0 * row}) > 0.25)) continue;
            throw InputError(
                "uneven-cut",
                fmt::format(
                    "{}: XLAT{} shows that the winds were cut at other cells than the other fields, or reversed",
                    files.path(), suffix),
                "Cut again with -d west_east,A,B -d west_east_stag,A,B+1, and the same for south_north.");
        }
    }
}

}  // namespace twoscale
