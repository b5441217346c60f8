#include "twoscale/plugin/wrf_hook/hook.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/adapters/files/staging.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/plugin/wrf_hook/sources.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;
using Lines = std::vector<std::string>;

constexpr const char* physics_step = "dyn_em/module_first_rk_step_part1.F";
constexpr const char* input = "share/input_wrf.F";
constexpr const char* registry = "Registry/Registry.EM";
constexpr const char* makefile = "main/Makefile";
constexpr std::array own_files{"Registry/registry.twoscale", "dyn_em/twoscale_hook.inc", "dyn_em/twoscale_module.inc"};

[[noreturn]] void refuse(const fs::path& tree, const std::string& cause) {
    throw InputError(fmt::format("{} is not a WRF source tree that the hook fits: {}", tree.string(), cause),
                     "Give the top folder of WRF 4, which holds Registry and dyn_em. Nothing was changed.");
}

/// A file of WRF's without the hook. Every line that the hook adds names twoscale, and none of WRF's does.
Lines stock_lines(const fs::path& tree, const char* name) {
    if (!fs::is_regular_file(tree / name)) refuse(tree, fmt::format("it has no {}", name));
    Lines lines = split(read_bytes((tree / name).string(), 16 * megabyte), '\n');
    std::erase_if(lines, [](const std::string& line) {
        return line.ends_with("! added by twoscale") || line.ends_with("# added by twoscale") ||
               line == "include registry.twoscale" || line == "#include \"twoscale_hook.inc\"" ||
               line == "#define TWOSCALE_INLINE";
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

/// Puts the hook's two calls round the surface scheme.
Lines hooked_step(const fs::path& tree, Lines lines, bool in_line) {
    const auto starting = [&](const char* start) {
        return lines_where(lines, [&](const std::string& code) { return code.starts_with(start); });
    };
    const auto modules = starting("module");
    const auto uses = starting("usemodule_");
    const auto surface = starting("callsurface_driver(");
    const auto boundary_layer = starting("callpbl_driver(");
    const auto timers = lines_where(lines, [](const std::string& code) { return contains(code, "surf_driver_tim"); });
    if (modules.empty() || uses.empty() || surface.size() != 1 || boundary_layer.size() != 1 || timers.size() != 2 ||
        !(modules[0] < uses[0] && uses[0] < surface[0] && surface[0] < timers[1] && timers[1] < boundary_layer[0]) ||
        lines_where(lines, [](const std::string& code) { return contains(code, "dz8w"); }).empty()) {
        refuse(tree, fmt::format("{} does not call the surface scheme and then the boundary-layer scheme, once each",
                                 physics_step));
    }
    // From the bottom up, so that the places stay true.
    lines.insert(lines.begin() + timers[1], "      CALL twoscale_apply(grid, config_flags, dz8w) ! added by twoscale");
    lines.insert(lines.begin() + surface[0], "      CALL twoscale_lift(grid) ! added by twoscale");
    lines.insert(lines.begin() + uses[0], "    USE module_twoscale_hook ! added by twoscale");
    lines.insert(lines.begin() + modules[0], "#include \"twoscale_hook.inc\"");
    if (in_line) lines.insert(lines.begin() + modules[0], "#define TWOSCALE_INLINE");
    return lines;
}

/// WRF seeks the model's time only in the input streams on one list. Any other it reads from the first record, which
/// after a restart is the wrong one.
Lines hooked_input(const fs::path& tree, Lines lines) {
    const auto list_ends = lines_where(lines, [](const std::string& code) {
        return code.starts_with("auxinput") && contains(code, "auxinput10_only") && code.ends_with(')');
    });
    if (list_ends.size() != 1)
        refuse(tree, fmt::format("{} has no one list of the input streams whose times are checked", input));
    lines.insert(lines.begin() + list_ends[0], "               auxinput23_only, & ! added by twoscale");
    return lines;
}

Lines with_last_line(Lines lines, const std::string& line) {
    lines.insert(lines.back().empty() ? lines.end() - 1 : lines.end(), line);
    return lines;
}

/// Writes the files that differ, since make rebuilds whatever is touched.
bool update(const fs::path& tree, const std::map<std::string, std::string>& files) {
    const auto differs = [&](const std::string& name) {
        return !fs::exists(tree / name) || read_bytes((tree / name).string(), 16 * megabyte) != files.at(name);
    };
    const bool fortran_changed = files.contains(own_files[1]) && (differs(own_files[1]) || differs(own_files[2]));
    Staging staging(tree);
    bool changed = false;
    for (const auto& [name, text] : files) {
        // Make does not know that the physics step includes the hook.
        if (!differs(name) && !(fortran_changed && name == physics_step)) continue;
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
            fmt::format("the library's folder {} has a character that WRF's makefiles cannot hold", library),
            "Install twoscale under a path of letters, digits and / . _ - only.");
    }
    Lines make = stock_lines(tree, makefile);
    if (!library.empty())
        make = with_last_line(make, fmt::format("LIB += -L{0} -Wl,-rpath,{0} -ltwoscale # added by twoscale", library));
    return update(tree,
                  {{physics_step, join(hooked_step(tree, stock_lines(tree, physics_step), !library.empty()), "\n")},
                   {registry, join(with_last_line(stock_lines(tree, registry), "include registry.twoscale"), "\n")},
                   {input, join(hooked_input(tree, stock_lines(tree, input)), "\n")},
                   {makefile, join(make, "\n")},
                   {own_files[0], std::string(hook_registry)},
                   {own_files[1], std::string(hook_fortran)},
                   {own_files[2], std::string(fortran_module)}});
}

bool remove_hook(const fs::path& tree) {
    std::map<std::string, std::string> stock;
    for (const char* name : {physics_step, input, registry, makefile})
        stock[name] = join(stock_lines(tree, name), "\n");
    bool changed = update(tree, stock);
    for (const char* name : own_files) changed = fs::remove(tree / name) || changed;
    return changed;
}

}  // namespace twoscale
