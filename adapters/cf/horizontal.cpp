#include "adapters/cf/horizontal.hpp"

#include <fmt/ranges.h>

#include "adapters/cf/levels.hpp"
#include "adapters/cf/methods.hpp"
#include "adapters/projection/projection.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Whether a variable is a latitude or a longitude, by its standard name or by a unit such as degrees_north.
bool is_angle(const Quantity& variable, const std::string& standard, char letter) {
    const std::string unit = replace_all(replace_all(lower(variable.text("units")), "degrees", "degree"), "_", "");
    return variable.standard_name() == standard ||
           (variable.standard_name().empty() && unit.starts_with(std::string("degree") + letter));
}

/// The factor that brings a coordinate to degrees if it is an angle, and otherwise to metres.
double coordinate_factor(const Quantity& coordinate, bool angle) {
    const std::string unit = coordinate.text("units");
    if (contains(lower(unit), "degree") || (angle && !lower(unit).starts_with("rad"))) return 1;
    return UnitConversion(unit, angle ? "degree" : "m", coordinate.source())(1);
}

/// How far a coordinate's points are from the middles of their cells, in its own unit, if that is over 5% of a cell. A
/// writer offsets all points alike, so one cell is measured.
double way_to_middle(const Catalogue& catalogue, const Quantity& coordinate) {
    const auto in_middle_cell = [&](Quantity quantity) {
        for (const std::size_t length : coordinate.shape) quantity = pinned(quantity, 0, length / 2);
        return quantity.values();
    };
    const Quantity& bounds = catalogue.named(coordinate.text("bounds"));
    std::vector<double> corners;
    if (coordinate.rank() == 1) {
        const std::size_t count = coordinate.shape[0];
        const auto pairs = paired_bounds(coordinate, bounds, coordinate.dimensions[0], count);
        if (!pairs.empty()) corners = {pairs[count / 2 * 2], pairs[count / 2 * 2 + 1]};
    } else if (bounds.rank() == 3 && std::ranges::equal(coordinate.shape, std::span(bounds.shape).first(2))) {
        corners = in_middle_cell(bounds);
    }
    double offset = 0;
    double extent = 0;
    for (const double corner : corners) {
        const double apart = corner - in_middle_cell(coordinate).at(0);
        const double way = contains(lower(coordinate.text("units")), "degree") ? std::remainder(apart, 360) : apart;
        offset += way;
        extent += std::abs(way);
    }
    return std::abs(offset) > 0.1 * extent ? offset / static_cast<double>(corners.size()) : 0;
}

/// The middles of a coordinate's cells, in degrees if it is an angle and otherwise in metres.
Quantity cell_middles(const Quantity& coordinate, double way, bool angle) {
    return transformed(coordinate, [way, factor = coordinate_factor(coordinate, angle)](double value) {
        return (value + way) * factor;
    });
}

/// The name of the grid mapping of x and y, which may be one of several: `crs: x y wgs84: lat lon` (CF conventions,
/// section 5.6).
std::string mapping_name(const Catalogue& catalogue) {
    std::string first;
    std::string current;
    for (const std::string& word : keyed_words(catalogue.wind.text("grid_mapping"))) {
        if (word == catalogue.x && !current.empty()) return current;
        if (word.ends_with(':') || current.empty()) current = replace_all(word, ":", "");
        if (first.empty()) first = current;
    }
    return first;
}

