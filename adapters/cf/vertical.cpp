#include "adapters/cf/vertical.hpp"

#include <fmt/format.h>

#include "adapters/cf/bounds.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr double standard_gravity = 9.80665;
constexpr double lapse_rate = 0.0065;

double metres_per(const Quantity& quantity) {
    return quantity.unit == "m" ? 1 : 1 / standard_gravity;
}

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
    Field temperature, humidity, surface_pressure, surface_temperature, small_terrain, lower, upper;
};

Vertical::Vertical(Catalogue& catalogue) : catalogue_(catalogue) {
    using On = Catalogue::On;
    height_ =
        catalogue.find("height",
                       {"height", "altitude", "height_above_mean_sea_level", "geopotential_height", "geopotential",
                        "height_above_geopotential_datum", "height_above_reference_ellipsoid", "level_height"},
                       On::Levels, {"m", "m2 s-2"});
    pressure_ = catalogue.find("pressure", {"air_pressure"}, On::Levels, {"Pa"});
    temperature_ = catalogue.find("potential_temperature", {}, On::Levels, {"K"});
    potential_ = static_cast<bool>(temperature_);
    if (!temperature_) {
        temperature_ =
            catalogue.find("temperature", {"air_temperature", "air_potential_temperature"}, On::Levels, {"K"});
        potential_ = contains(temperature_.standard_name, "potential");
    }
    if (!temperature_) catalogue.ask_about("temperature", {"temperature"}, On::Levels, {"K"});
    if (temperature_ && !potential_ && described_with(temperature_.attributes(), {"potential"})) {
        throw InputError("unstated-temperature",
                         fmt::format("{}: {} is described as a potential temperature, but no standard_name says so",
                                     catalogue.file.path(), temperature_.name()),
                         "If it is one, name it as cf.variables.potential_temperature.");
    }
    humidity_ = catalogue.find("humidity", {"specific_humidity", "humidity_mixing_ratio"}, On::Levels, {"1"});
    surface_pressure_ = catalogue.find("surface_pressure", {"surface_air_pressure"}, On::Surface, {"Pa"});
    terrain_ = catalogue.find("terrain", {"surface_altitude", "surface_geopotential", "geopotential"}, On::Surface,
                              {"m", "m2 s-2"});
    if (!temperature_)
        surface_temperature_ = catalogue.find("", {"air_temperature", "surface_temperature"}, On::Surface, {"K"});
    read_coordinate();
    const bool pressures = pressure_ || formula_.in_pressure;
    if (!height_ && (formula_.levels.empty() || formula_.in_pressure) && !(pressures && surface_pressure_))
        refuse_heights();
    if (height_) above_ = datum_of(*height_.variable);
    if (!terrain_)
        catalogue.ask_about("terrain", {"terrain", "orography", "topography", "surfacegeopotential"}, On::Surface,
                            {"m", "m2 s-2"});
    find_bounds(height_);
    find_bounds(pressure_);
    middles_ = height_ && formula_.levels.empty() &&
               (known(catalogue.file.number(nullptr, "BOTTOM-TOP_GRID_DIMENSION")) ||
                !height_.attributes().text("MemoryOrder").empty() || !height_.attributes().text("centred").empty());
    catalogue.flip_z = top_first();
    if (catalogue.flip_z) {
        std::reverse(formula_.levels.begin(), formula_.levels.end());
        std::reverse(formula_.bounds.begin(), formula_.bounds.end());
    }
}

void Vertical::find_bounds(const Quantity& field) {
    const Variable* bounds = field && !bounded() ? catalogue_.file.find(field.attributes().text("bounds")) : nullptr;
    if (bounds == nullptr) return;
    std::vector<std::size_t> paired = field.variable->shape;
    paired.push_back(2);
    if (bounds->shape != paired) {
        throw InputError("wrong-level-bounds",
                         fmt::format("{}: the bounds of {} are not a pair for each of its values",
                                     catalogue_.file.path(), field.name()),
                         "Remove its bounds attribute (ncatted) to have the layers end half way between the levels.");
    }
    lower_ = bounds->attributes.text("units").empty() ? field : catalogue_.quantity(*bounds, {field.unit});
    lower_.variable = bounds;
    upper_ = lower_;
    upper_.side = 1;
}

