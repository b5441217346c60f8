#include "twoscale/adapters/cf/vertical.hpp"

#include <fmt/core.h>

#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr double standard_gravity = 9.80665;
constexpr double lapse_rate = 0.0065;

double metres_per(const Quantity& quantity) {
    return quantity.unit == "m" ? 1 : 1 / standard_gravity;
}

}  // namespace

struct Vertical::Air {
    Field temperature, humidity, surface_pressure, surface_temperature;
};

Vertical::Vertical(Catalogue& catalogue) : catalogue_(catalogue) {
    using On = Catalogue::On;
    height_ = catalogue.find(
        "height", {"height", "altitude", "height_above_mean_sea_level", "geopotential_height", "geopotential"},
        On::Levels, {"m", "m2 s-2"});
    pressure_ = catalogue.find("pressure", {"air_pressure"}, On::Levels, {"Pa"});
    temperature_ = catalogue.find("temperature", {"air_temperature", "air_potential_temperature"}, On::Levels, {"K"});
    humidity_ = catalogue.find("humidity", {"specific_humidity", "humidity_mixing_ratio"}, On::Levels, {"1"});
    surface_pressure_ = catalogue.find("surface_pressure", {"surface_air_pressure"}, On::Surface, {"Pa"});
    terrain_ = catalogue.find("terrain", {"surface_altitude", "surface_geopotential", "geopotential"}, On::Surface,
                              {"m", "m2 s-2"});
    if (!temperature_)
        surface_temperature_ = catalogue.find("", {"air_temperature", "surface_temperature"}, On::Surface, {"K"});
    read_coordinate();
    const bool pressures = pressure_ || in_pressure_;
    if (!height_ && (a_.empty() || in_pressure_) && !(pressures && surface_pressure_)) {
        throw InputError(
            fmt::format("{}: nothing on the wind's grid gives the heights of its levels ({})", catalogue.file.path(),
                        catalogue.z),
            "Add height or geopotential on the wind's own points, or for pressure levels the surface pressure.");
    }
    catalogue.flip_z = top_first();
    if (catalogue.flip_z) {
        std::reverse(a_.begin(), a_.end());
        std::reverse(b_.begin(), b_.end());
    }
}

void Vertical::read_coordinate() {
    Dataset& file = catalogue_.file;
    for (const Variable* variable : file.variables()) {
        if (variable->dimensions != std::vector{catalogue_.z} || variable->value_size() == 0) continue;
        const std::string standard = file.text(variable, "standard_name");
        const std::string units = file.text(variable, "units");
        if (standard.starts_with("atmosphere_") && !file.text(variable, "formula_terms").empty())
            return read_formula(*variable, standard);
        if (variable->name != catalogue_.z && !one_of(standard, {"height", "altitude", "air_pressure"})) continue;
        if (units.empty() || !(convertible(units, "Pa") || convertible(units, "m"))) continue;
        const Quantity coordinate = catalogue_.quantity(*variable, {"Pa", "m"});
        a_ = file.read_all(*variable);
        coordinate.conversion.apply(a_);
        in_pressure_ = coordinate.unit == "Pa";
        b_.assign(a_.size(), in_pressure_ || one_of(standard, {"altitude", "height_above_mean_sea_level"}) ? 0 : 1);
    }
}

void Vertical::read_formula(const Variable& coordinate, const std::string& standard) {
    Dataset& file = catalogue_.file;
    const auto terms = words(replace_all(file.text(&coordinate, "formula_terms"), ":", ": "));
    const auto term = [&](const std::string& name) {
        const auto at = std::find(terms.begin(), terms.end(), name + ":");
        return at == terms.end() || at + 1 == terms.end() ? nullptr : file.find(*(at + 1));
    };
    const auto values = [&](const std::string& name, const char* unit) {
        std::vector<double> result = term(name) != nullptr ? file.read_all(*term(name)) : std::vector<double>();
        if (!result.empty() && unit != nullptr && !file.text(term(name), "units").empty())
            catalogue_.quantity(*term(name), {unit}).conversion.apply(result);
        return result;
    };
    const auto surface = [&](const std::string& name, Quantity& target, const std::vector<std::string>& units) {
        if (term(name) != nullptr && catalogue_.fits(*term(name), Catalogue::On::Surface))
            target = catalogue_.quantity(*term(name), units);
    };
    in_pressure_ = standard != "atmosphere_hybrid_height_coordinate";
    b_ = values(standard == "atmosphere_sigma_coordinate" ? "sigma" : "b", nullptr);
    if (!in_pressure_) {
        a_ = values("a", "m");
        surface("orog", terrain_, {"m", "m2 s-2"});
    } else if (standard == "atmosphere_sigma_coordinate") {
        const auto top = values("ptop", "Pa");
        for (const double sigma : b_) a_.push_back((1 - sigma) * (top.empty() ? 0 : top.front()));
    } else if (a_ = values("ap", "Pa"); a_.empty()) {
        const auto reference = values("p0", "Pa");
        a_ = reference.empty() ? reference : values("a", nullptr);
        for (double& value : a_) value *= reference.front();
    }
    if (in_pressure_) surface("ps", surface_pressure_, {"Pa"});
    // A formula whose terms were cut away is no use, though other variables may do without it.
    if (a_.size() != catalogue_.nz || b_.size() != catalogue_.nz || (in_pressure_ && !surface_pressure_)) {
        a_ = b_ = {};
        in_pressure_ = false;
    }
}

