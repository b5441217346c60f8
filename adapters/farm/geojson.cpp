#include "adapters/farm/geojson.hpp"

#include "adapters/farm/features.hpp"
#include "adapters/text/json.hpp"

namespace twoscale {
namespace {

constexpr const char* geojson_remedy = "Export the layer as GeoJSON again.";

Vec2 point_of(const Json& position) {
    return {position.at(0).get<double>(), position.at(1).get<double>()};
}

Ring line_of(const Json& positions) {
    Ring line;
    for (const Json& position : positions) line.push_back(point_of(position));
    return line;
}

std::string text_of_value(const Json& value) {
    return value.is_string() ? std::string(trim(value.get<std::string>())) : value.is_null() ? "" : value.dump();
}

struct GeoJsonReader {
    const FarmFile& file;
    Layer layer{.geographic = true};
    std::string name = {};

    /// An object's type. Any object may have a `crs`, as in the standard of 2008, which GIS programs still write.
    std::string type_of(const Json& object) {
        if (!object.contains("type")) file.refuse("invalid-geojson", "an object has no \"type\"", geojson_remedy);
        if (Json crs = object.value("crs", Json()); !crs.is_null()) {
            if (!crs.is_string()) crs = Json(crs.at("properties"));
            if (!crs.is_string()) crs = crs.value("name", crs.value("code", Json()));
            const std::string system = text_of_value(crs);
            if (system.empty())
                file.refuse("unknown-system", "its crs has no name or code", "Remove it, and set the farm's crs.");
            layer.name_system(contains(system, "CRS84") || system.ends_with(":4326") ? "4326" : system, file);
        }
        return lower(object.at("type").get<std::string>());
    }

    void add_shape(const std::string& type, const Json& coordinates, Shapes& shapes) const {
        if (coordinates.empty()) return;
        if (type == "point") return shapes.points.push_back(point_of(coordinates));
        if (type == "linestring") return shapes.lines.push_back(line_of(coordinates));
        if (type != "polygon") file.refuse("invalid-geojson", "\"" + printable(type) + "\" is no type", geojson_remedy);
        Polygon& polygon = shapes.polygons.emplace_back();
        for (const Json& positions : coordinates) polygon.push_back(closed_ring(line_of(positions), file.path));
    }

    void add_geometry(const Json& geometry, Shapes& shapes) {
        if (geometry.is_null()) return;
        const std::string type = type_of(geometry);
        if (type == "geometrycollection") {
            for (const Json& member : geometry.at("geometries")) add_geometry(member, shapes);
        } else if (type.starts_with("multi")) {
            for (const Json& member : geometry.at("coordinates")) add_shape(type.substr(5), member, shapes);
        } else {
            add_shape(type, geometry.at("coordinates"), shapes);
        }
    }

    void gather(const Json& object) {
        const std::string type = type_of(object);
        if (type == "featurecollection") {
            if (object.contains("name")) name = text_of_value(object.at("name"));
            for (const Json& member : object.at("features")) gather(member);
            return;
        }
        Feature& feature = layer.features.emplace_back();
        add_geometry(type == "feature" ? object.at("geometry") : object, feature.shapes);
        if (!object.contains("properties") || !object.at("properties").is_object()) return;
        for (const auto& [key, value] : object.at("properties").items())
            layer.set(feature, key, text_of_value(value), file);
    }
};

}  // namespace

LayoutFile read_geojson(const std::string& text, FarmFile& file, bool boundary) {
    // JSON takes many times its size to parse, so a register has no higher limit.
    file.limit_bytes(text.size(), table_limit);
    GeoJsonReader reader{file};
    read_json(text, file.path, geojson_remedy, [&](const Json& root) { reader.gather(root); });
    // Files name the format's own system even where they are in metres, so that says nothing.
    if (reader.layer.system == "4326") reader.layer.system.clear();
    LayoutFile layout = read_map({std::move(reader.layer)}, file, boundary);
    if (layout.name.empty()) layout.name = reader.name;
    return layout;
}

}  // namespace twoscale
