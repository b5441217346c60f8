#include "twoscale/adapters/turbines/wkt.hpp"

#include <fmt/core.h>

#include "twoscale/adapters/text/headings.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

bool within_degrees(const Feature& feature) {
    const auto fits = [](const Ring& ring) {
        return std::all_of(ring.begin(), ring.end(),
                           [](Vec2 p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 90; });
    };
    return fits(feature.points) && std::all_of(feature.lines.begin(), feature.lines.end(), fits) &&
           std::all_of(feature.polygons.begin(), feature.polygons.end(),
                       [&](const Polygon& one) { return fits(one.front()); });
}

}  // namespace

bool holds_wkt(std::string_view text) {
    for (std::size_t at = text.find('('); at != std::string_view::npos; at = text.find('(', at + 1)) {
        const std::string before =
            folded(text.substr(at - std::min<std::size_t>(at, 16), std::min<std::size_t>(at, 16)));
        const std::size_t next = text.find_first_not_of("( ", at);
        if (next == std::string_view::npos) break;
        const bool numeric = contains("+-.0123456789", text.substr(next, 1));
        for (const std::string kind : {"point", "polygon", "linestring"}) {
            if (numeric && (before.ends_with(kind) || before.ends_with(kind + "z") || before.ends_with(kind + "zm")))
                return true;
        }
        at = next - 1;
    }
    return false;
}

Layer wkt_layer(const Table& table, std::size_t column) {
    Layer layer;
    for (std::size_t n = 0; n < table.headings().size(); ++n) {
        const std::string& heading = table.headings()[n];
        const bool unit_below = parse_heading(heading).unit != table.unit(n);
        if (n != column) layer.headings.push_back(unit_below ? heading + " [" + table.unit(n) + "]" : heading);
    }
    for (std::size_t row = 0; row < table.rows(); ++row) {
        Feature& feature = layer.features.emplace_back();
        for (std::size_t n = 0; n < table.headings().size(); ++n) {
            if (n != column) feature.cells.push_back(table.text(row, n));
        }
        std::string text = table.text(row, column);
        if (text.empty()) continue;
        if (const std::size_t end = text.find(';'); lower(text).starts_with("srid=") && end != std::string::npos) {
            const std::string system = "EPSG:" + text.substr(5, end - 5);
            if (!layer.system.empty() && layer.system != system)
                throw InputError(table.where(row) + " has another SRID than the rows above",
                                 "Give all rows in one system.");
            layer.system = system;
            text.erase(0, end + 1);
        }
        std::optional<Shapes> shapes = shapes_from_text(text);
        if (!shapes) {
            throw InputError(
                fmt::format("{}: \"{}\" is no geometry in well-known text", table.where(row), printable(text, 60)),
                "Write POINT (x y), or a POLYGON whose rings close, in quotes if it has commas.");
        }
        feature = {std::move(feature.cells), std::move(shapes->points), std::move(shapes->polygons),
                   std::move(shapes->lines)};
    }
    layer.geographic =
        layer.system.empty() && std::all_of(layer.features.begin(), layer.features.end(), within_degrees);
    return layer;
}

}  // namespace twoscale