bool Vertical::isobaric() const {
    const auto& levels = formula_.levels;
    return formula_.in_pressure &&
           std::all_of(levels.begin(), levels.end(), [](const LevelFormula::Terms& terms) { return terms.b == 0; });
}

std::vector<double> Vertical::middle_column(const Quantity& quantity) const {
    const Window middle{static_cast<int>(catalogue_.nx / 2), static_cast<int>(catalogue_.ny / 2), 1, 1};
    return catalogue_.read(quantity, 0, middle, static_cast<int>(catalogue_.nz)).values;
}

double Vertical::lowest_height() const {
    if (!formula_.levels.empty()) {
        const double lowest = formula_.at(formula_.levels.front(), formula_.in_pressure ? 1e5 : 0);
        return formula_.in_pressure ? 8400 * std::log(1e5 / lowest) : lowest;
    }
    if (!height_) return 8400 * std::log(middle_column(surface_pressure_).front() / middle_column(pressure_).front());
    const double ground = terrain_ && above_ == Above::Sea ? middle_column(terrain_).front() * metres_per(terrain_) : 0;
    return middle_column(height_).front() * metres_per(height_) - ground;
}

void Vertical::refuse_heights() const {
    // If the levels have a standard name, the fault may be their unit. Converting it then gives the better message.
    const Variable* levels = catalogue_.file.find(catalogue_.z);
    if (const std::string standard = levels != nullptr ? catalogue_.file.text(levels, "standard_name") : "";
        one_of(standard, {"height", "altitude", "air_pressure"}))
        static_cast<void>(catalogue_.quantity(*levels, {standard == "air_pressure" ? "Pa" : "m"}));
    const std::string cause = fmt::format("{}: nothing on the wind's grid gives the heights of its levels ({})",
                                          catalogue_.file.path(), printable(catalogue_.z));
    if (catalogue_.file.find("PHB") != nullptr)
        throw InputError("no-heights", cause, "It is WRF's own output: set model: wrf.");
    if (!formula_.unread.empty())
        throw InputError("no-heights", cause + ", since " + formula_.unread,
                         "Add that to the run's files, or the levels' height or geopotential.");
    throw InputError("no-heights", cause,
                     pressure_ || formula_.in_pressure
                         ? "Add their geopotential or the surface pressure, on the wind's own points."
                         : "Add their height, geopotential or pressure, or name it under cf.variables.");
}

Vertical::Above Vertical::datum_of(const Variable& variable) const {
    if (const std::string& key = catalogue_.options().height_above; key != "auto")
        return key == "surface" ? Above::Surface : Above::Sea;
    const Dataset& file = catalogue_.file;
    const std::string standard = file.text(&variable, "standard_name");
    if (standard == "height_above_reference_ellipsoid") {
        throw InputError("ellipsoid-heights",
                         fmt::format("{}: {} counts from the ellipsoid, which is up to 100 m from sea level",
                                     file.path(), printable(variable.name)),
                         "Take the geoid's height off it. If the terrain counts from the ellipsoid too, name that as "
                         "cf.variables.terrain and set cf.height_above to sea_level.");
    }
    const Attributes& own = variable.attributes;
    if (!own.text("height_above").empty()) return own.text("height_above") == "surface" ? Above::Surface : Above::Sea;
    const std::string name = plain_name(own_name(variable.name));
    const bool sea = standard == "altitude" || standard.starts_with("height_above") ||
                     standard.starts_with("geopotential") || !convertible(own.text("units"), "m");
    // A coordinate named height has CF's meaning, but wrf-python's field of that name counts from the sea.
    const bool surface = standard == "height" || name.ends_with("agl") || contains(name, "aboveground") ||
                         (variable.rank() == 1 && name == "height");
    if (surface && !sea)
        return described_with(own, {"abovemeansea", "abovesea", "msl"}) ? Above::Unstated : Above::Surface;
    if (sea || name.ends_with("msl") || name.ends_with("asl") || contains(name, "altitude") ||
        contains(name, "abovesea"))
        return described_with(own, {"aboveground", "abovetheground", "abovesurface", "abovethesurface"})
                   ? Above::Unstated
                   : Above::Sea;
    return Above::Unstated;
}

