#include "adapters/farm/features.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/farm/listing.hpp"
#include "adapters/farm/rows.hpp"
#include "adapters/projection/projection.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool is_closed(const Ring& line) {
    return line.size() > 3 && line.front() == line.back();
}

/// The width of the widest turbine in the unit of a layer's y.
double widest_turbine(const Layer& layer, const FarmFile& file) {
    const std::string& system = file.choices.crs.empty() ? layer.system : file.choices.crs;
    const double metres = !system.empty()      ? describe_system(system, file.path).metres
                          : layer.in_degrees() ? missing
                                               : 1;
    return 400 / value_or(metres, earth_radius * degree);
}

/// The middles of the areas that may be turbines: no wider than `widest`, and not round one of the `points`, which are
/// sorted by x.
std::vector<Vec2> small_areas(Shapes shapes, const std::vector<Vec2>& points, double widest) {
    for (const Ring& line : shapes.lines) {
        // A tower may be drawn as a line that is upright or very short.
        if (is_closed(line) || (!line.empty() && norm(line.back() - line.front()) < widest / 20))
            shapes.polygons.push_back({line});
    }
    std::vector<Vec2> middles;
    for (const Polygon& area : shapes.polygons) {
        const Bounds box = bounds_of({area});
        if (box.high.y - box.low.y > widest || box.high.x - box.low.x > 3 * widest) continue;
        const auto first = std::ranges::lower_bound(points, box.low.x, {}, &Vec2::x);
        const auto last = std::ranges::upper_bound(points, box.high.x, {}, &Vec2::x);
        if (std::none_of(first, last, [&](Vec2 at) { return box.holds(at); }))
            middles.push_back((box.low + box.high) / 2);
    }
    return middles;
}

/// Replaces a layer's features by one for each place where a turbine may stand. The column `geometry` says whether that
/// was a `point` or an `area`, or is `none` for a feature with no shape, whose point is missing.
void keep_places(Layer& layer, const std::vector<Vec2>& points, FarmFile& file) {
    const auto drawn = [](const Feature& one) { return !one.shapes.polygons.empty() || !one.shapes.lines.empty(); };
    const double widest = std::ranges::any_of(layer.features, drawn) ? widest_turbine(layer, file) : 0;
    std::size_t others = 0;
    std::size_t copied = 0;
    for (const Feature& feature : std::exchange(layer.features, {})) {
        std::vector<Vec2> places = small_areas(feature.shapes, points, widest);
        const bool bare = !drawn(feature) && feature.shapes.points.empty();
        const char* kind = bare ? "none" : places.empty() ? "point" : "area";
        append(places, bare ? std::vector{missing_vector} : feature.shapes.points);
        others += places.empty() ? 1 : 0;
        file.limit(layer.features.size() + places.size(), feature_limit, "points");
        if (places.size() > 1) file.limit_bytes(copied += places.size() * join(feature.cells).size(), table_limit);
        for (const Vec2 place : places)
            layer.set(layer.features.emplace_back(Feature{feature.cells, {{place}}}), "geometry", kind, file);
    }
    if (others > 0) file.note(fmt::format("not used: {} feature(s) of another geometry", others));
}

/// Whether a layer is in a chosen KML folder, or shares its name. GDAL numbers the later ones, as in `Turbines (#2)`.
bool belongs_to(const Layer& layer, const std::string& chosen) {
    const auto is_it = [&](const std::string& name) { return name == chosen || name.starts_with(chosen + " (#"); };
    return layer.name.starts_with(chosen + " (#") || std::ranges::any_of(layer.folders, is_it);
}

