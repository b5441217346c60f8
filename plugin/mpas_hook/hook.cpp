#include <fmt/format.h>

#include "coupler/core/text.hpp"
#include "plugin/hook/source_tree.hpp"

namespace twoscale {
namespace {

constexpr const char* driver = "src/core_atmosphere/physics/mpas_atmphys_driver.F";
constexpr const char* registry = "src/core_atmosphere/Registry.xml";
constexpr const char* makefile = "src/Makefile";
constexpr const char* cmake_project = "src/core_atmosphere/CMakeLists.txt";

void add_lines(SourceTree& tree, const std::string& link) {
    // Puts a line before or after the first that starts with a landmark, written without spaces and in lower case.
    enum Side { Before, After };
    const auto add = [&](const char* name, Side side, const char* landmark, const char* line) {
        Lines& lines = tree.edit(name);
        const auto found = lines_where(lines, [&](const std::string& code) { return code.starts_with(landmark); });
        if (found.empty()) tree.refuse(fmt::format("{} has no line that starts with {}", name, landmark));
        auto at = lines.begin() + found.front();
        // An XML tag may go on over several lines.
        while (side == After && name == registry && at + 1 != lines.end() && !contains(*at, ">")) ++at;
        lines.insert(side == After ? at + 1 : at, line);
    };
    if (!link.empty()) {
        add(driver, Before, "modulempas_atmphys_driver", "#define TWOSCALE_INLINE");
        tree.append(makefile, "override LIBS += " + link + " # added by twoscale");
        tree.append(cmake_project, "target_link_libraries(core_atmosphere PUBLIC " + link + ") # added by twoscale");
    }
    add(driver, Before, "modulempas_atmphys_driver", "#include \"twoscale_mpas.inc\"");
    add(driver, After, "modulempas_atmphys_driver", " use twoscale_mpas ! added by twoscale");
    add(driver, After, "callmpas_timer_start(", " call twoscale_lift(domain) ! added by twoscale");
    add(driver, Before, "callallocate_pbl(", "       call twoscale_apply(domain) ! added by twoscale");
    add(driver, After, "calldeallocate_pbl(", "       call twoscale_finish() ! added by twoscale");
    add(registry, After, "<streamname=\"restart\"", "<var_struct name=\"twoscale\"/> <!-- added by twoscale -->");
    add(registry, Before, "</registry>", "#include \"physics/Registry_twoscale.xml\"");
}

}  // namespace

HookHost mpas_host() {
    return {.refusal = "not-an-mpas-tree",
            .kind = "an MPAS",
            .edited = {driver, registry, makefile, cmake_project},
            .own = {{"src/core_atmosphere/physics/Registry_twoscale.xml", mpas_registry, registry},
                    {"src/core_atmosphere/physics/twoscale_mpas.inc", mpas_fortran, driver},
                    {"src/core_atmosphere/physics/twoscale_column.inc", hook_column, driver},
                    {"src/core_atmosphere/physics/twoscale_module.inc", fortran_module, driver}},
            .add_lines = add_lines};
}

}  // namespace twoscale
