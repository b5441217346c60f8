#include "adapters/farm/features.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "adapters/farm/listing.hpp"
#include "adapters/farm/rows.hpp"
#include "adapters/projection/projection.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr double widest_turbine = 400;  // m

bool is_closed(const Ring& line) {
    return line.size() > 3 && line.front() == line.back();
}

bool is_bare(const Feature& feature) {
    return feature.points.empty() && feature.polygons.empty() && feature.lines.empty();
}

/// The middles of a feature's areas that may be turbines: no wider than `widest`, and not round one of the `points`,
/// which are sorted by x.
std::vector<Vec2> small_areas(const Feature& feature, const std::vector<Vec2>& points, double widest) {
    Outline areas = feature.polygons;
    for (const Ring& line : feature.lines) {
        // A tower may be drawn as a line that is upright or very short.
        if (is_closed(line) || (!line.empty() && norm(line.back() - line.front()) < widest / 20))
            areas.push_back({line});
    }
    std::vector<Vec2> middles;
    for (const Polygon& area : areas) {
        const Bounds box = bounds_of({area});
        if (box.high.y - box.low.y > widest || box.high.x - box.low.x > 3 * widest) continue;
        auto point = std::partition_point(points.begin(), points.end(), [&](Vec2 one) { return one.x < box.low.x; });
        while (point != points.end() && point->x <= box.high.x && !box.holds(*point)) ++point;
        if (point == points.end() || !box.holds(*point)) middles.push_back((box.low + box.high) / 2);
    }
    return middles;
}

/// The length of a unit of a layer's y, m.
double metres_per_unit(Layer& layer, const FileChoices& choices, const std::string& source) {
    const std::string& system = choices.crs.empty() ? layer.system : choices.crs;
    if (!system.empty()) return value_or(describe_system(system, source).metres, earth_radius * degree);
    bool degrees = layer.geographic;
    layer.each_point([&](const Vec2& point) { degrees = degrees && within_degrees(point); });
    return degrees ? earth_radius * degree : 1;
}

/// Sets each feature's `geometry`, and gives each area that may be a turbine a point at its middle.
void mark_geometries(std::vector<Layer>& layers, const FileChoices& choices, const std::string& source) {
    std::vector<Vec2> points;
    for (const Layer& layer : layers) {
        for (const Feature& feature : layer.features)
            points.insert(points.end(), feature.points.begin(), feature.points.end());
    }
    std::sort(points.begin(), points.end(), [](Vec2 a, Vec2 b) { return a.x < b.x; });
    for (Layer& layer : layers) {
        const auto has_shapes = [](const Feature& one) { return !one.polygons.empty() || !one.lines.empty(); };
        const bool shapes = std::any_of(layer.features.begin(), layer.features.end(), has_shapes);
        const double widest = shapes ? widest_turbine / metres_per_unit(layer, choices, source) : 0;
        for (Feature& feature : layer.features) {
            const std::vector<Vec2> middles = small_areas(feature, points, widest);
            feature.geometry = !middles.empty()         ? "area"
                               : is_bare(feature)       ? "none"
                               : feature.points.empty() ? ""
                                                        : "point";
            feature.points.insert(feature.points.end(), middles.begin(), middles.end());
        }
    }
}

void layer_to_degrees(Layer& layer, const std::string& source) {
    if (layer.system.empty() && layer.geographic) return;
    if (layer.system.empty())
        throw InputError("partial-system",
                         source + " names a coordinate system for some of its parts and none for others",
                         "Give each part one.");
    std::vector<Vec2> all;
    layer.each_point([&](const Vec2& point) { all.push_back(point); });
    to_longitude_latitude(layer.system, all, source);
    auto next = all.begin();
    layer.each_point([&](Vec2& point) { point = *next++; });
    layer.system.clear();
    layer.geographic = true;
}

/// Whether a layer is in a chosen KML folder, or shares its name. GDAL numbers the later ones, as in `Turbines (#2)`.
bool belongs_to(const std::vector<std::size_t>& chosen, const std::vector<Layer>& layers, std::size_t layer) {
    for (std::optional<std::size_t> n = layer; n; n = layers[*n].parent) {
        const auto is_it = [&](std::size_t one) {
            return one == *n || layers[*n].name.starts_with(layers[one].name + " (#");
        };
        if (std::any_of(chosen.begin(), chosen.end(), is_it)) return true;
    }
    return false;
}

