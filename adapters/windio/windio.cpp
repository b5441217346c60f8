#include "adapters/windio/windio.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/farm/columns.hpp"
#include "adapters/farm/features.hpp"
#include "adapters/gdal/gis.hpp"
#include "adapters/projection/projection.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

Document part_of(const Document& root, const std::string& key) {
    return root.has(key) ? root[key] : root;
}

std::string text_or(const Document& mapping, const std::string& key, const std::string& otherwise) {
    return mapping.has(key) ? mapping[key].text() : otherwise;
}

/// A mapping's keys, or the numbers from `first` of a list's items.
Names names_of(const Document& collection, std::size_t first) {
    Names names = collection.keys();
    for (std::size_t n = 0; collection.is_list() && n < collection.size(); ++n)
        names.push_back(std::to_string(first + n));
    return names;
}

std::vector<Vec2> points_of(const Document& with_x, const Document& with_y) {
    const auto x = with_x["x"].numbers();
    const auto y = with_y["y"].numbers();
    if (x.size() != y.size())
        with_x.refuse("lengths-differ", fmt::format("there are {} values of x and {} of y", x.size(), y.size()));
    std::vector<Vec2> points;
    for (std::size_t n = 0; n < x.size(); ++n) points.push_back({x[n], y[n]});
    return points;
}

/// The farms that `select: {name: ...}` leaves of a list. That condition is taken out of the file's choices.
std::vector<Document> choose_farms(const Document& root, FarmFile& file) {
    const Document farms = part_of(root, "wind_farm");
    const std::vector<Document> all = farms.is_list() ? farms.items() : std::vector{farms};
    if (all.empty()) farms.refuse("no-turbines", "the list of farms is empty");
    std::vector<Table::Record> records;
    for (int n = 0; n < std::ssize(all); ++n) records.push_back({n, {text_or(all[n], "name", std::to_string(n + 1))}});
    FarmFile by_name{file.path, {.key = file.choices.key}};
    by_name.choices.select.insert(file.choices.select.extract("name"));
    by_name.choices.exclude.insert(file.choices.exclude.extract("name"));
    Columns columns(Table::of_features(file.path, {"name"}, std::move(records)), by_name);
    columns.select_rows();
    append(file.account.notes, by_name.account.notes);
    if (columns.table.rows() > 1) columns.ask_which_rows("several-farms", 0, "it holds several farms");
    std::vector<Document> chosen;
    for (std::size_t row = 0; row < columns.table.rows(); ++row) chosen.push_back(all[columns.table.line(row)]);
    return chosen;
}

std::vector<Document> choose_layouts(const Document& farm, FarmFile& file) {
    const Document layouts = farm["layouts"];
    const std::vector<Document> all = layouts.has("coordinates") ? std::vector{layouts} : layouts.items();
    if (all.empty()) layouts.refuse("no-turbines", "there is no layout");
    const Names names = layouts.has("coordinates") ? Names{"1"} : names_of(layouts, 1);
    std::vector<Document> chosen;
    for (const std::size_t n : file.choose_layers(names, std::vector(names.size(), true), "layout"))
        chosen.push_back(all[n]);
    return chosen;
}

/// A layout's positions with their ids and types. The `prefix` keeps the types of several farms apart.
Layer layer_of(const Document& layout, const std::string& prefix, FarmFile& file) {
    const Document coordinates = layout["coordinates"];
    const std::vector<Vec2> points = points_of(coordinates, coordinates);
    if (coordinates.has("z")) file.note("not used: z, since each hub is at its hub_height above the surface");
    const auto listed = [&](const std::string& key) {
        Names texts = layout.has(key) ? layout[key].texts() : Names(points.size());
        if (texts.size() != points.size())
            layout.refuse("lengths-differ", key + " has not one entry for each position");
        return texts;
    };
    const Names ids = listed(layout.has("identifiers") ? "identifiers" : "turbine_identifiers");
    const Names types = listed("turbine_types");
    Layer layer{.system = text_or(coordinates, "crs", ""), .headings = {"id", "type"}};
    for (std::size_t n = 0; n < points.size(); ++n) {
        const auto number = parse_number(types[n]);
        const std::string label(trim(prefix + (number ? fmt::format("{:g}", *number) : types[n])));
        layer.features.push_back({{ids[n], label}, {{points[n]}}});
    }
    return layer;
}

/// Adds where a farm defines the turbine of each label. One that it has for all positions gets the bare `prefix`.
void add_definitions(const Document& farm, const std::string& prefix, std::map<std::string, Document>& definitions) {
    if (farm.has("turbines")) definitions.emplace(trim(prefix), farm["turbines"]);
    if (!farm.has("turbine_types")) return;
    const std::vector<Document> types = farm["turbine_types"].items();
    const Names names = names_of(farm["turbine_types"], 0);
    for (std::size_t n = 0; n < types.size(); ++n) definitions.emplace(prefix + names[n], types[n]);
    if (types.size() == 1) definitions.emplace(trim(prefix), types.front());
}

/// The radius is in metres, whatever the unit of the centre's `system`.
Ring circle_of(const Document& circle, const std::string& system, const std::string& path) {
    const double unit = system.empty() ? 1 : describe_system(system, path).metres;
    Vec2 centre{circle["center"]["x"].number(), circle["center"]["y"].number()};
    const Vec2 spoke{circle["radius"].number(), 0};
    Ring ring;
    for (int angle = 0; angle < 360; ++angle) ring.push_back(rotated(spoke, angle * degree));
    if (known(unit)) {
        for (Vec2& corner : ring) corner = centre + corner / unit;
    } else {
        to_longitude_latitude(system, {&centre, 1}, path);
        to_longitude_latitude(local_system(centre), ring, path);
        from_longitude_latitude(system, ring, path);
    }
    return ring;
}

