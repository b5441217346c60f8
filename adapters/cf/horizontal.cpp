#include "adapters/cf/horizontal.hpp"

#include <fmt/format.h>

#include "adapters/cf/bounds.hpp"
#include "adapters/cf/methods.hpp"
#include "adapters/projection/projection.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale {
namespace {

/// Whether a variable is a latitude or a longitude, by its standard name or by a unit such as degrees_north.
bool is_angle(const Dataset& file, const Variable* variable, const std::string& standard, char letter) {
    if (variable == nullptr) return false;
    const std::string own = file.text(variable, "standard_name");
    const std::string unit =
        replace_all(replace_all(lower(file.text(variable, "units")), "degrees", "degree"), "_", "");
    return own == standard || (own.empty() && unit.starts_with(std::string("degree") + letter));
}

bool in_radians(const Dataset& file, const Variable* variable) {
    return lower(file.text(variable, "units")).starts_with("rad");
}

/// How far a coordinate's points are from the middles of their cells, in its own unit, if that is over 5% of a cell. A
/// writer offsets all points alike, so one cell is measured.
double way_to_middle(Dataset& file, const Variable* coordinate) {
    const Variable* bounds = coordinate != nullptr ? file.find(file.text(coordinate, "bounds")) : nullptr;
    if (bounds == nullptr || coordinate->rank() == 0 || coordinate->rank() > 2) return 0;
    const std::size_t i = coordinate->shape.back() / 2;
    const Index cell = coordinate->rank() == 1 ? Index{i} : Index{coordinate->shape[0] / 2, i};
    std::vector<double> corners;
    if (coordinate->rank() == 2) {
        if (bounds->shape == std::vector<std::size_t>{coordinate->shape[0], coordinate->shape[1], 4})
            corners = file.read(*bounds, cell, {1, 1, 4});
    } else if (const auto pairs = coordinate_bounds(file, *coordinate); !pairs.empty()) {
        corners = {pairs[2 * i], pairs[2 * i + 1]};
    }
    const double point = file.read(*coordinate, cell, {1, 1}).front();
    const bool periodic = contains(lower(file.text(coordinate, "units")), "degree");
    double offset = 0;
    double extent = 0;
    for (const double corner : corners) {
        const double apart = periodic ? std::remainder(corner - point, 360) : corner - point;
        offset += apart;
        extent += std::abs(apart);
    }
    return std::abs(offset) > 0.1 * extent ? offset / static_cast<double>(corners.size()) : 0;
}

/// The grid mapping of x and y, which may be one of several: `crs: x y wgs84: lat lon` (CF conventions, section 5.6).
const Variable* mapping_of(const Catalogue& catalogue) {
    std::string first;
    std::string current;
    for (const std::string& word : keyed_words(catalogue.file.text(catalogue.u.variable, "grid_mapping"))) {
        if (word == catalogue.x && !current.empty()) return catalogue.file.find(current);
        if (word.ends_with(':') || current.empty()) current = replace_all(word, ":", "");
        if (first.empty()) first = current;
    }
    return catalogue.file.find(first);
}

/// A CF grid mapping's attributes as a PROJ string (CF conventions, appendix F).
std::string from_attributes(const Dataset& file, const Variable* mapping, double metres_per_unit) {
    const std::string kind = file.text(mapping, "grid_mapping_name");
    const auto number = [&](const char* name) {
        return parse_number(file.text(mapping, name)).value_or(file.number(mapping, name));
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
                         fmt::format("{}: the grid mapping \"{}\" is unknown", file.path(), printable(kind)),
                         "Add a crs_wkt attribute to it, or latitude and longitude variables.");
    }
    std::string text = "+proj=" + projection->second;
    const auto add = [&](const char* key, double value) {
        text += known(value) ? fmt::format(" +{}={}", key, value) : "";
    };
    const auto parallels = file.numbers(mapping, "standard_parallel");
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
    if (auto shift = file.numbers(mapping, "towgs84"); !shift.empty()) {
        shift.resize(7);
        for (const double& value : shift)
            text += fmt::format("{}{}", &value == shift.data() ? " +towgs84=" : ",", value);
    }
    return text + " +type=crs";
}

}  // namespace

