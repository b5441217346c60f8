#include "coupler/hindcast/prepared_site.hpp"

#include <fmt/format.h>

#include "coupler/farm/ground.hpp"

namespace twoscale {
namespace {

/// A turbine farther than this from the prepared farm's middle has other air, or more likely other coordinates, m.
constexpr double farthest_trial = 200e3;

/// The pressure speeds no turbine at rated power up by more than this factor, which could make it cut out.
constexpr double most_speed_up = 1.02;

bool is_rated(const field::Curves& type, double power) {
    return power >= (1 - 1e-5) * type.rated_power;
}

/// Whether one state is another with more wind and no less mixing, so that each turbine's inflow is higher in it.
bool is_stronger(const SiteWeather& state, const SiteWeather& other) {
    const field::Air& air = state.airs.front();
    const field::Air& weaker = other.airs.front();
    const field::Undisturbed wind = state.winds.front();
    return air.heading == weaker.heading && air.stability == weaker.stability && air.depth >= weaker.depth &&
           air.friction >= weaker.friction && !(air.gustiness < weaker.gustiness) &&
           wind.wind >= other.winds.front().wind && wind.to_curve >= other.winds.front().to_curve;
}

}  // namespace

PreparedSite::PreparedSite(FarmSet set, const WeatherSource& source, const HindcastOptions& options, const Check& check)
    : set_(std::move(set)),
      spread_(options.internal.direction_spread),
      constants_(options.constants),
      site_(set_, options.internal.cf0),
      hours_(source.hours()) {
    const Layout& layout = set_.farms.front().on_map;
    of_type_.resize(layout.types.size());
    for (std::size_t n = 0; n < layout.turbines.size(); ++n) of_type_[layout.turbines[n].type] = n;
    for (std::size_t block = 0; block < source.blocks(); ++block) {
        check();
        const Block<Diagnosis> diagnoses = source.read(block);
        for (std::size_t state = 0; state < diagnoses.front().size(); ++state)
            site_.find_weather(diagnoses, state, weather_.emplace_back(), true);
    }
}

std::vector<field::FieldTurbine> PreparedSite::turbines_of(const Trial& trial) const {
    const Layout& prepared = set_.farms.front().on_map;
    const Plane plane = steady_plane_of(set_);
    const Vec2 middle = plane.point_of(middle_of(prepared, set_.geographic));
    std::vector<field::FieldTurbine> turbines;
    for (const Turbine& turbine : trial.turbines) {
        field::FieldTurbine& placed = turbines.emplace_back(site_.turbines()[of_type_.at(turbine.type)]);
        placed.point.position = plane.point_of(turbine.position);
        if (const double apart = norm(placed.point.position - middle); !(apart <= farthest_trial))
            throw InputError(
                "turbine-off-site",
                fmt::format("turbine {} of the layout lies {:.0f} km from the farm that the site was prepared for",
                            turbines.size(), apart / 1000),
                "Give the positions in that farm's own coordinates, with x or the longitude first.");
    }
    turbines.insert(turbines.end(), site_.turbines().begin() + std::ssize(prepared.turbines), site_.turbines().end());
    return turbines;
}

void PreparedSite::run(const Trial& trial, bool only_power, const Check& check, const Take& take) const {
    const std::vector<field::FieldTurbine> turbines = turbines_of(trial);
    const std::size_t own = trial.turbines.size();
    field::Field field(turbines, spread_, constants_);
    std::vector<field::TurbineState> unslowed(own);
    const SiteWeather* rated = nullptr;  // the last state that was solved, if all turbines had their rated power in it
    for (std::size_t state = 0; state < weather_.size(); ++state) {
        if (state % block_length == 0) check();
        const SiteWeather& weather = weather_[state];
        std::vector<field::Undisturbed> winds;
        winds.reserve(turbines.size());
        for (std::size_t n = 0; n < own; ++n) {
            field::Undisturbed& wind = winds.emplace_back(weather.winds[of_type_[trial.turbines[n].type]]);
            if (!trial.speeds.empty())
                wind = {trial.speeds[state * own + n], wind.to_curve, -degree * trial.veers[state * own + n]};
        }
        winds.insert(winds.end(), weather.winds.end() - static_cast<std::ptrdiff_t>(turbines.size() - own),
                     weather.winds.end());
        const auto curve_speed = [&](std::size_t n) { return winds[n].wind * winds[n].to_curve; };
        bool running = false;
        for (std::size_t n = 0; n < turbines.size() && weather.running && !running; ++n)
            running = turbines[n].type->ct(curve_speed(n)) > 0;
        bool saturated = running && rated != nullptr && is_stronger(weather, *rated);
        for (std::size_t n = 0; n < own && saturated; ++n)
            saturated = is_rated(*turbines[n].type, turbines[n].type->power(most_speed_up * curve_speed(n)));
        if (!running || saturated) {
            for (std::size_t n = 0; n < own; ++n)
                unslowed[n] = {winds[n].wind, turbines[n].type->power(curve_speed(n))};
            take(state, unslowed);
            continue;
        }
        field.prepare(weather.airs, weather.tables.data(), std::move(winds), false);
        const std::span solved(field.solve().data(), own);
        take(state, solved);
        rated = only_power ? &weather : nullptr;
        for (std::size_t n = 0; n < own; ++n) rated = is_rated(*turbines[n].type, solved[n].power) ? rated : nullptr;
    }
}

std::vector<double> PreparedSite::energy(const Trial& trial, const Check& check) const {
    std::vector<double> energies(trial.turbines.size());
    run(trial, true, check, [&](std::size_t state, std::span<const field::TurbineState> turbines) {
        for (std::size_t n = 0; n < turbines.size(); ++n) energies[n] += hours_[state] / 1e6 * turbines[n].power;
    });
    return energies;
}

}  // namespace twoscale
