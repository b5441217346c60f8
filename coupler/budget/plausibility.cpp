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
    const auto found = std::find_if(field.values.begin(), end,
                                    [&](double value) { return value < possible.least || value > possible.most; });
    if (found == end) return;
    throw InputError("impossible-value",
                     fmt::format("{}: at {} {} is {:.4g} {} near a farm, which is impossible", source,
                                 iso_time(frame.time), possible.quantity, *found, possible.unit),
                     fmt::format("Check the variable and the unit of {}, and that a value which means \"none\" is "
                                 "declared as _FillValue.",
                                 possible.suspects));
}

[[noreturn]] void refuse_high_levels(const std::string& source, double lowest) {
    throw InputError(
        "no-low-level",
        fmt::format("{}: no level lies in the farm layer; the lowest is {:.0f} m above the surface", source, lowest),
        "Give the levels nearest the surface: model levels, or pressure levels from 1000 hPa upward. If these count "
        "from sea level, set cf.height_above.");
}

/// Returns how many levels the control volume takes in.
int check_heights(const Frame& frame, const Footprint& farm, const std::string& source) {
    const int cells = frame.height.nx * frame.height.ny;
    const int middle = cells / 2;
    if (frame.height(0, middle) > std::max(1500.0, 2 * farm.layer_height))
        refuse_high_levels(source, frame.height(0, middle));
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

double typical_speed(const std::vector<Sample>& samples) {
    return median(collect(samples, [](const Sample& sample) { return norm(sample.layer_wind); }));
}

/// The median of |τ|/(½ρU²) over the times with wind and stress; missing if there are none.
double typical_drag(const std::vector<Sample>& samples) {
    return median(collect(samples, [](const Sample& sample) {
        const double speed = norm(sample.layer_wind);
        const double stress = norm(sample.stress);
        return speed > 2 && stress > 0 ? 2 * stress / (sample.conditions.density * square(speed)) : missing;
    }));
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

/// A run's first frame is not looked at, since zeros may pass there.
void require_wind(const std::vector<Sample>& samples, const std::string& source) {
    const auto later = [](const Sample& sample) { return sample.time != sample.start; };
    const auto has_wind = [&](const Sample& sample) { return later(sample) && known(sample.layer_wind); };
    if (std::ranges::none_of(samples, later) || std::ranges::any_of(samples, has_wind)) return;
    throw InputError("no-wind",
                     source +
                         " has no wind over a farm: at all times a component of it, or another field that is never "
                         "zero in real air, holds only zeros or fill values",
                     "Check that the files are whole, and which variables give the wind.");
}

/// No air turns this sharply with height for long, so at most times it shows levels that were read in different ways.
void check_directions(const std::vector<Sample>& samples, const std::string& source) {
    std::size_t jumps = 0;
    for (const Sample& sample : samples) {
        const auto jump = std::ranges::adjacent_find(sample.conditions.levels, [](const Level& low, const Level& high) {
            const double turn = std::atan2(cross(low.wind(), high.wind()), dot(low.wind(), high.wind())) / degree;
            return low.height < 300 && std::min(norm(low.wind()), norm(high.wind())) > 4 &&
                   std::abs(turn) > 30 + 0.2 * (high.height - low.height);
        });
        if (jump == sample.conditions.levels.end() || 2 * ++jumps <= samples.size()) continue;
        throw InputError(
            "direction-jumps",
            fmt::format(
                "{}: at most times its wind turns sharply between two levels, as at {} between {:.0f} and {:.0f} m",
                source, iso_time(sample.time), jump->height, (jump + 1)->height),
            "Check that all heights have both components, along the same axes or from the same side. " +
                std::string(see_check));
    }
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

double typical_condition(const std::vector<Sample>& samples, double Conditions::*member) {
    return median(collect(samples, [&](const Sample& sample) { return sample.conditions.*member; }));
}

void check_series(const std::vector<Sample>& samples, const std::string& source, Warnings& warnings) {
    const double lowest = typical_condition(samples, &Conditions::lowest_level);
    if (known(lowest) && typical_condition(samples, &Conditions::levels_in_layer) == 0)
        refuse_high_levels(source, lowest);
    require_wind(samples, source);
    check_directions(samples, source);
    check_stress(samples, source, warnings);
    const auto warn_outside = [&](const char* quantity, double value, const char* unit, double least, double most) {
        if (value < least || value > most) {
            warnings.add("unlikely-value", fmt::format("{}: {} is typically {:.3g} {}, which is unlikely. {}", source,
                                                       quantity, value, unit, see_check));
        }
    };
    warn_outside("the wind in the farm layer", typical_speed(samples), "m/s", 1, 28);
    warn_outside("the lowest level's height", lowest, "m", 0.9, 1e4);
    warn_outside("the boundary layer's height", typical_condition(samples, &Conditions::boundary_layer_height), "m", 20,
                 4000);
    warn_outside("the upward heat flux", typical_condition(samples, &Conditions::heat_flux), "W/m²", -250, 900);
    warn_outside("the air's density", typical_condition(samples, &Conditions::density), "kg/m³", 0.85, 1.5);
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
             text(typical_condition(samples, &Conditions::levels_in_layer), ", the lowest at ") +
                 text(typical_condition(samples, &Conditions::lowest_level), " m")},
            {"Wind in that layer", "", "", "likewise", text(typical_speed(samples), " m/s")},
            {"Density", "", "", "likewise", text(typical_condition(samples, &Conditions::density), " kg/m³")},
            {"Friction coefficient", "", "", "likewise", text(typical_drag(samples), "")}};
}

}  // namespace twoscale
