#include "plugin/hook/source_tree.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/files/files.hpp"
#include "adapters/files/staging.hpp"
#include "coupler/core/text.hpp"
#include "plugin/hook/hook.hpp"

namespace twoscale {

SourceTree::SourceTree(std::filesystem::path folder, HookHost host)
    : folder_(std::move(folder)), host_(std::move(host)) {
    for (const std::string& name : host_.edited) files_[name] = stock(name);
    for (const std::string& name : host_.optional) {
        if (exists(folder_ / name)) files_[name] = stock(name);
    }
}

/// Every line that the hook adds names twoscale, and none of the model's does.
Lines SourceTree::stock(const std::string& name) const {
    if (!is_regular_file(folder_ / name)) refuse("it has no " + name);
    Lines lines = split(read_bytes((folder_ / name).string(), 16 * megabyte), '\n');
    std::erase_if(lines, [](const std::string& line) {
        return line.ends_with("! added by twoscale") || line.ends_with("# added by twoscale") ||
               line.ends_with("<!-- added by twoscale -->") ||
               one_of(line, {"include registry.twoscale", "#include \"twoscale_hook.inc\"",
                             "#include \"twoscale_seek.inc\"", "#include \"twoscale_mpas.inc\"",
                             "#include \"physics/Registry_twoscale.xml\"", "#define TWOSCALE_INLINE"});
    });
    return lines;
}

void SourceTree::append(const std::string& name, const std::string& line) {
    if (!files_.contains(name)) return;
    Lines& lines = edit(name);
    lines.insert(lines.back().empty() ? lines.end() - 1 : lines.end(), line);
}

void SourceTree::refuse(const std::string& cause) const {
    throw InputError(
        host_.refusal,
        fmt::format("{} is not {} source tree that the hook fits: {}", folder_.string(), host_.kind, cause),
        "Give the top folder of WRF 4, which holds Registry and dyn_em, or of MPAS 8.4, which holds "
        "src/core_atmosphere. Nothing was changed.");
}

/// Only files that differ are written, since make rebuilds whatever is touched.
bool SourceTree::write(const std::vector<HookHost::OwnFile>& own) {
    std::map<std::string, std::string> texts;
    std::set<std::string> changed;
    const auto differs = [&](const std::string& name, std::string_view text) {
        texts[name] = text;
        return !exists(folder_ / name) || read_bytes((folder_ / name).string(), 16 * megabyte) != text;
    };
    for (const auto& [name, lines] : files_) {
        if (differs(name, join(lines, "\n"))) changed.insert(name);
    }
    for (const auto& [name, text, includer] : own) {
        if (differs(name, text)) changed.insert({name, includer != nullptr ? includer : name});
    }
    Staging staging(folder_);
    for (const std::string& name : changed) staging.write(name, texts.at(name));
    staging.commit();
    return !changed.empty();
}

bool SourceTree::install(const std::string& link) {
    host_.add_lines(*this, link);
    return write(host_.own);
}

bool SourceTree::restore() {
    bool changed = write({});
    for (const HookHost::OwnFile& file : host_.own) changed = remove(folder_ / file.name) || changed;
    return changed;
}

std::vector<std::ptrdiff_t> lines_where(const Lines& lines, const std::function<bool(const std::string&)>& test) {
    std::vector<std::ptrdiff_t> found;
    for (std::size_t n = 0; n < lines.size(); ++n) {
        if (test(join(words(lower(lines[n].substr(0, lines[n].find('!')))), "")))
            found.push_back(static_cast<std::ptrdiff_t>(n));
    }
    return found;
}

bool is_mpas_tree(const std::filesystem::path& tree) {
    return is_directory(tree / "src/core_atmosphere");
}

bool install_hook(const std::filesystem::path& tree, const std::string& library) {
    if (library.find_first_of(" \t\n#$\"'`\\,;&|<>()*?[]:") != std::string::npos) {
        throw InputError(
            "unusable-library-folder",
            fmt::format("the library's folder {} has a character that the model's makefiles cannot hold", library),
            "Install twoscale under a path of letters, digits and / . _ - only.");
    }
    return SourceTree(tree, is_mpas_tree(tree) ? mpas_host() : wrf_host())
        .install(library.empty() ? "" : fmt::format("-L{0} -Wl,-rpath,{0} -ltwoscale", library));
}

bool remove_hook(const std::filesystem::path& tree) {
    return SourceTree(tree, is_mpas_tree(tree) ? mpas_host() : wrf_host()).restore();
}

}  // namespace twoscale
