#include "coupler/farm/plausibility.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/contact.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

/// Near cut-in a measured curve owes much to gusts and rounding, so the coefficients are judged from here on.
constexpr double steady_speed = 5;  // m/s

/// Opens each message with what is checked.
struct Findings {
    const std::string& subject;
    Warnings& warnings;

    template <class... Values>
    void warn(Code code, fmt::format_string<Values...> text, Values&&... values) {
        warnings.add(code, subject + ": " + fmt::format(text, std::forward<Values>(values)...));
    }
    /// Refuses what is `impossible`, and otherwise warns of it.
    void report(bool impossible, Code refusal, Code warning, const std::string& found, const std::string& remedy) {
        if (impossible) throw InputError(refusal, subject + ": " + found, remedy);
        warn(warning, "{}. {}", found, remedy);
    }
};

double power_coefficient(const TurbineType& type, std::size_t row) {
    return type.power[row] / (0.5 * standard_density * type.area() * cube(type.speed[row]));
}

void check_power(const TurbineType& type, Findings findings) {
    double peak = 0;
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        if (type.speed[row] >= steady_speed) peak = std::max(peak, power_coefficient(type, row));
    }
    if (peak > 0.55 || peak < 0.33)
        findings.report(
            peak > 1.01 * 16 / 27, "above-betz-limit", "unlikely-power-coefficient",
            fmt::format("with a diameter of {:g} m the power coefficient peaks at {:.2f}, where real rotors "
                        "reach 0.4 to 0.5 and none can pass 0.59",
                        type.diameter, peak),
            "Check that the curves are those of this rotor, and their speeds in m/s.");
    if (const double specific = type.rated_power() / type.area(); specific < 120 || specific > 750)
        findings.warn("unlikely-specific-power",
                      "{:.3g} MW on a rotor of {:g} m is {:.0f} W/m², where real turbines have 150 "
                      "to 600. Check the diameter, and that the curves level off at rated power.",
                      type.rated_power() / 1e6, type.diameter, specific);
}

void check_thrust(const TurbineType& type, Findings findings) {
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        if (type.speed[row] < steady_speed + 1 || type.ct[row] <= 1.1) continue;
        findings.warn("high-thrust",
                      "at {:g} m/s C_T is {:.3g}, where real rotors stay under 1. Is that column C_T′, "
                      "which refers to the wind at the rotor? Then give 16 C_T′/(4 + C_T′)².",
                      type.speed[row], type.ct[row]);
        break;
    }
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        if (type.speed[row] < steady_speed || type.power[row] < 0.1 * type.rated_power()) continue;
        // Power is thrust times the wind at the disc, so C_P = C_T (1 − a), and can never exceed C_T.
        const double ct = std::min(type.ct[row], 8.0 / 9);
        const double cp = power_coefficient(type, row);
        const double ideal = ct * (1 + std::sqrt(1 - ct)) / 2;
        if (cp < 1.1 * ideal + 0.02) continue;
        return findings.report(cp > 2 * ideal + 0.05, "thrust-below-power", "thrust-below-power",
                               fmt::format("at {:g} m/s C_T is {:.3g}, too little for its C_P of {:.3g}",
                                           type.speed[row], type.ct[row], cp),
                               "Check that the C_T column is the thrust coefficient, of this turbine.");
    }
    if (const double peak = std::ranges::max(type.ct); peak < 0.6)
        findings.warn("low-thrust", "C_T peaks at {:.2f}, where real rotors reach about 0.8. Is that column C_P?",
                      peak);
}

void check_range(const TurbineType& type, Findings findings) {
    const auto runs = [](double power) { return power > 0; };
    const auto first = std::ranges::find_if(type.power, runs);
    const auto end = std::find_if(type.power.rbegin(), type.power.rend(), runs).base();
    const std::size_t idle = end - type.power.begin();
    const double last = type.speed[idle - 1];
    if (const auto gap = std::find(first, end, 0.0); gap != end)
        findings.warn("gap-in-curve", "the power drops to nothing at {:g} m/s, and comes back.",
                      type.speed[gap - type.power.begin()]);
    if (const double share = type.power.front() / type.rated_power(); share > 0.15)
        findings.warn("late-cut-in",
                      "the curves start at {:g} m/s and {:.0f}% of rated power, which is taken as its cut-in speed.",
                      type.speed.front(), 100 * share);
    if (idle < type.speed.size() && type.speed[idle] > last + 5)
        findings.warn("gradual-cut-out",
                      "the power falls in a straight line from {:g} to {:g} m/s. If it cuts out at the "
                      "first, end the curves there.",
                      last, type.speed[idle]);
    if (type.speed.back() < 18 && type.cut_short.empty())
        findings.warn("early-cut-out", "the curves end at {:g} m/s, which is taken as its cut-out speed.",
                      type.speed.back());
    if (last > 40) findings.warn("late-cut-out", "the turbine runs up to {:g} m/s. Are the speeds in m/s?", last);
    if (type.hub_height > std::max(2.0 * type.diameter, 60.0) || type.hub_height > std::max(type.diameter, 230.0))
        findings.warn("high-hub",
                      "a hub at {:g} m is very high for a rotor of {:g} m. Is it in feet, or above sea level?",
                      type.hub_height, type.diameter);
}

