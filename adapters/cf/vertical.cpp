#include "adapters/cf/vertical.hpp"

#include <fmt/format.h>

#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr double lapse_rate = 0.0065;
constexpr double usual_scale_height = 8400;

/// Each layer's top is as far above its level as its base is below, for as long as that puts it well between levels.
void bound_round_middles(Frame& frame, int cell) {
    double bound = 0;
    for (int k = 1; k < frame.height.nz; ++k) {
        const double below = frame.height(k - 1, cell);
        bound = 2 * below - bound;
        if (!(std::abs((bound - below) / (frame.height(k, cell) - below) - 0.5) < 0.3)) return;
        frame.interface(k, cell) = bound;
    }
}

}  // namespace

struct Vertical::Air {
    Field temperature, humidity, surface_pressure, surface_temperature, level, lower, upper;
};

Vertical::Vertical(Catalogue& catalogue) : catalogue_(catalogue) {
    height_ = in_metres(
        catalogue.find("height",
                       {"height", "altitude", "height_above_mean_sea_level", "geopotential_height", "geopotential",
                        "height_above_geopotential_datum", "height_above_reference_ellipsoid", "level_height"},
                       On::Levels, {"m", "m2 s-2"}));
    pressure_ = catalogue.find("pressure", {"air_pressure"}, On::Levels, {"Pa"});
    if (height_) above_ = datum_of(height_);
    catalogue.list("Height", height_, above_ == Above::Sea ? "above sea level" : "above the surface");
    catalogue.list("Pressure", pressure_);
    find_air();
    surface_pressure_ = catalogue.find("surface_pressure", {"surface_air_pressure"}, On::Surface, {"Pa"});
    terrain_ = in_metres(catalogue.find("terrain", {"surface_altitude", "surface_geopotential", "geopotential"},
                                        On::Surface, {"m", "m2 s-2"}));
    levels_ = coordinate_levels(catalogue, surface_pressure_, terrain_);
    catalogue.list("Surface pressure", surface_pressure_);
    catalogue.list("Terrain", terrain_, "above sea level");
    if (levels_.lower) bounded_ = levels_.values;
    find_bounds(height_);
    find_bounds(pressure_);
    middles_ = height_ && !levels_.values &&
               (known(catalogue.wind.global->number("BOTTOM-TOP_GRID_DIMENSION")) ||
                !height_.text("MemoryOrder").empty() || !height_.text("centred").empty());
    // A field comes before the coordinate.
    if (!pressure_ && levels_.values.unit == "Pa") pressure_ = levels_.values;
    if (!height_ && levels_.values.unit == "m") {
        height_ = levels_.values;
        if (!levels_.follows_surface) above_ = datum_of(height_);
    }
    if (!height_ && !(pressure_ && surface_pressure_)) refuse_heights();
    if (!terrain_)
        catalogue.ask_about("terrain", {"terrain", "orography", "topography", "surfacegeopotential"}, On::Surface,
                            {"m", "m2 s-2"});

    const Quantity& guide = levels_.values ? levels_.values : height_ ? height_ : pressure_;
    const std::vector<double> column = levels_.values ? levels_.typical : middle_column(guide);
    double rise = 0;
    for (std::size_t k = 1; k < column.size(); ++k) rise += value_or(column[k] - column[k - 1], 0);
    if (guide.unit == "m" ? rise < 0 : rise > 0) catalogue.reversed.insert(catalogue.z);
    warn_of_absences();
}

void Vertical::find_air() {
    temperature_ = catalogue_.find("potential_temperature", {}, On::Levels, {"K"});
    potential_ = static_cast<bool>(temperature_);
    if (!temperature_)
        temperature_ =
            catalogue_.find("temperature", {"air_temperature", "air_potential_temperature"}, On::Levels, {"K"});
    potential_ = potential_ || contains(temperature_.standard_name(), "potential");
    if (!potential_ && described_with(temperature_.attributes, {"potential"}))
        throw InputError(
            "unstated-temperature",
            temperature_.source() + " is described as a potential temperature, but no standard_name says so",
            "If it is one, name it as cf.variables.potential_temperature.");
    if (!temperature_) {
        catalogue_.ask_about("temperature", {"temperature"}, On::Levels, {"K"});
        surface_temperature_ = catalogue_.find("", {"air_temperature", "surface_temperature"}, On::Surface, {"K"});
    }
    humidity_ = catalogue_.find("humidity", {"specific_humidity", "humidity_mixing_ratio"}, On::Levels, {"1"});
    mixing_ratio_ = humidity_.standard_name() == "humidity_mixing_ratio";
    catalogue_.list("Temperature", temperature_, potential_ ? "potential" : "absolute");
    catalogue_.list("Temperature", surface_temperature_, "at the surface");
    catalogue_.list("Humidity", humidity_, mixing_ratio_ ? "mixing ratio" : "specific");
}

