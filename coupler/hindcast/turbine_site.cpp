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

TurbineSite::TurbineSite(const FarmSet& set, double cf0, const NeighbourWeather* beside) : cf0_(cf0) {
    const Plane plane = steady_plane_of(set);
    std::vector<Vec2> middles;
    for (std::size_t n = 0; n < set.own(); ++n) {
        const Vec2 middle = middle_of(set.farms[n].on_map, set.geographic);
        middles.push_back(plane.point_of(middle));
        places_.push_back({n, &set.farms[n].footprint, n, n, plane.turn_at(middle)});
        add_group(set.farms[n], n, plane);
    }
    for (std::size_t n = 0; n < set.neighbours.size(); ++n) {
        const Vec2 middle = middle_of(set.neighbours[n].on_map, set.geographic);
        const auto distances = collect(middles, [&](Vec2 other) { return norm(other - plane.point_of(middle)); });
        std::size_t air = std::ranges::min_element(distances) - distances.begin();
        if (const std::size_t next = places_.size() - set.own();
            beside != nullptr && next < beside->neighbours.size() && beside->neighbours[next] == n) {
            places_.push_back(
                {set.farms.size() + next, &beside->placed[next].footprint, air, groups_, plane.turn_at(middle)});
            air = places_.size() - 1;
        }
        add_group(set.neighbours[n], air, plane);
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
    const std::size_t airs = places_.size();
    const auto at = [&](std::size_t air) -> const Diagnosis& { return diagnoses[places_[air].row][time]; };
    // A farm that lacks its weather gets no result, but its wakes still slow the others.
    std::size_t stand_in = 0;
    while (stand_in + 1 < airs && !has_air(at(stand_in))) ++stand_in;
    const auto source_of = [&](std::size_t air) { return has_air(at(air)) ? air : stand_in; };

    std::vector<field::Undisturbed> winds;
    for (const Rotor& rotor : rotors_) {
        const std::size_t source = source_of(rotor.air);
        winds.push_back(wind_at(rotor.curves, at(source), *places_[source].footprint));
    }
    weather.winds.resize(turbines_.size());
    weather.running = run_anyway;
    for (std::size_t n = 0; n < turbines_.size(); ++n) {
        const auto [turbine, rotor, number] = details_[n];
        field::Undisturbed& own = weather.winds[n] = winds[rotor];
        if (const field::Point& point = turbines_[n].point; places_[point.air].group == point.group) {
            const std::vector<LocalWind>& local = at(point.air).control.conditions.turbine_winds;
            if (!local.empty()) own = {own.wind * local[number].ratio, own.to_curve, own.turn + local[number].turn};
        }
        if (!known(own.wind) || !turbine->in_service(diagnoses.front()[time].time())) own = {};

        weather.running = weather.running || (own.wind > 0 && turbines_[n].type->ct(own.wind * own.to_curve) > 0);
    }
    weather.running = weather.running && has_air(at(stand_in));
    if (!weather.running) return;

    weather.airs.clear();
    weather.tables.resize(airs * field::Table::size);
    for (std::size_t air = 0; air < airs; ++air) {
        const Diagnosis& diagnosis = at(source_of(air));
        const Vec2 heading = downwind(diagnosis.control.direction);
        const Footprint& footprint = *places_[source_of(air)].footprint;
        const Conditions& conditions = diagnosis.control.conditions;
        const Vec2 axis = rotated(heading, angle_between(heading, wind_among(conditions.levels, table_height)));
        flow::Profile profile = profile_of(diagnosis, footprint.mean_coriolis, -std::atan2(axis.y, axis.x));
        // That took the farm layer's density for the surface's.
        const double lighter = value_or(
            conditions.density / (conditions.hub_density * (1 + conditions.thinning * footprint.hub_height)), 1);
        profile.friction_velocity *= std::sqrt(lighter);
        profile.heat_flux *= lighter;
        if (known(cf0_)) profile.friction_velocity = std::sqrt(cf0_ / 2) * diagnosis.control.speed;
        field::Air& own = weather.airs.emplace_back(field::air_of(profile, rotated(heading, places_[air].turn)));
        own.table_axis = rotated(axis, places_[air].turn);
        own.gustiness = diagnosis.control.conditions.turbulence * rotor_wind(diagnosis);
        field::tabulate_pressure(std::move(profile), own, &weather.tables[air * field::Table::size]);
    }
}

}  // namespace twoscale
