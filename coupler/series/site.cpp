#include "coupler/series/site.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "coupler/series/air.hpp"
#include "coupler/series/surface.hpp"

namespace twoscale::point {
namespace {

constexpr double temperature_lapse = 0.0065;  ///< K/m
constexpr double sea_level_pressure = 101325;
constexpr double calm_speed = 1;  ///< m/s
constexpr double most_turbulence = 0.8;

double value_at(const Channel* channel, std::size_t n) {
    return channel != nullptr ? channel->values[n] : missing;
}

/// The air's density at one hub height.
class HubDensity {
public:
    HubDensity(const Series& series, double hub_height, double usual_pressure)
        : density_(series.nearest(Measure::Density, hub_height)),
          temperature_(series.nearest(Measure::Temperature, hub_height)),
          pressure_(series.nearest(Measure::Pressure, hub_height)),
          hub_height_(hub_height),
          usual_pressure_(usual_pressure) {}

    [[nodiscard]] bool varies() const { return density_ != nullptr || temperature_ != nullptr || pressure_ != nullptr; }

    [[nodiscard]] double at(std::size_t n) const {
        if (density_ != nullptr) return density_->values[n] * std::exp(-rise(density_) / density_scale_height);
        const double kelvin = temperature_ == nullptr && pressure_ != nullptr
                                  ? 288.15 - temperature_lapse * hub_height_
                                  : value_at(temperature_, n) - temperature_lapse * rise(temperature_);
        return value_or(value_at(pressure_, n), usual_pressure_) / (gas_constant * kelvin) *
               std::exp(-gravity * rise(pressure_) / (gas_constant * kelvin));
    }

private:
    [[nodiscard]] double rise(const Channel* from) const {
        return hub_height_ - (from != nullptr ? value_or(from->height, 0) : 0);
    }

    const Channel* density_;
    const Channel* temperature_;
    const Channel* pressure_;
    double hub_height_;
    double usual_pressure_;
};

/// The turbulence that was measured nearest to one hub height.
class HubTurbulence {
public:
    HubTurbulence(const Series& series, double hub_height) : hub_height_(hub_height) {
        // A column with no height goes with the wind nearest to the hubs.
        const double usual = series.nearest(Measure::Speed, hub_height)->height;
        for (const Measure measure : {Measure::Turbulence, Measure::SpeedDeviation}) {
            for (const Channel* channel : series.all(measure)) {
                const double height = value_or(channel->height, usual);
                if (std::abs(height - hub_height) >= std::abs(height_ - hub_height)) continue;
                channel_ = channel;
                height_ = height;
            }
        }
        if (channel_ != nullptr) speed_ = series.nearest(Measure::Speed, height_);
    }

    /// σ_u over the speed at hub height. It is missing in a calm, and where the speed beside it is a gap.
    [[nodiscard]] double at(std::size_t n, const Air& air) const {
        if (channel_ == nullptr || (speed_->height == height_ && !known(speed_->values[n]))) return missing;
        const double speed = norm(air.wind_at(hub_height_));
        const double scale = channel_->measure == Measure::Turbulence ? norm(air.wind_at(height_)) : 1;
        const double intensity = channel_->values[n] * scale / speed;
        return speed >= calm_speed && intensity > 0 && intensity <= most_turbulence ? intensity : missing;
    }