/// The features that pass a test in the chosen layers, as one layer and as a table with a line for each feature.
template <class Test>
std::pair<Layer, Table> chosen_features(std::vector<Layer> layers, Test wanted, const char* noun,
                                        const FileChoices& choices, const std::string& source, LayoutFile& file) {
    Names names;
    std::vector<bool> fit;
    std::size_t others = 0;
    for (const Layer& layer : layers) {
        names.push_back(layer.name);
        fit.push_back(std::any_of(layer.features.begin(), layer.features.end(), wanted));
        others += std::count_if(layer.features.begin(), layer.features.end(), std::not_fn(wanted));
    }
    const std::vector<std::size_t> named = choose_layers(names, fit, choices, source, "layer");
    std::vector<std::size_t> numbers;
    for (std::size_t n = 0; n < layers.size(); ++n) {
        if (fit[n] && belongs_to(named, layers, n)) numbers.push_back(n);
    }
    if (numbers.empty()) {
        throw InputError(
            "no-features",
            fmt::format("{} holds no {}{}", source, noun, named.empty() ? "" : " in " + quoted_list({names[named[0]]})),
            named.empty() ? "Give points for turbines, and polygons for a boundary."
                          : fmt::format("Set {}.layer to another of {}.", choices.key, quoted_list(names)));
    }
    std::vector<Layer> chosen;
    Names chosen_names;
    for (const std::size_t n : numbers) {
        chosen.push_back(std::move(layers[n]));
        chosen_names.push_back(names[n]);
    }
    if (!std::includes(named.begin(), named.end(), numbers.begin(), numbers.end()) && numbers.size() > 1 &&
        !choices.select.contains("layer") && !choices.exclude.contains("layer")) {
        file.account.warnings.add(
            "folders-joined",
            fmt::format("{}: with subfolders and folders of the same name, {} were read. To leave one out, set {}.",
                        source, quoted_list(chosen_names), choices.setting("exclude: {layer: NAME}")));
    }
    if (names.size() > 1)
        file.account.notes.push_back(fmt::format("layer {} of {}", quoted_list(chosen_names), quoted_list(names)));
    if (others > 0) file.account.notes.push_back(fmt::format("not used: {} feature(s) of another geometry", others));
    Layer layer = joined(std::move(chosen), source);
    file.system = layer.system;
    file.geographic = layer.geographic;
    const auto is_odd = [](const Feature& feature) { return one_of(feature.geometry, {"area", "none"}); };
    const bool mixed =
        std::any_of(layer.features.begin(), layer.features.end(), is_odd) || choices.select.contains("geometry");
    std::vector<Table::Record> records;
    for (std::size_t n = 0; n < layer.features.size(); ++n) {
        Feature& feature = layer.features[n];
        if (mixed && !feature.geometry.empty()) layer.set(feature, "geometry", feature.geometry, source);
        if (wanted(feature) || is_odd(feature)) records.push_back({static_cast<int>(n) + 1, std::move(feature.cells)});
    }
    Table table = Table::of_features(source, layer.headings, std::move(records));
    return {std::move(layer), std::move(table)};
}

}  // namespace

void Layer::set(Feature& feature, const std::string& heading, std::string value, const std::string& source) {
    // Features nearly always list their attributes in one order.
    std::size_t column = feature.cells.size();
    if (column >= headings.size() || headings[column] != heading)
        column = std::find(headings.begin(), headings.end(), heading) - headings.begin();
    if (column == headings.size()) headings.push_back(heading);
    if (column >= feature.cells.size()) {
        cells += column + 1 - feature.cells.size();
        feature.cells.resize(column + 1);
    }
    if (headings.size() > 1000 || cells > 4 * cell_limit)
        throw InputError("too-large", source + " has more than 1,000 kinds of attribute, or 8 million cells of them",
                         "Cut it down to the farm's region, and to the attributes that matter.");
    feature.cells[column] = std::move(value);
}

void Layer::each_point(const std::function<void(Vec2&)>& visit) {
    for (Feature& feature : features) {
        std::for_each(feature.points.begin(), feature.points.end(), visit);
        for (Ring& line : feature.lines) std::for_each(line.begin(), line.end(), visit);
        for (Polygon& polygon : feature.polygons) {
            for (Ring& ring : polygon) std::for_each(ring.begin(), ring.end(), visit);
        }
    }
}

Layer joined(std::vector<Layer> layers, const std::string& source) {
    if (layers.size() == 1) return std::move(layers.front());
    const bool mixed = std::any_of(layers.begin(), layers.end(),
                                   [&](const Layer& layer) { return layer.system != layers.front().system; });
    Layer all;
    for (Layer& layer : layers) {
        if (mixed) layer_to_degrees(layer, source);
        all.system = layer.system;
        all.geographic = layer.geographic;
        // A heading that an earlier layer writes in another way is the same column.
        for (std::string& heading : layer.headings) {
            const auto earlier = std::find_if(all.headings.begin(), all.headings.end(), [&](const std::string& other) {
                return !folded(other).empty() && folded(other) == folded(heading) && !one_of(other, layer.headings);
            });
            if (earlier != all.headings.end() && !one_of(heading, all.headings)) heading = *earlier;
        }
        for (Feature& feature : layer.features) {
            std::vector<std::string> cells = std::exchange(feature.cells, {});
            for (std::size_t n = 0; n < cells.size(); ++n)
                all.set(feature, layer.headings[n], std::move(cells[n]), source);
            if (!layer.name.empty() && !one_of("layer", layer.headings)) all.set(feature, "layer", layer.name, source);
            all.features.push_back(std::move(feature));
        }
    }
    return all;
}