void Vertical::read_coordinate() {
    Dataset& file = catalogue_.file;
    for (const Variable* variable : file.variables()) {
        if (variable->dimensions != std::vector{catalogue_.z} || variable->value_size() == 0) continue;
        const std::string standard = file.text(variable, "standard_name");
        const std::string units = file.text(variable, "units");
        if (!file.text(variable, "formula_terms").empty()) return read_formula(*variable);
        if (variable->name != catalogue_.z && !one_of(standard, {"height", "altitude", "air_pressure"})) continue;
        if (units.empty() || !(convertible(units, "Pa") || convertible(units, "m"))) continue;
        const Quantity coordinate = catalogue_.quantity(*variable, {"Pa", "m"});
        const bool in_pressure = coordinate.unit == "Pa";
        const bool depths = !in_pressure && lower(file.text(variable, "positive")) == "down";
        coordinate_ = variable;
        above_ = in_pressure ? Above::Surface : datum_of(*variable);
        const auto terms = [&](std::vector<double> values) {
            coordinate.conversion.apply(values);
            std::vector<LevelFormula::Terms> all;
            for (const double value : values)
                all.push_back({depths ? std::abs(value) : value, in_pressure || above_ == Above::Sea ? 0.0 : 1.0});
            return all;
        };
        formula_ = {terms(file.read_all(*variable)), terms(coordinate_bounds(file, *variable)), in_pressure};
    }
}

void Vertical::read_formula(const Variable& coordinate) {
    formula_ = parametric_levels(catalogue_, coordinate);
    above_ = Above::Surface;
    if (formula_.surface) (formula_.in_pressure ? surface_pressure_ : terrain_) = formula_.surface;
    if (formula_.in_pressure && !surface_pressure_ && !isobaric())
        formula_ = {.unread = "their formula needs the surface pressure (in ERA5, sp or lnsp)"};
    if (formula_.names_terrain && !terrain_) formula_ = {.unread = "their formula needs the terrain (its term orog)"};
    // A formula that cannot be read is no fault yet, since another variable may give the heights.
    coordinate_ = formula_.unread.empty() ? &coordinate : nullptr;
}

bool Vertical::top_first() const {
    if (const auto& levels = formula_.levels; !levels.empty()) {
        const double ground = formula_.in_pressure ? 1e5 : 0;
        const double rise = formula_.at(levels.back(), ground) - formula_.at(levels.front(), ground);
        return formula_.in_pressure ? rise > 0 : rise < 0;
    }
    const std::vector<double> column = middle_column(height_ ? height_ : pressure_);
    double rise = 0;
    for (std::size_t k = 1; k < column.size(); ++k) rise += value_or(column[k] - column[k - 1], 0);
    return height_ ? rise < 0 : rise > 0;
}

Field Vertical::terrain(std::size_t record, const Window& window) const {
    Field field = terrain_ ? catalogue_.read(terrain_, record, window, 1) : Field(window.nx, window.ny, 1);
    for (double& value : field.values) value *= terrain_ ? metres_per(terrain_) : 1;
    if (!formula_.detail) return field;
    const Field detail = catalogue_.read(formula_.detail, record, window, 1);
    for (std::size_t n = 0; n < field.values.size(); ++n) field.values[n] += detail.values[n];
    return field;
}

