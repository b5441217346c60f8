#include "adapters/report/layout.hpp"

#include <fmt/format.h>

#include "adapters/report/map_figure.hpp"
#include "adapters/report/plot.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/contact.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

using Facts = std::vector<std::pair<std::string, std::string>>;

/// As many as there are colours to tell them apart.
constexpr std::size_t most_drawn = 7;

/// The turbines of one model, on whatever towers.
struct Model {
    const TurbineType* type;
    std::vector<Vec2> positions;
    std::vector<double> hub_heights;
};

/// The commonest first.
std::vector<Model> models_of(const Layout& layout) {
    std::vector<Model> models;
    for (const Turbine& turbine : layout.turbines) {
        const TurbineType& type = layout.types[turbine.type];
        auto model = std::find_if(models.begin(), models.end(), [&](const Model& other) {
            return other.type->name == type.name && other.type->diameter == type.diameter &&
                   other.type->power == type.power;
        });
        if (model == models.end()) model = models.insert(model, {&type});
        model->positions.push_back(turbine.position);
        model->hub_heights.push_back(type.hub_height);
    }
    std::stable_sort(models.begin(), models.end(),
                     [](const Model& a, const Model& b) { return a.positions.size() > b.positions.size(); });
    return models;
}

char letter_of(std::size_t model) {
    return static_cast<char>('A' + std::min<std::size_t>(model, 25));
}

std::string describe(const Model& model) {
    const TurbineType& type = *model.type;
    const double low = quantile(model.hub_heights, 0);
    const double high = quantile(model.hub_heights, 1);
    return fmt::format(
        "{} × \"{}\": {:.4g} MW, rotor {:g} m ({:.0f} W/m²), hub {:.4g}{} m, curves from {:.3g} to {:.3g} m/s, power "
        "coefficient C_P up to {:.2f}{}",
        model.positions.size(), type.name, type.rated_power() / 1e6, type.diameter, type.rated_power() / type.area(),
        low, high > low ? fmt::format(" to {:.4g}", high) : "", type.speed.front(), type.speed.back(),
        peak_power_coefficient(type),
        type.standing_ct > 0 ? fmt::format(", standing C_T {:g} (for Fitch tables only)", type.standing_ct) : "");
}

std::string describe_ground(const Farm& farm) {
    const Layout& layout = farm.local;
    const std::vector<Vec2> points = positions_of(layout);
    std::vector<double> spacings;
    for (const std::size_t other : nearest_standing(layout)) {
        const std::size_t n = spacings.size();
        spacings.push_back(norm(points[other] - points[n]) / layout.types[layout.turbines[n].type].diameter);
    }
    return fmt::format("{} in {} part(s), with {:.1f} MW/km²{}",
                       farm.on_map.outline.empty() ? "drawn half a spacing outside the turbines," : "as given,",
                       layout.outline.size(), layout.rated_power() / farm.footprint.area,
                       points.size() < 2
                           ? ""
                           : fmt::format("; nearest neighbours typically {:.1f} diameters away, and at least {:.1f}",
                                         median(spacings), quantile(spacings, 0)));
}

Facts facts_of(const Farm& farm, const std::vector<Model>& models) {
    Facts facts = farm.on_map.provenance;
    for (std::size_t n = 0; n < models.size(); ++n)
        facts.emplace_back(fmt::format("Type {}", letter_of(n)), describe(models[n]));
    facts.emplace_back("Boundary", describe_ground(farm));
    return facts;
}

Bounds extent_of(const Layout& layout) {
    Outline all = layout.outline;
    all.push_back({positions_of(layout)});
    return bounds_of(all);
}

/// North is up, and a character is taken as twice as tall as it is wide.
std::vector<std::string> map_lines(const Layout& layout, const std::vector<Model>& models) {
    const Bounds bounds = extent_of(layout);
    const Vec2 size = bounds.high - bounds.low;
    const double width = std::max(size.x / 64, size.y / 32);  // of a character, m
    const auto column = [&](double x) { return static_cast<std::size_t>(0.999999 * (x - bounds.low.x) / width); };
    const auto row = [&](double y) { return static_cast<std::size_t>(0.999999 * (bounds.high.y - y) / (2 * width)); };
    std::vector<std::string> lines(row(bounds.low.y) + 1, std::string(column(bounds.high.x) + 1, ' '));
    for (std::size_t j = 0; j < lines.size(); ++j) {
        for (std::size_t i = 0; i < lines[j].size(); ++i) {
            const Vec2 middle{bounds.low.x + (static_cast<double>(i) + 0.5) * width,
                              bounds.high.y - (2 * static_cast<double>(j) + 1) * width};
            if (encloses(layout.outline, middle)) lines[j][i] = '.';
        }
    }
    for (std::size_t n = 0; n < models.size(); ++n) {
        for (const Vec2 point : models[n].positions) lines[row(point.y)][column(point.x)] = letter_of(n);
    }
    for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
    lines.push_back(fmt::format(
        "{:.1f} km west to east by {:.1f} km, north up; letters are turbines, dots the ground inside the boundary",
        size.x / 1000, size.y / 1000));
    return lines;
}