/// A CF grid mapping's attributes as a PROJ string (CF conventions, appendix F).
std::string from_attributes(const Quantity& mapping, double metres_per_unit) {
    const std::string kind = mapping.text("grid_mapping_name");
    const auto number = [&](const char* name) {
        return parse_number(mapping.text(name)).value_or(mapping.attributes.number(name));
    };
    const std::map<std::string, std::string> projections{{"lambert_conformal_conic", "lcc"},
                                                         {"albers_conical_equal_area", "aea"},
                                                         {"polar_stereographic", "stere"},
                                                         {"stereographic", "stere"},
                                                         {"mercator", "merc"},
                                                         {"transverse_mercator", "tmerc"},
                                                         {"oblique_mercator", "omerc"},
                                                         {"lambert_azimuthal_equal_area", "laea"},
                                                         {"azimuthal_equidistant", "aeqd"},
                                                         {"lambert_cylindrical_equal_area", "cea"},
                                                         {"orthographic", "ortho"},
                                                         {"sinusoidal", "sinu"},
                                                         {"rotated_latitude_longitude", "ob_tran +o_proj=longlat"}};
    const auto projection = projections.find(kind);
    if (projection == projections.end()) {
        throw InputError("unknown-grid-mapping",
                         fmt::format("{}: the grid mapping \"{}\" is unknown", mapping.file, printable(kind)),
                         "Add a crs_wkt attribute to it, or latitude and longitude variables.");
    }
    std::string text = "+proj=" + projection->second;
    const auto add = [&](const char* key, double value) {
        text += known(value) ? fmt::format(" +{}={}", key, value) : "";
    };
    const auto parallels = mapping.attributes.numbers("standard_parallel");
    const bool conic = projection->second == "lcc" || projection->second == "aea";
    if (!parallels.empty()) add(conic ? "lat_1" : "lat_ts", parallels.front());
    if (!parallels.empty() && conic) add("lat_2", parallels.back());
    for (const auto& [name, key] : std::vector<std::pair<const char*, const char*>>{
             {"longitude_of_central_meridian", "lon_0"},
             {"straight_vertical_longitude_from_pole", "lon_0"},
             {"longitude_of_projection_origin", kind == "oblique_mercator" ? "lonc" : "lon_0"},
             {"azimuth_of_central_line", "alpha"},
             {"latitude_of_projection_origin", "lat_0"},
             {"scale_factor_at_projection_origin", "k_0"},
             {"scale_factor_at_central_meridian", "k_0"},
             {"grid_north_pole_latitude", "o_lat_p"},
             {"north_pole_grid_longitude", "o_lon_p"},
             {"longitude_of_prime_meridian", "pm"},
             {"earth_radius", "R"},
             {"semi_major_axis", "a"},
             {"semi_minor_axis", "b"}}) {
        add(key, number(name));
    }
    add("x_0", metres_per_unit * number("false_easting"));
    add("y_0", metres_per_unit * number("false_northing"));
    add("lon_0", number("grid_north_pole_longitude") + 180);
    if (number("inverse_flattening") > 0 && !known(number("semi_minor_axis"))) add("rf", number("inverse_flattening"));
    if (!known(number("earth_radius")) && !known(number("semi_major_axis"))) text += " +ellps=WGS84";
    if (auto shift = mapping.attributes.numbers("towgs84"); !shift.empty()) {
        shift.resize(7);
        text += fmt::format(" +towgs84={}", fmt::join(shift, ","));
    }
    return text + " +type=crs";
}

}  // namespace

Horizontal::Horizontal(Catalogue& catalogue)
    : catalogue_(catalogue), mapping_(catalogue.named(mapping_name(catalogue))) {
    const Quantity& x = catalogue.coordinate(catalogue.x);
    const Quantity& y = catalogue.coordinate(catalogue.y);
    const std::string kind = mapping_.text("grid_mapping_name");
    angular_ = kind != "rotated_latitude_longitude" && is_angle(x, "longitude", 'e') && is_angle(y, "latitude", 'n');
    for (const Quantity* axis : {&x, &y}) {
        const std::vector<double> values = *axis ? axis->values() : std::vector<double>(2);
        if ((angular_ ? std::remainder(values[1] - values[0], 360) : values[1] - values[0]) < 0)
            catalogue.reversed.insert(axis->name);
    }
    const Quantity& longitude = angle_field("longitude", 'e');
    const Quantity& latitude = angle_field("latitude", 'n');
    variables_ = {x, y, mapping_, latitude, longitude};
    std::erase_if(variables_, [](const Quantity& variable) { return !variable; });
    const bool listed = longitude && latitude;
    if (listed ? kind == "latitude_longitude" : angular_)
        meridian_ = value_or(mapping_.attributes.number("longitude_of_prime_meridian"), 0);
    if (listed) {
        use_fields(longitude, latitude);
        return;
    }
    if (!x || !y || !(angular_ || mapping_)) {
        throw InputError("no-coordinates",
                         catalogue.path() + " has neither latitude and longitude nor x, y and a grid_mapping",
                         "Keep the coordinates when you cut the output.");
    }
    east_ = along_axis(x);
    north_ = along_axis(y);
    if (angular_) return;
    system_ = mapping_.text(mapping_.text("crs_wkt").empty() ? "spatial_ref" : "crs_wkt");
    // The false origin is in the unit of x and y.
    if (system_.empty()) system_ = from_attributes(mapping_, coordinate_factor(x, false));
    if (contains(system_, "+ellps=WGS84") && !contains(system_, "ob_tran"))
        catalogue.notes.add("unstated-earth",
                            "The grid mapping does not give the Earth's shape, so WGS 84 stands in. If the model's "
                            "Earth is a sphere, farms are misplaced by kilometres: add earth_radius.");
}

