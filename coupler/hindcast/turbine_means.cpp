#include "coupler/hindcast/turbine_means.hpp"

#include "coupler/hindcast/balance.hpp"
#include "coupler/hindcast/turbine_site.hpp"

namespace twoscale {
namespace {

/// The inflow if the turbines upwind were `factor` times as strong. They are slowed too, so it never falls to nothing.
double with_deficit(double inflow, double free, double factor) {
    return value_or(inflow * free / (inflow + factor * (free - inflow)), 0);
}

/// The farm's power if each turbine's inflow were another. Only the change is read from the curve, so the spread in
/// direction stays in it.
class Changed {
public:
    Changed(std::span<const SolvedTurbine> turbines, field::TurbineState SolvedTurbine::*which)
        : turbines_(turbines), which_(which), offsets_(collect(turbines, [&](const SolvedTurbine& one) {
              return (one.*which).power - one.power_at((one.*which).inflow);
          })) {}

    template <class Inflow>
    [[nodiscard]] double power(Inflow inflow) const {
        double sum = 0;
        for (std::size_t n = 0; n < turbines_.size(); ++n) {
            const SolvedTurbine& one = turbines_[n];
            if (one.free.wind > 0)
                sum += std::clamp(offsets_[n] + one.power_at(inflow((one.*which_).inflow, one.free.wind)), 0.0,
                                  one.type->rated_power);
        }
        return sum;
    }

private:
    std::span<const SolvedTurbine> turbines_;
    field::TurbineState SolvedTurbine::*which_;
    std::vector<double> offsets_;
};

/// The share of their wind that the farm's own pressure takes from the turbines that stand in no wake.
double first_row_slowdown(std::span<const SolvedTurbine> turbines) {
    constexpr double faint_wake = 0.01;
    Vec2 sums;
    for (const SolvedTurbine& turbine : turbines) {
        if (!(turbine.free.wind > 0)) continue;
        const double weight = std::max(1 - (1 - turbine.alone.in_wakes / turbine.free.wind) / faint_wake, 0.0);
        sums += weight * Vec2{turbine.alone.pressure / turbine.free.wind, 1};
    }
    return value_or(sums.x / sums.y, 0);
}

}  // namespace

void TurbineSums::add(const SolvedTurbine& turbine, const field::TurbineState& state) {
    if (!(turbine.free.wind > 0)) return;
    const double own = pi / 4 * square(turbine.type->diameter);
    area += own;
    rated_power += turbine.type->rated_power;
    power += state.power;
    inflow += own * state.inflow;
    cubes += own * state.cubes;
    thrust += own * state.thrust;
    in_wakes += own * state.in_wakes;
    wind += own * turbine.free.wind;
}

double thrust_ratio(const TurbineSums& sums, const Diagnosis& diagnosis, const Farm& farm) {
    return sums.thrust == 0
               ? 0
               : rotor_density(diagnosis) * sums.thrust / (2 * farm.footprint.area * diagnosis.control.tau_w);
}

double beta_under(double thrust, double zeta, double gamma) {
    if (thrust == 0) return 1;
    const auto excess = [&](double beta) { return thrust + std::pow(beta, gamma) - 1 - zeta * (1 - beta); };
    return excess(least_beta) >= 0 ? least_beta : narrow_root(excess, {least_beta, 1}).middle();
}

double ct_star_of(double thrust, double beta, const Diagnosis& diagnosis, const Farm& farm) {
    return thrust == 0 ? 0 : thrust * diagnosis.cf0 / (farm.array_density() * square(beta));
}

void complete_solution(Solution& solution, const SolvedTurbines& solved, const Diagnosis& diagnosis, const Farm& farm,
                       const Intervals& intervals) {
    const std::vector<SolvedTurbine>& turbines = solved.each;
    const TurbineSums& sums = solved.among_all;
    const TurbineSums& alone = solved.alone;
    const double wind = rotor_wind(diagnosis);
    solution.power = solution.power_optimal = sums.power;
    solution.power_alone = alone.power;
    solution.power_gross = 0;
    for (const SolvedTurbine& turbine : turbines) solution.power_gross += turbine.gross;
    solution.ct_star = ct_star_of(thrust_ratio(sums, diagnosis, farm), solution.beta, diagnosis, farm);
    solution.free_stream = wind * value_or(sums.inflow / alone.in_wakes, 1);
    solution.eta_int = value_or(sums.cubes / (sums.area * cube(solution.beta * wind)), 1);

    const Changed changed(turbines, &SolvedTurbine::state);
    solution.power_no_blockage =
        std::min(changed.power([&](double inflow, double) { return inflow / solution.beta; }), solution.power_gross);
    const double left = 1 - first_row_slowdown(turbines);
    solution.power_wakes_only =
        std::min(Changed(turbines, &SolvedTurbine::alone).power([&](double inflow, double) { return inflow / left; }),
                 solution.power_gross);

    intervals.set(solution, diagnosis, [&](double supply) {
        return changed.power([&](double inflow, double free) { return with_deficit(inflow, free, 1 / supply); });
    });
    if (!(sums.thrust > 0)) return;

    const double inflow = std::cbrt(sums.cubes / sums.area);
    const double ct = sums.thrust / (sums.area * square(inflow));
    if (ct > 1) solution.raise(Flag::ThrustAboveOne);
    solution.eta_rot =
        rotor_efficiency({.ct = ct, .power = sums.power}, {inflow, 0, rotor_density(diagnosis)}, sums.area);
    if (!known(solution.eta_rot)) return;
    solution.power_optimal =
        std::max(sums.power, best_power([&](double setting) {
                     const double gain = with_deficit(alone.inflow, alone.wind, setting) / alone.inflow;
                     return std::min(sums.power * cube(gain) * power_kept(std::min(ct, 1.0), solution.eta_rot, setting),
                                     sums.rated_power);
                 }));
}

}  // namespace twoscale
