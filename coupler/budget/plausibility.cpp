#include "coupler/budget/plausibility.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

constexpr const char* see_check = "`twoscale check` shows how each variable is read.";

/// What a quantity can be, with room to spare round the records of the Earth's lowest kilometres.
struct Possible {
    const char* quantity;
    const char* unit;
    double least;
    double most;
    const char* suspects;
};

constexpr Possible wind{"a wind component", "m/s", -150, 150, "the wind"};
constexpr Possible pressure{"the pressure", "Pa", 2e4, 1.15e5, "the pressure"};
constexpr Possible density{"the air's density", "kg/m³", 0.3, 1.9, "the temperature, pressure and humidity"};
constexpr Possible terrain{"the surface's altitude", "m", -600, 9000, "the terrain"};
constexpr Possible roughness{"the roughness length", "m", 0, 100, "the roughness"};
constexpr Possible depth{"the boundary layer's height", "m", -1, 12000, "that height"};
constexpr Possible tendency{"the boundary layer's tendency", "m/s²", -5, 5, "the tendencies"};

void require(const Possible& possible, const Field& field, int levels, const Frame& frame, const std::string& source) {
    const auto end =
        field.values.begin() + static_cast<std::ptrdiff_t>(std::min(levels, field.nz)) * field.nx * field.ny;
    const auto impossible = [&](double value) { return (value < possible.least) != (value > possible.most); };
    // Counting is quicker than searching, since the compiler can use vector instructions for it.
    if (std::count_if(field.values.begin(), end, impossible) == 0) return;
    const auto found = std::find_if(field.values.begin(), end, impossible);
    throw InputError("impossible-value",
                     fmt::format("{}: at {} {} is {:.4g} {} near a farm, which is impossible", source,
                                 iso_time(frame.time), possible.quantity, *found, possible.unit),
                     fmt::format("Check the variable and the unit of {}, and that a value which means \"none\" is "
                                 "declared as _FillValue.",
                                 possible.suspects));
}

/// Returns how many levels the control volume takes in.
int check_heights(const Frame& frame, const Footprint& farm, const std::string& source) {
    const int cells = frame.height.nx * frame.height.ny;
    const int middle = cells / 2;
    if (frame.height(0, middle) > std::max(1500.0, 2 * farm.layer_height)) {
        throw InputError(
            "no-low-level",
            fmt::format("{}: at {} its lowest level is {:.0f} m above the surface, and the farm layer ends at {:.0f} m",
                        source, iso_time(frame.time), frame.height(0, middle), farm.layer_height),
            "Give the levels nearest the surface: model levels, or pressure levels from 1000 hPa upward. If these "
            "count from sea level, set cf.height_above.");
    }
    const double top = std::max(farm.layer_height, farm.volume_height);
    int levels = 1;
    for (; levels < frame.height.nz && !(frame.height(levels - 1, middle) > top); ++levels) {
        for (int cell = 0; cell < cells; ++cell) {
            if (!(frame.height(levels, cell) <= frame.height(levels - 1, cell))) continue;
            throw InputError(
                "unordered-levels",
                fmt::format("{}: at {} its levels do not rise: one at {:.4g} m follows one at {:.4g} m", source,
                            iso_time(frame.time), frame.height(levels, cell), frame.height(levels - 1, cell)),
                "Sort the levels, and check which variable gives their heights.");
        }
    }
    // Where levels are sparse the last may lie far above the volume. It is then not counted, unless it is the only one.
    return frame.height(levels - 1, middle) > 3 * top ? std::max(levels - 1, 1) : levels;
}

double typical(const std::vector<Sample>& samples, double Conditions::*member) {
    return median(collect(samples, [&](const Sample& sample) { return sample.conditions.*member; }));
}

double typical_speed(const std::vector<Sample>& samples) {
    return median(collect(samples, [](const Sample& sample) { return norm(sample.layer_wind); }));
}

void check_levels(const std::vector<Sample>& samples, const std::string& source) {
    const auto placed = std::count_if(samples.begin(), samples.end(),
                                      [](const Sample& sample) { return known(sample.conditions.lowest_level); });
    const auto empty = std::count_if(samples.begin(), samples.end(),
                                     [](const Sample& sample) { return layer_is_empty(sample.conditions); });
    if (2 * empty > placed) {
        throw InputError("no-low-level",
                         fmt::format("{}: no level lies in the farm layer; the lowest is {:.0f} m above the surface",
                                     source, typical(samples, &Conditions::lowest_level)),
                         "Give the levels nearest the surface. Model levels are best. If these count from sea level, "
                         "set cf.height_above.");
    }
}