/// Completes one column. With heights alone it integrates the pressure upward, and with pressures alone the heights.
/// Returns how far the lowest level's height is from the one that its pressure and the surface's give, m.
double Vertical::balance(Frame& frame, const Air& air, int cell) const {
    const LevelFormula& formula = formula_;
    const bool has_height = height_ || !(formula.in_pressure || formula.levels.empty());
    const double small_terrain = formula.detail ? air.small_terrain(0, cell) : 0;
    const bool has_pressure = pressure_ || formula_.in_pressure;
    const double ground = frame.terrain(0, cell);
    const double surface_temperature =
        air.surface_temperature.empty() ? 288.15 - lapse_rate * ground : air.surface_temperature(0, cell);
    const double surface_pressure =
        air.surface_pressure.empty() ? 101325 * std::exp(-ground / 8400) : air.surface_pressure(0, cell);
    const double above = above_ == Above::Sea ? ground : 0;
    const bool mixing_ratio = humidity_.standard_name == "humidity_mixing_ratio";
    double misfit = 0;
    double z = 0;
    double p = surface_pressure;
    double below = missing;  // the virtual temperature of the level below
    for (int k = 0; k < frame.density.nz; ++k) {
        double& height = frame.height(k, cell);
        double& pressure = frame.pressure(k, cell);
        if (has_height)
            height = height_ ? height * metres_per(height_) - above
                             : formula.at(formula.levels[k], ground, small_terrain) - ground;
        if (has_pressure && !pressure_) pressure = formula.at(formula.levels[k], surface_pressure);
        if (!has_pressure) pressure = p * std::exp((z - height) / 8400);
        if (!has_height) height = z + 8400 * std::log(p / pressure);
        double temperature = temperature_ ? air.temperature(k, cell) : surface_temperature - lapse_rate * height;
        if (potential_) temperature *= std::pow(pressure / 1e5, gas_constant / heat_capacity);
        const double vapour = humidity_ ? air.humidity(k, cell) : 0;
        if (vapour > 0.08) {
            throw InputError("impossible-value",
                             fmt::format("{}: {} is {:.3g} kg/kg, which no air holds", catalogue_.file.path(),
                                         printable(humidity_.variable->name), vapour),
                             "Give specific humidity, not relative humidity, and check its unit.");
        }
        temperature *= 1 + (vapour_ratio - 1) * vapour / (mixing_ratio ? 1 + vapour : 1);
        const double scale_height = gas_constant * (temperature + value_or(below, temperature)) / (2 * gravity);
        if (height > 0 && !has_pressure) pressure = p * std::exp((z - height) / scale_height);
        if (height > 0 && !has_height) height = z + scale_height * std::log(p / pressure);
        frame.density(k, cell) = pressure / (gas_constant * temperature);
        if (!(height > 0)) continue;
        if (z == 0 && has_height && has_pressure && surface_pressure_ && height < 1500)
            misfit = std::abs(height - scale_height * std::log(p / pressure)) - 0.1 * height;
        z = height;
        p = pressure;
        below = temperature;
    }
    return misfit;
}