/// The layers that the user names as one, or else the only layer in which a feature is `wanted`.
Layer chosen_layer(std::vector<Layer> layers, const std::function<bool(const Feature&)>& wanted, FarmFile& file) {
    Names names;
    std::vector<bool> fit;
    for (const Layer& layer : layers) {
        names.push_back(layer.name);
        fit.push_back(std::ranges::any_of(layer.features, wanted));
    }
    const auto named = names == Names{""} ? std::vector<std::size_t>{0} : file.choose_layers(names, fit, "layer");
    std::vector<Layer> chosen;
    Names added;
    for (std::size_t n = 0; n < layers.size(); ++n) {
        const bool own = std::ranges::count(named, n) > 0;
        const auto holds = [&](std::size_t one) { return belongs_to(layers[n], names[one]); };
        if (!fit[n] || !(own || std::ranges::any_of(named, holds))) continue;
        if (!own) added.push_back(names[n]);
        chosen.push_back(std::move(layers[n]));
    }
    if (chosen.empty())
        file.refuse(
            "no-features", "nothing in it is of the geometry that is needed",
            "Give points for turbines, and polygons for a boundary. Its layers are " + quoted_list(names) + ".");
    if (!added.empty() && chosen.size() > 1 && !file.choices.select.contains("layer") &&
        !file.choices.exclude.contains("layer"))
        file.warn("folders-joined", "the subfolders and folders of the same name " + quoted_list(added) +
                                        " were read too. To leave one out, set " +
                                        file.setting("exclude: {layer: NAME}") + ".");
    return joined(std::move(chosen), file);
}

/// Takes a layer's attributes as a table, in which each row's line is the number of its feature.
Columns attributes_of(Layer& layer, FarmFile& file) {
    std::vector<Table::Record> records;
    for (Feature& feature : layer.features)
        records.push_back({static_cast<int>(records.size()) + 1, std::move(feature.cells)});
    return {Table::of_features(file.path, layer.headings, std::move(records)), file};
}

LayoutFile turbines_on_map(std::vector<Layer> layers, FarmFile& file) {
    std::vector<Vec2> points;
    for (const Layer& layer : layers) {
        for (const Feature& feature : layer.features) append(points, feature.shapes.points);
    }
    std::ranges::sort(points, {}, &Vec2::x);
    for (Layer& layer : layers) keep_places(layer, points, file);
    Layer layer = chosen_layer(
        std::move(layers), [](const Feature& one) { return known(one.shapes.points[0]); }, file);
    Columns columns = attributes_of(layer, file);
    return list_turbines(columns, [&](Columns&) {
        const std::size_t kinds = columns.called("geometry", "select");
        if (columns.values(kinds) != Names{"point"})
            columns.ask_which_rows("turbines-not-points", kinds, "some features may be turbines, but are not points");
        columns.take({"", "positions"}, kinds);
        LayoutFile layout{.system = layer.system, .geographic = layer.geographic};
        for (std::size_t row = 0; row < columns.table.rows(); ++row)
            layout.points.push_back(layer.features[columns.table.line(row) - 1].shapes.points[0]);
        if (!std::ranges::all_of(layout.points, [](Vec2 point) { return known(point); }))
            file.ask("turbines-not-points", "a feature has no position", "exclude: {geometry: none}");
        return layout;
    });
}

LayoutFile boundary_on_map(std::vector<Layer> layers, FarmFile& file) {
    const auto has_polygon = [](const Feature& one) { return !one.shapes.polygons.empty(); };
    const bool polygons = std::ranges::any_of(
        layers, [&](const Layer& layer) { return std::ranges::any_of(layer.features, has_polygon); });
    const auto wanted = [&](const Feature& one) {
        return polygons ? has_polygon(one) : std::ranges::any_of(one.shapes.lines, is_closed);
    };
    Layer layer = chosen_layer(std::move(layers), wanted, file);
    std::erase_if(layer.features, std::not_fn(wanted));
    Columns columns = attributes_of(layer, file);
    columns.select_rows();
    const auto farm = columns.find({"farm", "farm's name", "", farm_role.names, {"name", "nameprop", "leasenumb*"}});
    if (farm && file.choices.select.empty() && columns.values(*farm).size() > 1)
        columns.ask_which_rows("several-areas", *farm, "it holds several areas, and not all may be this farm's");
    LayoutFile layout{.system = layer.system, .geographic = layer.geographic};
    std::vector<Ring> rings;
    for (std::size_t row = 0; row < columns.table.rows(); ++row) {
        const Shapes& shapes = layer.features[columns.table.line(row) - 1].shapes;
        append(layout.outline, shapes.polygons);
        std::ranges::copy_if(shapes.lines, std::back_inserter(rings), is_closed);
    }
    if (!polygons) layout.outline = outline_of_rings(rings, file);
    return layout;
}

}  // namespace

