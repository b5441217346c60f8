#include "twoscale/adapters/turbines/geojson.hpp"

#include <fmt/core.h>

#include "twoscale/adapters/text/json.hpp"
#include "twoscale/coupler/core/text.hpp"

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

class Reader {
public:
    explicit Reader(const std::string& source) : source_(source) { layer_.geographic = true; }

    void gather(const Json& object) {
        const std::string type = type_of(object);
        if (type == "featurecollection") {
            if (const auto name = object.find("name"); name != object.end() && name->is_string())
                layer_.title = name->get<std::string>();
            for (const Json& member : object.at("features")) gather(member);
            return;
        }
        Feature feature;
        if (type != "feature") {
            add_geometry(object, feature);
        } else {
            add_geometry(object.at("geometry"), feature);
            if (const auto properties = object.find("properties");
                properties != object.end() && properties->is_object())
                add_properties(*properties, feature);
        }
        layer_.features.push_back(std::move(feature));
    }

    [[nodiscard]] Layer take() { return std::move(layer_); }

private:
    /// An object's type. The 2008 standard, which GIS programs still write, lets any object name a coordinate system.
    std::string type_of(const Json& object) {
        if (!object.is_object() || !object.contains("type"))
            throw InputError(source_ + " is JSON but not GeoJSON: an object has no \"type\"",
                             "Export the layer as GeoJSON.");
        if (const auto crs = object.find("crs"); crs != object.end() && !crs->is_null()) name_system(*crs);
        return lower(object.at("type").get<std::string>());
    }

    void name_system(const Json& crs) {
        const Json& properties = crs.is_string() ? crs : crs.at("properties");
        if (!properties.is_string() && !properties.contains("name") && !properties.contains("code")) {
            throw InputError(source_ + " has a crs with neither a name nor a code, and a link is not followed",
                             "Remove the crs member, and set the farm's crs.");
        }
        const Json& name =
            properties.is_string() ? properties : properties.at(properties.contains("name") ? "name" : "code");
        std::string system = name.is_string() ? name.get<std::string>() : name.dump();
        if (contains(system, "CRS84") || system.ends_with(":4326") || system == "4326") system.clear();
        if (named_ && system != layer_.system)
            throw InputError(source_ + " names more than one coordinate system", "Save it in one.");
        named_ = true;
        layer_.system = system;
    }

    void add_properties(const Json& properties, Feature& feature) {
        for (const auto& [key, value] : properties.items()) {
            const std::string text = value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump();
            layer_.set(feature, key, std::string(trim(text)), source_);
        }
    }

    [[nodiscard]] Polygon polygon_of(const Json& rings) const {
        Polygon polygon;
        for (const Json& positions : rings) polygon.push_back(closed_ring(line_of(positions), source_));
        if (polygon.empty()) throw InputError(source_ + ": a polygon has no ring", "List its corners.");
        return polygon;
    }

    void add_geometry(const Json& geometry, Feature& feature) {
        if (geometry.is_null()) return;
        const std::string type = type_of(geometry);
        if (type == "geometrycollection") {
            for (const Json& member : geometry.at("geometries")) add_geometry(member, feature);
            return;
        }
        const bool several = type.starts_with("multi");
        const std::string kind = several ? type.substr(5) : type;
        if (!one_of(kind, {"point", "linestring", "polygon"}))
            throw InputError(fmt::format("{}: \"{}\" is no type of GeoJSON", source_, printable(type)), remedy);
        const auto add = [&](const Json& coordinates) {
            if (kind == "point") feature.points.push_back(point_of(coordinates));
            if (kind == "linestring") feature.lines.push_back(line_of(coordinates));
            if (kind == "polygon") feature.polygons.push_back(polygon_of(coordinates));
        };
        const Json& coordinates = geometry.at("coordinates");
        if (several) {
            std::for_each(coordinates.begin(), coordinates.end(), add);
        } else if (!coordinates.empty()) {
            add(coordinates);
        }
    }

    const std::string& source_;
    Layer layer_;
    bool named_ = false;
};

}  // namespace

Layer parse_geojson(const std::string& text, const std::string& source) {
    Reader reader(source);
    read_json(text, source, remedy, [&](const Json& root) { reader.gather(root); });
    return reader.take();
}

}  // namespace twoscale