/// Takes the bounds of a field of heights or pressures, unless the layers have bounds already.
void Vertical::find_bounds(const Quantity& field) {
    const Quantity& bounds = catalogue_.named(field.text("bounds"));
    if (bounded_ || !bounds) return;
    if (bounds.rank() != 4 || bounds.shape[3] != 2 || !catalogue_.fits(pinned(bounds, 3, 0), On::Levels))
        throw InputError("wrong-level-bounds", field.source() + " does not have a pair of bounds for each value",
                         "Remove its bounds attribute (ncatted) to have the layers end half way between the levels.");
    const std::string own = (bounds.text("units").empty() ? field : bounds).text("units");
    const std::string unit = convertible(own, "m2 s-2") ? "m2 s-2" : field.unit;
    levels_.lower = in_metres(converted(catalogue_.take(bounds, {}, 0), own, unit));
    levels_.upper = in_metres(converted(catalogue_.take(bounds, {}, 1), own, unit));
    bounded_ = field;
}

void Vertical::warn_of_absences() const {
    Warnings& notes = catalogue_.notes;
    if (const Quantity& bounds = catalogue_.named(levels_.values.text("bounds")); bounds && !levels_.lower)
        notes.add("level-bounds-not-used",
                  printable(bounds.name) +
                      " does not give two bounds for each level, so the layers end half way between levels.");
    if (!temperature_)
        notes.assume("no-temperature",
                     "The output has no temperature on the winds' levels, so a standard lapse rate stands in, and the "
                     "density may be off by a few percent. Add the temperature.");
    if (!pressure_ && !surface_pressure_)
        notes.add("no-pressure",
                  "The output has no pressure, so a standard atmosphere's stands in and X_pgf is empty. Add the "
                  "surface pressure.");
    // The terrain matters only where it places the levels or sets the density.
    if (!terrain_ && !surface_pressure_ && (above_ != Above::Surface || !pressure_))
        notes.add("no-terrain",
                  "The output has no terrain, so the surface is taken to be at sea level. Onshore, add it.");
}

std::vector<double> Vertical::middle_column(const Quantity& quantity) const {
    return read_window(quantity, 0, {catalogue_.nx / 2, catalogue_.ny / 2, 1, 1}, catalogue_.nz).values;
}

double Vertical::lowest_height() const {
    if (levels_.values.unit == "m") return std::ranges::min(levels_.typical);
    if (levels_.values) return usual_scale_height * std::log(1e5 / std::ranges::max(levels_.typical));
    if (!height_)
        return usual_scale_height * std::log(middle_column(surface_pressure_)[0] / middle_column(pressure_)[0]);
    return middle_column(height_)[0] - (terrain_ && above_ == Above::Sea ? middle_column(terrain_)[0] : 0);
}

void Vertical::refuse_heights() const {
    // If the levels have a standard name, the fault may be their unit. Converting it then gives the better message.
    const Quantity& levels = catalogue_.named(catalogue_.z);
    if (one_of(levels.standard_name(), {"height", "altitude", "air_pressure"}))
        static_cast<void>(
            converted(levels, levels.text("units"), levels.standard_name() == "air_pressure" ? "Pa" : "m"));
    throw InputError(
        "no-heights",
        fmt::format("{}: nothing on the wind's grid gives the heights of its levels ({}){}", catalogue_.path(),
                    printable(catalogue_.z), levels_.unread.empty() ? "" : ", since " + levels_.unread),
        catalogue_.named("PHB") ? "It is WRF's own output: set model: wrf."
                                : "Add their height or geopotential, or their pressure and the surface's, or name "
                                  "those under cf.variables.");
}

