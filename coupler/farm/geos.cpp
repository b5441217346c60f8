#include "coupler/farm/geos.hpp"

#include <stdexcept>

namespace twoscale::geometry {

GEOSContextHandle_t geos() {
    thread_local const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> context(GEOS_init_r(),
                                                                                                    GEOS_finish_r);
    return context.get();
}

Geometry own(GEOSGeometry* geometry) {
    if (geometry == nullptr) throw std::runtime_error("the geometry library could not work on the farm's boundary");
    return Geometry(geometry);
}

Geometry collection(int type, std::vector<GEOSGeometry*> parts) {
    return own(GEOSGeom_createCollection_r(geos(), type, parts.data(), parts.size()));
}

Geometry to_geos(Vec2 point) {
    return own(GEOSGeom_createPointFromXY_r(geos(), point.x, point.y));
}

Geometry to_geos(const Polygon& polygon) {
    if (polygon.empty()) return own(GEOSGeom_createEmptyPolygon_r(geos()));
    std::vector<GEOSGeometry*> rings;
    for (const Ring& ring : polygon) {
        // The library takes only closed rings of four points or more.
        const std::size_t size =
            ring.empty() ? 0 : std::max<std::size_t>(ring.size() + (ring.front() == ring.back() ? 0 : 1), 4);
        GEOSCoordSequence* points = GEOSCoordSeq_create_r(geos(), size, 2);
        for (unsigned i = 0; i < size; ++i) {
            const Vec2 point = ring[i < ring.size() ? i : 0];
            GEOSCoordSeq_setXY_r(geos(), points, i, point.x, point.y);
        }
        rings.push_back(own(GEOSGeom_createLinearRing_r(geos(), points)).release());
    }
    return own(GEOSGeom_createPolygon_r(geos(), rings[0], rings.data() + 1, rings.size() - 1));
}

Geometry to_geos(const Outline& outline) {
    std::vector<GEOSGeometry*> parts;
    for (const Polygon& polygon : outline) parts.push_back(to_geos(polygon).release());
    return collection(GEOS_MULTIPOLYGON, parts);
}

Ring ring_of(const GEOSGeometry* line) {
    const GEOSCoordSequence* points = GEOSGeom_getCoordSeq_r(geos(), line);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos(), points, &size);
    Ring ring(size);
    for (unsigned i = 0; i < size; ++i) GEOSCoordSeq_getXY_r(geos(), points, i, &ring[i].x, &ring[i].y);
    return ring;
}

Polygon polygon_of(const GEOSGeometry* polygon) {
    Polygon rings{ring_of(GEOSGetExteriorRing_r(geos(), polygon))};
    for (int hole = 0; hole < GEOSGetNumInteriorRings_r(geos(), polygon); ++hole)
        rings.push_back(ring_of(GEOSGetInteriorRingN_r(geos(), polygon, hole)));
    return rings;
}

Outline outline_of(const Geometry& geometry) {
    Outline outline;
    for (int n = 0; n < GEOSGetNumGeometries_r(geos(), geometry.get()); ++n) {
        const GEOSGeometry* part = GEOSGetGeometryN_r(geos(), geometry.get(), n);
        if (GEOSisEmpty_r(geos(), part) == 0) outline.push_back(polygon_of(part));
    }
    return outline;
}

}  // namespace twoscale::geometry
