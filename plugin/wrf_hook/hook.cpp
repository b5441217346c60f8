#include "plugin/wrf_hook/hook.hpp"

#include <fmt/format.h>

#include <array>
#include <map>

#include "adapters/files/files.hpp"
#include "adapters/files/staging.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "plugin/wrf_hook/sources.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;
using Lines = std::vector<std::string>;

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
                     "Give the top folder of WRF 4, which holds Registry and dyn_em. Nothing was changed.");
}

/// A file of WRF's without the hook. Every line that the hook adds names twoscale, and none of WRF's does.
Lines stock_lines(const fs::path& tree, const char* name) {
    if (!fs::is_regular_file(tree / name)) refuse(tree, fmt::format("it has no {}", name));
    Lines lines = split(read_bytes((tree / name).string(), 16 * megabyte), '\n');
    std::erase_if(lines, [](const std::string& line) {
        return line.ends_with("! added by twoscale") || line.ends_with("# added by twoscale") ||
               line == "include registry.twoscale" || line == "#include \"twoscale_hook.inc\"" ||
               line == "#include \"twoscale_seek.inc\"" || line == "#define TWOSCALE_INLINE";
    });
    return lines;
}

/// The lines whose code, without spaces and in lower case, satisfies `test`.
template <class Test>
std::vector<std::ptrdiff_t> lines_where(const Lines& lines, Test test) {
    std::vector<std::ptrdiff_t> found;
    for (std::size_t n = 0; n < lines.size(); ++n) {
        if (test(join(words(lower(lines[n].substr(0, lines[n].find('!')))), "")))
            found.push_back(static_cast<std::ptrdiff_t>(n));
    }
    return found;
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

Lines with_last_line(Lines lines, const std::string& line) {
    lines.insert(lines.back().empty() ? lines.end() - 1 : lines.end(), line);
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

/// Writes the files that differ, since make rebuilds whatever is touched.
bool update(const fs::path& tree, const std::map<std::string, std::string>& files) {
    const auto differs = [&](const std::string& name) {
        return !fs::exists(tree / name) || read_bytes((tree / name).string(), 16 * megabyte) != files.at(name);
    };
    const bool fortran_changed =
        files.contains(own_files[1]) && (differs(own_files[1]) || differs(own_files[2]) || differs(own_files[4]));
    const bool seek_changed = files.contains(own_files[3]) && differs(own_files[3]);
    Staging staging(tree);
    bool changed = false;
    for (const auto& [name, text] : files) {
        // Make does not know which of WRF's files include the hook's.
        if (!differs(name) && !(fortran_changed && name == physics_step) && !(seek_changed && name == input)) continue;
        staging.write(name, text);
        changed = true;
    }
    staging.commit();
    return changed;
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
    if (library.find_first_of(" \t\n#$\"'`\\,;&|<>()*?[]:") != std::string::npos) {
        throw InputError(
            "unusable-library-folder",
            fmt::format("the library's folder {} has a character that WRF's makefiles cannot hold", library),
            "Install twoscale under a path of letters, digits and / . _ - only.");
    }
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
    const std::string link = fmt::format("-L{0} -Wl,-rpath,{0} -ltwoscale", library);
    append(registry, true, "include registry.twoscale");
    append(makefile, !library.empty(), "LIB += " + link + " # added by twoscale");
    if (fs::exists(tree / chemistry_registry)) append(chemistry_registry, true, "include registry.twoscale");
    if (fs::exists(tree / cmake_project))
        append(cmake_project, !library.empty(),
               "target_link_libraries(${PROJECT_NAME}_Core PUBLIC " + link + ") # added by twoscale");
    return update(tree, files);
}

bool remove_hook(const fs::path& tree) {
    std::map<std::string, std::string> stock;
    for (const char* name : {physics_step, input, registry, makefile})
        stock[name] = join(stock_lines(tree, name), "\n");
    for (const char* name : {chemistry_registry, cmake_project}) {
        if (fs::exists(tree / name)) stock[name] = join(stock_lines(tree, name), "\n");
    }
    bool changed = update(tree, stock);
    for (const char* name : own_files) changed = fs::remove(tree / name) || changed;
    return changed;
}

}  // namespace twoscale
