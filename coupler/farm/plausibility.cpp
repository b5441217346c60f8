#include "coupler/farm/plausibility.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

constexpr double betz_limit = 16.0 / 27;

double power_coefficient(const TurbineType& type, std::size_t row) {
    return type.power[row] / (0.5 * standard_density * type.area() * cube(type.speed[row]));
}

/// Near cut-in a measured curve owes much to gusts and rounding, so the coefficients are judged from here on.
constexpr double steady_speed = 5;  // m/s

void check_power(const TurbineType& type, const std::string& subject, Warnings& warnings) {
    double peak = 0;
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        if (type.speed[row] >= steady_speed) peak = std::max(peak, power_coefficient(type, row));
    }
    const std::string found = fmt::format("{}: with a diameter of {:g} m the power coefficient peaks at {:.2f}",
                                          subject, type.diameter, peak);
    const char* remedy = "Check that the curves are those of this rotor, and their speeds in m/s.";
    if (peak > 1.01 * betz_limit)
        throw InputError("above-betz-limit", found + ", above the 0.59 that no rotor can pass", remedy);
    if (peak > 0.55 || peak < 0.33)
        warnings.add("unlikely-power-coefficient",
                     fmt::format("{}, where real rotors reach 0.4 to 0.5. {}", found, remedy));
    if (const double specific = type.rated_power() / type.area(); specific < 120 || specific > 750) {
        warnings.add(
            "unlikely-specific-power",
            fmt::format("{}: {:.3g} MW on a rotor of {:g} m is {:.0f} W/m², where real turbines have 150 to 600. Check "
                        "the diameter, and that the curves level off at rated power.",
                        subject, type.rated_power() / 1e6, type.diameter, specific));
    }
}

void check_thrust(const TurbineType& type, const std::string& subject, Warnings& warnings) {
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        if (type.speed[row] < steady_speed + 1 || type.ct[row] <= 1.1) continue;
        warnings.add("high-thrust",
                     fmt::format("{}: at {:g} m/s C_T is {:.3g}, where real rotors stay under 1. Is that column C_T′, "
                                 "which refers to the wind at the rotor? Then give 16 C_T′/(4 + C_T′)².",
                                 subject, type.speed[row], type.ct[row]));
        break;
    }
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        if (type.speed[row] < steady_speed || type.power[row] < 0.1 * type.rated_power()) continue;
        // Power is thrust times the wind at the disc, so C_P = C_T (1 − a), and can never exceed C_T.
        const double ct = std::min(type.ct[row], 8.0 / 9);
        const double cp = power_coefficient(type, row);
        const double ideal = ct * (1 + std::sqrt(1 - ct)) / 2;
        if (cp < 1.1 * ideal + 0.02) continue;
        const std::string found =
            fmt::format("{}: at {:g} m/s C_T is {:.3g}, too little thrust for its power (C_P = {:.3g})", subject,
                        type.speed[row], type.ct[row], cp);
        const char* remedy = "Check that the C_T column is the thrust coefficient, of this turbine.";
        if (cp > 2 * ideal + 0.05) throw InputError("thrust-below-power", found, remedy);
        warnings.add("thrust-below-power", found + ". " + remedy);
        return;
    }
    if (const double peak = *std::max_element(type.ct.begin(), type.ct.end()); peak < 0.6)
        warnings.add(
            "low-thrust",
            fmt::format(
                "{}: C_T peaks at {:.2f}, where real rotors reach about 0.8. Is that column the power coefficient?",
                subject, peak));
}

