#include <fmt/format.h>

#include "adapters/farm/rotor_files.hpp"
#include "adapters/files/staging.hpp"
#include "coupler/core/text.hpp"
#include "coupler/internal/models.hpp"
#include "coupler/rotor/design.hpp"
#include "coupler/theory/momentum.hpp"
#include "coupler/theory/optimum.hpp"
#include "plugin/command/sweep.hpp"

namespace twoscale {
namespace {

constexpr double huge = 1e15;

double friction_of(Point& point) {
    return point.number("cf0", 1e-9, 1);
}

/// λ, which only the layout factor needs apart from C_f0.
double array_density_of(Point& point) {
    if (point.has("spacing")) return pi / 4 / (point.number("spacing-x", 1, 1e4) * point.number("spacing-y", 1, 1e4));
    if (point.has("turbines"))
        return point.number("turbines", 0, huge) * point.number("rotor-area", 0, huge) /
               square(point.number("length", 1e-3, huge));
    if (point.has("effective-density")) return point.number("effective-density", 0, huge) * friction_of(point);
    return point.number("density", 0, huge);
}

double effective_density_of(Point& point) {
    if (!point.has("effective-density")) return array_density_of(point) / friction_of(point);
    static_cast<void>(point.on("cf0"));
    return point.number("effective-density", 0, huge);
}

Availability availability_of(Point& point) {
    if (point.has("m")) return Availability::constant(point.number("m", -huge, huge));
    const bool by_height = point.has("h0-over-l") || point.has("h0");
    if (point.has("zeta") || !(by_height || point.has("stress-ratio")))
        return Availability::linear(point.number("zeta", -huge, huge, 0));
    const double cf0 = friction_of(point);
    const auto finish = [&](const Availability& model) { return point.on("linear") ? model.linearised() : model; };
    if (point.has("stress-ratio"))
        return finish(Availability::from_stress_ratio(point.number("hf-over-l", 0, huge) / cf0,
                                                      point.number("stress-ratio", -1, huge)));
    const double height = (point.has("h0") ? point.number("h0", 0, huge) / point.number("length", 1e-3, huge)
                                           : point.number("h0-over-l", 0, huge)) /
                          cf0;
    const Availability plain = Availability::from_height(height, point.number("hf-over-l", 0, huge, missing) / cf0);
    if (!point.has("rossby")) return finish(plain);
    static_cast<void>(point.on("linear"));
    return Availability::from_height(rossby_corrected_height(height, point.number("hf-over-l", 0, huge) / cf0,
                                                             point.number("rossby", -huge, huge)))
        .linearised();
}

double gamma_of(Point& point) {
    return point.number("gamma", 1e-3, 100, 2);
}

RotorEfficiency efficiency_of(Point& point) {
    if (!point.has("ct-rated") && !point.has("cp-rated")) return {};
    const double ct = point.number("ct-rated", 0.01, 1);
    return {ct, point.number("cp-rated", 0.5 * disc_power(ct), disc_power(ct))};
}

RotorBrief brief_of(Point& point) {
    return {point.has("polar") ? read_polar(point.text("polar"))
                               : generic_polar(point.number("drag-ratio", 0, 0.2, 0.01067)),
            static_cast<int>(point.number("blades", 1, 1e6, 3)), point.number("root", 0.01, 0.9, 0.1)};
}

/// What the turbine scale gives the farm momentum equation.
struct Internal {
    double ct_star;
    double cp_star;
    double ct = missing;
    double chi = 1;
    double eta_rot = 1;
};

Internal constant_of(Point& point) {
    const double ct_star = point.number("ct-star", 0, point.has("ct-prime") ? 2 : 1);
    return {ct_star, point.has("ct-prime") ? disc_power_from_resistance(ct_star, point.number("ct-prime", 1e-6, 4))
                                           : disc_power(ct_star)};
}

Internal designed_rotor_of(Point& point) {
    const RotorLoads loads =
        design_rotor(brief_of(point), {}, point.number("tip-speed-ratio", 0.5, 30, missing)).rating.loads;
    return {loads.ct_star, loads.cp_star, loads.ct_star, 1, loads.cp_star / disc_power(loads.ct_star)};
}

/// Turbines of the flags' thrust, in a layout whose factor is `chi_at` that thrust.
Internal discs_of(Point& point, const std::function<double(double ct)>& chi_at) {
    if (!point.has("ct") && !point.has("ct-prime") && !point.has("alpha"))
        throw InputError("missing-flag", "nothing gives the turbines' thrust",
                         "Add --ct-star, --ct, --ct-prime or --alpha.");
    const double ct = point.has("ct")      ? point.number("ct", 0, 1)
                      : point.has("alpha") ? disc_thrust(point.number("alpha", 0.5, 1))
                                           : disc_thrust_from_resistance(point.number("ct-prime", 0, 4));
    const double chi = chi_at(ct);
    const double eta_rot = efficiency_of(point)(ct);
    return {square(chi) * ct, cube(chi) * eta_rot * disc_power(ct), ct, chi, eta_rot};
}

EndlessArray array_of(Point& point) {
    return {[&] { return array_density_of(point); }, [&] { return point.number("c-chi", 0, 1, 0.14); },
            [&](double ct) {
                return PeriodicArray{{point.number("spacing-x", 2, 1000), point.number("spacing-y", 2, 1000)},
                                     point.number("direction", -720, 720, 0),
                                     ct,
                                     friction_of(point),
                                     point.number("hub-height", 0.5, 10, 1)};
            }};
}

Internal internal_of(Point& point) {
    const std::string wanted = point.text("internal", point.has("ct-star") ? "constant"
                                                      : point.has("ct")    ? "layout_factor"
                                                                           : "actuator_disc");
    // These two give C_T* itself, and every other model a factor on the discs' own.
    if (wanted == "constant") return constant_of(point);
    if (wanted == "rotor") return designed_rotor_of(point);
    std::vector<std::string> names{"constant"};
    for (const ModelKind& model : internal_models()) {
        if (model.in_array == nullptr) continue;
        if (model.name == wanted)
            return discs_of(point, [&](double ct) { return model.in_array(array_of(point), ct); });
        names.emplace_back(model.name);
    }
    throw InputError("unknown-choice", "--internal " + printable(wanted) + " is unknown",
                     "The choices are " + join(names) + ", rotor.");
}

Answer solve(Point& point) {
    Internal internal = internal_of(point);
    // The lower bound of Kirby, Dunstan & Nishino 2023: less thrust at the same resistance.
    const double kept = 1 - point.number("thrust-cut", 0, 1, 0);
    internal = {kept * internal.ct_star, std::pow(kept, 1.5) * internal.cp_star, internal.ct,
                std::sqrt(kept) * internal.chi, internal.eta_rot};
    const double effective_density = effective_density_of(point);
    const Availability supply = availability_of(point);
    const double beta = solve_beta({internal.ct_star, effective_density, gamma_of(point)}, supply);
    const double sigma_1 = point.number("sigma1", 1e-9, huge, 1);
    const double cp = power_coefficient(internal.cp_star, beta, sigma_1);
    return {{"beta", beta},
            {"M", supply(beta)},
            {"zeta", supply.zeta(beta)},
            {"M_advection_pressure", supply.advection_and_pressure(beta)},
            {"M_entrainment", supply.entrainment(beta)},
            {"effective_density", effective_density},
            {"C_T", internal.ct},
            {"C_T_star", internal.ct_star},
            {"C_P_star", internal.cp_star},
            {"C_P", cp},
            {"power_density", power_density(cp, effective_density, sigma_1, point.number("sigma2", 0, huge, 1))},
            {"eta_ext", cube(beta)},
            {"eta_int", cube(internal.chi)},
            {"eta_rot", internal.eta_rot}};
}

Answer optimise(Point& point) {
    const bool ideal = point.on("ideal");
    const RotorEfficiency rated = efficiency_of(point);
    const double c_chi = ideal ? 0 : point.number("c-chi", 0, 1, 0.14);
    const double effective_density = effective_density_of(point);
    const double cf0 = c_chi > 0 ? friction_of(point) : 1;
    const AnalyticFarm farm{effective_density * cf0, cf0,     gamma_of(point),
                            availability_of(point),  {c_chi}, ideal ? RotorEfficiency{} : rated};
    const OperatingPoint searched = optimum_by_search(farm);
    const auto iterated = optimum_by_iteration(farm);
    const bool agree = iterated && iterated->cp_global >= searched.cp_global * (1 - 1e-9);
    const OperatingPoint best = agree ? iterated.value_or(searched) : searched;
    const double capacity_factor = best.cp_global / rated.cp_rated;
    return {{"C_T", best.ct},
            {"beta", best.beta},
            {"C_PG", best.cp_global},
            {"C_T_search", searched.ct},
            {"C_T_iteration", iterated ? iterated->ct : missing},
            {"C_T_star", best.ct_star},
            {"a", (1 - std::sqrt(1 - best.ct)) / 2},
            {"farm_induction", 1 - best.beta},
            {"M", farm.availability(best.beta)},
            {"power_density", power_density(best.cp_global, effective_density)},
            {"eta_ext", best.eta_ext},
            {"eta_int", best.eta_int},
            {"eta_rot", best.eta_rot},
            {"capacity_factor", capacity_factor},
            {"farm_power_in_turbines", capacity_factor * point.number("turbines", 0, huge, missing)}};
}

Answer rotor(Point& point) {
    const RotorBrief brief = brief_of(point);
    const bool alone = !point.has("effective-density") && !point.has("density");
    const RotorSite site{alone ? 0 : effective_density_of(point), gamma_of(point), availability_of(point)};
    const double ratio = point.number("tip-speed-ratio", 0.2, 30, missing);
    RotorDesign design{{brief.blades, brief.polar, {}}, missing, {}};
    if (point.has("blade") || point.has("design-density")) {
        design.rotor.elements =
            point.has("blade")
                ? read_blade(point.text("blade"))
                : design_rotor(brief, {point.number("design-density", 0, huge), site.gamma, Availability::linear(0)})
                      .rotor.elements;
        design.rating = rate_rotor(design.rotor, site, ratio,
                                   point.on("pitch-control") ? missing : point.number("pitch", -30, 90, 0));
    } else {
        design = design_rotor(brief, site, ratio);
    }
    if (point.has("write-blade")) write_file(point.text("write-blade"), blade_table(design.rotor.elements));
    const RotorRating& rating = design.rating;
    return {{"tip_speed_ratio", rating.tip_speed_ratio},
            {"a", design.a},
            {"C_P", rating.cp},
            {"C_T", rating.ct},
            {"pitch", rating.pitch},
            {"beta", rating.beta},
            {"C_T_star", rating.loads.ct_star},
            {"C_P_star", rating.loads.cp_star},
            {"share_of_disc_limit", rating.cp / disc_limit(site)},
            {"power_density", power_density(rating.cp, site.effective_density)}};
}

}  // namespace

std::vector<FlagHelp> theory_flags(const std::string& command) {
    using F = FlagHelp;
    std::vector<F> flags{
        {"density", F::Number, "Array density: rotor area over ground area"},
        {"cf0", F::Number, "Undisturbed friction coefficient"},
        {"effective-density", F::Number, "Density over cf0, in place of the density"},
        {"gamma", F::Number, "Exponent of the surface friction (2)"},
        {"zeta", F::Number, "M = 1 + zeta (1 - beta); by default 0, an infinite farm"},
        {"m", F::Number, "A constant M"},
        {"stress-ratio", F::Number, "M from the stress at the farm layer's top over that at the surface"},
        {"hf-over-l", F::Number, "Farm layer's height over the farm's length"},
        {"h0-over-l", F::Number, "M from the boundary layer's height over the farm's length"},
        {"h0", F::Number, "That height in m, with --length"},
        {"length", F::Number, "The farm's length in m"},
        {"rossby", F::Number, "Correct that height for |f| h0 / G"},
        {"linear", F::Switch, "Take the linear form of the model of M"},
        {"json", F::Switch, "Print one JSON object"}};
    if (command != "rotor") {
        flags.insert(flags.end(),
                     {{"turbines", F::Number, "Their number, on a square of side --length, in place of the density"},
                      {"rotor-area", F::Number, "Of one of those, in m2"},
                      {"c-chi", F::Number, "Coefficient of the layout factor (0.14)"},
                      {"ct-rated", F::Number, "Rated C_T of a real rotor; by default an ideal one"},
                      {"cp-rated", F::Number, "Its rated C_P"}});
    }
    if (command != "optimise") {
        flags.insert(flags.end(), {{"drag-ratio", F::Number, "Least C_D / C_L of the stand-in aerofoil (0.01067)"},
                                   {"polar", F::Text, "A polar in its place: AeroDyn 14, AeroDyn 15 or CSV"},
                                   {"blades", F::Number, "Their number (3)"},
                                   {"root", F::Number, "Where they start, in radii (0.1)"},
                                   {"tip-speed-ratio", F::Number, "On the farm-layer wind; by default the best"}});
    }
    if (command == "solve") {
        flags.insert(flags.end(),
                     {{"internal", F::Text, "Model of C_T*: constant, actuator_disc, layout_factor, wake or rotor"},
                      {"ct-star", F::Number, "A constant C_T*"},
                      {"ct", F::Number, "A turbine's own thrust coefficient"},
                      {"ct-prime", F::Number, "An actuator disc's resistance"},
                      {"alpha", F::Number, "An actuator disc's wind over the farm layer's"},
                      {"spacing", F::Text, "An endless array's spacings in diameters, as X,Y"},
                      {"direction", F::Number, "Of the wind, in degrees from that array's x axis (0)"},
                      {"hub-height", F::Number, "In diameters, for the wake model (1)"},
                      {"thrust-cut", F::Number, "Share by which to cut C_T*; 0.2 gives the lower bound"},
                      {"sigma1", F::Number, "Factor on C_P for time-varying wind (1)"},
                      {"sigma2", F::Number, "Factor on the power density likewise (1)"}});
    }
    if (command == "optimise") flags.push_back({"ideal", F::Switch, "No layout loss and no rotor loss"});
    if (command == "rotor") {
        flags.insert(flags.end(), {{"blade", F::Text, "Rate this blade table instead of designing one"},
                                   {"design-density", F::Number, "Rate the rotor designed for this effective density"},
                                   {"pitch", F::Number, "Of the rated rotor, in degrees (0)"},
                                   {"pitch-control", F::Switch, "Choose its pitch for most power"},
                                   {"write-blade", F::Text, "Write the blade to this file, as CSV"}});
    }
    return flags;
}

void theory_command(const std::string& command, const Flags& flags) {
    if (flags.contains("write-blade") && std::any_of(flags.begin(), flags.end(), [](const auto& flag) {
            return !contains(flag.first, "blade") && flag.first != "polar" && contains(flag.second, ":");
        })) {
        throw InputError("bad-usage", "--write-blade writes one blade, and a range makes several",
                         "Give single values.");
    }
    sweep(theory_flags(command), flags, command == "solve" ? solve : command == "optimise" ? optimise : rotor);
}

}  // namespace twoscale