void Layer::set(Feature& feature, const std::string& heading, std::string value, const FarmFile& file) {
    // Features nearly always list their attributes in one order.
    std::size_t column = feature.cells.size();
    if (column >= headings.size() || headings[column] != heading)
        column = std::ranges::find(headings, heading) - headings.begin();
    if (column == headings.size()) headings.push_back(heading);
    if (column >= feature.cells.size()) {
        cells += column + 1 - feature.cells.size();
        feature.cells.resize(column + 1);
    }
    file.limit(headings.size(), 1000, "attributes");
    file.limit(cells, 5 * cell_limit, "cells");
    feature.cells[column] = std::move(value);
}

void Layer::name_system(const std::string& named, const FarmFile& file) {
    if (!system.empty() && system != named)
        file.refuse("two-systems", "it names the coordinate systems " + quoted_list({system, named}),
                    "Save it in one.");
    system = named;
}

bool Layer::in_degrees() const {
    const auto within = [](const Ring& points) { return std::ranges::all_of(points, within_degrees); };
    return geographic && std::ranges::all_of(features, [&](const Feature& one) {
               return within(one.shapes.points) && std::ranges::all_of(one.shapes.lines, within) &&
                      std::ranges::all_of(one.shapes.polygons,
                                          [&](const Polygon& polygon) { return within(polygon[0]); });
           });
}

Layer joined(std::vector<Layer> layers, const FarmFile& file) {
    if (layers.size() == 1) return std::move(layers.front());
    Layer all;
    for (Layer& layer : layers) {
        if (layer.system != layers.front().system)
            file.refuse("two-systems", "its parts are not all in one coordinate system", "Save them in one.");
        all.system = layer.system;
        all.geographic = layer.geographic;
        // A heading that an earlier layer writes in another way is the same column.
        for (std::string& heading : layer.headings) {
            const auto earlier = std::ranges::find(all.headings, folded(heading), folded);
            if (earlier != all.headings.end() && !folded(heading).empty() && !one_of(*earlier, layer.headings))
                heading = *earlier;
        }
        for (Feature& feature : layer.features) {
            Names cells = std::exchange(feature.cells, {});
            for (std::size_t n = 0; n < cells.size(); ++n)
                all.set(feature, layer.headings[n], std::move(cells[n]), file);
            if (!layer.name.empty() && !one_of("layer", layer.headings)) all.set(feature, "layer", layer.name, file);
            all.features.push_back(std::move(feature));
        }
    }
    return all;
}

LayoutFile read_map(std::vector<Layer> layers, FarmFile& file, bool boundary) {
    return boundary ? boundary_on_map(std::move(layers), file) : turbines_on_map(std::move(layers), file);
}

Outline outline_of_rings(const std::vector<Ring>& rings, const FarmFile& file) {
    file.limit(rings.size(), 1000, "rings");
    // From the largest down, so that each ring comes after any that is round it.
    std::multimap<double, Ring, std::greater<>> by_area;
    std::size_t corners = 0;
    for (const Ring& ring : rings) {
        file.limit(corners += ring.size(), corner_limit, "corners");
        by_area.emplace(value_or(area_of({Polygon{ring}}), 0), closed_ring(ring, file.path));
    }
    Outline outline;
    for (const auto& entry : by_area) {
        const Ring& ring = entry.second;
        const auto around = std::ranges::find_if(outline, [&](const Polygon& polygon) {
            for (std::size_t n = 0; n < ring.size(); n += 1 + ring.size() / 64) {
                if (!encloses({polygon}, ring[n]) || std::ranges::count(polygon[0], ring[n]) > 0) return false;
            }
            return true;
        });
        (around == outline.end() ? outline.emplace_back() : *around).push_back(ring);
    }
    return outline;
}

}  // namespace twoscale