Horizontal::Horizontal(Catalogue& catalogue) : catalogue_(catalogue) {
    Dataset& file = catalogue.file;
    for (const Variable* variable : file.variables()) {
        if (!catalogue.fits(*variable, Catalogue::On::Surface)) continue;
        const auto take = [&](Quantity& target) {
            const auto listed = words(file.text(catalogue.u.variable, "coordinates"));
            if (target && !one_of(variable->name, listed)) return;
            target = in_radians(file, variable) ? catalogue.quantity(*variable, {"degree"}) : Quantity{variable};
        };
        if (is_angle(file, variable, "latitude", 'n')) take(latitude_);
        if (is_angle(file, variable, "longitude", 'e')) take(longitude_);
    }
    const Variable* x = file.find(catalogue.x);
    const Variable* y = file.find(catalogue.y);
    mapping_ = mapping_of(catalogue);
    const bool rotated_pole =
        mapping_ != nullptr && file.text(mapping_, "grid_mapping_name") == "rotated_latitude_longitude";
    angular_ = !rotated_pole && is_angle(file, x, "longitude", 'e') && is_angle(file, y, "latitude", 'n');
    if (!(latitude_ && longitude_) && !angular_ && (mapping_ == nullptr || x == nullptr || y == nullptr)) {
        throw InputError("no-coordinates",
                         file.path() + " has neither latitude and longitude nor x, y and a grid_mapping",
                         "Keep the coordinates when you cut the output.");
    }
    const auto descends = [&](const Variable* coordinate) {
        if (coordinate == nullptr || coordinate->rank() != 1) return false;
        const auto values = file.read(*coordinate, {}, {2});
        return (angular_ ? std::remainder(values[1] - values[0], 360) : values[1] - values[0]) < 0;
    };
    catalogue.flip_x = descends(x);
    catalogue.flip_y = descends(y);
    if (!(latitude_ && longitude_)) return;
    shift_ = {way_to_middle(file, longitude_.variable), way_to_middle(file, latitude_.variable)};
    longitude_.conversion.apply({&shift_.x, 1});
    latitude_.conversion.apply({&shift_.y, 1});
    if (shift_ == Vec2{} && (way_to_middle(file, x) != 0 || way_to_middle(file, y) != 0)) {
        throw InputError("off-centre-points",
                         file.path() + ": by the bounds of x or y, the points are not the middles of their cells",
                         "Give the latitude and longitude bounds too, or remove either those two or the bounds.");
    }
    const auto corner = centres({0, 0, 2, 2});
    const auto step = [&](Vec2 to) { return Vec2{std::remainder(to.x - corner[0].x, 360), to.y - corner[0].y}; };
    if (cross(step(corner[1]), step(corner[2])) < 0) catalogue.flip_y = !catalogue.flip_y;
}

bool Horizontal::regular() const {
    if (angular_ || !(latitude_ && longitude_)) return angular_;
    const auto at = [&](std::size_t i, std::size_t j) {
        return centres({static_cast<int>(i), static_cast<int>(j), 1, 1}).front();
    };
    const std::size_t half = (catalogue_.ny - 1) / 2;
    const Vec2 first = at(0, 0);
    const Vec2 last = at(0, 2 * half);
    constexpr double rounding = 2e-5;
    return std::abs(at(catalogue_.nx - 1, 0).y - first.y) < rounding && std::abs(last.x - first.x) < rounding &&
           std::abs(at(0, half).y - (first.y + last.y) / 2) < rounding;
}

// Remapping moves the components and does not turn them, and leaves their names and flags as they were.
void Horizontal::check_axes(const VectorField& wind) const {
    if (catalogue_.options().winds != "auto" || wind.axes == VectorField::Axes::Earth || !regular()) return;
    const std::string native = wind.x.attributes().text("GRIB_gridType");
    const bool mapped =
        mapping_ != nullptr && catalogue_.file.text(mapping_, "grid_mapping_name") == "latitude_longitude";
    const bool own_grid = native.empty()
                              ? mapped || wind.axes == VectorField::Axes::Unstated
                              : native.starts_with("regular_") || native.starts_with("reduced_") || native == "sh";
    if (own_grid) return;
    throw InputError(
        "remapped-winds",
        fmt::format(
            "{}: {} follows a model's grid, and no grid_mapping says that this latitude-longitude grid is that one",
            catalogue_.file.path(), wind.x.name()),
        "If the file was remapped, turn the winds to east and north before remapping. If they point east and north, "
        "set cf.winds to earth.");
}

