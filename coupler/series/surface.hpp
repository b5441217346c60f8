#pragma once

#include "coupler/series/series.hpp"

// Whether a site is sea or land, and how rough.

namespace twoscale::point {

/// Completes the surface of `site`, which is the series' own site as the case overrules it. `land` is set if the case
/// says so. The surface stays the sea only if nothing in the series speaks of land. Throws InputError if something does
/// and the roughness cannot be found, or if the friction velocity cannot belong to the wind. On high ground, the
/// standard atmosphere stands in for a temperature or a pressure that the series lacks.
void settle_surface(Series& series, Site& site, bool land, Remarks& remarks);

/// The site's roughness, or else the median of the series' own. It is missing for the sea.
[[nodiscard]] double usual_roughness(const Series& series, const Site& site);

}  // namespace twoscale::point