Vertical::Above Vertical::datum_of(const Quantity& heights) const {
    const bool overruled = catalogue_.options.height_above != "auto";
    const std::string standard = heights.standard_name();
    if (standard == "height_above_reference_ellipsoid" && !overruled)
        throw InputError("ellipsoid-heights",
                         heights.source() + " counts from the ellipsoid, which is up to 100 m from sea level",
                         "Take the geoid's height off it. If the terrain counts from the ellipsoid too, name that as "
                         "cf.variables.terrain and set cf.height_above to sea_level.");
    const std::string stated = overruled ? catalogue_.options.height_above : heights.text("height_above");
    if (!stated.empty()) return stated == "surface" ? Above::Surface : Above::Sea;
    const std::string name = plain_name(heights.name);
    const bool sea = standard == "altitude" || standard.starts_with("height_above") ||
                     standard.starts_with("geopotential") || !convertible(heights.text("units"), "m");
    // A coordinate named height has CF's meaning, but wrf-python's field of that name counts from the sea.
    const bool surface = standard == "height" || name.ends_with("agl") || contains(name, "aboveground") ||
                         (name == "height" && heights.name == catalogue_.z);
    if (surface && !sea)
        return described_with(heights.attributes, {"abovemeansea", "abovesea", "msl"}) ? Above::Unstated
                                                                                       : Above::Surface;
    const bool named_sea =
        name.ends_with("msl") || name.ends_with("asl") || contains(name, "altitude") || contains(name, "abovesea");
    const bool denied =
        described_with(heights.attributes, {"aboveground", "abovetheground", "abovesurface", "abovethesurface"});
    return (sea || named_sea) && !denied ? Above::Sea : Above::Unstated;
}

Field Vertical::terrain(std::size_t record, const Window& window) const {
    return terrain_ ? read_window(terrain_, record, window) : Field(window.nx, window.ny, 1);
}

/// Completes one column. With heights alone it integrates the pressure upward, and with pressures alone the heights.
/// Returns how far the lowest level's height is from the one that its pressure and the surface's give, m.
double Vertical::balance(Frame& frame, const Air& air, int cell) const {
    const double ground = frame.terrain(0, cell);
    const double surface_temperature =
        surface_temperature_ ? air.surface_temperature(0, cell) : 288.15 - lapse_rate * ground;
    double misfit = 0;
    // The height, the pressure and the virtual temperature of the last level above the surface.
    double z = 0;
    double p = surface_pressure_ ? air.surface_pressure(0, cell) : 101325 * std::exp(-ground / usual_scale_height);
    double below = missing;
    for (int k = 0; k < frame.density.nz; ++k) {
        double& height = frame.height(k, cell);
        double& pressure = frame.pressure(k, cell);
        const auto integrate = [&](double scale_height) {
            if (!pressure_) pressure = p * std::exp((z - height) / scale_height);
            if (!height_) height = z + scale_height * std::log(p / pressure);
        };
        if (above_ == Above::Sea) height -= ground;
        integrate(usual_scale_height);
        double temperature = temperature_ ? air.temperature(k, cell) : surface_temperature - lapse_rate * height;
        if (potential_) temperature *= std::pow(pressure / 1e5, gas_constant / heat_capacity);
        const double vapour = humidity_ ? air.humidity(k, cell) : 0;
        if (vapour > 0.08)
            throw InputError("impossible-value",
                             fmt::format("{} is {:.3g} kg/kg, which no air holds", humidity_.source(), vapour),
                             "Give specific humidity, not relative humidity, and check its unit.");
        temperature *= 1 + (vapour_ratio - 1) * vapour / (mixing_ratio_ ? 1 + vapour : 1);
        const double scale_height = gas_constant * (temperature + value_or(below, temperature)) / (2 * gravity);
        if (height > 0) integrate(scale_height);
        frame.density(k, cell) = pressure / (gas_constant * temperature);
        if (!(height > 0)) continue;
        if (z == 0 && height_ && pressure_ && surface_pressure_ && height < 1500)
            misfit = std::abs(height - scale_height * std::log(p / pressure)) - 0.1 * height;
        z = height;
        p = pressure;
        below = temperature;
    }
    return misfit;
}

