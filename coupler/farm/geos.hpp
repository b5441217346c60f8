#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>

#include "coupler/farm/outline.hpp"

// Outlines as the geometry library has them.

namespace twoscale::geometry {

/// This thread's context.
[[nodiscard]] GEOSContextHandle_t geos();

struct Destroy {
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos(), geometry); }
    void operator()(const GEOSPreparedGeometry* geometry) const { GEOSPreparedGeom_destroy_r(geos(), geometry); }
};
using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;
using Prepared = std::unique_ptr<const GEOSPreparedGeometry, Destroy>;

/// Takes ownership of a geometry. Throws if it is null, which is how the library fails.
[[nodiscard]] Geometry own(GEOSGeometry* geometry);
/// A collection that takes ownership of its parts.
[[nodiscard]] Geometry collection(int type, std::vector<GEOSGeometry*> parts);

[[nodiscard]] Geometry to_geos(Vec2 point);
[[nodiscard]] Geometry to_geos(const Polygon& polygon);
[[nodiscard]] Geometry to_geos(const Outline& outline);

/// The coordinates of a point, a line or a ring.
[[nodiscard]] Ring ring_of(const GEOSGeometry* line);
[[nodiscard]] Polygon polygon_of(const GEOSGeometry* polygon);
/// The outline of one polygon or several.
[[nodiscard]] Outline outline_of(const Geometry& geometry);

}  // namespace twoscale::geometry
