#include "coupler/hindcast/turbine_site.hpp"

#include "coupler/budget/rotor_wind.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/hindcast/neighbourhood.hpp"

namespace twoscale {
namespace {

/// The pressure is worked out along the wind at this height, m, whatever the hubs are.
constexpr double table_height = 120;

/// Anticlockwise, in radians; 0 if either is missing.
double angle_between(Vec2 from, Vec2 to) {
    return value_or(std::atan2(cross(from, to), dot(from, to)), 0);
}

bool has_air(const Diagnosis& diagnosis) {
    return known(rotor_wind(diagnosis) + diagnosis.cf0 + diagnosis.control.direction);
}

/// A rotor of another size or height than the farm's mean one takes its wind from the same profile.
field::Undisturbed wind_at(const field::Curves& type, const Diagnosis& diagnosis, const Footprint& footprint) {
    field::Undisturbed own{rotor_wind(diagnosis), density_corrected(1, rotor_density(diagnosis))};
    if (std::abs(type.hub_height - footprint.hub_height) + std::abs(type.diameter - footprint.rotor_diameter) < 1e-6)
        return own;
    const std::vector<Level>& levels = diagnosis.control.conditions.levels;
    own.wind *= rotor_ratio(rotor_equivalent_speed(levels, type.hub_height, type.diameter),
                            rotor_equivalent_speed(levels, footprint.hub_height, footprint.rotor_diameter));
    own.turn = angle_between(wind_among(levels, footprint.hub_height), wind_among(levels, type.hub_height));

    own.to_curve *= std::cbrt(1 - diagnosis.control.conditions.thinning * (type.hub_height - footprint.hub_height));
    return own;
}

}  // namespace

double rotor_wind(const Diagnosis& diagnosis) {
    return known(diagnosis.control.speed + diagnosis.control.conditions.density)
               ? diagnosis.rotor_ratio * std::max(diagnosis.control.speed, 0.0)
               : missing;
}

double rotor_density(const Diagnosis& diagnosis) {
    return value_or(diagnosis.control.conditions.hub_density, diagnosis.control.conditions.density);
}

TurbineSite::TurbineSite(const FarmSet& set, double cf0) : set_(set), cf0_(cf0) {
    const Plane plane = plane_of(set);
    std::vector<Vec2> middles;
    for (std::size_t n = 0; n < set.own(); ++n) {
        const Vec2 middle = middle_of(set.farms[n].on_map, set.geographic);
        middles.push_back(plane.point_of(middle));
        turns_.push_back(plane.turn_at(middle));
        add_group(set.farms[n], n, plane);
    }
    for (const Farm& neighbour : set.neighbours) {
        const Vec2 middle = plane.point_of(middle_of(neighbour.on_map, set.geographic));
        const auto distances = collect(middles, [&](Vec2 other) { return norm(other - middle); });
        add_group(neighbour, std::min_element(distances.begin(), distances.end()) - distances.begin(), plane);
    }
}

void TurbineSite::add_group(const Farm& farm, std::size_t air, const Plane& plane) {
    const Layout& layout = farm.on_map;
    const std::size_t first = rotors_.size();
    for (const TurbineType& type : layout.types) rotors_.push_back({air, field::Curves(type)});
    for (std::size_t n = 0; n < layout.turbines.size(); ++n) {
        const Turbine& turbine = layout.turbines[n];
        turbines_.push_back({{plane.point_of(turbine.position), groups_, air}, &rotors_[first + turbine.type].curves});
        details_.push_back({&turbine, first + turbine.type, n});
    }
    ++groups_;
}

void TurbineSite::find_weather(const Block<Diagnosis>& diagnoses, std::size_t time, SiteWeather& weather,
                               bool run_anyway) const {
    const std::size_t airs = turns_.size();
    // A farm that lacks its weather gets no result, but its wakes still slow the others.
    std::size_t stand_in = 0;
    while (stand_in + 1 < airs && !has_air(diagnoses[stand_in][time])) ++stand_in;
    const auto source_of = [&](std::size_t air) { return has_air(diagnoses[air][time]) ? air : stand_in; };

    std::vector<field::Undisturbed> winds;
    for (const Rotor& rotor : rotors_) {
        const std::size_t source = source_of(rotor.air);
        winds.push_back(wind_at(rotor.curves, diagnoses[source][time], set_.farms[source].footprint));
    }
    weather.winds.resize(turbines_.size());
    weather.running = run_anyway;
    for (std::size_t n = 0; n < turbines_.size(); ++n) {
        const auto [turbine, rotor, number] = details_[n];
        field::Undisturbed& own = weather.winds[n] = winds[rotor];
        if (const std::size_t group = turbines_[n].point.group; group < airs) {
            const std::vector<LocalWind>& local = diagnoses[group][time].control.conditions.turbine_winds;
            if (!local.empty()) own = {own.wind * local[number].ratio, own.to_curve, own.turn + local[number].turn};
        }
        if (!known(own.wind) || !turbine->in_service(diagnoses.front()[time].time())) own = {};

        weather.running = weather.running || (own.wind > 0 && turbines_[n].type->ct(own.wind * own.to_curve) > 0);
    }
    weather.running = weather.running && has_air(diagnoses[stand_in][time]);
    if (!weather.running) return;

    weather.airs.clear();
    weather.tables.resize(airs * field::Table::size);
    for (std::size_t air = 0; air < airs; ++air) {
        const Diagnosis& diagnosis = diagnoses[source_of(air)][time];
        const Vec2 heading = downwind(diagnosis.control.direction);
        const Footprint& footprint = set_.farms[source_of(air)].footprint;
        const Conditions& conditions = diagnosis.control.conditions;
        const Vec2 axis = rotated(heading, angle_between(heading, wind_among(conditions.levels, table_height)));
        flow::Profile profile = profile_of(diagnosis, footprint.mean_coriolis, -std::atan2(axis.y, axis.x));
        // That took the farm layer's density for the surface's.
        const double lighter = value_or(
            conditions.density / (conditions.hub_density * (1 + conditions.thinning * footprint.hub_height)), 1);
        profile.friction_velocity *= std::sqrt(lighter);
        profile.heat_flux *= lighter;
        if (known(cf0_)) profile.friction_velocity = std::sqrt(cf0_ / 2) * diagnosis.control.speed;
        field::Air& own = weather.airs.emplace_back(field::air_of(profile, rotated(heading, turns_[air])));
        own.table_axis = rotated(axis, turns_[air]);
        own.gustiness = diagnosis.control.conditions.turbulence * rotor_wind(diagnosis);
        field::tabulate_pressure(std::move(profile), own, &weather.tables[air * field::Table::size]);
    }
}

}  // namespace twoscale