void check_stress(const std::vector<Sample>& samples, const std::string& source, Warnings& warnings) {
    const double drag = typical_drag(samples);
    const std::string finding = fmt::format(
        "{}: the surface stress gives a friction coefficient of {:.2g}, where the sea has about 0.002 and "
        "forest 0.02",
        source, drag);
    if (drag > 0.5) {
        throw InputError("stress-too-large", finding,
                         "If the stress is summed in time, whatever its unit says, set cf.accumulation to "
                         "since_start or per_step. Otherwise check its variable and unit, and the wind's.");
    }
    if (drag < 2e-5) {
        throw InputError("stress-too-small", finding,
                         "If the stress is not summed in time, whatever its unit says, set cf.accumulation to "
                         "instant. Otherwise check its variable and unit, and the wind's.");
    }
    if (drag < 3e-4 || drag > 0.08) warnings.add("unlikely-stress", finding + ". That is unlikely. " + see_check);
    for (const Sample& sample : samples) check_sample(sample, source);
    if (!known(drag) && samples.size() > 1 && typical_speed(samples) > 2)
        warnings.add("zero-stress",
                     source + ": the surface stress is zero or missing at every time, so no loss can be found.");
}

/// The height of the first level above `highest_first_level`, m. Missing if the levels were not kept.
double first_height_aloft(const Sample& sample) {
    for (const Level& level : sample.conditions.levels) {
        if (level.height > highest_first_level) return level.height;
    }
    return missing;
}

/// The gradient of the potential temperature between the two lowest levels, K/m. Missing if those are coarse or were
/// not kept.
double lowest_gradient(const Sample& sample) {
    const std::vector<Level>& levels = sample.conditions.levels;
    if (levels.size() < 2 || levels[1].height > 110 || !(sample.conditions.levels_in_layer >= 5)) return missing;
    return (levels[1].theta - levels[0].theta) / (levels[1].height - levels[0].height);
}

}  // namespace

void check_frame(const Frame& frame, const Footprint& farm, const std::string& source) {
    require(terrain, frame.terrain, 1, frame, source);
    const int levels = check_heights(frame, farm, source);
    require(wind, frame.u, levels, frame, source);
    require(wind, frame.v, levels, frame, source);
    require(pressure, frame.pressure, levels, frame, source);
    require(density, frame.density, levels, frame, source);
    require(tendency, frame.mixing_x, levels, frame, source);
    require(tendency, frame.mixing_y, levels, frame, source);
    require(roughness, frame.z0, 1, frame, source);
    require(depth, frame.boundary_layer_height, 1, frame, source);
}

void require_sea(const Frame& frame, const Field& land, const Footprint& farm, const std::string& source) {
    // A spectral model's sea has ripples of a few metres, and the deepest storms stay above 900 hPa.
    constexpr double highest_sea = 4;
    constexpr double least_pressure = 9e4;
    for (int cell = 0; cell < farm.cells(); ++cell) {
        const bool high = (!frame.terrain.empty() && std::abs(frame.terrain(0, cell)) > highest_sea) ||
                          (!frame.pressure.empty() && frame.height(0, cell) < 1000 &&
                           frame.pressure(0, cell) * std::exp(frame.height(0, cell) / 8400) < least_pressure);
        const bool masked = !land.empty() && known(land(0, cell));
        if (farm.share[cell] == 0 || !(masked ? land(0, cell) > 0.5 : high)) continue;
        throw InputError(
            "land-without-roughness",
            fmt::format("{} has neither a surface stress nor a roughness, and its {} shows land under a farm", source,
                        masked ? "land mask" : "terrain or pressure"),
            "Add either to the output, or set surface_z0: about 0.03 for open fields, 1 for forest and 0.0002 for "
            "water.");
    }
}

void check_sample(const Sample& sample, const std::string& source) {
    if (!(norm(sample.stress) > 200)) return;
    throw InputError("impossible-value",
                     fmt::format("{}: at {} the surface stress is {:.4g} Pa, which is impossible", source,
                                 iso_time(sample.time), norm(sample.stress)),
                     "Check that a value which means \"none\" is declared as _FillValue, and cf.accumulation.");
}

void warn_of_empty_layers(std::size_t times, const std::string& source, Warnings& warnings) {
    if (times == 0) return;
    warnings.add("empty-layer",
                 fmt::format("{}: at {} time(s) no level lies in the farm layer, and the wind from above stands in.",
                             source, times));
}

double typical_drag(const std::vector<Sample>& samples) {
    return median(collect(samples, [](const Sample& sample) {
        const double speed = norm(sample.layer_wind);
        const double stress = norm(sample.stress);
        return speed > 2 && stress > 0 ? 2 * stress / (sample.conditions.density * square(speed)) : missing;
    }));
}