const Quantity& Horizontal::angle_field(const std::string& standard, char letter) const {
    const Quantity* found = &catalogue_.named("");
    for (const Quantity& variable : catalogue_.variables) {
        if (catalogue_.fits(variable, On::Surface) && is_angle(variable, standard, letter) &&
            (!*found ||
             (variable.name != found->name && one_of(variable.name, words(catalogue_.wind.text("coordinates"))))))
            found = &variable;
    }
    return *found;
}

void Horizontal::use_fields(const Quantity& longitude, const Quantity& latitude) {
    const auto moves = [&](const Quantity& coordinate) { return way_to_middle(catalogue_, coordinate) != 0; };
    if (!moves(longitude) && !moves(latitude) &&
        (moves(catalogue_.coordinate(catalogue_.x)) || moves(catalogue_.coordinate(catalogue_.y))))
        throw InputError("off-centre-points",
                         catalogue_.path() + ": by the bounds of x or y, the points are not the middles of their cells",
                         "Give the latitude and longitude bounds too, or remove either those two or the bounds.");
    for (const auto& [field, stored] : {std::pair{&east_, longitude}, {&north_, latitude}}) {
        *field = cell_middles(catalogue_.take(stored), way_to_middle(catalogue_, stored), true);
        catalogue_.list("", *field);
    }
    const auto corner = centres({0, 0, 2, 2});
    const auto step = [&](Vec2 to) { return Vec2{std::remainder(to.x - corner[0].x, 360), to.y - corner[0].y}; };
    if (cross(step(corner[1]), step(corner[2])) < 0 && catalogue_.reversed.erase(catalogue_.y) == 0)
        catalogue_.reversed.insert(catalogue_.y);
}

Quantity Horizontal::along_axis(const Quantity& coordinate) const {
    const std::vector<double> values =
        cell_middles(coordinate, way_to_middle(catalogue_, coordinate), angular_).values();
    const auto step = [&](std::size_t to) {
        return angular_ ? std::remainder(values[to] - values[to - 1], 360) : values[to] - values[to - 1];
    };
    for (std::size_t n = 2; n < values.size(); ++n) {
        if (step(n) / step(n - 1) > 0.5 && step(n) / step(n - 1) < 2) continue;
        throw InputError("irregular-axis",
                         fmt::format("{} jumps or turns back at {:g}", coordinate.source(), values[n - 1]),
                         "Give one block of cells, in order (cdo sellonlatbox).");
    }
    return catalogue_.on_grid(listed(coordinate.name, values), On::Surface);
}

bool Horizontal::regular() const {
    if (angular_ || !system_.empty()) return angular_;
    const auto at = [&](int i, int j) { return centres({i, j, 1, 1}).front(); };
    const int half = (catalogue_.ny - 1) / 2;
    const Vec2 first = at(0, 0);
    const Vec2 last = at(0, 2 * half);
    constexpr double rounding = 2e-5;
    return std::abs(at(catalogue_.nx - 1, 0).y - first.y) < rounding && std::abs(last.x - first.x) < rounding &&
           std::abs(at(0, half).y - (first.y + last.y) / 2) < rounding;
}

// Remapping moves the components and does not turn them, and leaves their names and flags as they were.
void Horizontal::check_axes(const VectorField& wind) const {
    if (catalogue_.options.winds != "auto" || wind.axes == VectorField::Axes::Earth || !regular()) return;
    const std::string native = wind.x.text("GRIB_gridType");
    if (native.empty()
            ? mapping_.text("grid_mapping_name") == "latitude_longitude" || wind.axes == VectorField::Axes::Unstated
            : native.starts_with("regular_") || native.starts_with("reduced_") || native == "sh")
        return;
    throw InputError(
        "remapped-winds",
        wind.x.source() +
            " follows a model's grid, and no grid_mapping says that this latitude-longitude grid is that one",
        "If the file was remapped, turn the winds to east and north before remapping. If they point east and north, "
        "set cf.winds to earth.");
}

std::string Horizontal::datum() const {
    return system_.empty() ? "latitude and longitude" : "x and y on " + printable(system_, 160);
}

std::vector<Vec2> Horizontal::centres(const Window& window) const {
    const Field east = read_window(east_, 0, window);
    const Field north = read_window(north_, 0, window);
    // x and y are in metres by now, and a system in well-known text may count in feet.
    const double unit = contains(system_, "[") ? value_or(describe_system(system_, catalogue_.path()).metres, 1) : 1;
    std::vector<Vec2> points(window.cells());
    for (int cell = 0; cell < window.cells(); ++cell)
        points[cell] = Vec2{east(0, cell) + meridian_, north(0, cell)} / unit;
    if (!system_.empty()) to_longitude_latitude(system_, points, catalogue_.path());
    return points;
}

}  // namespace twoscale