/// Sets a column's interfaces from the file's bounds. Two layers with a gap between them each take half of it.
void Vertical::bound_layers(Frame& frame, const Air& air, int cell) const {
    const bool in_pressure = bounded_.unit == "Pa";
    double top = missing;  // of the layer below
    for (int k = 0; k < frame.height.nz; ++k) {
        const double height = frame.height(k, cell);
        const double scale_height = frame.pressure(k, cell) / (frame.density(k, cell) * gravity);
        const auto rise = [&](double bound) {
            return in_pressure ? scale_height * std::log(air.level(k, cell) / bound) : bound - air.level(k, cell);
        };
        const auto [down, up] = std::minmax({rise(air.lower(k, cell)), rise(air.upper(k, cell))});
        const bool astray = down > 0.1 + 0.01 * (up - down) || up < -0.1 - 0.01 * (up - down);
        const double spacing = k > 0 ? height - frame.height(k - 1, cell) : missing;
        if (height > 0 && (astray || (spacing > 0 && top - (height + down) > 0.2 * spacing))) {
            throw InputError(
                "wrong-level-bounds",
                fmt::format("{}: the level at {:.4g} m has the bounds {:.4g} and {:.4g} m, which {}", catalogue_.path(),
                            height, height + down, height + up,
                            astray ? "do not hold it" : "overlap those of the level below"),
                "Mend the bounds, or remove the bounds attribute of the levels to have them put half way.");
        }
        frame.interface(k, cell) = (top + height + down) / 2;
        top = known(up) ? height + up : missing;
        if (up > down) frame.interface(k + 1, cell) = top;
    }
}

void Vertical::read(const FrameRequest& request) const {
    std::vector<Air> air(request.frames.size());
    const auto load = [&](const Quantity& quantity, Field Air::*field) {
        request.read(quantity, [&](std::size_t n) -> Field& { return air[n].*field; });
    };
    request.fill(height_, &Frame::height);
    request.fill(pressure_, &Frame::pressure);
    request.fill(terrain_, &Frame::terrain);
    load(temperature_, &Air::temperature);
    load(humidity_, &Air::humidity);
    load(surface_pressure_, &Air::surface_pressure);
    load(surface_temperature_, &Air::surface_temperature);
    load(bounded_, &Air::level);
    load(levels_.lower, &Air::lower);
    load(levels_.upper, &Air::upper);
    for (std::size_t n = 0; n < air.size(); ++n) {
        Frame& frame = request.frames[n];
        const Window& window = request.farms[n].window;
        frame.terrain.resize(window.nx, window.ny, 1);
        for (Field* field : {&frame.height, &frame.pressure, &frame.density})
            field->resize(window.nx, window.ny, request.levels);
        frame.interface.reset(window.nx, window.ny, request.levels + 1, missing);
        double misfit = 0;
        for (int cell = 0; cell < window.cells(); ++cell) {
            misfit = std::fmax(misfit, balance(frame, air[n], cell));
            if (levels_.lower) bound_layers(frame, air[n], cell);
            if (!levels_.lower && middles_) bound_round_middles(frame, cell);
        }
        if (!pressure_ && !surface_pressure_) frame.pressure = {};
        check_datum(frame, misfit);
    }
}

void Vertical::check_datum(const Frame& frame, double misfit) const {
    if (above_ == Above::Unstated &&
        std::ranges::any_of(frame.terrain.values, [](double z) { return std::abs(z) > 1; }))
        throw InputError(
            "unstated-height-datum",
            height_.source() + " may count from the surface or from sea level, and a farm is not at sea level",
            "Set cf.height_above to surface or sea_level.");
    // A larger misfit comes from an impossible pressure, which the physical check names.
    if (misfit > 9000) return;
    if (assumes_sea_level() && misfit > 15)
        throw InputError(
            "terrain-needed",
            fmt::format("{} has no terrain, and its surface pressure puts the surface {:.0f} m from sea level",
                        catalogue_.path(), misfit),
            "Add the surface's altitude or geopotential (in ERA5, z of the single levels).");
    if (misfit > 30)
        throw InputError(
            "heights-against-pressure",
            fmt::format("{}: read as a height above {}, the lowest level is over {:.0f} m from where its pressure and "
                        "the surface's put it",
                        catalogue_.path(), above_ == Above::Sea ? "sea level" : "the surface", misfit),
            "Set cf.height_above to surface or sea_level, or name the model's own terrain as cf.variables.terrain. If "
            "the surface pressure is the one at sea level, set cf.variables.surface_pressure to none.");
}

Understood Vertical::account() const {
    const std::string heights = above_ == Above::Sea ? "heights above sea level" : "heights above the surface";
    const std::string pressures = isobaric() ? "pressures" : "pressures that follow the surface's";
    return {"Levels", catalogue_.z, levels_.values.text("units"),
            (!levels_.values              ? "numbered"
             : levels_.values.unit == "m" ? heights
                                          : pressures) +
                (catalogue_.reversed.contains(catalogue_.z) ? ", from the top down" : ", from the surface up") +
                (levels_.lower ? ", in layers with the file's bounds"
                 : middles_    ? ", each in its layer's middle"
                               : ""),
            fmt::format("{} in all", catalogue_.nz)};
}

}  // namespace twoscale
