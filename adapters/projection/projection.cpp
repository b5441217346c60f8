#include "twoscale/adapters/projection/projection.hpp"

#include <fmt/core.h>
#include <proj.h>

#include <memory>

#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {

void to_longitude_latitude(const std::string& system, std::span<Vec2> points, const std::string& source) {
    using Operation = std::unique_ptr<PJ, decltype(&proj_destroy)>;
    const std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> context(proj_context_create(),
                                                                               proj_context_destroy);
    proj_log_level(context.get(), PJ_LOG_NONE);
    proj_context_set_enable_network(context.get(), 0);
    const std::string name = parse_number(system) ? "EPSG:" + system : system;
    // PROJ would match a bare word against its names loosely, and might pick another system.
    const bool exact = name.find_first_of(":=[") != std::string::npos;
    const Operation native(exact ? proj_create_crs_to_crs(context.get(), name.c_str(), "EPSG:4326", nullptr) : nullptr,
                           proj_destroy);
    const Operation operation(native ? proj_normalize_for_visualization(context.get(), native.get()) : nullptr,
                              proj_destroy);
    if (!operation) {
        throw InputError(
            fmt::format("{}: PROJ does not know the coordinate system \"{}\"", source, printable(system, 200)),
            "Give an EPSG code, such as EPSG:32631.");
    }
    for (Vec2& point : points) {
        const PJ_COORD result = proj_trans(operation.get(), PJ_FWD, proj_coord(point.x, point.y, 0, HUGE_VAL));
        if (!known(result.xy.x) || !(std::abs(result.xy.y) <= 90)) {
            throw InputError(fmt::format("{}: ({:g}, {:g}) is no place in the coordinate system \"{}\"", source,
                                         point.x, point.y, printable(system, 200)),
                             "Check the system, the unit, and that x comes before y.");
        }
        point = {result.xy.x, result.xy.y};
    }
}

std::string local_system(Vec2 origin) {
    return fmt::format("+proj=aeqd +lon_0={} +lat_0={} +datum=WGS84", origin.x, origin.y);
}

}  // namespace twoscale
