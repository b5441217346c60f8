#include "coupler/farm/shapes.hpp"

#include <algorithm>
#include <set>

#include "coupler/core/error.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/geos.hpp"

namespace twoscale {
namespace {

using namespace geometry;

Outline widened(const Geometry& geometry, double distance) {
    return outline_of(
        own(GEOSBufferWithStyle_r(geos(), geometry.get(), distance, 8, GEOSBUF_CAP_SQUARE, GEOSBUF_JOIN_MITRE, 2)));
}

/// The median distance from a turbine to the nearest other one. It is missing for a lone turbine.
double nearest_neighbour_spacing(std::span<const Vec2> turbines) {
    std::vector<double> distances;
    for (const Vec2 turbine : turbines) {
        double least = HUGE_VAL;
        for (const Vec2 other : turbines) {
            if (other != turbine) least = std::min(least, dot(other - turbine, other - turbine));
        }
        distances.push_back(std::sqrt(least));
    }
    return turbines.size() > 1 ? median(distances) : missing;
}

/// The points without their repeats, in the same order.
std::vector<Vec2> distinct(std::span<const Vec2> points) {
    std::set<std::pair<double, double>> seen;
    std::vector<Vec2> result;
    std::copy_if(points.begin(), points.end(), std::back_inserter(result),
                 [&](Vec2 point) { return seen.emplace(point.x, point.y).second; });
    return result;
}

Geometry multipoint(std::span<const Vec2> points) {
    std::vector<GEOSGeometry*> parts;
    for (const Vec2 point : points) parts.push_back(to_geos(point).release());
    return collection(GEOS_MULTIPOINT, parts);
}

struct Hull {
    Outline outline;
    double spacing;  ///< the mean distance between the turbines, of which the outline lies half outside them
};

/// One piece of ground round some distinct positions.
Hull hull_of(std::span<const Vec2> turbines, double lone_spacing) {
    const Geometry points = multipoint(turbines);
    const double neighbour = value_or(nearest_neighbour_spacing(turbines), lone_spacing);
    const Outline triangles = outline_of(own(GEOSDelaunayTriangulation_r(geos(), points.get(), 0, 0)));
    if (area_of(triangles) < 0.1 * square(neighbour) * static_cast<double>(turbines.size())) {  // a single row
        return {widened(own(GEOSConvexHull_r(geos(), points.get())), neighbour / 2), neighbour};
    }

    std::vector<double> longest;
    double least_side = missing;
    for (const Polygon& triangle : triangles) {
        const Ring& p = triangle.front();
        const auto [least, most] = std::minmax({norm(p[1] - p[0]), norm(p[2] - p[1]), norm(p[0] - p[2])});
        longest.push_back(most);
        least_side = std::fmin(least_side, least);
    }
    // A side much longer than is usual inside the farm spans a bay.
    const double reach = 1.5 * quantile(longest, 0.6);
    // Each turbine has two triangles' ground. Weighting by area keeps slivers along straight edges out of the mean.
    double area = 0;
    double moment = 0;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const double size = longest[i] <= reach ? area_of({triangles[i]}) : 0;
        area += size;
        moment += size * size;
    }
    const double spacing = std::max(std::sqrt(2 * moment / area), neighbour);
    const double ratio = std::clamp((reach - least_side) / (quantile(longest, 1) - least_side), 0.0, 1.0);
    return {widened(own(GEOSConcaveHull_r(geos(), points.get(), value_or(ratio, 1), 0)), spacing / 2), spacing};
}

/// Splits points into groups that are more than `gap` from each other.
std::vector<std::vector<Vec2>> groups_of(std::vector<Vec2> rest, double gap) {
    std::vector<std::vector<Vec2>> groups;
    while (!rest.empty()) {
        std::vector<Vec2>& group = groups.emplace_back(1, rest.back());
        rest.pop_back();
        for (std::size_t n = 0; n < group.size(); ++n) {
            const auto is_far = [&](Vec2 point) { return dot(point - group[n], point - group[n]) > square(gap); };
            const auto near = std::partition(rest.begin(), rest.end(), is_far);
            group.insert(group.end(), near, rest.end());
            rest.erase(near, rest.end());
        }
    }
    return groups;
}

void add_shapes(const GEOSGeometry* shape, Shapes& found) {
    if (GEOSisEmpty_r(geos(), shape) != 0) return;
    const int type = GEOSGeomTypeId_r(geos(), shape);
    if (type == GEOS_POINT) {
        found.points.push_back(ring_of(shape).front());
    } else if (type == GEOS_LINESTRING || type == GEOS_LINEARRING) {
        found.lines.push_back(ring_of(shape));
    } else if (type == GEOS_POLYGON) {
        found.polygons.push_back(polygon_of(shape));
    } else {
        for (int n = 0; n < GEOSGetNumGeometries_r(geos(), shape); ++n)
            add_shapes(GEOSGetGeometryN_r(geos(), shape, n), found);
    }
}

/// Whether a text is safe to hand to GEOS, which would follow any depth of collections, read NaN as a number, and
/// ignore what follows the last bracket.
bool is_plain_wkt(const std::string& text) {
    int depth = 0;
    for (const char& c : text) {
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        if (depth > 8 || (c == ')' && depth == 0 && &c != &text.back())) return false;
    }
    return !contains(lower(text), "nan") && !contains(lower(text), "inf");
}

}  // namespace

