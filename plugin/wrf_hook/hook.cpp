#include <fmt/format.h>

#include "adapters/files/files.hpp"
#include "coupler/core/text.hpp"
#include "plugin/hook/source_tree.hpp"

namespace twoscale {
namespace {

constexpr const char* physics_step = "dyn_em/module_first_rk_step_part1.F";
constexpr const char* input = "share/input_wrf.F";
constexpr const char* registry = "Registry/Registry.EM";
constexpr const char* makefile = "main/Makefile";
constexpr const char* chemistry_registry = "Registry/Registry.EM_CHEM";
constexpr const char* cmake_project = "CMakeLists.txt";

/// Puts the hook's calls round the surface scheme and the boundary-layer scheme.
void hook_physics_step(SourceTree& tree, bool in_line) {
    Lines& lines = tree.edit(physics_step);
    const auto starting = [&](const char* start) {
        return lines_where(lines, [&](const std::string& code) { return code.starts_with(start); });
    };
    const auto modules = starting("module");
    const auto uses = starting("usemodule_");
    const auto surface = starting("callsurface_driver(");
    const auto boundary_layer = starting("callpbl_driver(");
    const auto timers = lines_where(lines, [](const std::string& code) { return contains(code, "surf_driver_tim"); });
    const auto later_timers =
        lines_where(lines, [](const std::string& code) { return contains(code, "pbl_driver_tim"); });
    if (modules.empty() || later_timers.size() != 2 || uses.empty() || surface.size() != 1 ||
        boundary_layer.size() != 1 || timers.size() != 2 ||
        !(modules[0] < uses[0] && uses[0] < surface[0] && surface[0] < timers[1] && timers[1] < boundary_layer[0] &&
          boundary_layer[0] < later_timers[1]) ||
        lines_where(lines, [](const std::string& code) { return contains(code, "dz8w"); }).empty()) {
        tree.refuse(fmt::format("{} does not call the surface scheme and then the boundary-layer scheme, once each",
                                physics_step));
    }
    // From the bottom up, so that the places stay true.
    lines.insert(lines.begin() + later_timers[1],
                 "      CALL twoscale_finish(grid, config_flags, dz8w, th_phy) ! added by twoscale");
    lines.insert(lines.begin() + timers[1], "      CALL twoscale_apply(grid, config_flags, dz8w) ! added by twoscale");
    lines.insert(lines.begin() + surface[0], "      CALL twoscale_lift(grid) ! added by twoscale");
    lines.insert(lines.begin() + uses[0], "    USE module_twoscale_hook ! added by twoscale");
    lines.insert(lines.begin() + modules[0], "#include \"twoscale_hook.inc\"");
    if (in_line) lines.insert(lines.begin() + modules[0], "#define TWOSCALE_INLINE");
}

/// Has the farm's stream seek its record, just before WRF checks the times of the streams on its own list.
void hook_input(SourceTree& tree) {
    Lines& lines = tree.edit(input);
    const auto list_ends = lines_where(lines, [](const std::string& code) {
        return code.starts_with("auxinput") && contains(code, "auxinput10_only") && code.ends_with(')');
    });
    auto choices = lines_where(lines, [](const std::string& code) { return code == "selectcase(switch)"; });
    if (list_ends.size() == 1) std::erase_if(choices, [&](std::ptrdiff_t line) { return line > list_ends[0]; });
    if (list_ends.size() != 1 || choices.empty() || lines_where(lines, [](const std::string& code) {
                                                        return contains(code, "wrf_get_next_time(fid,current_date");
                                                    }).empty())
        tree.refuse(fmt::format("{} has no one list of the input streams whose times are checked", input));
    lines.insert(
        lines.begin() + choices.back(),
        "      IF (switch == auxinput23_only) CALL twoscale_seek(fid, grid, current_date) ! added by twoscale");
    tree.append(input, "#include \"twoscale_seek.inc\"");
}

void add_lines(SourceTree& tree, const std::string& link) {
    if (!contains(join(tree.stock("inc/version_decl"), " "), "'V4."))
        tree.refuse("inc/version_decl does not name version 4");
    for (const auto& entry : std::filesystem::directory_iterator(tree.folder() / "Registry")) {
        const std::string name = entry.path().filename().string();
        if (entry.is_regular_file() && !one_of(name, {"registry.twoscale", "Registry"}) &&
            contains(read_bytes(entry.path().string(), 16 * megabyte), "i{23}"))
            tree.refuse(fmt::format("Registry/{} already uses the input stream 23", name));
    }
    hook_physics_step(tree, !link.empty());
    hook_input(tree);
    for (const char* name : {registry, chemistry_registry}) tree.append(name, "include registry.twoscale");
    if (link.empty()) return;
    tree.append(makefile, "LIB += " + link + " # added by twoscale");
    tree.append(cmake_project, "target_link_libraries(${PROJECT_NAME}_Core PUBLIC " + link + ") # added by twoscale");
}

}  // namespace

HookHost wrf_host() {
    return {.refusal = "not-a-wrf-tree",
            .kind = "a WRF",
            .edited = {physics_step, input, registry, makefile},
            .optional = {chemistry_registry, cmake_project},
            .own = {{"Registry/registry.twoscale", hook_registry},
                    {"dyn_em/twoscale_hook.inc", hook_fortran, physics_step},
                    {"dyn_em/twoscale_module.inc", fortran_module, physics_step},
                    {"dyn_em/twoscale_column.inc", hook_column, physics_step},
                    {"share/twoscale_seek.inc", hook_seek, input}},
            .add_lines = add_lines};
}

}  // namespace twoscale