LayoutFile turbines_on_map(std::vector<Layer> layers, const FileChoices& choices, const std::string& source) {
    mark_geometries(layers, choices, source);
    LayoutFile file;
    const auto has_points = [](const Feature& feature) { return !feature.points.empty(); };
    auto [layer, table] = chosen_features(std::move(layers), has_points, "turbine positions", choices, source, file);
    Columns columns(table, choices, file.account);
    select_turbines(columns);
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (layer.features[table.line(row) - 1].geometry == "point") continue;
        ask_which_rows("turbines-not-points", columns, column_called(table, "geometry", choices.key),
                       "some features may be turbines, but are small areas or have no position");
    }
    const std::vector<Interval> service = check_turbine_rows(columns);
    LayoutFile rows;
    read_types_and_sizes(columns, rows);
    columns.close();
    file.name = rows.name.empty() ? layer.title : rows.name;
    file.height_question = rows.height_question;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::vector<Vec2>& points = layer.features[table.line(row) - 1].points;
        file.points.insert(file.points.end(), points.begin(), points.end());
        if (!rows.labels.empty()) file.labels.resize(file.points.size(), rows.labels[row]);
        if (!service.empty()) file.service.resize(file.points.size(), service[row]);
        if (!rows.farms.empty()) file.farms.resize(file.points.size(), rows.farms[row]);
        if (!rows.ids.empty()) file.ids.resize(file.points.size(), rows.ids[row]);
        if (!rows.sizes.empty()) file.sizes.resize(file.points.size(), rows.sizes[row]);
    }
    return file;
}

LayoutFile boundary_on_map(std::vector<Layer> layers, const FileChoices& choices, const std::string& source) {
    allow_only({"layer", "select", "exclude"}, choices, source, "a map");
    bool polygons = false;
    for (const Layer& layer : layers) {
        for (const Feature& feature : layer.features) polygons = polygons || !feature.polygons.empty();
    }
    const auto wanted = [&](const Feature& feature) {
        return polygons ? !feature.polygons.empty()
                        : std::any_of(feature.lines.begin(), feature.lines.end(), is_closed);
    };
    LayoutFile file;
    auto [layer, table] = chosen_features(std::move(layers), wanted, "polygon or closed line", choices, source, file);
    choose_rows(table, choices, file.account);
    Columns columns(table, choices, file.account);
    const auto farm = columns.find({"farm", "farm's name", "", farm_role.names, {"name", "nameprop", "leasenumb*"}});
    if (farm && choices.select.empty() && Tally(table, *farm).values.size() > 1)
        ask_which_rows("several-areas", columns, *farm, "it holds several areas, and not all may be this farm's");
    std::vector<Ring> rings;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const Feature& feature = layer.features[table.line(row) - 1];
        file.outline.insert(file.outline.end(), feature.polygons.begin(), feature.polygons.end());
        std::copy_if(feature.lines.begin(), feature.lines.end(), std::back_inserter(rings), is_closed);
    }
    if (!polygons) file.outline = outline_of_rings(rings, source);
    return file;
}

Outline outline_of_rings(const std::vector<Ring>& rings, const std::string& source) {
    std::size_t corners = 0;
    for (const Ring& ring : rings) corners += ring.size();
    if (corners > corner_limit || rings.size() > 1000)
        throw InputError("too-large", source + " has more than 100,000 corners or 1,000 rings",
                         "Choose one farm's with select, or simplify it.");
    // From the largest down, so that each ring comes after any that is round it.
    std::multimap<double, Ring, std::greater<>> by_area;
    for (const Ring& open : rings) {
        Ring ring = closed_ring(open, source);
        const double area = area_of({Polygon{ring}});
        by_area.emplace(value_or(area, 0), std::move(ring));
    }
    Outline outline;
    for (const auto& entry : by_area) {
        const Ring& ring = entry.second;
        const auto around = std::find_if(outline.begin(), outline.end(), [&](const Polygon& polygon) {
            const Outline one{polygon};
            const std::size_t step = 1 + ring.size() / 64;
            for (std::size_t n = 0; n < ring.size(); n += step) {
                if (!encloses(one, ring[n]) ||
                    std::find(polygon[0].begin(), polygon[0].end(), ring[n]) != polygon[0].end())
                    return false;
            }
            return true;
        });
        (around == outline.end() ? outline.emplace_back() : *around).push_back(ring);
    }
    return outline;
}

}  // namespace twoscale