/// Returns the median distance to the nearest other position, m; missing if there is none.
double check_spacing(const Layout& local, std::span<const Vec2> points, bool may_overlap, Findings findings) {
    const std::vector<std::size_t> nearest = nearest_standing(local);
    const auto rotor = [&](std::size_t n) { return local.types[local.turbines[n].type].diameter; };
    std::vector<double> metres;
    std::vector<double> diameters;
    for (std::size_t n = 0; n < points.size(); ++n) {
        const double distance = norm(points[nearest[n]] - points[n]);
        // A position that WRF's list repeats is skipped, since the list's reader has warned of it.
        metres.push_back(nearest[n] == n || (distance == 0 && may_overlap) ? missing : distance);
        diameters.push_back(2 * metres.back() / (rotor(n) + rotor(nearest[n])));
    }
    const double usual = median(metres);
    if (const double least = quantile(diameters, 0); least < 2) {
        const std::size_t n = std::ranges::find(diameters, least) - diameters.begin();
        findings.report(least < 1 && !may_overlap, "rotors-overlap", "close-spacing",
                        fmt::format("turbines {} and {} are {:.3g} m apart, which is {:.2g} diameters", n + 1,
                                    nearest[n] + 1, metres[n], least),
                        median(diameters) < 2 ? "Check the units of the positions, and the diameter."
                                              : "Is one of them listed twice, taken down, or no turbine?");
    }
    if (median(diameters) > 15)
        findings.warn("wide-spacing",
                      "its turbines are typically {:.0f} diameters apart, where real farms have 3 to 12. Check the "
                      "units of the positions, and the diameter.",
                      median(diameters));
    if (const double farthest = quantile(metres, 1); farthest > 8 * usual)
        findings.warn("stray-turbine",
                      "turbine {} is {:.1f} km from any other, where the rest are typically {:.2g} km apart. "
                      "Check its position.",
                      std::ranges::find(metres, farthest) - metres.begin() + 1, farthest / 1000, usual / 1000);
    return usual;
}

/// Returns the ground that is left, merged and in metres. It is empty if no part has a turbine, which placing refuses.
Outline drop_empty_parts(Layout& layout, const Layout& local, std::span<const Vec2> points, Findings findings) {
    const Outline whole = merged(local.outline, findings.subject);
    Outline ground = whole;
    std::erase_if(ground, [&](const Polygon& part) { return !reaches_any(part, points, local.types[0].diameter); });
    if (ground.empty() || ground.size() == whole.size()) return ground;
    Outline kept;
    for (std::size_t n = 0; n < local.outline.size(); ++n) {
        const auto holds = [&](const Polygon& part) {
            return reaches_any(part, {local.outline[n][0].data(), 1}, 0.01);
        };
        if (std::ranges::any_of(ground, holds)) kept.push_back(layout.outline[n]);
    }
    layout.outline = kept;
    findings.warnings.assume(
        "empty-boundary-parts",
        fmt::format("{}: parts of its boundary with {:.3g} of {:.3g} km² hold no turbine, and were left out.",
                    findings.subject, (area_of(whole) - area_of(ground)) / 1e6, area_of(whole) / 1e6));
    return ground;
}

}  // namespace

void check_turbine(const TurbineType& type, const std::string& subject, Warnings& warnings) {
    check_power(type, {subject, warnings});
    check_thrust(type, {subject, warnings});
    check_range(type, {subject, warnings});
}

void check_layout(Layout& layout, bool geographic, bool may_overlap, const std::string& subject, Warnings& warnings) {
    Findings findings{subject, warnings};
    const Plane plane(geographic, positions_of(layout));
    const Layout local = layout.mapped([&](Vec2 position) { return plane.point_of(position); });
    const std::vector<Vec2> points = positions_of(local);
    const double spacing = check_spacing(local, points, may_overlap, findings);
    const Outline given = layout.outline.empty() ? Outline() : drop_empty_parts(layout, local, points, findings);
    // The area drawn round fewer than nine turbines is too uncertain for the checks below.
    if (!known(spacing) || points.size() < 9) return;
    const double drawn = area_of(outline_round(places_of(local), spacing));
    const double area = given.empty() ? drawn : area_of(given);
    if (area > 1.5 * drawn)
        findings.warn(
            "loose-boundary",
            "its boundary holds {:.4g} km² and its turbines only {:.4g} km². β, M and ζ are means over all of it, and "
            "as roughness the farm is spread over it. Leave the boundary out to have one drawn round them.",
            area / 1e6, drawn / 1e6);
    if (const double density = layout.rated_power() / area; density > 30 || density < 0.5)
        findings.warn("unlikely-power-density",
                      "it has {:.2g} MW/km², where real farms have 1 to 20. Check the positions' units, the boundary "
                      "and the turbine.",
                      density);
}

}  // namespace twoscale