/// How far above a level the two bounds of its layer are, m, the lower first.
std::pair<double, double> Vertical::reach(const Frame& frame, const Air& air, int k, int cell) const {
    const double scale_height = frame.pressure(k, cell) / (frame.density(k, cell) * gravity);
    if (lower_) {
        const double level = frame.height(k, cell) + (above_ == Above::Sea ? frame.terrain(0, cell) : 0);
        const auto rise = [&](double bound) {
            return lower_.unit == "Pa" ? scale_height * std::log(frame.pressure(k, cell) / bound)
                                       : bound * metres_per(lower_) - level;
        };
        return std::minmax({rise(air.lower(k, cell)), rise(air.upper(k, cell))});
    }
    const double ground = !formula_.in_pressure ? frame.terrain(0, cell)
                          : surface_pressure_   ? air.surface_pressure(0, cell)
                                                : 0;
    const auto at = [&](const LevelFormula::Terms& terms) {
        return formula_.at(terms, ground, formula_.detail ? air.small_terrain(0, cell) : 0);
    };
    const auto level = static_cast<std::size_t>(k);
    const double own = at(formula_.levels[level]);
    const auto rise = [&](const LevelFormula::Terms& bound) {
        return formula_.in_pressure ? scale_height * std::log(own / at(bound)) : at(bound) - own;
    };
    return std::minmax({rise(formula_.bounds[2 * level]), rise(formula_.bounds[2 * level + 1])});
}

/// Sets a column's interfaces from the file's bounds. Two layers with a gap between them each take half of it.
void Vertical::bound_layers(Frame& frame, const Air& air, int cell) const {
    double top = missing;  // of the layer below
    for (int k = 0; k < frame.height.nz; ++k) {
        const double height = frame.height(k, cell);
        const auto [down, up] = reach(frame, air, k, cell);
        const bool astray = down > 0.1 + 0.01 * (up - down) || up < -0.1 - 0.01 * (up - down);
        const double spacing = k > 0 ? height - frame.height(k - 1, cell) : missing;
        if (height > 0 && (astray || (spacing > 0 && top - (height + down) > 0.2 * spacing))) {
            throw InputError(
                "wrong-level-bounds",
                fmt::format("{}: the level at {:.4g} m has the bounds {:.4g} and {:.4g} m, which {}",
                            catalogue_.file.path(), height, height + down, height + up,
                            astray ? "do not hold it" : "overlap those of the level below"),
                "Mend the bounds, or remove the bounds attribute of the levels to have them put half way.");
        }
        frame.interface(k, cell) = (top + height + down) / 2;
        top = known(up) ? height + up : missing;
        if (up > down) frame.interface(k + 1, cell) = top;
    }
}

void Vertical::read(std::size_t record, std::span<const Window> windows, int levels, std::span<Frame> frames) const {
    std::vector<Air> air(frames.size());
    const auto load = [&](const Quantity& quantity, auto items, auto member) {
        std::vector<Field*> fields;
        for (auto& item : items) fields.push_back(&(item.*member));
        if (quantity) catalogue_.read(quantity, record, windows, levels, fields);
    };
    load(height_, frames, &Frame::height);
    load(pressure_, frames, &Frame::pressure);
    load(temperature_, std::span(air), &Air::temperature);
    load(humidity_, std::span(air), &Air::humidity);
    load(surface_pressure_, std::span(air), &Air::surface_pressure);
    load(surface_temperature_, std::span(air), &Air::surface_temperature);
    load(formula_.detail, std::span(air), &Air::small_terrain);
    load(lower_, std::span(air), &Air::lower);
    load(upper_, std::span(air), &Air::upper);
    for (std::size_t n = 0; n < frames.size(); ++n) {
        Frame& frame = frames[n];
        frame.terrain = terrain(record, windows[n]);
        for (Field* field : {&frame.height, &frame.pressure, &frame.density})
            field->resize(windows[n].nx, windows[n].ny, levels);
        frame.interface.reset(windows[n].nx, windows[n].ny, levels + 1, missing);
        double misfit = 0;
        for (int cell = 0; cell < windows[n].cells(); ++cell) {
            misfit = std::fmax(misfit, balance(frame, air[n], cell));
            if (bounded()) {
                bound_layers(frame, air[n], cell);
            } else if (middles_) {
                bound_round_middles(frame, cell);
            }
        }
        if (!pressure_ && !formula_.in_pressure && !surface_pressure_) frame.pressure = {};
        check_datum(frame, misfit);
    }
}