void check_range(const TurbineType& type, const std::string& subject, Warnings& warnings) {
    const auto runs = [](double power) { return power > 0; };
    const auto first = std::find_if(type.power.begin(), type.power.end(), runs);
    const auto end = std::find_if(type.power.rbegin(), type.power.rend(), runs).base();
    if (const auto gap = std::find(first, end, 0.0); gap != end)
        warnings.add("gap-in-curve", fmt::format("{}: the power drops to nothing at {:g} m/s, and comes back.", subject,
                                                 type.speed[gap - type.power.begin()]));
    if (type.power.front() > 0.15 * type.rated_power()) {
        warnings.add(
            "late-cut-in",
            fmt::format(
                "{}: the curves start at {:g} m/s and {:.0f}% of rated power, which is taken as its cut-in speed.",
                subject, type.speed.front(), 100 * type.power.front() / type.rated_power()));
    }
    if (const std::size_t idle = end - type.power.begin();
        idle < type.speed.size() && type.speed[idle] > type.speed[idle - 1] + 5) {
        warnings.add("gradual-cut-out",
                     fmt::format("{}: the power falls in a straight line from {:g} to {:g} m/s. If it cuts out at the "
                                 "first, end the curves there.",
                                 subject, type.speed[idle - 1], type.speed[idle]));
    }
    if (type.speed.back() < 18 && type.cut_short.empty())
        warnings.add("early-cut-out",
                     fmt::format("{}: the curves end at {:g} m/s, which is taken as its cut-out speed.", subject,
                                 type.speed.back()));
    if (const double last = type.speed[end - 1 - type.power.begin()]; last > 40)
        warnings.add("late-cut-out",
                     fmt::format("{}: the turbine runs up to {:g} m/s. Are the speeds in m/s?", subject, last));
    if (type.hub_height > std::max(2.0 * type.diameter, 60.0) || type.hub_height > std::max(type.diameter, 230.0))
        warnings.add(
            "high-hub",
            fmt::format("{}: a hub at {:g} m is very high for a rotor of {:g} m. Is it in feet, or above sea level?",
                        subject, type.hub_height, type.diameter));
}

/// The layout in metres from its first turbine, on a flat Earth, which is accurate enough for a check.
Layout in_metres(const Layout& layout, bool geographic) {
    const Vec2 origin = layout.turbines.front().position;
    return layout.mapped([&](Vec2 point) {
        if (!geographic) return point - origin;
        return earth_radius * degree *
               Vec2{std::remainder(point.x - origin.x, 360) * std::cos(origin.y * degree), point.y - origin.y};
    });
}

/// Returns the median distance to the nearest other position, m; missing if there is none.
double check_spacing(const Layout& local, std::span<const Vec2> points, bool may_overlap, const std::string& subject,
                     Warnings& warnings) {
    const std::vector<std::size_t> nearest = nearest_neighbours(points);
    std::vector<double> metres;
    std::vector<double> diameters;
    for (std::size_t n = 0; n < points.size(); ++n) {
        const double distance = norm(points[nearest[n]] - points[n]);
        const double size =
            (local.types[local.turbines[n].type].diameter + local.types[local.turbines[nearest[n]].type].diameter) / 2;
        // A position that WRF's list repeats is skipped, since the list's reader has warned of it.
        metres.push_back(nearest[n] == n || (distance == 0 && may_overlap) ? missing : distance);
        diameters.push_back(metres.back() / size);
    }
    const double usual = median(metres);
    if (!known(usual)) return missing;
    const auto closest = static_cast<std::size_t>(
        std::find(diameters.begin(), diameters.end(), quantile(diameters, 0)) - diameters.begin());
    const auto crowded = std::count_if(diameters.begin(), diameters.end(), [](double spacing) { return spacing < 2; });
    if (crowded > 0) {
        const std::string found =
            fmt::format("{}: turbines {} and {} are {:.3g} m apart, which is {:.2g} diameters", subject, closest + 1,
                        nearest[closest] + 1, metres[closest], diameters[closest]);
        const char* remedy = median(diameters) < 2 ? "Check the units of the positions, and the diameter."
                                                   : "Is one of them listed twice, taken down, or no turbine?";
        if (diameters[closest] < 1 && !may_overlap)
            throw InputError("rotors-overlap", found + ", so their blades would meet", remedy);
        warnings.add("close-spacing",
                     fmt::format("{}, and {} turbines have a neighbour within two. {}", found, crowded, remedy));
    }
    if (median(diameters) > 15) {
        warnings.add(
            "wide-spacing",
            fmt::format(
                "{}: its turbines are typically {:.0f} diameters apart, where real farms have 3 to 12. Check the "
                "units of the positions, and the diameter.",
                subject, median(diameters)));
    }
    if (const double farthest = quantile(metres, 1); farthest > 8 * usual) {
        warnings.add(
            "stray-turbine",
            fmt::format("{}: turbine {} is {:.1f} km from any other, where the rest are typically {:.2g} km apart. "
                        "Check its position.",
                        subject, std::find(metres.begin(), metres.end(), farthest) - metres.begin() + 1,
                        farthest / 1000, usual / 1000));
    }
    return usual;
}

