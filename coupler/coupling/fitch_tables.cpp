#include "coupler/coupling/fitch_tables.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/balance.hpp"

namespace twoscale {
namespace {

/// The fleet's mean C_T at a speed, with the tables' end values held beyond them.
double mean_ct(const Layout& layout, double speed) {
    const auto counts = layout.count_by_type();
    double sum = 0;
    for (std::size_t n = 0; n < counts.size(); ++n) {
        sum += counts[n] * layout.types[n].area() * interpolate(layout.types[n].speed, layout.types[n].ct, speed);
    }
    return sum / layout.rotor_area();
}

struct Point {
    double hub_speed;
    double inflow;  ///< the turbines' own, at the standard density
    double ct;      ///< that the scheme's table should hold at that hub speed
};

}  // namespace

Layout scaled_for_fitch(const std::vector<Diagnosis>& diagnoses, const std::vector<Solution>& solutions,
                        const Farm& farm) {
    // A scheme that corrects for induction reads its tables at a faster wind, which shows in its power below rated.
    const double correction = value_or(
        quantile(collect(diagnoses,
                         [](const Diagnosis& one) {
                             const Conditions& seen = one.farm_run().conditions;
                             return known(seen.model_thrust) ? std::cbrt(seen.model_power / seen.table_power) : missing;
                         }),
                 0.75),
        1);
    std::vector<Point> points;
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        const Diagnosis& diagnosis = diagnoses[n];
        if (diagnosis.flag == Flag::SpinUp || !(solutions[n].ct_star > 0)) continue;
        const bool seen = diagnosis.farm_run().thrust > 0;
        const RunState& run = seen ? diagnosis.farm_run() : diagnosis.control;
        const double speed = seen ? run.speed : solutions[n].beta * run.speed;
        const Response wanted{.ct_star = value_or(solutions[n].ct_star_on_grid, solutions[n].ct_star),
                              .chi = std::cbrt(solutions[n].eta_int)};
        const double hub_speed = seen ? correction * run.conditions.hub_speed : diagnosis.rotor_ratio * speed;
        const double thrust = 0.5 * run.conditions.density * square(speed) * wanted.ct_star * farm.array_density();
        points.push_back({hub_speed,
                          density_corrected(wanted.chi * diagnosis.rotor_ratio * speed, run.conditions.density),
                          seen ? mean_ct(farm.footprint.fitch, hub_speed) * thrust / run.thrust
                               : wanted.ct_star / square(diagnosis.rotor_ratio)});
    }
    const double ratio = value_or(median(collect(points, [](const Point& p) { return p.inflow / p.hub_speed; })), 1);
    const double gain = value_or(
        median(collect(points, [&](const Point& p) { return p.ct / mean_ct(farm.local, ratio * p.hub_speed); })), 1);

    Layout scaled = farm.on_map;
    for (TurbineType& type : scaled.types) {
        for (double& speed : type.speed) speed /= ratio;
        for (double& ct : type.ct) ct *= gain;
    }
    return scaled;
}

}  // namespace twoscale
