#include "adapters/cf/vectors.hpp"

#include <fmt/format.h>

#include "coupler/budget/unwritten.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Axes = VectorField::Axes;

/// The converters of GRIB call every u eastward, so on their files only GRIB's own flag tells.
Axes axes_of(const Catalogue& catalogue, const Quantity& quantity) {
    if (const std::string& key = catalogue.options.winds; key != "auto")
        return key == "earth" ? Axes::Earth : Axes::Grid;
    const Attributes& own = quantity.attributes;
    const double flag = value_or(own.number("GRIB_uvRelativeToGrid"), own.number("uvRelativeToGrid"));
    if (known(flag)) return flag == 0 ? Axes::Earth : Axes::Grid;
    const std::string standard = quantity.standard_name();
    if (standard.starts_with("grid_") || standard == "x_wind" || contains(standard, "_x_")) return Axes::Grid;
    if (!own.text("GRIB_gridType").empty() || !own.text("param").empty() || known(own.number("code")))
        return Axes::Unstated;
    return contains(standard, "eastward") || standard == "wind_speed" ? Axes::Earth : Axes::Unstated;
}

/// 1 for the direction that the wind blows to, and -1 for the one that it comes from.
double sense_of(const Catalogue& catalogue, const Quantity& direction) {
    if (const std::string& key = catalogue.options.direction; key != "auto") return key == "to" ? 1 : -1;
    if (direction.standard_name() == "wind_to_direction") return 1;
    if (direction.standard_name() == "wind_from_direction") return -1;
    throw InputError(
        "unstated-direction",
        direction.source() + " has no standard_name that says whether it is where the wind comes from or where it goes",
        "Set cf.direction to from or to.");
}

}  // namespace

void VectorField::read(const FrameRequest& request, Field Frame::*first, Field Frame::*second) const {
    request.fill(x, first);
    request.fill(y, second);
    for (std::size_t farm = 0; farm < request.frames.size() && *this; ++farm) {
        Field& u = request.frames[farm].*first;
        Field& v = request.frames[farm].*second;
        for (std::size_t n = 0; n < u.values.size() && (polar || sign != 1); ++n) {
            Vec2 value{u.values[n], v.values[n]};
            if (polar && std::abs(value.y) > 720)
                throw InputError("impossible-value",
                                 fmt::format("{} is {:g}°, which is no direction", y.source(), value.y),
                                 "Check its unit, and that a value which means \"none\" is declared as _FillValue.");
            // A calm may have no direction.
            if (polar)
                value = value.x == 0 ? Vec2{} : value.x * Vec2{std::sin(value.y * degree), std::cos(value.y * degree)};
            u.values[n] = sign * value.x;
            v.values[n] = sign * value.y;
        }
        // Turning the wind would hide its zeros.
        if (first == &Frame::u) request.frames[farm].zero_filled = has_block_of_zeros(u) || has_block_of_zeros(v);
        const Footprint& footprint = request.farms[farm];
        if (axes == Axes::Earth) turn_to_grid(u, v, [&](int cell) { return footprint.rotation[cell]; });
        if (axes == Axes::Unstated && std::abs(footprint.mean_rotation) > 0.2 * degree)
            throw InputError(
                "unstated-axes",
                fmt::format("{} may point east or along the grid, which is turned by {:.1f}° at a farm", x.source(),
                            footprint.mean_rotation / degree),
                "Set cf.winds to earth or grid. Regional models such as WRF and HRRR write grid. That key holds for "
                "all "
                "vectors, so if they differ, give this one a standard_name, such as x_wind or eastward_wind.");
    }
}

void VectorField::list(Catalogue& catalogue, const std::string& role, const std::string& more) const {
    const std::string datum = polar ? fmt::format("where it {}, from {} north", sign > 0 ? "goes" : "comes from",
                                                  axes == Axes::Grid ? "the grid's" : "true")
                                    : std::string(axes == Axes::Grid ? "along the grid" : "east and north") +
                                          (sign < 0 ? ", on the air" : "");
    catalogue.list(role + (polar ? ", speed" : ", u"), x, polar ? "" : datum + more);
    catalogue.list(role + (polar ? ", direction" : ", v"), y, datum + more);
}

VectorField find_wind(const Catalogue& catalogue) {
    const CfOptions& options = catalogue.options;
    const std::string first = catalogue.wind.standard_name();
    const bool polar = options.variable("u").empty() && (first == "wind_speed" || !options.variable("speed").empty());
    const Quantity second =
        polar ? catalogue.find("direction", {"wind_from_direction", "wind_to_direction", "wind_direction"}, On::Levels,
                               {"degree"})
              : catalogue.find("v",
                               words(first == "eastward_wind" ? "northward_wind" : "y_wind grid_northward_wind v_wind"),
                               On::Levels, {"m s-1"});
    if (second) return vector_of(catalogue, catalogue.take(catalogue.wind, {"m s-1"}), second, {});
    throw InputError(
        "missing-component",
        fmt::format("{} has no {} on its levels and points", catalogue.wind.source(),
                    polar ? "wind direction" : "second wind component"),
        fmt::format("Add it, with the same levels in the same order and on the cell centres, or set cf.variables.{}.",
                    polar ? "direction" : "v"));
}

VectorField vector_of(const Catalogue& catalogue, const Quantity& x, const Quantity& y, const VectorField& wind) {
    const Axes axes = axes_of(catalogue, x);
    if (y.unit != "degree")
        return {x, y, axes == Axes::Unstated && wind.axes == Axes::Grid ? Axes::Grid : axes, false,
                contains(x.standard_name(), "upward") ? -1.0 : 1.0};
    // A direction has the axes and the sense of the one on the levels, if there is one.
    if (wind.polar) return {x, y, wind.axes, true, wind.sign};
    return {x, y, axes == Axes::Unstated && y.standard_name().starts_with("wind_") ? Axes::Earth : axes, true,
            sense_of(catalogue, y)};
}

VectorField find_vector(const Catalogue& catalogue, const VectorField& wind, const std::string& role,
                        const std::vector<std::string>& names, On shape, const std::vector<std::string>& units) {
    if (catalogue.options.variable(role + "_u") == "none") return {};
    const auto component = [&](const std::vector<std::string>& directions) {
        std::vector<std::string> spelled;
        for (const std::string& name : names) {
            for (const std::string& direction : directions) spelled.push_back(replace_all(name, "@", direction));
        }
        return catalogue.find(role + "_" + directions.back(), spelled, shape, units);
    };
    const Quantity x = component({"eastward", "x", "u"});
    const Quantity y = component({"northward", "y", "v"});
    if (x.unit != y.unit)
        throw InputError("missing-component", (x ? x : y).source() + " has no other component of its kind",
                         fmt::format("Add it, or name both as cf.variables.{0}_u and {0}_v.", role));
    return x ? vector_of(catalogue, x, y, wind) : VectorField();
}

}  // namespace twoscale