/// Returns the ground that is left, merged and in metres. It is empty if no part has a turbine, which placing refuses.
Outline drop_empty_parts(Layout& layout, const Layout& local, std::span<const Vec2> points, const std::string& subject,
                         Warnings& warnings) {
    Outline ground = merged(local.outline, subject);
    const double whole = area_of(ground);
    const std::size_t parts = ground.size();
    std::erase_if(ground,
                  [&](const Polygon& part) { return !reaches_any(part, points, local.types.front().diameter); });
    if (ground.empty() || ground.size() == parts) return ground;
    Outline kept;
    for (std::size_t n = 0; n < local.outline.size(); ++n) {
        const auto holds = [&](const Polygon& part) {
            return reaches_any(part, {local.outline[n].front().data(), 1}, 0.01);
        };
        if (std::any_of(ground.begin(), ground.end(), holds)) kept.push_back(layout.outline[n]);
    }
    layout.outline = kept;
    warnings.assume(
        "empty-boundary-parts",
        fmt::format("{}: {} of the {} separate parts of its boundary, with {:.3g} of {:.3g} km², hold none of its "
                    "turbines, and were left out.",
                    subject, parts - ground.size(), parts, (whole - area_of(ground)) / 1e6, whole / 1e6));
    return ground;
}

}  // namespace

void check_turbine(const TurbineType& type, const std::string& subject, Warnings& warnings) {
    check_power(type, subject, warnings);
    check_thrust(type, subject, warnings);
    check_range(type, subject, warnings);
}

void check_layout(Layout& layout, LayoutFrame frame, const std::string& subject, Warnings& warnings) {
    const Layout local = in_metres(layout, frame.geographic);
    const std::vector<Vec2> points = positions_of(local);
    const double spacing = check_spacing(local, points, frame.may_overlap, subject, warnings);
    const Outline given =
        layout.outline.empty() ? Outline() : drop_empty_parts(layout, local, points, subject, warnings);
    // The area drawn round fewer than nine turbines is too uncertain for the checks below.
    if (!known(spacing) || points.size() < 9) return;
    const Outline drawn = outline_round(points, spacing);
    const double area = area_of(given.empty() ? drawn : given);
    if (area > 1.5 * area_of(drawn)) {
        warnings.add(
            "loose-boundary",
            fmt::format(
                "{}: its boundary holds {:.4g} km² and its turbines only {:.4g} km². They are spread over the whole "
                "boundary, which weakens the slowdown. Leave the boundary out to have one drawn round them.",
                subject, area / 1e6, area_of(drawn) / 1e6));
    }
    if (const double power_density = layout.rated_power() / area; power_density > 30 || power_density < 0.5) {
        warnings.add(
            "unlikely-power-density",
            fmt::format("{} has {:.2g} MW/km², where real farms have 1 to 20. Check the positions' units, the boundary "
                        "and the turbine.",
                        subject, power_density));
    }
}

}  // namespace twoscale
