#include "twoscale/adapters/windio/windio.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "twoscale/adapters/turbines/curves.hpp"
#include "twoscale/adapters/windio/document.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

struct Curve {
    std::vector<double> speed;
    std::vector<double> value;

    [[nodiscard]] double at(double wind) const { return interpolate(speed, value, wind); }
};

Curve curve_of(const Document& performance, const std::string& name) {
    const Document curve = performance[name + "_curve"];
    Curve result{curve[name + "_wind_speeds"].numbers(), curve[name + "_values"].numbers()};
    if (result.speed.size() < 2 || result.speed.size() != result.value.size() ||
        !std::is_sorted(result.speed.begin(), result.speed.end()) || result.speed.front() < 0 ||
        result.speed.back() > 100) {
        curve.refuse("the curve needs as many values as wind speeds, and speeds that rise within 0 to 100 m/s");
    }
    return result;
}

/// The power against speed, in whichever of windIO's three ways it is given.
Curve power_of(const Document& performance, double area) {
    if (performance.has("power_curve")) return curve_of(performance, "power");
    Curve power;
    const auto tabulate = [&](double from, double to, const Function& watts) {
        for (int step = 0; from + 0.05 * step < to; ++step) power.speed.push_back(from + 0.05 * step);
        power.speed.push_back(to);
        std::sort(power.speed.begin(), power.speed.end());
        power.value = collect(power.speed, watts);
        return power;
    };
    if (performance.has("Cp_curve")) {
        const Curve cp = curve_of(performance, "Cp");
        const double efficiency =
            performance.has("generator_efficiency") ? performance["generator_efficiency"].number() : 1;
        // Above rated C_P falls as the cube of the speed, so a straight line between rows would overshoot the power.
        Curve rows{cp.speed, collect(cp.speed, [&](double wind) {
                       return 0.5 * standard_density * area * cube(wind) * cp.at(wind) * efficiency;
                   })};
        return tabulate(cp.speed.front(), cp.speed.back(), [&](double wind) {
            return std::min(rows.at(wind), 0.5 * standard_density * area * cube(wind) * cp.at(wind) * efficiency);
        });
    }
    const double rated = performance["rated_power"].number();
    const double cut_in = performance["cutin_wind_speed"].number();
    const double rated_speed = performance["rated_wind_speed"].number();
    const double cut_out = performance["cutout_wind_speed"].number();
    if (!(0 <= cut_in && cut_in < rated_speed && rated_speed < cut_out && cut_out <= 100))
        performance.refuse("cut-in, rated and cut-out speeds are out of order");
    power.speed.push_back(rated_speed);
    // The cubic ramp of the IEA Task 37 case studies.
    return tabulate(cut_in, cut_out,
                    [&](double wind) { return rated * cube(std::min((wind - cut_in) / (rated_speed - cut_in), 1.0)); });
}

TurbineType turbine_of(const Document& turbine) {
    TurbineType type;
    if (turbine.has("name")) type.name = turbine["name"].text();
    type.diameter = turbine["rotor_diameter"].number();
    type.hub_height = turbine["hub_height"].number();
    const Curve ct = curve_of(turbine["performance"], "Ct");
    const Curve power = power_of(turbine["performance"], type.area());
    std::set<double> speeds(power.speed.begin(), power.speed.end());
    speeds.insert(ct.speed.begin(), ct.speed.end());
    for (const double wind : speeds) {
        if (wind < power.speed.front() || wind > power.speed.back()) continue;
        type.speed.push_back(wind);
        type.power.push_back(power.at(wind));
        type.ct.push_back(ct.at(wind));
    }
    validate(type, turbine.where());
    trim_idle_rows(type);
    return type;
}

std::vector<Vec2> points_of(const Document& coordinates) {
    const auto x = coordinates["x"].numbers();
    const auto y = coordinates["y"].numbers();
    if (x.size() != y.size())
        coordinates.refuse(fmt::format("there are {} values of x and {} of y", x.size(), y.size()));
    std::vector<Vec2> points;
    for (std::size_t n = 0; n < x.size(); ++n) points.push_back({x[n], y[n]});
    return points;
}

Document part_of(const Document& root, const std::string& key) {
    return root.has(key) ? root[key] : root;
}

}  // namespace

bool is_windio(const std::string& path) {
    return one_of(lower(std::filesystem::path(path).extension().string()), {".yaml", ".yml"});
}

TurbineType read_windio_turbine(const std::string& path) {
    return turbine_of(part_of(part_of(Document::load(path), "wind_farm"), "turbines"));
}

Survey read_windio_farm(const std::string& path) {
    const Document farm = part_of(Document::load(path), "wind_farm");
    const Document layouts = farm["layouts"];
    if (!layouts.has("coordinates") && !layouts.has("initial_layout") && layouts.size() != 1) {
        layouts.refuse(fmt::format("there are {} layouts, and nothing says which to use", layouts.size()));
    }
    const Document layout = layouts.has("coordinates")      ? layouts
                            : layouts.has("initial_layout") ? layouts["initial_layout"]
                                                            : layouts.item(0);
    Survey survey;
    survey.points = points_of(layout["coordinates"]);
    if (layout["coordinates"].has("crs")) survey.system = layout["coordinates"]["crs"].text();
    if (layout.has("turbine_types")) {
        for (const double number : layout["turbine_types"].numbers())
            survey.labels.push_back(fmt::format("{:g}", number));
        if (survey.labels.size() != survey.points.size())
            layout.refuse("turbine_types does not have one entry for each position");
        for (const std::string& label : std::set(survey.labels.begin(), survey.labels.end())) {
            if (survey.types.size() == 100) layout.refuse("there are more than 100 turbine types");
            survey.types.push_back(turbine_of(farm["turbine_types"][label]));
            survey.types.back().name = label;
        }
    } else if (farm.has("turbines")) {
        survey.types.push_back(turbine_of(farm["turbines"]));
    }
    return survey;
}

Survey read_windio_boundary(const std::string& path) {
    const Document boundaries = part_of(Document::load(path), "site")["boundaries"];
    Survey survey;
    if (boundaries.has("circle")) {
        const Document circle = boundaries["circle"];
        const Vec2 centre{circle["center"]["x"].number(), circle["center"]["y"].number()};
        const double radius = circle["radius"].number();
        Ring ring;
        for (int angle = 0; angle < 360; ++angle) ring.push_back(centre + rotated({radius, 0}, angle * degree));
        survey.outline.push_back({closed_ring(ring, path)});
        return survey;
    }
    const Document polygons = boundaries["polygons"];
    std::size_t corners = 0;
    for (std::size_t n = 0; n < polygons.size(); ++n) {
        Document polygon = polygons.item(n);
        // `[x: [...], y: [...]]`, as the published examples have it, is two mappings of one key each.
        Ring ring;
        if (polygon.has("x") && !polygon.has("y") && n + 1 < polygons.size()) {
            const auto x = polygon["x"].numbers();
            const auto y = polygons.item(++n)["y"].numbers();
            if (x.size() != y.size()) polygon.refuse("x and y differ in length");
            for (std::size_t corner = 0; corner < x.size(); ++corner) ring.push_back({x[corner], y[corner]});
        } else {
            ring = points_of(polygon);
        }
        corners += ring.size();
        if (corners > 100000) polygons.refuse("the polygons have more than 100,000 corners");
        if (polygon.has("crs")) survey.system = polygon["crs"].text();
        survey.outline.push_back({closed_ring(ring, path)});
    }
    return survey;
}

}  // namespace twoscale
