#include "twoscale/adapters/turbines/geojson.hpp"

#include "twoscale/adapters/text/json.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

Vec2 point_of(const Json& position) {
    return {position.at(0).get<double>(), position.at(1).get<double>()};
}

Polygon polygon_of(const Json& rings, const std::string& source) {
    Polygon polygon;
    for (const Json& positions : rings) {
        Ring ring;
        for (const Json& position : positions) ring.push_back(point_of(position));
        polygon.push_back(closed_ring(ring, source));
    }
    if (polygon.empty()) throw InputError(source + ": a polygon has no ring", "List its corners.");
    return polygon;
}

std::string label_of(const Json& feature) {
    const auto properties = feature.find("properties");
    if (properties == feature.end() || !properties->is_object()) return "";
    for (const char* key : {"turbine_type", "type", "model"}) {
        if (const auto found = properties->find(key); found != properties->end())
            return found->is_string() ? found->get<std::string>() : found->dump();
    }
    return "";
}

void gather(const Json& object, const std::string& label, Survey& survey, const std::string& source) {
    if (object.is_null()) return;
    const std::string type = lower(object.at("type").get<std::string>());
    if (type == "featurecollection" || type == "geometrycollection") {
        for (const Json& member : object.at(type == "featurecollection" ? "features" : "geometries"))
            gather(member, label, survey, source);
    } else if (type == "feature") {
        gather(object.at("geometry"), label_of(object), survey, source);
    } else if (type == "point") {
        survey.points.push_back(point_of(object.at("coordinates")));
    } else if (type == "multipoint") {
        for (const Json& position : object.at("coordinates")) survey.points.push_back(point_of(position));
    } else if (type == "polygon") {
        survey.outline.push_back(polygon_of(object.at("coordinates"), source));
    } else if (type == "multipolygon") {
        for (const Json& rings : object.at("coordinates")) survey.outline.push_back(polygon_of(rings, source));
    }
    survey.labels.resize(survey.points.size(), label);
}

}  // namespace

Survey parse_geojson(const std::string& text, const std::string& source) {
    Survey survey;
    survey.geographic = true;
    read_json(text, source, "Save it as GeoJSON again.", [&](const Json& root) {
        gather(root, "", survey, source);
        // The 2008 standard, which GIS programs still write, can name another system.
        const Json::json_pointer name("/crs/properties/name");
        if (root.contains(name)) survey.system = root.at(name).get<std::string>();
    });
    if (contains(survey.system, "CRS84") || survey.system.ends_with(":4326")) survey.system.clear();
    if (std::all_of(survey.labels.begin(), survey.labels.end(), [](const std::string& label) { return label.empty(); }))
        survey.labels.clear();
    return survey;
}

}  // namespace twoscale