    [[nodiscard]] std::string remark(const Site& site) const {
        if (known(site.turbulence))
            return fmt::format("Turbulence intensity: {:.3g} at all times, as given.", site.turbulence);
        if (channel_ == nullptr) return "Turbulence: none is measured, so it follows from the surface stress.";
        return fmt::format("Turbulence: from {} at {:.4g} m, and from the surface stress in calms and gaps.",
                           in_quotes(channel_->name), height_);
    }

private:
    const Channel* channel_ = nullptr;
    const Channel* speed_ = nullptr;
    double height_ = missing;
    double hub_height_;
};

std::vector<Vec2> levels_at(const std::vector<const Channel*>& channels, std::size_t n) {
    std::vector<Vec2> levels;
    levels.reserve(channels.size());
    for (const Channel* channel : channels) {
        if (known(channel->values[n])) levels.push_back({value_or(channel->height, 1), channel->values[n]});
    }
    return levels;
}

std::string density_remark(const Series& series, const Site& site) {
    if (known(site.density)) return fmt::format("{:.4g} kg/m³ at all times, as given.", site.density);
    if (series.has(Measure::Density)) return "the file's, brought to hub height.";
    if (!series.has(Measure::Temperature) && !series.has(Measure::Pressure))
        return "none is given, so 1.225 kg/m³. Below rated speed the power goes with it; set air_density if you know "
               "it.";
    return fmt::format("of dry air at hub height, from {} and {}.",
                       series.has(Measure::Temperature) ? "the file's temperature" : "15 °C",
                       series.has(Measure::Pressure) ? "the file's pressure" : "the standard pressure of sea level");
}

std::string profile_remark(const Series& series, const Site& site) {
    if (!series.profile.empty() && !known(site.shear))
        return "from the climate's heights, with the speeds that are passed equally often at each.";
    const std::vector<double> heights = collect(series.all(Measure::Speed), &Channel::height);
    return fmt::format("from the wind at {:.4g} m, by {}.", fmt::join(heights, ", "),
                       heights.size() > 1  ? "a power law between those heights and the log law beyond them"
                       : known(site.shear) ? fmt::format("a power law with the exponent {:g}", site.shear)
                                           : "the log law");
}

}  // namespace

Usual usual_of(const Series& series, double hub_height) {
    const Channel* pressure = series.nearest(Measure::Pressure, hub_height);
    Usual usual{.start = std::min(series.start, series.times.front()),
                .all_seasons = !series.hours.empty() || series.times.back() - series.times.front() > Time{330} * 86400,
                .pressure = pressure != nullptr ? mean(pressure->values) : sea_level_pressure,
                .roughness = usual_roughness(series, {})};
    const HubDensity density(series, hub_height, usual.pressure);
    Vec2 sum;
    for (std::size_t n = 0; n < series.times.size(); ++n) {
        if (const double value = density.at(n); known(value)) sum += {value, 1};
    }
    usual.density = value_or(sum.x / sum.y, standard_density);
    return usual;
}

std::vector<Estimate> estimate_air(const Series& series, const Site& site, const Usual& usual,
                                   const Footprint& footprint, std::size_t first, std::size_t end) {
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    const std::vector<const Channel*> directions = series.all(Measure::Direction);
    const HubDensity density(series, footprint.hub_height, usual.pressure);
    const HubTurbulence turbulence(series, footprint.hub_height);
    const Channel* friction = series.nearest(Measure::FrictionVelocity, 0);
    const Channel* depth = series.nearest(Measure::BoundaryLayerHeight, 0);
    const Channel* stability = series.nearest(Measure::InverseObukhovLength, 0);
    const Channel* heat_flux = series.nearest(Measure::HeatFlux, 0);
    const Channel* roughness = site.sea ? nullptr : series.nearest(Measure::Roughness, 0);
    std::vector<Estimate> estimates;
    estimates.reserve(end - first);
    for (std::size_t n = first; n < end; ++n) {
        Known given{levels_at(speeds, n),
                    levels_at(directions, n),
                    value_at(friction, n),
                    value_or(site.boundary_layer_height, value_at(depth, n)),
                    value_at(stability, n),
                    value_at(heat_flux, n),
                    value_or(site.roughness, value_or(value_at(roughness, n), site.sea ? missing : usual.roughness)),
                    value_or(site.density, value_or(density.at(n), usual.density)),
                    site.shear,
                    value_or(site.displacement, 0)};
        for (const Channel& level : series.profile) {
            if (!known(site.shear) && given.displacement == 0 && known(level.values[n]))
                given.profile.push_back({level.height, level.values[n]});
        }
        // A vane shows nothing in a calm, and to drop those times would raise the mean wind.
        const auto calm = [](Vec2 level) { return level.y < calm_speed; };
        if (given.directions.empty() && std::all_of(given.speeds.begin(), given.speeds.end(), calm))
            given.directions = {{1, 0}};
        Estimate& estimate = estimates.emplace_back();
        if (!given.speeds.empty() && !given.directions.empty()) {
            const Air air(std::move(given), footprint.mean_coriolis);
            estimate = {air.state_over(footprint), air.assumed_error(footprint, usual.all_seasons)};
            if (!known(site.density) && density.varies()) estimate.state.conditions.thinning = 1 / density_scale_height;
            estimate.state.conditions.turbulence = value_or(site.turbulence, turbulence.at(n, air));
        }
        if (!series.hours.empty()) continue;
        estimate.state.time = series.times[n];
        estimate.state.start = usual.start;
    }
    return estimates;
}

void explain(const Series& series, const Site& site, const Farm& farm, Remarks& remarks) {
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    const double lowest = speeds.front()->height;
    auto& assumed = remarks.assumed;
    assumed.add("Profile: " + profile_remark(series, site));
    assumed.add(series.has(Measure::InverseObukhovLength) ? "Stability: the file's Obukhov length."
                : series.has(Measure::HeatFlux)           ? "Stability: from the file's heat flux."
                : speeds.back()->height >= least_height_ratio * lowest
                    ? "Stability: from the shear at each time, by Monin-Obukhov similarity."
                    : "Stability: nothing shows it, so the air is neutral.");
    const std::string surface = known(site.roughness) ? fmt::format("a roughness of {:.2g} m", site.roughness)
                                : site.sea            ? "the sea, by Charnock's relation"
                                : series.has(Measure::Roughness)
                                    ? "the file's roughness"
                                    : "the sea, by Charnock's relation. On land, set surface_z0";
    assumed.add(series.has(Measure::FrictionVelocity)
                    ? "Surface stress: from the file's friction velocity."
                    : fmt::format("Surface stress: from the wind at {:.4g} m over {}.", lowest, surface));
    assumed.add(known(site.boundary_layer_height)
                    ? fmt::format("Boundary-layer height: {:g} m at all times, as given.", site.boundary_layer_height)
                : series.has(Measure::BoundaryLayerHeight)
                    ? "Boundary-layer height: the file's."
                    : "Boundary-layer height: 0.15 u*/f within 500 to 1,500 m, and less in stable air.");
    assumed.add("Upper air: an inversion of 2 K, and a potential temperature that rises by 3.3 K/km above it.");
    assumed.add("Air density: " + density_remark(series, site));
    assumed.add(HubTurbulence(series, farm.footprint.hub_height).remark(site));
}

}  // namespace twoscale::point