std::vector<double> Horizontal::axis(const std::string& dimension, bool flip) const {
    const Variable& variable = *catalogue_.file.find(dimension);
    std::vector<double> values = catalogue_.file.read_all(variable);
    const double shift = way_to_middle(catalogue_.file, &variable);
    for (double& value : values) value += shift;
    if (angular_ && in_radians(catalogue_.file, &variable))
        catalogue_.quantity(variable, {"degree"}).conversion.apply(values);
    if (!angular_ && !contains(lower(catalogue_.file.text(&variable, "units")), "degree"))
        catalogue_.quantity(variable, {"m"}).conversion.apply(values);
    for (std::size_t n = 2; n < values.size(); ++n) {
        const auto step = [&](std::size_t to) {
            return angular_ ? std::remainder(values[to] - values[to - 1], 360) : values[to] - values[to - 1];
        };
        if (step(n) / step(n - 1) > 0.5 && step(n) / step(n - 1) < 2) continue;
        throw InputError("irregular-axis",
                         fmt::format("{}: {} jumps or turns back at {:g}", catalogue_.file.path(), printable(dimension),
                                     values[n - 1]),
                         "Give one block of cells, in order (cdo sellonlatbox).");
    }
    if (flip) std::reverse(values.begin(), values.end());
    return values;
}

std::string Horizontal::system() const {
    for (const char* name : {"crs_wkt", "spatial_ref"}) {
        if (std::string text = catalogue_.file.text(mapping_, name); !text.empty()) return text;
    }
    // The false origin is in the unit of x and y.
    const Variable& x = *catalogue_.file.find(catalogue_.x);
    std::array<double, 1> unit{1};
    if (!contains(lower(catalogue_.file.text(&x, "units")), "degree"))
        catalogue_.quantity(x, {"m"}).conversion.apply(unit);
    return from_attributes(catalogue_.file, mapping_, unit[0]);
}

std::string Horizontal::datum() const {
    return angular_ || (latitude_ && longitude_) ? "latitude and longitude" : "x and y on " + printable(system(), 160);
}

bool Horizontal::assumes_earth() const {
    return !angular_ && !(latitude_ && longitude_) && contains(system(), "+ellps=WGS84") &&
           !contains(system(), "ob_tran");
}

std::vector<Vec2> Horizontal::centres(const Window& window) const {
    const bool listed = latitude_ && longitude_;
    std::vector<Vec2> points;
    if (listed) {
        const Field north = catalogue_.read(latitude_, 0, window, 1);
        const Field east = catalogue_.read(longitude_, 0, window, 1);
        for (int cell = 0; cell < window.cells(); ++cell)
            points.push_back(shift_ + Vec2{east(0, cell), north(0, cell)});
    } else {
        const auto xs = axis(catalogue_.x, catalogue_.flip_x);
        const auto ys = axis(catalogue_.y, catalogue_.flip_y);
        for (int cell = 0; cell < window.cells(); ++cell)
            points.push_back({xs.at(window.i + cell % window.nx), ys.at(window.j + cell / window.nx)});
    }
    const Dataset& file = catalogue_.file;
    if (listed || angular_) {
        const bool applies =
            mapping_ != nullptr && (!listed || file.text(mapping_, "grid_mapping_name") == "latitude_longitude");
        for (Vec2& point : points)
            point.x += applies ? value_or(file.number(mapping_, "longitude_of_prime_meridian"), 0) : 0;
        return points;
    }
    // x and y are in metres by now, and a system in well-known text may count in feet.
    const std::string definition = system();
    const double unit = contains(definition, "[") ? value_or(describe_system(definition, file.path()).metres, 1) : 1;
    for (Vec2& point : points) point = point / unit;
    to_longitude_latitude(definition, points, file.path());
    return points;
}

std::vector<const Variable*> Horizontal::variables() const {
    std::vector<const Variable*> all{catalogue_.file.find(catalogue_.x), catalogue_.file.find(catalogue_.y),
                                     latitude_.variable, longitude_.variable, mapping_};
    std::erase(all, nullptr);
    return all;
}

}  // namespace twoscale
