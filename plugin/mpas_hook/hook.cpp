#include "plugin/mpas_hook/hook.hpp"

#include <fmt/format.h>

#include <array>

#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "plugin/hook/source_tree.hpp"
#include "plugin/hook/sources.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

constexpr const char* driver = "src/core_atmosphere/physics/mpas_atmphys_driver.F";
constexpr const char* registry = "src/core_atmosphere/Registry.xml";
constexpr const char* makefile = "src/Makefile";
constexpr const char* cmake_project = "src/core_atmosphere/CMakeLists.txt";
constexpr std::array own_files{
    "src/core_atmosphere/physics/Registry_twoscale.xml", "src/core_atmosphere/physics/twoscale_mpas.inc",
    "src/core_atmosphere/physics/twoscale_column.inc", "src/core_atmosphere/physics/twoscale_module.inc"};

[[noreturn]] void refuse(const fs::path& tree, const std::string& cause) {
    throw InputError("not-an-mpas-tree",
                     fmt::format("{} is not an MPAS source tree that the hook fits: {}", tree.string(), cause),
                     "Give the top folder of MPAS 8.4. Nothing was changed.");
}

/// The files that the hook edits, without it.
std::map<std::string, Lines> stock_files(const fs::path& tree) {
    std::map<std::string, Lines> files;
    for (const char* name : {driver, registry, makefile, cmake_project}) {
        if (!fs::is_regular_file(tree / name)) refuse(tree, fmt::format("it has no {}", name));
        files[name] = without_hook(tree / name);
    }
    return files;
}

std::map<std::string, std::string> texts_of(const std::map<std::string, Lines>& files) {
    std::map<std::string, std::string> texts;
    for (const auto& [name, lines] : files) texts[name] = join(lines, "\n");
    return texts;
}

}  // namespace

bool is_mpas_tree(const fs::path& tree) {
    return fs::is_directory(tree / "src/core_atmosphere");
}

bool install_mpas_hook(const fs::path& tree, const std::string& library) {
    std::map<std::string, Lines> files = stock_files(tree);
    // Puts a line before or after the first that starts with a landmark, written without spaces and in lower case.
    enum Side { Before, After };
    const auto add = [&](const char* name, Side side, const char* landmark, const char* line) {
        Lines& lines = files[name];
        const auto found = lines_where(lines, [&](const std::string& code) { return code.starts_with(landmark); });
        if (found.empty()) refuse(tree, fmt::format("{} has no line that starts with {}", name, landmark));
        auto at = lines.begin() + found.front();
        // An XML tag may go on over several lines.
        while (side == After && name == registry && at + 1 != lines.end() && !contains(*at, ">")) ++at;
        lines.insert(side == After ? at + 1 : at, line);
    };
    if (!library.empty()) {
        add(driver, Before, "modulempas_atmphys_driver", "#define TWOSCALE_INLINE");
        const std::string link = link_options(library);
        files[makefile] = with_last_line(files[makefile], "override LIBS += " + link + " # added by twoscale");
        files[cmake_project] = with_last_line(
            files[cmake_project], "target_link_libraries(core_atmosphere PUBLIC " + link + ") # added by twoscale");
    }
    add(driver, Before, "modulempas_atmphys_driver", "#include \"twoscale_mpas.inc\"");
    add(driver, After, "modulempas_atmphys_driver", " use twoscale_mpas ! added by twoscale");
    add(driver, After, "callmpas_timer_start(", " call twoscale_lift(domain) ! added by twoscale");
    add(driver, Before, "callallocate_pbl(", "       call twoscale_apply(domain) ! added by twoscale");
    add(driver, After, "calldeallocate_pbl(", "       call twoscale_finish() ! added by twoscale");
    add(registry, After, "<streamname=\"restart\"", "<var_struct name=\"twoscale\"/> <!-- added by twoscale -->");
    add(registry, Before, "</registry>", "#include \"physics/Registry_twoscale.xml\"");

    std::map<std::string, std::string> texts = texts_of(files);
    texts[own_files[0]] = mpas_registry;
    texts[own_files[1]] = mpas_fortran;
    texts[own_files[2]] = hook_column;
    texts[own_files[3]] = fortran_module;
    return update_tree(
        tree, texts,
        {{own_files[0], registry}, {own_files[1], driver}, {own_files[2], driver}, {own_files[3], driver}});
}

bool remove_mpas_hook(const fs::path& tree) {
    bool changed = update_tree(tree, texts_of(stock_files(tree)));
    for (const char* name : own_files) changed = fs::remove(tree / name) || changed;
    return changed;
}

}  // namespace twoscale
