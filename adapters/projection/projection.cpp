#include "adapters/projection/projection.hpp"

#include <fmt/format.h>
#include <proj.h>

#include <cstdlib>
#include <memory>

#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;
using Context = std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)>;

Context offline_context() {
    Context context(proj_context_create(), proj_context_destroy);
    proj_log_level(context.get(), PJ_LOG_NONE);
    proj_context_set_enable_network(context.get(), 0);
    return context;
}

[[noreturn]] void refuse_system(const std::string& system, const std::string& source) {
    throw InputError("unknown-crs",
                     fmt::format("{}: PROJ does not know the coordinate system \"{}\", or where it lies on Earth",
                                 source, printable(system, 200)),
                     "Give an EPSG code, such as EPSG:32631, as crs.");
}

/// PROJ fails alike for a system that it does not know and for want of its database.
[[noreturn]] void refuse_failure(PJ_CONTEXT* context, const std::string& system, const std::string& source) {
    if (proj_context_get_database_path(context) != nullptr) refuse_system(system, source);
    std::string settings;
    for (const char* name : {"PROJ_DATA", "PROJ_LIB"}) {
        if (const char* value = std::getenv(name))
            settings += fmt::format("; {} is \"{}\"", name, printable(value, 200));
    }
    throw InputError(
        "no-proj-database",
        fmt::format("{} needs PROJ, and PROJ cannot open its database, proj.db{}", source, settings),
        fmt::format("{} PROJ_DATA and PROJ_LIB to the folder that holds the proj.db of PROJ {}.",
                    settings.empty() ? "Install PROJ's data, or set" : "Unset that, or set", proj_info().version));
}

/// The system as PROJ is to read it.
std::string definition_of(const std::string& system, const std::string& source) {
    if (parse_number(system)) return "EPSG:" + system;
    // PROJ would match a bare word against its names loosely, and might pick another system.
    if (system.find_first_of(":=[") == std::string::npos) refuse_system(system, source);
    return system;
}

void convert(const std::string& system, PJ_DIRECTION direction, std::span<Vec2> points, const std::string& source) {
    const Context context = offline_context();
    const Object native(
        proj_create_crs_to_crs(context.get(), definition_of(system, source).c_str(), "EPSG:4326", nullptr),
        proj_destroy);
    const Object operation(native ? proj_normalize_for_visualization(context.get(), native.get()) : nullptr,
                           proj_destroy);
    if (!operation) refuse_failure(context.get(), system, source);
    for (Vec2& point : points) {
        const PJ_COORD result = proj_trans(operation.get(), direction, proj_coord(point.x, point.y, 0, HUGE_VAL));
        if (!known(result.xy.x) || (direction == PJ_FWD && !(std::abs(result.xy.y) <= 90))) {
            throw InputError("outside-crs",
                             fmt::format("{}: ({:g}, {:g}) is no place in the coordinate system \"{}\"", source,
                                         point.x, point.y, printable(system, 200)),
                             "Check the system, the unit, and that x comes before y.");
        }
        point = {result.xy.x, result.xy.y};
    }
}

}  // namespace

SystemInfo describe_system(const std::string& system, const std::string& source) {
    const Context context = offline_context();
    std::string definition = definition_of(system, source);
    if ((contains(definition, "proj=") || contains(definition, "init=")) && !contains(definition, "type=crs") &&
        !contains(definition, "["))
        definition += " +type=crs";
    Object crs(proj_create(context.get(), definition.c_str()), proj_destroy);
    // Past the heights and the datum shift, to the horizontal system itself.
    while (crs && (proj_get_type(crs.get()) == PJ_TYPE_COMPOUND_CRS || proj_get_type(crs.get()) == PJ_TYPE_BOUND_CRS)) {
        crs.reset(proj_get_type(crs.get()) == PJ_TYPE_BOUND_CRS ? proj_get_source_crs(context.get(), crs.get())
                                                                : proj_crs_get_sub_crs(context.get(), crs.get(), 0));
    }
    const Object axes(crs ? proj_crs_get_coordinate_system(context.get(), crs.get()) : nullptr, proj_destroy);
    double factor = missing;
    const char* unit = nullptr;
    if (!axes || proj_cs_get_axis_info(context.get(), axes.get(), 0, nullptr, nullptr, nullptr, &factor, &unit, nullptr,
                                       nullptr) == 0)
        refuse_failure(context.get(), system, source);
    const char* name = proj_get_name(crs.get());
    return {printable(name == nullptr || name == std::string("unknown") ? system : name, 120), printable(unit),
            proj_cs_get_type(context.get(), axes.get()) == PJ_CS_TYPE_CARTESIAN ? factor : missing};
}

void to_longitude_latitude(const std::string& system, std::span<Vec2> points, const std::string& source) {
    convert(system, PJ_FWD, points, source);
}

void from_longitude_latitude(const std::string& system, std::span<Vec2> points, const std::string& source) {
    convert(system, PJ_INV, points, source);
}

std::string local_system(Vec2 origin) {
    return fmt::format("+proj=aeqd +lon_0={} +lat_0={} +datum=WGS84", origin.x, origin.y);
}

}  // namespace twoscale
