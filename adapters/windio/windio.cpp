#include "adapters/windio/windio.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "adapters/farm/features.hpp"
#include "adapters/farm/rows.hpp"
#include "adapters/gdal/gis.hpp"
#include "adapters/projection/projection.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/shapes.hpp"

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

/// The farms that `select: {name: ...}` leaves of a list. That entry is taken out of the choices.
std::vector<Document> choose_farms(const Document& root, FileChoices& choices, const std::string& path,
                                   Account& account) {
    const Document farms = part_of(root, "wind_farm");
    const std::vector<Document> all = farms.is_list() ? farms.items() : std::vector{farms};
    if (all.empty()) farms.refuse("no-turbines", "the list of farms is empty");
    std::vector<Table::Record> records;
    for (const Document& farm : all) {
        const int number = static_cast<int>(records.size()) + 1;
        records.push_back({number, {text_or(farm, "name", std::to_string(number))}});
    }
    FileChoices by_name{.key = choices.key};
    by_name.select.insert(choices.select.extract("name"));
    by_name.exclude.insert(choices.exclude.extract("name"));
    Table table = Table::of_features(path, {"name"}, std::move(records));
    choose_rows(table, by_name, account);
    if (table.rows() > 1)
        ask_which_rows("several-farms", Columns(table, by_name, account), 0,
                       fmt::format("it holds {} farms", table.rows()));
    std::vector<Document> chosen;
    for (std::size_t row = 0; row < table.rows(); ++row) chosen.push_back(all[table.line(row) - 1]);
    if (chosen.size() > 1) account.notes.push_back(fmt::format("{} farms taken as one", chosen.size()));
    return chosen;
}

std::vector<Document> choose_layouts(const Document& farm, const FileChoices& choices, const std::string& path,
                                     Account& account) {
    if (!farm.has("layouts"))
        farm.refuse("missing-key", "there is no \"layouts\" here, as a windIO farm has, and no FLORIS \"farm\"");
    const Document layouts = farm["layouts"];
    if (layouts.has("coordinates")) return {layouts};
    const std::vector<Document> all = layouts.items();
    if (all.empty()) layouts.refuse("no-turbines", "there is no layout");
    const Names names = names_of(layouts, 1);
    std::vector<Document> chosen;
    for (const std::size_t n : choose_layers(names, std::vector(names.size(), true), choices, path, "layout")) {
        chosen.push_back(all[n]);
        if (all.size() > 1)
            account.notes.push_back(fmt::format("layout {} of {}", quoted_list({names[n]}), quoted_list(names)));
    }
    return chosen;
}

/// Gathers the layouts of one farm or several, and where each label's turbine is defined.
struct Plant {
    std::vector<Layer> layers;
    std::map<std::string, Document> definitions;
    std::vector<std::string> type_names;
    std::size_t positions = 0;

    void add(const Document& farm, const Document& layout, const std::string& prefix, Account& account) {
        const Document coordinates = layout["coordinates"];
        Layer& layer =
            layers.emplace_back(Layer{.system = text_or(coordinates, "crs", ""), .headings = {"id", "type"}});
        for (const Vec2 point : points_of(coordinates, coordinates)) layer.features.push_back({{"", prefix}, {point}});
        positions += layer.features.size();
        if (positions > 200000) layout.refuse("too-large", "there are more than 200,000 positions");
        if (coordinates.has("z"))
            account.notes.emplace_back("not used: z, since each hub is at its hub_height above the surface");
        for (const char* key : {"turbine_identifiers", "identifiers"}) {
            if (layout.has(key)) fill(layer, 0, layout[key], "");
        }
        if (layout.has("turbine_types")) {
            fill(layer, 1, layout["turbine_types"], prefix.empty() ? "" : prefix + " ");
        } else if (farm.has("turbines")) {
            definitions.emplace(prefix, farm["turbines"]);
        }
        if (!farm.has("turbine_types")) return;
        const std::vector<Document> types = farm["turbine_types"].items();
        type_names = names_of(farm["turbine_types"], 0);
        for (std::size_t n = 0; n < types.size(); ++n)
            definitions.emplace((prefix.empty() ? "" : prefix + " ") + type_names[n], types[n]);
        if (types.size() == 1) definitions.emplace(prefix, types.front());
    }