Outline outline_round(std::span<const Vec2> positions, double lone_spacing) {
    const std::vector<Vec2> turbines = distinct(positions);
    const Hull whole = hull_of(turbines, lone_spacing);
    const std::vector<std::vector<Vec2>> groups = groups_of(turbines, 5 * whole.spacing);
    if (groups.size() == 1) return whole.outline;
    Outline outline;
    for (const std::vector<Vec2>& group : groups) {
        const Outline part = hull_of(group, whole.spacing).outline;
        outline.insert(outline.end(), part.begin(), part.end());
    }
    return outline;
}

Outline merged(const Outline& outline, const std::string& source) {
    for (const Polygon& polygon : outline) {
        if (GEOSisValid_r(geos(), to_geos(polygon).get()) != 1 || !(area_of({polygon}) > 0)) {
            throw InputError("invalid-boundary",
                             source + ": the boundary crosses itself, has a hole outside it, or has no area",
                             "List each ring's corners in order round it.");
        }
    }
    return outline_of(own(GEOSUnaryUnion_r(geos(), to_geos(outline).get())));
}

Outline without(const Outline& outline, const Outline& holes, const std::string& source) {
    return outline_of(
        own(GEOSDifference_r(geos(), to_geos(merged(outline, source)).get(), to_geos(merged(holes, source)).get())));
}

double share_covered(const Outline& ground, const Outline& cover) {
    const Bounds own = bounds_of(ground);
    const Bounds other = bounds_of(cover);
    if (own.low.x >= other.high.x || own.low.y >= other.high.y || other.low.x >= own.high.x ||
        other.low.y >= own.high.y)
        return 0;
    return 1 - area_of(without(ground, cover, "a farm")) / area_of(ground);
}

bool reaches_any(const Polygon& polygon, std::span<const Vec2> points, double reach) {
    const Geometry shape = to_geos(polygon);
    const Prepared prepared(GEOSPrepare_r(geos(), shape.get()));
    const Bounds bounds = bounds_of({polygon});
    return std::any_of(points.begin(), points.end(), [&](Vec2 point) {
        return bounds.holds(point, reach) &&
               GEOSPreparedDistanceWithin_r(geos(), prepared.get(), to_geos(point).get(), reach) == 1;
    });
}

std::optional<Shapes> shapes_from_text(const std::string& text) {
    if (!is_plain_wkt(text)) return std::nullopt;
    GEOSWKTReader* reader = GEOSWKTReader_create_r(geos());
    const Geometry shape(GEOSWKTReader_read_r(geos(), reader, text.c_str()));
    GEOSWKTReader_destroy_r(geos(), reader);
    if (!shape) return std::nullopt;
    Shapes found;
    add_shapes(shape.get(), found);
    return found;
}

std::vector<double> cell_shares(const Outline& outline, int nx, int ny) {
    const Geometry shape = to_geos(outline);
    std::vector<double> shares(static_cast<std::size_t>(nx) * ny);
    for (int j = 0; j < ny; ++j) {
        for (int i = 0; i < nx; ++i) {
            const Geometry cell = own(GEOSGeom_createRectangle_r(geos(), i - 0.5, j - 0.5, i + 0.5, j + 0.5));
            GEOSArea_r(geos(), own(GEOSIntersection_r(geos(), shape.get(), cell.get())).get(), &shares[j * nx + i]);
        }
    }
    return shares;
}

}  // namespace twoscale