void check_series(const std::vector<Sample>& samples, const std::string& source, Warnings& warnings) {
    check_levels(samples, source);
    check_stress(samples, source, warnings);
    const auto warn_outside = [&](const char* quantity, double value, const char* unit, double least, double most) {
        if (value < least || value > most) {
            warnings.add("unlikely-value", fmt::format("{}: {} is typically {:.3g} {}, which is unlikely. {}", source,
                                                       quantity, value, unit, see_check));
        }
    };
    warn_outside("the wind in the farm layer", typical_speed(samples), "m/s", 1, 28);
    warn_outside("the lowest level's height", typical(samples, &Conditions::lowest_level), "m", 0.9, 1e4);
    warn_outside("the boundary layer's height", typical(samples, &Conditions::boundary_layer_height), "m", 20, 4000);
    warn_outside("the upward heat flux", typical(samples, &Conditions::heat_flux), "W/m²", -250, 900);
    warn_outside("the air's density", typical(samples, &Conditions::density), "kg/m³", 0.85, 1.5);
}

bool heat_opposes_gradient(const std::vector<Sample>& samples) {
    int clear = 0;
    int against = 0;
    for (const Sample& sample : samples) {
        const double flux = sample.conditions.heat_flux;
        const double gradient = lowest_gradient(sample);
        if (!known(gradient) || !(std::abs(flux) > 5)) continue;
        ++clear;
        // A mixed layer is slightly stable away from the surface, and evaporation can outweigh a weak downward flux.
        const double most = sample.conditions.levels[1].height > 60 ? 0.002 : 0.001;
        const double least = flux > -20 ? -0.001 : 0;
        against += (flux > 0 ? gradient > most : gradient < least) ? 1 : 0;
    }
    return against >= 3 && 4 * against >= 3 * clear;
}

void check_surface_levels(const std::vector<Sample>& samples, const std::string& source) {
    const double next = median(collect(samples, first_height_aloft));
    if (!known(next)) return;
    const double lowest = typical(samples, &Conditions::lowest_level);
    const double heat_flux = typical(samples, &Conditions::heat_flux);
    // Pressure levels are too coarse for a heat flux to mend, and get a warning of their own.
    if (lowest > highest_first_level && !known(heat_flux) && typical(samples, &Conditions::levels_in_layer) >= 5) {
        throw InputError(
            "high-lowest-level",
            fmt::format("{} has no heat flux, and its lowest level at {:.0f} m does not show how stable "
                        "the air is at the surface",
                        source, lowest),
            "Add the heat flux (HFX, or cf.variables.heat_flux) or a wind below 35 m, or set extractability.zeta.");
    }
    if (next > 150 && heat_flux < -5) {
        throw InputError("sparse-levels",
                         fmt::format("{} has stable air and typically no wind between 35 and {:.0f} m, so the wind at "
                                     "the rotors is not known",
                                     source, next),
                         "Add the wind at 100 m, or give model levels.");
    }
}

void check_log_law(const std::vector<Sample>& samples, const std::string& source) {
    const double lowest = typical(samples, &Conditions::lowest_level);
    if (!(lowest > highest_first_level && median(collect(samples, lowest_gradient)) > 0.005)) return;
    throw InputError("high-lowest-level",
                     fmt::format("{} has no surface stress, and in its stable air the log law cannot give one from a "
                                 "lowest level at {:.0f} m",
                                 source, lowest),
                     "Add the friction velocity (UST, or cf.variables.friction_velocity) or a lower wind, or set "
                     "extractability.zeta.");
}

void check_dates(const std::vector<Time>& times, const std::string& source, Warnings& warnings) {
    if (date_of(times.front()).year < 1850 || date_of(times.back()).year > 2100) {
        warnings.add("unlikely-dates",
                     fmt::format("{}: its times run from {} to {}, which is unlikely. Check the unit of its time.",
                                 source, iso_time(times.front()), iso_time(times.back())));
    }
    if (const Time step = usual_step(times); step > 12 * 3600) {
        warnings.add(
            "sparse-times",
            fmt::format("{}: its times are {:.3g} days apart, too far to follow the weather. If they are daily or "
                        "monthly means, the energy and the loss are wrong: give hourly values.",
                        source, static_cast<double>(step) / 86400));
    }
}

std::vector<Understood> account_of(const std::vector<Sample>& samples) {
    const auto text = [](double value, const char* unit) {
        return known(value) ? fmt::format("{:.4g}{}", value, unit) : "none";
    };
    return {{"Levels in the farm layer", "", "", fmt::format("the median of {} time(s)", samples.size()),
             text(typical(samples, &Conditions::levels_in_layer), ", the lowest at ") +
                 text(typical(samples, &Conditions::lowest_level), " m")},
            {"Wind in that layer", "", "", "likewise", text(typical_speed(samples), " m/s")},
            {"Density", "", "", "likewise", text(typical(samples, &Conditions::density), " kg/m³")},
            {"Friction coefficient", "", "", "likewise", text(typical_drag(samples), "")}};
}

}  // namespace twoscale