    static void fill(Layer& layer, std::size_t column, const Document& list, const std::string& prefix) {
        const std::vector<std::string> texts = list.texts();
        if (texts.size() != layer.features.size())
            list.refuse("lengths-differ",
                        fmt::format("there are {} entries for {} positions", texts.size(), layer.features.size()));
        for (std::size_t n = 0; n < texts.size(); ++n) {
            const auto number = column == 1 ? parse_number(texts[n]) : std::nullopt;
            layer.features[n].cells[column] = prefix + (number ? fmt::format("{:g}", *number) : texts[n]);
        }
    }
};

Layer circle_of(const Document& circle, const std::string& system, const FileChoices& choices,
                const std::string& path) {
    const Document middle = circle["center"];
    Layer layer{.system = text_or(middle, "crs", system)};
    const std::string& used = !choices.crs.empty()   ? choices.crs
                              : layer.system.empty() ? choices.farm_crs
                                                     : layer.system;
    // The radius is in metres, whatever the unit of the centre.
    const double unit = used.empty() ? 1 : describe_system(used, path).metres;
    Vec2 centre{middle["x"].number(), middle["y"].number()};
    const Vec2 spoke{circle["radius"].number(), 0};
    Ring ring;
    for (int angle = 0; angle < 360; ++angle) ring.push_back(rotated(spoke, angle * degree));
    if (known(unit)) {
        for (Vec2& corner : ring) corner = centre + corner / unit;
    } else {
        to_longitude_latitude(used, {&centre, 1}, path);
        to_longitude_latitude(local_system(centre), ring, path);
        from_longitude_latitude(used, ring, path);
    }
    layer.features.push_back({.polygons = {{closed_ring(ring, path)}}});
    return layer;
}

/// A layer for each polygon and circle of a boundary or its exclusions. One that names no system is in `system`.
std::vector<Layer> shapes_of(const Document& shapes, const std::string& system, const FileChoices& choices,
                             const std::string& path) {
    std::vector<Document> items;
    if (shapes.has("polygons"))
        items = shapes["polygons"].has("y") ? std::vector{shapes["polygons"]} : shapes["polygons"].items();
    std::vector<Layer> layers;
    std::size_t corners = 0;
    for (std::size_t n = 0; n < items.size(); ++n) {
        const Document& polygon = items[n];
        // `[x: [...], y: [...]]`, as the published examples have it, is two mappings of one key each.
        const bool split = polygon.has("x") && !polygon.has("y") && n + 1 < items.size();
        const Ring ring = points_of(polygon, split ? items[++n] : polygon);
        corners += ring.size();
        if (corners > corner_limit) shapes.refuse("too-large", "the polygons have more than 100,000 corners");
        layers.push_back({.system = text_or(polygon, "crs", system), .headings = {"polygon"}});
        layers.back().features.push_back(
            {.cells = {std::to_string(layers.size())}, .polygons = {{closed_ring(ring, path)}}});
    }
    if (shapes.has("circle")) layers.push_back(circle_of(shapes["circle"], system, choices, path));
    return layers;
}

void cut_out(LayoutFile& file, const Document& exclusions, const std::string& system, const FileChoices& choices,
             const std::string& path) {
    for (const std::string& key : exclusions.keys()) {
        if (!one_of(key, {"polygons", "circle"}))
            exclusions.refuse("unknown-exclusion", "exclusions have polygons or a circle, not " + quoted_list({key}));
    }
    if (exclusions.is_list() && exclusions.size() > 0)
        exclusions.refuse("unknown-exclusion", "exclusions have polygons or a circle, not a list");
    std::vector<Layer> layers = shapes_of(exclusions, system, choices, path);
    if (layers.empty()) return;
    // Joining the site and its exclusions into one layer brings them into one coordinate system.
    layers.insert(layers.begin(),
                  {.system = file.system, .geographic = file.geographic, .features = {{.polygons = file.outline}}});
    const Layer all = joined(std::move(layers), path);
    Outline holes;
    for (std::size_t n = 1; n < all.features.size(); ++n) holes.push_back(all.features[n].polygons.front());
    file.outline = without(all.features.front().polygons, holes, path);
    file.system = all.system;
    file.geographic = all.geographic;
    if (file.outline.empty()) exclusions.refuse("nothing-left", "the exclusions cover the whole site");
    file.account.notes.push_back(fmt::format("less its {} exclusion(s)", holes.size()));
}

}  // namespace

