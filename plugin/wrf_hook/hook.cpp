#include "plugin/wrf_hook/hook.hpp"

#include <fmt/format.h>

#include <array>
#include <map>

#include "adapters/files/files.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "plugin/hook/source_tree.hpp"
#include "plugin/hook/sources.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

constexpr const char* physics_step = "dyn_em/module_first_rk_step_part1.F";
constexpr const char* input = "share/input_wrf.F";
constexpr const char* registry = "Registry/Registry.EM";
constexpr const char* makefile = "main/Makefile";
// Not every tree has these two.
constexpr const char* chemistry_registry = "Registry/Registry.EM_CHEM";
constexpr const char* cmake_project = "CMakeLists.txt";
constexpr std::array own_files{"Registry/registry.twoscale", "dyn_em/twoscale_hook.inc", "dyn_em/twoscale_module.inc",
                               "share/twoscale_seek.inc", "dyn_em/twoscale_column.inc"};

[[noreturn]] void refuse(const fs::path& tree, const std::string& cause) {
    throw InputError("not-a-wrf-tree",
                     fmt::format("{} is not a WRF source tree that the hook fits: {}", tree.string(), cause),
                     "Give the top folder of WRF 4, which holds Registry and dyn_em, or of MPAS 8, which holds "
                     "src/core_atmosphere. Nothing was changed.");
}

Lines stock_lines(const fs::path& tree, const char* name) {
    if (!fs::is_regular_file(tree / name)) refuse(tree, fmt::format("it has no {}", name));
    return without_hook(tree / name);
}

/// Puts the hook's calls round the surface scheme and the boundary-layer scheme.
Lines hooked_step(const fs::path& tree, Lines lines, bool in_line) {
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
        refuse(tree, fmt::format("{} does not call the surface scheme and then the boundary-layer scheme, once each",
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
    return lines;
}

/// Has the farm's stream seek its record, just before WRF checks the times of the streams on its own list.
Lines hooked_input(const fs::path& tree, Lines lines) {
    const auto list_ends = lines_where(lines, [](const std::string& code) {
        return code.starts_with("auxinput") && contains(code, "auxinput10_only") && code.ends_with(')');
    });
    auto choices = lines_where(lines, [](const std::string& code) { return code == "selectcase(switch)"; });
    if (list_ends.size() == 1) std::erase_if(choices, [&](std::ptrdiff_t line) { return line > list_ends[0]; });
    if (list_ends.size() != 1 || choices.empty() || lines_where(lines, [](const std::string& code) {
                                                        return contains(code, "wrf_get_next_time(fid,current_date");
                                                    }).empty())
        refuse(tree, fmt::format("{} has no one list of the input streams whose times are checked", input));
    lines.insert(
        lines.begin() + choices.back(),
        "      IF (switch == auxinput23_only) CALL twoscale_seek(fid, grid, current_date) ! added by twoscale");
    return with_last_line(lines, "#include \"twoscale_seek.inc\"");
}

}  // namespace

bool install_hook(const fs::path& tree, const std::string& library) {
    const std::string version = join(stock_lines(tree, "inc/version_decl"), " ");
    if (!contains(version, "'V4.")) refuse(tree, "inc/version_decl does not name version 4");
    for (const auto& entry : fs::directory_iterator(tree / "Registry")) {
        if (entry.is_regular_file() && !one_of(entry.path().filename().string(), {"registry.twoscale", "Registry"}) &&
            contains(read_bytes(entry.path().string(), 16 * megabyte), "i{23}")) {
            refuse(tree, fmt::format("Registry/{} already uses the input stream 23", entry.path().filename().string()));
        }
    }
    const std::string link = link_options(library);
    std::map<std::string, std::string> files{
        {physics_step, join(hooked_step(tree, stock_lines(tree, physics_step), !library.empty()), "\n")},
        {input, join(hooked_input(tree, stock_lines(tree, input)), "\n")},
        {own_files[0], std::string(hook_registry)},
        {own_files[1], std::string(hook_fortran)},
        {own_files[2], std::string(fortran_module)},
        {own_files[3], std::string(hook_seek)},
        {own_files[4], std::string(hook_column)}};
    const auto append = [&](const char* name, bool wanted, const std::string& line) {
        const Lines stock = stock_lines(tree, name);
        files[name] = join(wanted ? with_last_line(stock, line) : stock, "\n");
    };
    append(registry, true, "include registry.twoscale");
    append(makefile, !library.empty(), "LIB += " + link + " # added by twoscale");
    if (fs::exists(tree / chemistry_registry)) append(chemistry_registry, true, "include registry.twoscale");
    if (fs::exists(tree / cmake_project))
        append(cmake_project, !library.empty(),
               "target_link_libraries(${PROJECT_NAME}_Core PUBLIC " + link + ") # added by twoscale");
    return update_tree(tree, files,
                       {{own_files[1], physics_step},
                        {own_files[2], physics_step},
                        {own_files[3], input},
                        {own_files[4], physics_step}});
}

bool remove_hook(const fs::path& tree) {
    std::map<std::string, std::string> stock;
    for (const char* name : {physics_step, input, registry, makefile})
        stock[name] = join(stock_lines(tree, name), "\n");
    for (const char* name : {chemistry_registry, cmake_project}) {
        if (fs::exists(tree / name)) stock[name] = join(stock_lines(tree, name), "\n");
    }
    bool changed = update_tree(tree, stock);
    for (const char* name : own_files) changed = fs::remove(tree / name) || changed;
    return changed;
}

}  // namespace twoscale
