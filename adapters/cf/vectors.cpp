#include "adapters/cf/vectors.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Axes = VectorField::Axes;

/// The converters of GRIB call every u eastward, so on their files only GRIB's own flag tells.
Axes axes_of(const Catalogue& catalogue, const Quantity& quantity) {
    if (const std::string& key = catalogue.options().winds; key != "auto")
        return key == "earth" ? Axes::Earth : Axes::Grid;
    const Attributes& own = quantity.attributes();
    for (const char* flag : {"GRIB_uvRelativeToGrid", "uvRelativeToGrid"}) {
        if (known(own.number(flag))) return own.number(flag) == 0 ? Axes::Earth : Axes::Grid;
    }
    const std::string& standard = quantity.standard_name;
    if (standard.starts_with("grid_") || standard == "x_wind" || contains(standard, "_x_")) return Axes::Grid;
    if (!own.text("GRIB_gridType").empty() || !own.text("param").empty() || known(own.number("code")))
        return Axes::Unstated;
    return contains(standard, "eastward") || standard == "wind_speed" ? Axes::Earth : Axes::Unstated;
}

/// 1 for the direction that the wind blows to, and -1 for the one that it comes from.
double sense_of(const Catalogue& catalogue, const Quantity& direction) {
    if (const std::string& key = catalogue.options().direction; key != "auto") return key == "to" ? 1 : -1;
    if (direction.standard_name == "wind_to_direction") return 1;
    if (direction.standard_name == "wind_from_direction") return -1;
    throw InputError("unstated-direction",
                     fmt::format("{}: no standard_name says whether {} is where the wind comes from or where it goes",
                                 catalogue.file.path(), direction.name()),
                     "Set cf.direction to from or to.");
}

}  // namespace

void read_each(const Catalogue& catalogue, const Quantity& quantity, std::size_t record,
               std::span<const Footprint> farms, int levels, std::span<Frame> frames, Field Frame::*member) {
    std::vector<Window> windows;
    std::vector<Field*> fields;
    for (std::size_t n = 0; n < frames.size(); ++n) {
        windows.push_back(farms[n].window);
        fields.push_back(&(frames[n].*member = {}));
    }
    if (quantity) catalogue.read(quantity, record, windows, levels, fields);
}

void VectorField::read(const Catalogue& catalogue, std::size_t record, std::span<const Footprint> farms, int levels,
                       std::span<Frame> frames, Field Frame::*first, Field Frame::*second) const {
    read_each(catalogue, x, record, farms, levels, frames, first);
    read_each(catalogue, y, record, farms, levels, frames, second);
    for (std::size_t n = 0; n < frames.size() && *this; ++n)
        to_grid(frames[n].*first, frames[n].*second, farms[n], catalogue.file.path());
}

void VectorField::to_grid(Field& first, Field& second, const Footprint& farm, const std::string& path) const {
    for (std::size_t n = 0; n < first.values.size() && (polar || sign != 1); ++n) {
        if (polar && std::abs(second.values[n]) > 720) {
            throw InputError("impossible-value",
                             fmt::format("{}: {} is {:g}°, which is no direction", path, y.name(), second.values[n]),
                             "Check its unit, and that a value which means \"none\" is declared as _FillValue.");
        }
        const double angle = second.values[n] * degree;
        const Vec2 value =
            polar ? first.values[n] * Vec2{std::sin(angle), std::cos(angle)} : Vec2{first.values[n], second.values[n]};
        // A calm may have no direction.
        const bool calm = polar && first.values[n] == 0;
        first.values[n] = calm ? 0 : sign * value.x;
        second.values[n] = calm ? 0 : sign * value.y;
    }
    if (axes == Axes::Unstated && std::abs(farm.mean_rotation) > 0.2 * degree) {
        throw InputError(
            "unstated-axes",
            fmt::format("{}: nothing says for certain whether {} points east or along the grid, which is "
                        "turned by {:.1f}° at a farm",
                        path, x.name(), farm.mean_rotation / degree),
            "Set cf.winds to earth or grid. Regional models such as WRF and HRRR write grid. That key holds for all "
            "vectors, so if they differ, give this one a standard_name, such as x_wind or eastward_wind.");
    }
    for (int cell = 0; cell < first.nx * first.ny && axes == Axes::Earth; ++cell) {
        const Vec2 axis = rotated({1, 0}, farm.rotation[cell]);
        for (int k = 0; k < first.nz; ++k) {
            const Vec2 value{first(k, cell), second(k, cell)};
            first(k, cell) = dot(axis, value);
            second(k, cell) = cross(axis, value);
        }
    }
}

std::string VectorField::datum() const {
    if (polar)
        return fmt::format("where it {}, from {} north", sign > 0 ? "goes" : "comes from",
                           axes == Axes::Grid ? "the grid's" : "true");
    return std::string(axes == Axes::Grid ? "along the grid" : "east and north") + (sign < 0 ? ", on the air" : "");
}

VectorField find_wind(const Catalogue& catalogue) {
    if (!catalogue.v) {
        throw InputError(
            "missing-component",
            fmt::format("{} has no {} on the levels and points of {}", catalogue.file.path(),
                        catalogue.polar ? "wind direction" : "second wind component", catalogue.u.name()),
            fmt::format(
                "Add it, with the same levels in the same order and on the cell centres, or set cf.variables.{}.",
                catalogue.polar ? "direction" : "v"));
    }
    return catalogue.polar ? polar_vector(catalogue, catalogue.u, catalogue.v)
                           : VectorField{catalogue.u, catalogue.v, axes_of(catalogue, catalogue.u)};
}

VectorField polar_vector(const Catalogue& catalogue, const Quantity& speed, const Quantity& direction) {
    VectorField wind{speed, direction, axes_of(catalogue, speed), true, sense_of(catalogue, direction)};
    if (wind.axes == Axes::Unstated && direction.standard_name.starts_with("wind_")) wind.axes = Axes::Earth;
    return wind;
}

VectorField vector_of(const Catalogue& catalogue, const Quantity& x, const Quantity& y, const VectorField& wind) {
    const Axes axes = axes_of(catalogue, x);
    return {x, y, axes == Axes::Unstated && wind.axes == Axes::Grid ? Axes::Grid : axes, false,
            contains(x.standard_name, "upward") ? -1.0 : 1.0};
}

VectorField find_vector(const Catalogue& catalogue, const VectorField& wind, const std::string& role,
                        const std::vector<std::string>& names, Catalogue::On shape,
                        const std::vector<std::string>& units) {
    if (catalogue.options().variable(role + "_u") == "none") return {};
    const auto component = [&](const std::vector<std::string>& directions) {
        std::vector<std::string> spelled;
        for (const std::string& name : names) {
            for (const std::string& direction : directions) spelled.push_back(replace_all(name, "@", direction));
        }
        return catalogue.find(role + "_" + directions.back(), spelled, shape, units);
    };
    const VectorField vector{component({"eastward", "x", "u"}), component({"northward", "y", "v"})};
    if (static_cast<bool>(vector.x) != static_cast<bool>(vector.y) || vector.x.unit != vector.y.unit) {
        throw InputError("missing-component",
                         fmt::format("{}: {} has no other component of its kind", catalogue.file.path(),
                                     (vector.x ? vector.x : vector.y).name()),
                         fmt::format("Add it, or name both as cf.variables.{0}_u and {0}_v.", role));
    }
    return vector ? vector_of(catalogue, vector.x, vector.y, wind) : VectorField();
}

}  // namespace twoscale
