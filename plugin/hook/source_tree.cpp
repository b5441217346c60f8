#include "plugin/hook/source_tree.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/files/files.hpp"
#include "adapters/files/staging.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

Lines without_hook(const std::filesystem::path& file) {
    Lines lines = split(read_bytes(file.string(), 16 * megabyte), '\n');
    std::erase_if(lines, [](const std::string& line) {
        return line.ends_with("! added by twoscale") || line.ends_with("# added by twoscale") ||
               line.ends_with("<!-- added by twoscale -->") ||
               one_of(line, {"include registry.twoscale", "#include \"twoscale_hook.inc\"",
                             "#include \"twoscale_seek.inc\"", "#include \"twoscale_mpas.inc\"",
                             "#include \"physics/Registry_twoscale.xml\"", "#define TWOSCALE_INLINE"});
    });
    return lines;
}

std::vector<std::ptrdiff_t> lines_where(const Lines& lines, const std::function<bool(const std::string&)>& test) {
    std::vector<std::ptrdiff_t> found;
    for (std::size_t n = 0; n < lines.size(); ++n) {
        if (test(join(words(lower(lines[n].substr(0, lines[n].find('!')))), "")))
            found.push_back(static_cast<std::ptrdiff_t>(n));
    }
    return found;
}

Lines with_last_line(Lines lines, const std::string& line) {
    lines.insert(lines.back().empty() ? lines.end() - 1 : lines.end(), line);
    return lines;
}

std::string link_options(const std::string& library) {
    if (library.find_first_of(" \t\n#$\"'`\\,;&|<>()*?[]:") != std::string::npos) {
        throw InputError(
            "unusable-library-folder",
            fmt::format("the library's folder {} has a character that the model's makefiles cannot hold", library),
            "Install twoscale under a path of letters, digits and / . _ - only.");
    }
    return fmt::format("-L{0} -Wl,-rpath,{0} -ltwoscale", library);
}

bool update_tree(const std::filesystem::path& tree, const std::map<std::string, std::string>& files,
                 const std::map<std::string, std::string>& includers) {
    std::set<std::string> changed;
    for (const auto& [name, text] : files) {
        if (std::filesystem::exists(tree / name) && read_bytes((tree / name).string(), 16 * megabyte) == text) continue;
        changed.insert(name);
        if (includers.contains(name)) changed.insert(includers.at(name));
    }
    Staging staging(tree);
    for (const std::string& name : changed) staging.write(name, files.at(name));
    staging.commit();
    return !changed.empty();
}

}  // namespace twoscale
