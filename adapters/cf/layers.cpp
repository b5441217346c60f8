#include "adapters/cf/layers.hpp"

#include <fmt/format.h>

#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

std::array<Field*, 7> level_fields(Frame& frame) {
    return {&frame.u, &frame.v, &frame.height, &frame.pressure, &frame.density, &frame.mixing_x, &frame.mixing_y};
}

/// The height of a wind's first component by a scalar coordinate, or one of length one (CF conventions, section 5.7).
double coordinate_height(const Catalogue& catalogue, const Variable& wind) {
    Dataset& file = catalogue.file;
    std::vector<std::string> names = words(file.text(&wind, "coordinates"));
    names.insert(names.end(), wind.dimensions.begin(), wind.dimensions.end());
    std::vector<double> heights;
    for (const std::string& name : names) {
        const Variable* coordinate = file.find(name);
        if (coordinate == nullptr || coordinate->shape != std::vector<std::size_t>(coordinate->rank(), 1) ||
            file.text(coordinate, "standard_name") != "height" || !convertible(file.text(coordinate, "units"), "m"))
            continue;
        heights.push_back(file.read_all(*coordinate).front());
        catalogue.quantity(*coordinate, {"m"}).conversion.apply({&heights.back(), 1});
    }
    // xarray lists every scalar of a file with every variable.
    return !heights.empty() && heights == std::vector(heights.size(), heights.front()) ? heights.front() : missing;
}

/// The height of a surface field whose name is one of `names` and a height, as `U_10M` and `100u` are, or else missing.
double height_by_name(const Catalogue& catalogue, const Variable& variable, const std::vector<std::string>& names) {
    std::string name = plain_name(own_name(variable.name));
    const std::size_t first = name.find_first_of("0123456789");
    if (first == std::string::npos) return missing;
    const std::size_t end = std::min(name.find_first_not_of("0123456789", first), name.size());
    const double height = parse_number(name.substr(first, end - first)).value_or(missing);
    const bool metres = name[end] == 'm';
    // A name such as u200 may mean a pressure.
    if (!one_of(name.erase(first, end - first + (metres ? 1 : 0)), names) ||
        !(metres || first == 0 || height == 10 || height == 100))
        return missing;
    if (described_with(variable.attributes, {"hpa", "neutral"})) {
        throw InputError("misnamed-wind",
                         fmt::format("{}: {} is named as the wind at {:g} m, but described as another",
                                     catalogue.file.path(), printable(variable.name), height),
                         "Rename it, or take it out of the file (ncks -x -v).");
    }
    return height;
}

/// The height of a surface field that is one of two parts of a wind, or else missing.
double part_height(const Catalogue& catalogue, const Variable& variable, bool polar, std::size_t part) {
    static const std::array<std::vector<std::string>, 4> names{
        words("u ua uwnd ugrd uwind windu xwind eastwardwind ucomponentofwind uvmetu"),
        words("v va vwnd vgrd vwind windv ywind northwardwind vcomponentofwind uvmetv"),
        words("ws wspd si windspeed uvmetwspd"), words("wd wdir winddirection uvmetwdir")};
    const Attributes& own = variable.attributes;
    if (!catalogue.fits(variable, Catalogue::On::Surface) ||
        !convertible(own.text("units"), polar && part == 1 ? "degree" : "m s-1"))
        return missing;
    const std::array<std::vector<std::string>, 4> standard{{{"eastward_wind", "x_wind"},
                                                            {"northward_wind", "y_wind"},
                                                            {"wind_speed"},
                                                            {"wind_from_direction", "wind_to_direction"}}};
    part += polar ? 2 : 0;
    const double height = height_by_name(catalogue, variable, names.at(part));
    if (known(height) || !one_of(own.text("standard_name"), standard.at(part))) return height;
    return value_or(coordinate_height(catalogue, variable),
                    one_of(own_name(variable.name), {"uas", "vas"}) ? 10 : missing);
}