std::vector<std::string> curve_lines(const std::vector<Model>& models) {
    const auto line = [](const std::string& label, const std::function<std::string(double)>& cell) {
        std::string text = fmt::format("{:<8}", label);
        for (const double speed : {3, 4, 6, 8, 10, 12, 14, 16, 20, 25}) text += fmt::format("{:>7}", cell(speed));
        return text;
    };
    std::vector<std::string> lines{line("m/s", [](double speed) { return fmt::format("{:g}", speed); })};
    for (std::size_t n = 0; n < std::min(models.size(), most_drawn); ++n) {
        const TurbineType& type = *models[n].type;
        lines.push_back(line(fmt::format("{} MW", letter_of(n)),
                             [&](double speed) { return fmt::format("{:.2f}", type.power_at(speed) / 1e6); }));
        lines.push_back(line(fmt::format("{} C_T", letter_of(n)),
                             [&](double speed) { return fmt::format("{:.2f}", type.ct_at(speed)); }));
    }
    return lines;
}

std::string layout_svg(const Layout& layout, const std::vector<Model>& models) {
    MapFigure::Legend legend;
    for (std::size_t n = 0; n < std::min(models.size(), most_drawn); ++n)
        legend.emplace_back(series_colour(n), fmt::format("Type {}", letter_of(n)));
    MapFigure figure("Layout and boundary", extent_of(layout), 0, legend);
    figure.add_outline(layout.outline, "#eef5fa", "The boundary");
    for (std::size_t n = 0; n < models.size(); ++n)
        figure.add_dots(models[n].positions, 2 * models[n].type->diameter, n < most_drawn ? series_colour(n) : "#999",
                        describe(models[n]));
    return figure.svg("");
}

std::string curves_svg(const std::vector<Model>& models, const char* title, const char* label,
                       std::vector<double> TurbineType::*curve, double unit) {
    Plot plot{title, "wind speed at 1.225 kg/m³ (m/s)", label, {}};
    for (std::size_t n = 0; n < std::min(models.size(), most_drawn); ++n) {
        const TurbineType& type = *models[n].type;
        Series series{fmt::format("Type {}", letter_of(n)), Mark::Line, {{0, 0}, {type.speed.front(), 0}}};
        for (std::size_t row = 0; row < type.speed.size(); ++row)
            series.points.push_back({type.speed[row], (type.*curve)[row] / unit});
        series.points.push_back({type.speed.back(), 0});
        plot.series.push_back(series);
    }
    return svg_of(plot);
}

}  // namespace

std::string layout_text(const Farm& farm) {
    const std::vector<Model> models = models_of(farm.local);
    std::vector<std::string> lines;
    for (const auto& [label, fact] : facts_of(farm, models)) {
        // One line for each thing that is said of a file.
        const std::vector<std::string> parts = split(replace_all(printable(fact, 4000), "; ", "\n"), '\n');
        for (const std::string& part : parts)
            lines.push_back(&part == parts.data() ? printable(label, 200) + ": " + part : "  " + part);
    }
    for (const auto& more : {curve_lines(models), map_lines(farm.local, models)})
        lines.insert(lines.end(), more.begin(), more.end());
    std::string text;
    for (const std::string& line : lines) text += std::string(line.empty() ? 0 : 10, ' ') + line + "\n";
    return text;
}

Passage layout_table(const Farm& farm) {
    Passage table{Passage::Facts, "The farm as it was read"};
    for (const auto& [label, fact] : facts_of(farm, models_of(farm.local)))
        table.rows.push_back({printable(label.substr(label.find_last_of('/') + 1), 32), fact});
    return table;
}

std::string layout_figures(const Farm& farm) {
    const std::vector<Model> models = models_of(farm.local);
    return layout_svg(farm.local, models) + curves_svg(models, "Power curves", "power (MW)", &TurbineType::power, 1e6) +
           curves_svg(models, "Thrust curves", "C_T: thrust coefficient", &TurbineType::ct, 1);
}

}  // namespace twoscale