void Vertical::check_datum(const Frame& frame, double misfit) const {
    const std::string& path = catalogue_.file.path();
    const auto& ground = frame.terrain.values;
    if (above_ == Above::Unstated &&
        std::any_of(ground.begin(), ground.end(), [](double z) { return std::abs(z) > 1; })) {
        throw InputError(
            "unstated-height-datum",
            fmt::format("{}: nothing says for certain whether {} counts from the surface or from sea level, and a farm "
                        "is not at sea level",
                        path, printable(height_ ? height_.variable->name : coordinate_->name)),
            "Set cf.height_above to surface or sea_level.");
    }
    // A larger misfit comes from an impossible pressure, which the physical check names.
    if (misfit > 9000) return;
    if (assumes_sea_level() && misfit > 15) {
        throw InputError(
            "terrain-needed",
            fmt::format("{} has no terrain, and its surface pressure puts the surface {:.0f} m from sea level", path,
                        misfit),
            "Add the surface's altitude or geopotential (in ERA5, z of the single levels).");
    }
    if (misfit > 30) {
        throw InputError(
            "heights-against-pressure",
            fmt::format(
                "{}: read as {}, the lowest level is over {:.0f} m from where its pressure and the surface's put it",
                path, above_ == Above::Sea ? "a height above sea level" : "a height above the surface", misfit),
            "Set cf.height_above to surface or sea_level, or name the model's own terrain as cf.variables.terrain. If "
            "the surface pressure is the one at sea level, set cf.variables.surface_pressure to none.");
    }
}

std::vector<Part> Vertical::parts() const {
    std::vector<Part> all{
        {"Height", height_, above_ == Above::Sea ? "above sea level" : "above the surface"},
        {"Pressure", pressure_, ""},
        {"Temperature", temperature_, potential_ ? "potential" : "absolute"},
        {"Temperature", surface_temperature_, "at the surface"},
        {"Humidity", humidity_, humidity_.standard_name == "humidity_mixing_ratio" ? "mixing ratio" : "specific"},
        {"Surface pressure", surface_pressure_, ""},
        {"Terrain", terrain_, "above sea level"},
        {"Terrain, small scales", formula_.detail, "added to the terrain"}};
    std::erase_if(all, [](const auto& part) { return !std::get<1>(part); });
    return all;
}

std::string Vertical::datum() const {
    const std::string order = std::string(catalogue_.flip_z ? ", from the top down" : ", from the surface up") +
                              (bounded()  ? ", in layers with the file's bounds"
                               : middles_ ? ", each in its layer's middle"
                                          : "");
    if (formula_.levels.empty()) return "numbered" + order;
    if (formula_.in_pressure) return (isobaric() ? "pressures" : "pressures that follow the surface's") + order;
    return (above_ == Above::Sea ? "heights above sea level" : "heights above the surface") + order;
}

void Vertical::warn(Warnings& notes) const {
    const std::string bounds = coordinate_ != nullptr ? catalogue_.file.text(coordinate_, "bounds") : "";
    if (!bounded() && catalogue_.file.find(bounds) != nullptr)
        notes.add(
            "level-bounds-not-used",
            printable(bounds) + " does not give two bounds for each level, so the layers end half way between levels.");
    if (!temperature_)
        notes.assume("no-temperature",
                     "The output has no temperature on the winds' levels, so a standard lapse rate stands in, and the "
                     "density may be off by a few percent. Add the temperature.");
    if (!pressure_ && !formula_.in_pressure && !surface_pressure_)
        notes.add(
            "no-pressure",
            "The output has no pressure, so a standard atmosphere's stands in and X_pgf is empty. Add the surface "
            "pressure.");
    // The terrain matters only where it places the levels or sets the density.
    if (!terrain_ && !surface_pressure_ && (above_ != Above::Surface || !pressure_))
        notes.add("no-terrain",
                  "The output has no terrain, so the surface is taken to be at sea level. Onshore, add it.");
}

}  // namespace twoscale