/// Puts a level into each column at its place among the others, which differs from cell to cell.
void insert_level(Frame& frame, double height, const Frame& wind) {
    const int cells = frame.height.nx * frame.height.ny;
    const int levels = frame.height.nz;
    for (int cell = 0; cell < cells; ++cell) {
        if (levels < 2 || !known(wind.u(0, cell) + wind.v(0, cell)) || !(frame.height(levels - 1, cell) > height + 1))
            return;
    }
    const Frame old = frame;
    for (Field* field : level_fields(frame)) {
        if (!field->empty()) field->resize(field->nx, field->ny, levels + 1);
    }
    for (int cell = 0; cell < cells; ++cell) {
        int place = 0;
        while (!(old.height(place, cell) > height)) ++place;
        // Two levels at one height would have no gradient between them.
        constexpr double apart = 0.1;
        double z = std::min(height, old.height(place, cell) - apart);
        if (place > 0) z = std::max(z, old.height(place - 1, cell) + apart);
        const int below = std::max(place - 1, 0);
        const double t = (z - old.height(below, cell)) / (old.height(below + 1, cell) - old.height(below, cell));
        for (Field* field : level_fields(frame)) {
            if (field->empty()) continue;
            const double low = (*field)(below, cell);
            const double high = (*field)(below + 1, cell);
            for (int k = levels; k > place; --k) (*field)(k, cell) = (*field)(k - 1, cell);
            const bool exponential = field == &frame.pressure || field == &frame.density;
            (*field)(place, cell) =
                exponential ? low * std::pow(high / low, t) : std::lerp(low, high, std::max(t, 0.0));
        }
        frame.height(place, cell) = z;
        frame.u(place, cell) = wind.u(0, cell);
        frame.v(place, cell) = wind.v(0, cell);
    }
    frame.interface.reset(frame.height.nx, frame.height.ny, levels + 2, missing);
}

}  // namespace

void drop_buried_levels(Frame& frame, bool masked) {
    const int cells = frame.height.nx * frame.height.ny;
    int buried = 0;
    for (int k = 0; k + 1 < frame.height.nz; ++k) {
        for (int cell = 0; cell < cells; ++cell) {
            const bool blank =
                masked && buried >= k && !known(frame.height(k, cell) + frame.u(k, cell) + frame.v(k, cell));
            if (blank || frame.height(k, cell) <= 0) buried = k + 1;
        }
    }
    const auto drop = [&](Field& field) {
        if (field.empty()) return;
        field.values.erase(field.values.begin(), field.values.begin() + static_cast<std::ptrdiff_t>(buried) * cells);
        field.nz -= buried;
    };
    for (Field* field : level_fields(frame)) drop(*field);
    drop(frame.interface);
}

void complete_layers(Frame& frame) {
    const int levels = frame.height.nz;
    for (int cell = 0; cell < frame.height.nx * frame.height.ny; ++cell) {
        frame.interface(0, cell) = 0;
        for (int k = 1; k <= levels; ++k) {
            const double below = frame.height(k - 1, cell);
            frame.interface(k, cell) =
                value_or(frame.interface(k, cell),
                         k < levels ? (below + frame.height(k, cell)) / 2 : 2 * below - frame.interface(k - 1, cell));
        }
    }
}

LowWinds::LowWinds(const Catalogue& catalogue, const VectorField& wind, double highest) {
    for (const bool polar : {false, true}) {
        std::map<double, std::array<const Variable*, 2>> found;
        for (const Variable* variable : catalogue.file.variables()) {
            for (const std::size_t n : {0, 1}) {
                const double height = part_height(catalogue, *variable, polar, n);
                if (height >= 2 && height <= highest && found[height].at(n) == nullptr) found[height].at(n) = variable;
            }
        }
        for (const auto& [height, pair] : found) {
            if (pair[0] == nullptr || pair[1] == nullptr || winds_.contains(height)) continue;
            const Quantity first = catalogue.quantity(*pair[0], {"m s-1"});
            const Quantity second = catalogue.quantity(*pair[1], {polar ? "degree" : "m s-1"});
            // A direction has the axes and the sense of the one on the levels, if there is one.
            winds_[height] = !polar       ? vector_of(catalogue, first, second, wind)
                             : wind.polar ? VectorField{first, second, wind.axes, true, wind.sign}
                                          : polar_vector(catalogue, first, second);
        }
    }
}

void LowWinds::add(const Catalogue& catalogue, std::size_t record, std::span<const Footprint> farms,
                   std::span<Frame> frames) const {
    std::vector<Frame> low(winds_.empty() ? 0 : frames.size());
    for (const auto& [height, wind] : winds_) {
        wind.read(catalogue, record, farms, 1, low, &Frame::u, &Frame::v);
        for (std::size_t n = 0; n < frames.size(); ++n) insert_level(frames[n], height, low[n]);
    }
}

std::vector<Part> LowWinds::parts() const {
    std::vector<Part> all;
    for (const auto& [height, wind] : winds_) {
        all.emplace_back(fmt::format("Wind at {:g} m, {}", height, wind.polar ? "speed" : "u"), wind.x,
                         wind.datum() + ", as one more level");
        all.emplace_back(fmt::format("Wind at {:g} m, {}", height, wind.polar ? "direction" : "v"), wind.y,
                         wind.datum() + ", as one more level");
    }
    return all;
}

}  // namespace twoscale
