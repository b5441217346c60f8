#include "adapters/wrf/cuts.hpp"

#include <fmt/format.h>

#include "adapters/netcdf/units.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

[[noreturn]] void refuse_skipped(const Dataset& file, const std::string& evidence, std::size_t level) {
    throw InputError(
        "skipped-levels",
        fmt::format("{}: {} that levels were skipped at level {}, so the winds' heights are not known", file.path(),
                    evidence, level + 1),
        "Cut again without a stride or a gap: -d bottom_top,0,K -d bottom_top_stag,0,K+1. If the fields "
        "were rounded to save space, keep more digits. T must be WRF's own, the potential temperature less 300 K.");
}

[[noreturn]] void refuse_upside_down(const Dataset& file, const char* variable, const char* dimensions) {
    throw InputError("reversed-dimension",
                     fmt::format("{}: {} shows that its levels run from the top down", file.path(), variable),
                     fmt::format("Use the output as WRF wrote it, or turn it back with ncpdq -a {}.", dimensions));
}

/// The first `levels` values of a variable over the file's first cell, at its first time. Missing if it has none.
std::vector<double> first_column(Dataset& file, const char* name, std::size_t levels = 1) {
    const Variable* variable = file.find(name);
    if (variable == nullptr || variable->value_size() == 0) return std::vector<double>(levels, missing);
    Index count;
    count.fill(1);
    if (levels > 1) count.at(variable->rank() - 3) = levels;
    return file.read(*variable, {}, count);
}

}  // namespace

void check_dimension_order(const Dataset& file, const Variable& variable) {
    constexpr std::array order{"Time", "bottom_top", "south_north", "west_east"};
    std::vector<std::size_t> places;
    for (const std::string& dimension : variable.dimensions) {
        for (std::size_t n = 0; n < order.size(); ++n) {
            if (dimension.starts_with(order[n])) places.push_back(n);
        }
    }
    if (std::is_sorted(places.begin(), places.end())) return;
    throw InputError("wrong-dimensions",
                     fmt::format("{}: {} has the dimensions ({}), which are not in the order that WRF writes",
                                 file.path(), variable.name, printable(join(variable.dimensions))),
                     "Put them back with ncpdq -a "
                     "Time,bottom_top,bottom_top_stag,south_north,south_north_stag,west_east,west_east_stag.");
}

// Zeros pass here, since the reader reports them as the damage that a killed run leaves.
void check_geopotential_rises(const Dataset& file, const Field& base) {
    if (base.nz > 1 && base(1, 0) > 0 && base(1, 0) < base(0, 0))
        refuse_upside_down(file, "PHB", "-bottom_top,-bottom_top_stag");
}

void check_pressure_falls(const Dataset& file, const Field& base) {
    if (base.nz > 1 && base(0, 0) > 0 && base(1, 0) > base(0, 0)) refuse_upside_down(file, "PB", "-bottom_top");
}

void refuse_lifted(const Dataset& file) {
    throw InputError("no-surface-level", file.path() + ": its lowest level is not at the surface",
                     "Keep the levels from the first upward when you cut the output.");
}

void check_eta(Dataset& file) {
    const Variable* middles = file.find("ZNU");
    const Variable* faces = file.find("ZNW");
    if (middles == nullptr || faces == nullptr || middles->rank() == 0 || faces->rank() == 0) return;
    const std::vector<double> middle = file.read_all(*middles);
    const std::vector<double> face = file.read_all(*faces);
    if (middle.empty() || face.empty()) return;
    for (std::size_t k = 0; k < middles->shape.back() && k + 1 < faces->shape.back(); ++k) {
        if (std::abs(middle[k] - (face[k] + face[k + 1]) / 2) > 0.1 * std::abs(face[k] - face[k + 1]))
            refuse_skipped(file, "ZNU and ZNW show", k);
    }
}

// A stride on both vertical dimensions doubles the lowest layer, and changes the others as they stretch.
void check_thickness(const Dataset& file, const Frame& frame, const Field& surface_pressure) {
    for (int k = surface_pressure.values.empty() ? 1 : 0; k < frame.levels(); ++k) {
        if (k > 0 && frame.height(k - 1, 0) > 1000) break;
        std::vector<double> ratios;
        for (int cell = 0; cell < frame.height.nx * frame.height.ny; ++cell) {
            const double fall =
                (k == 0 ? surface_pressure(0, cell) : frame.pressure(k - 1, cell)) - frame.pressure(k, cell);
            const double rise = frame.height(k, cell) - (k == 0 ? 0 : frame.height(k - 1, cell));
            const double density = (frame.density(k, cell) + frame.density(std::max(k - 1, 0), cell)) / 2;
            ratios.push_back(fall / (density * gravity * rise));
        }
        // A small misfit counts only where the header says how many levels the model had. An idealised file may have
        // one
        // pressure on all levels, and passes.
        const double ratio = median(ratios);
        const double limit = known(stated_levels(file)) && k > 0 ? 1.05 : 1.4;
        if (ratio > 0.05 && (ratio < 1 / limit || (k > 0 && ratio > limit))) {
            refuse_skipped(
                file, fmt::format("the pressure falls {:.2f} times as fast as the heights allow, which shows", ratio),
                k);
        }
    }
}

double stated_levels(const Dataset& file) {
    return file.number(nullptr, "BOTTOM-TOP_GRID_DIMENSION") - 1;
}

void check_base_state(Dataset& file, int levels, Warnings& notes) {
    const auto has = [&](const char* name) { return file.find(name) != nullptr; };
    if (levels < 2 || 2 * levels - 1 > stated_levels(file) || has("PSFC") || (has("ZNU") && has("ZNW"))) return;
    std::vector<double> face = first_column(file, "PHB", 3);
    for (double& height : face) height /= gravity;
    std::vector<double> pressure = first_column(file, "PB", levels);
    if (const std::string unit = file.text(file.find("PB"), "units"); !unit.empty() && convertible(unit, "Pa"))
        UnitConversion(unit, "Pa", file.path()).apply(pressure);
    const double top = first_column(file, "P_TOP").front();
    // The base state is hydrostatic, and has P00, usually 1000 hPa, at sea level. After a stride its lowest pressure
    // lies a quarter of the way up what seems to be the lowest layer, and not half way.
    const double sea = std::abs(face[0]) < 1 ? value_or(first_column(file, "P00").front(), 1e5) : missing;
    const double ground = value_or(first_column(file, "MUB").front() + top, sea);
    const double lowest = face[1] - face[0];
    const double gradient = (pressure[0] - pressure[1]) / ((face[2] - face[0]) / 2);
    const double share = (ground - pressure[0]) / (gradient * lowest);
    if (share > 0.05 && share < 0.35) refuse_skipped(file, "the base state's pressure shows", 0);
    if ((share > 0.05 && share < 0.6) || !known(stated_levels(file))) return;
    // Half of the levels do not reach the model's top, which is usually at 50 hPa.
    if (pressure.back() - value_or(top, 5000) < 1.5 * (pressure[levels - 2] - pressure.back()))
        refuse_skipped(file, "so few levels reach the model's top, which shows", 0);
    // Where layers grow by over a tenth each, check_thickness sees a stride.
    if (lowest >= 40 && face[2] - face[1] < 1.25 * lowest)
        notes.add(
            "levels-unchecked",
            "Were levels left out when this output was cut? If so, the winds are read at wrong heights. Keep PSFC, "
            "or ZNU and ZNW, in the output to have that checked.");
}

}  // namespace twoscale