Datasheet windio_turbine(const Document& root, const FileChoices& choices, const std::string& path) {
    allow_only({"layer", "select", "exclude"}, choices, path, "windIO");
    Account account;
    FileChoices rest = choices;
    const std::vector<Document> farms = choose_farms(root, rest, path, account);
    allow_only({"layer"}, rest, path, "windIO");
    if (farms.size() > 1) root.refuse("no-single-turbine", "a turbine can come from one farm only");
    const Document& farm = farms.front();
    if (!farm.has("turbine_types") || (farm.has("turbines") && choices.layer.empty())) {
        allow_only({}, rest, path, "one windIO turbine");
        return windio_datasheet(part_of(farm, "turbines"));
    }
    const Names names = names_of(farm["turbine_types"], 0);
    const std::size_t chosen = choose_layer(names, std::vector(names.size(), true), choices, path, "turbine type");
    return windio_datasheet(farm["turbine_types"].item(chosen));
}

LayoutFile windio_farm(const Document& root, const FileChoices& choices, const std::string& path) {
    allow_only({"layer", "select", "exclude"}, choices, path, "windIO");
    Account account{{"a windIO farm"}};
    FileChoices rest = choices;
    const std::vector<Document> farms = choose_farms(root, rest, path, account);
    Plant plant;
    std::set<std::string> prefixes;
    for (const Document& farm : farms) {
        std::string prefix = farms.size() > 1 ? text_or(farm, "name", "farm") : "";
        if (!prefixes.insert(prefix).second) prefix += fmt::format(" ({})", plant.layers.size() + 1);
        for (const Document& layout : choose_layouts(farm, choices, path, account))
            plant.add(farm, layout, prefix, account);
    }
    rest.layer.clear();
    LayoutFile file = turbines_on_map({joined(std::move(plant.layers), path)}, rest, path);
    // The columns are made up here, so the notes on them would mean nothing to the user.
    if (file.points.size() < plant.positions)
        account.notes.push_back(fmt::format("{} of its {} positions", file.points.size(), plant.positions));
    for (const std::string& label :
         file.labels.empty() ? std::set{std::string()} : std::set(file.labels.begin(), file.labels.end())) {
        const auto definition = plant.definitions.find(label);
        if (definition == plant.definitions.end()) {
            if (plant.type_names.empty()) continue;
            file.why_untyped = label.empty()
                                   ? fmt::format("the file defines the types {}, but its layout has no turbine_types",
                                                 quoted_list(plant.type_names))
                                   : "the file defines only the types " + quoted_list(plant.type_names);
            continue;
        }
        if (file.types.size() == 100) root.refuse("too-large", "there are more than 100 turbine types");
        Datasheet sheet = windio_datasheet(definition->second);
        sheet.finish(definition->second.where());
        file.types.push_back(sheet.type);
        if (!label.empty()) file.types.back().name = label;
        account.notes.push_back(fmt::format("{} is {}, {}",
                                            label.empty() ? "the turbine" : "type " + quoted_list({label}),
                                            quoted_list({sheet.type.name}), join(sheet.account.notes)));
        account.warnings.add(sheet.account.warnings);
    }
    if (!file.why_untyped.empty())
        account.warnings.add("untyped-turbines", fmt::format("{}: some turbines take the case's curves, since {}.",
                                                             path, file.why_untyped));
    file.account = account;
    if (farms.size() == 1) file.name = text_or(farms.front(), "name", "");
    return file;
}

LayoutFile windio_boundary(const Document& root, const FileChoices& choices, const std::string& path) {
    allow_only({"select", "exclude"}, choices, path, "a windIO site");
    const Document site = part_of(root, "site");
    const Document boundaries = site.has("polygons") || site.has("circle") ? site : site["boundaries"];
    if (boundaries.has("circle") && boundaries.has("polygons"))
        boundaries.refuse("polygons-and-circle", "there are both polygons and a circle");
    const std::vector<Layer> shapes = shapes_of(boundaries, "", choices, path);
    LayoutFile file = boundary_on_map({joined(shapes, path)}, choices, path);
    file.account.notes.insert(file.account.notes.begin(), "a windIO site");
    if (site.has("exclusions")) cut_out(file, site["exclusions"], shapes.front().system, choices, path);
    return file;
}

bool is_windio(const std::string& path) {
    return one_of(lower_extension(path), {".yaml", ".yml"});
}

}  // namespace twoscale