/// A layer for each polygon and circle of a boundary or its exclusions. One that names no system is in `system`.
std::vector<Layer> shapes_of(const Document& shapes, const std::string& system, const FarmFile& file) {
    std::vector<Layer> layers;
    std::size_t corners = 0;
    const auto add = [&](const Ring& ring, const std::string& own) {
        file.limit(corners += ring.size(), corner_limit, "corners");
        const Feature feature{{std::to_string(layers.size() + 1)}, {.polygons = {{closed_ring(ring, file.path)}}}};
        layers.push_back({.system = own, .headings = {"polygon"}, .features = {feature}});
    };
    std::vector<Document> items;
    if (shapes.has("polygons"))
        items = shapes["polygons"].has("y") ? std::vector{shapes["polygons"]} : shapes["polygons"].items();
    for (std::size_t n = 0; n < items.size(); ++n) {
        const Document& polygon = items[n];
        // `[x: [...], y: [...]]`, as the published examples have it, is two mappings of one key each.
        const bool split = polygon.has("x") && !polygon.has("y") && n + 1 < items.size();
        add(points_of(polygon, split ? items[++n] : polygon), text_or(polygon, "crs", system));
    }
    if (!shapes.has("circle")) return layers;
    const std::string own = text_or(shapes["circle"]["center"], "crs", system);
    const FileChoices& choices = file.choices;
    add(circle_of(shapes["circle"],
                  !choices.crs.empty() ? choices.crs
                  : own.empty()        ? choices.farm_crs
                                       : own,
                  file.path),
        own);
    return layers;
}

void cut_out(LayoutFile& site, const Document& exclusions, FarmFile& file) {
    for (const std::string& key : names_of(exclusions, 1)) {
        if (!one_of(key, {"polygons", "circle"}))
            exclusions.refuse("unknown-exclusion", "exclusions have polygons or a circle, not " + quoted_list({key}));
    }
    Outline holes;
    for (const Layer& hole : shapes_of(exclusions, site.system, file)) {
        if (hole.system != site.system)
            exclusions.refuse("two-systems", "an exclusion has another crs than the site", "Give both in one.");
        append(holes, hole.features[0].shapes.polygons);
    }
    if (holes.empty()) return;
    site.outline = without(site.outline, holes, file.path);
    if (site.outline.empty()) exclusions.refuse("nothing-left", "the exclusions cover the whole site");
    file.note(fmt::format("less its {} exclusion(s)", holes.size()));
}

}  // namespace

Datasheet windio_turbine(const Document& root, FarmFile& file) {
    const std::vector<Document> farms = choose_farms(root, file);
    if (farms.size() > 1) root.refuse("no-single-turbine", "a turbine can come from one farm only");
    const Document& farm = farms.front();
    if (!farm.has("turbine_types") || (farm.has("turbines") && file.choices.layer.empty()))
        return windio_datasheet(part_of(farm, "turbines"), file);
    const Names names = names_of(farm["turbine_types"], 0);
    const std::size_t chosen = file.choose_layer(names, std::vector(names.size(), true), "turbine type");
    return windio_datasheet(farm["turbine_types"].item(chosen), file);
}

LayoutFile windio_farm(const Document& root, FarmFile& file) {
    file.note("a windIO farm");
    const std::vector<Document> farms = choose_farms(root, file);
    std::vector<Layer> layers;
    std::map<std::string, Document> definitions;
    std::set<std::string> prefixes;
    std::size_t positions = 0;
    for (const Document& farm : farms) {
        std::string prefix = farms.size() > 1 ? text_or(farm, "name", "farm") + " " : "";
        if (!prefixes.insert(prefix).second) prefix += fmt::format("({}) ", layers.size() + 1);
        for (const Document& layout : choose_layouts(farm, file))
            file.limit(positions += layers.emplace_back(layer_of(layout, prefix, file)).features.size(), feature_limit,
                       "positions");
        add_definitions(farm, prefix, definitions);
    }
    LayoutFile layout = read_map({joined(std::move(layers), file)}, file, false);
    if (farms.size() == 1) layout.name = text_or(farms.front(), "name", "");
    Names defined;
    for (const auto& entry : definitions) defined.push_back(entry.first);
    const std::string lack =
        "it defines the types " + quoted_list(defined) + ", and turbine_types gives some turbines none of them";
    const std::set labels(layout.labels.begin(), layout.labels.end());
    for (const std::string& label : labels) {
        if (!definitions.contains(label)) continue;
        // Messages about a type open with the place of its definition.
        const std::string path = std::exchange(file.path, definitions.at(label).where());
        bring_type(layout, windio_datasheet(definitions.at(label), file), label, file);
        file.path = path;
    }
    if (layout.types.size() == labels.size() || defined.empty()) return layout;
    file.note(lack);
    file.warn("untyped-turbines", lack + ". They take the case's curves.");
    return layout;
}

LayoutFile windio_boundary(const Document& root, FarmFile& file) {
    file.note("a windIO site");
    const Document site = part_of(root, "site");
    const Document boundaries = site.has("polygons") || site.has("circle") ? site : site["boundaries"];
    if (boundaries.has("circle") && boundaries.has("polygons"))
        boundaries.refuse("polygons-and-circle", "there are both polygons and a circle");
    LayoutFile layout = read_map({joined(shapes_of(boundaries, "", file), file)}, file, true);
    if (site.has("exclusions")) cut_out(layout, site["exclusions"], file);
    return layout;
}

bool is_windio(const std::string& path) {
    return one_of(lower_extension(path), {".yaml", ".yml"});
}

}  // namespace twoscale