bool Vertical::top_first() const {
    if (!a_.empty())
        return in_pressure_ ? a_.front() + 1e5 * b_.front() < a_.back() + 1e5 * b_.back() : a_.front() > a_.back();
    const Window middle{static_cast<int>(catalogue_.nx / 2), static_cast<int>(catalogue_.ny / 2), 1, 1};
    const std::vector<double> column =
        catalogue_.read(height_ ? height_ : pressure_, 0, middle, static_cast<int>(catalogue_.nz)).values;
    double rise = 0;
    for (std::size_t k = 1; k < column.size(); ++k) rise += value_or(column[k] - column[k - 1], 0);
    return height_ ? rise < 0 : rise > 0;
}

Field Vertical::terrain(std::size_t record, const Window& window) const {
    Field field = terrain_ ? catalogue_.read(terrain_, record, window, 1) : Field(window.nx, window.ny, 1);
    for (double& value : field.values) value *= terrain_ ? metres_per(terrain_) : 1;
    return field;
}

/// Completes one column. With heights alone it integrates the pressure upward, and with pressures alone the heights.
void Vertical::balance(Frame& frame, const Air& air, int cell) const {
    const bool has_height = height_ || !(in_pressure_ || a_.empty());
    const bool has_pressure = pressure_ || in_pressure_;
    const double ground = frame.terrain(0, cell);
    const double surface_temperature =
        air.surface_temperature.empty() ? 288.15 - lapse_rate * ground : air.surface_temperature(0, cell);
    const double surface_pressure =
        air.surface_pressure.empty() ? 101325 * std::exp(-ground / 8400) : air.surface_pressure(0, cell);
    const double above = height_.standard_name == "height" ? 0 : ground;
    double z = 0;
    double p = surface_pressure;
    double below = missing;  // the virtual temperature of the level below
    for (int k = 0; k < frame.density.nz; ++k) {
        double& height = frame.height(k, cell);
        double& pressure = frame.pressure(k, cell);
        if (has_height) height = height_ ? height * metres_per(height_) - above : a_[k] + (b_[k] - 1) * ground;
        if (has_pressure && !pressure_) pressure = a_[k] + (b_[k] == 0 ? 0 : b_[k] * surface_pressure);
        if (!has_pressure) pressure = p * std::exp((z - height) / 8400);
        if (!has_height) height = z + 8400 * std::log(p / pressure);
        double temperature = temperature_ ? air.temperature(k, cell) : surface_temperature - lapse_rate * height;
        if (temperature_.standard_name == "air_potential_temperature")
            temperature *= std::pow(pressure / 1e5, gas_constant / heat_capacity);
        temperature *= 1 + (vapour_ratio - 1) * (humidity_ ? air.humidity(k, cell) : 0);
        const double scale_height = gas_constant * (temperature + value_or(below, temperature)) / (2 * gravity);
        if (height > 0 && !has_pressure) pressure = p * std::exp((z - height) / scale_height);
        if (height > 0 && !has_height) height = z + scale_height * std::log(p / pressure);
        frame.density(k, cell) = pressure / (gas_constant * temperature);
        if (!(height > 0)) continue;
        z = height;
        p = pressure;
        below = temperature;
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
    for (std::size_t n = 0; n < frames.size(); ++n) {
        Frame& frame = frames[n];
        frame.terrain = terrain(record, windows[n]);
        for (Field* field : {&frame.height, &frame.pressure, &frame.density})
            field->resize(windows[n].nx, windows[n].ny, levels);
        for (int cell = 0; cell < windows[n].cells(); ++cell) balance(frame, air[n], cell);
        if (!pressure_ && !in_pressure_ && !surface_pressure_) frame.pressure = {};
    }
}

std::vector<std::string> Vertical::shortcomings() const {
    std::vector<std::string> notes;
    if (!temperature_)
        notes.emplace_back(
            "The output has no temperature on levels, so a standard lapse rate stands in. Density is good to a few "
            "percent, and X_pgf lacks its thermal part.");
    if (!pressure_ && !in_pressure_ && !surface_pressure_)
        notes.emplace_back(
            "The output has no pressure, so X_pgf is empty and the density is that of a standard atmosphere.");
    if (!terrain_)
        notes.emplace_back(
            "The output has no surface_altitude, so the surface is taken to be flat and at sea level. Onshore, add "
            "it.");
    return notes;
}

}  // namespace twoscale
