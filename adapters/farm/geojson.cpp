#include "adapters/farm/geojson.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/text/json.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr const char* remedy = "Save it as GeoJSON again.";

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

/// The system in a `crs` member, which the 2008 standard has and GIS programs still write. It is empty for WGS 84.
std::string system_of_member(const Json& crs, const std::string& source) {
    const Json& properties = crs.is_string() ? crs : crs.at("properties");
    if (!properties.is_string() && !properties.contains("name") && !properties.contains("code")) {
        throw InputError("unknown-system",
                         source + " has a crs with neither a name nor a code, and a link is not followed",
                         "Remove the crs member, and set the farm's crs.");
    }
    const Json& name =
        properties.is_string() ? properties : properties.at(properties.contains("name") ? "name" : "code");
    const std::string system = text_of_value(name);
    return contains(system, "CRS84") || system.ends_with(":4326") || system == "4326" ? "" : system;
}

struct GeoJsonReader {
    const std::string& source;
    Layer layer{.geographic = true};
    bool has_system = false;

    /// An object's type. Any object may name a coordinate system.
    std::string type_of(const Json& object) {
        if (!object.is_object() || !object.contains("type"))
            throw InputError("invalid-geojson", source + " is JSON but not GeoJSON: an object has no \"type\"",
                             "Export the layer as GeoJSON.");
        if (const auto crs = object.find("crs"); crs != object.end() && !crs->is_null()) {
            const std::string earlier = std::exchange(layer.system, system_of_member(*crs, source));
            if (std::exchange(has_system, true) && earlier != layer.system)
                throw InputError("two-systems", source + " names more than one coordinate system", "Save it in one.");
        }
        return lower(object.at("type").get<std::string>());
    }

    void add_shape(const std::string& type, const Json& coordinates, Feature& feature) const {
        if (type == "point") return feature.points.push_back(point_of(coordinates));
        if (type == "linestring") return feature.lines.push_back(line_of(coordinates));
        if (type != "polygon")
            throw InputError("invalid-geojson",
                             fmt::format("{}: \"{}\" is no type of GeoJSON", source, printable(type)), remedy);
        if (coordinates.empty())
            throw InputError("short-ring", source + ": a polygon has no ring", "List its corners.");
        Polygon& polygon = feature.polygons.emplace_back();
        for (const Json& positions : coordinates) polygon.push_back(closed_ring(line_of(positions), source));
    }

    void add_geometry(const Json& geometry, Feature& feature) {
        if (geometry.is_null()) return;
        const std::string type = type_of(geometry);
        if (type == "geometrycollection") {
            for (const Json& member : geometry.at("geometries")) add_geometry(member, feature);
        } else if (type.starts_with("multi")) {
            for (const Json& member : geometry.at("coordinates")) add_shape(type.substr(5), member, feature);
        } else if (!geometry.at("coordinates").empty()) {
            add_shape(type, geometry.at("coordinates"), feature);
        }
    }

    void gather(const Json& object) {
        const std::string type = type_of(object);
        if (type == "featurecollection") {
            if (object.contains("name")) layer.title = text_of_value(object.at("name"));
            for (const Json& member : object.at("features")) gather(member);
            return;
        }
        Feature& feature = layer.features.emplace_back();
        add_geometry(type == "feature" ? object.at("geometry") : object, feature);
        if (!object.contains("properties") || !object.at("properties").is_object()) return;
        for (const auto& [key, value] : object.at("properties").items())
            layer.set(feature, key, text_of_value(value), source);
    }
};

}  // namespace

Layer parse_geojson(const std::string& text, const std::string& source) {
    GeoJsonReader reader{source};
    read_json(text, source, remedy, [&](const Json& root) { reader.gather(root); });
    return std::move(reader.layer);
}

}  // namespace twoscale
