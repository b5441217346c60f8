#include "adapters/cf/layers.hpp"

#include <fmt/format.h>

#include "adapters/cf/contents.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

std::array<Field*, 7> level_fields(Frame& frame) {
    return {&frame.u, &frame.v, &frame.height, &frame.pressure, &frame.density, &frame.mixing_x, &frame.mixing_y};
}

/// A field's height by a scalar coordinate (CF conventions, section 5.7), or else missing.
double coordinate_height(const Catalogue& catalogue, const Quantity& field) {
    std::set<double> heights;
    for (const std::string& name : words(field.text("coordinates"))) {
        const Quantity& scalar = variable_called(catalogue.variables, name, field.file);
        if (scalar.rank() == 0 && scalar.standard_name() == "height" && convertible(scalar.text("units"), "m"))
            heights.insert(converted(scalar, scalar.text("units"), "m").values().at(0));
    }
    // xarray lists every scalar of a file with every variable.
    return heights.size() == 1 ? *heights.begin() : missing;
}

/// The height of a field whose name is one of `names` and a height, as `U_10M` and `100u` are, or else missing.
double height_by_name(const Quantity& field, const std::vector<std::string>& names) {
    std::string name = plain_name(field.name);
    const std::size_t first = name.find_first_of("0123456789");
    if (first == std::string::npos) return missing;
    const std::size_t end = std::min(name.find_first_not_of("0123456789", first), name.size());
    const double height = parse_number(name.substr(first, end - first)).value_or(missing);
    const bool metres = name[end] == 'm';
    // A name such as u200 may mean a pressure.
    if (!one_of(name.erase(first, end - first + (metres ? 1 : 0)), names) ||
        !(metres || first == 0 || height == 10 || height == 100))
        return missing;
    if (described_with(field.attributes, {"hpa", "neutral"}))
        throw InputError(
            "misnamed-wind",
            fmt::format("{} is named as the wind at {:g} m, but described as another", field.source(), height),
            "Rename it, or take it out of the file (ncks -x -v).");
    return height;
}

/// The surface fields that are one part of a wind, by their heights.
std::map<double, const Quantity*> by_height(const Catalogue& catalogue, const char* names, const char* standard_names,
                                            const char* unit) {
    std::map<double, const Quantity*> found;
    for (const Quantity& field : catalogue.variables) {
        if (!catalogue.fits(field, On::Surface) || !convertible(field.text("units"), unit)) continue;
        double height = height_by_name(field, words(names));
        if (!known(height) && one_of(field.standard_name(), words(standard_names)))
            height = value_or(coordinate_height(catalogue, field), one_of(field.name, {"uas", "vas"}) ? 10 : missing);
        if (height >= 2) found.try_emplace(height, &field);
    }
    return found;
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

LowWinds find_low_winds(Catalogue& catalogue, const VectorField& wind, double highest) {
    LowWinds winds;
    const auto pair_up = [&](const auto& firsts, const auto& seconds, const char* unit) {
        for (const auto& [height, first] : firsts) {
            if (height > highest || !seconds.contains(height) || winds.contains(height)) continue;
            winds[height] = vector_of(catalogue, catalogue.take(*first, {"m s-1"}),
                                      catalogue.take(*seconds.at(height), {unit}), wind);
            winds[height].list(catalogue, fmt::format("Wind at {:g} m", height), ", as one more level");
        }
    };
    pair_up(by_height(catalogue, "u ua uwnd ugrd uwind windu xwind eastwardwind ucomponentofwind uvmetu",
                      "eastward_wind x_wind", "m s-1"),
            by_height(catalogue, "v va vwnd vgrd vwind windv ywind northwardwind vcomponentofwind uvmetv",
                      "northward_wind y_wind", "m s-1"),
            "m s-1");
    pair_up(by_height(catalogue, "ws wspd si windspeed uvmetwspd", "wind_speed", "m s-1"),
            by_height(catalogue, "wd wdir winddirection uvmetwdir", "wind_from_direction wind_to_direction", "degree"),
            "degree");
    return winds;
}

void add_low_winds(const LowWinds& winds, const FrameRequest& request) {
    std::vector<Frame> low(winds.empty() ? 0 : request.frames.size());
    for (const auto& [height, wind] : winds) {
        wind.read({request.record, request.farms, low}, &Frame::u, &Frame::v);
        for (std::size_t n = 0; n < low.size(); ++n) insert_level(request.frames[n], height, low[n]);
    }
}

}  // namespace twoscale
