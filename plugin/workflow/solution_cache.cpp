#include "plugin/workflow/solution_cache.hpp"

#include <dlfcn.h>

#include "coupler/core/text.hpp"
#include "coupler/parallel/merging.hpp"

namespace twoscale {
namespace {

/// By a block's digest.
using Solutions = std::map<std::uint64_t, Spot>;

/// A case file but for its `control` entry, which may list one more file.
std::string without_control(const std::string& text) {
    std::string rest;
    bool within = false;
    for (const std::string& line : split(text, '\n')) {
        if (line.find_first_of(" \t-#") != 0 && !line.empty()) within = line.starts_with("control:");
        if (!within) rest += line + '\n';
    }
    return rest;
}

/// Changes with every build, so that no solution outlives a change to the code.
std::string stamp_of_program() {
    static const char anchor = 0;
    Dl_info library{};
    if (dladdr(&anchor, &library) == 0) return version();
    std::error_code ignored;
    return pack(std::string(version()), std::filesystem::file_size(library.dli_fname, ignored),
                std::filesystem::last_write_time(library.dli_fname, ignored).time_since_epoch().count());
}

}  // namespace

SolutionCache::SolutionCache(const Workspace& workspace, RowTable& table, const Case& settings,
                             const std::string& setup)
    : found_(table.blocks()) {
    const std::filesystem::path folder = settings.output_folder() / "cache" / "solutions";
    std::uint64_t key = 0;
    table.comm.on_root([&] {
        key = fingerprint(pack(stamp_of_program(), without_control(settings.text), setup));
        index_ = workspace.lasting_shelf(folder / "index", key);
        find(table);
    });
    share(table.comm, key, found_);
    table.solutions = workspace.lasting_shelf(folder, key);
}

void SolutionCache::find(const RowTable& table) {
    std::vector<std::string> entries;
    for (const std::uint64_t journal : index_.journals()) {
        if (entries.size() == 2) break;
        outdated_ = true;
        entries.clear();
        index_.scan(journal, [&](Spot, std::string bytes) { entries.push_back(std::move(bytes)); });
    }
    if (entries.size() != 2) return;
    Solutions kept;
    unpack(std::move(entries[0]), kept);
    std::vector<Spot> found(table.blocks());
    for (std::size_t block = 0; block + 1 < table.blocks(); ++block) {
        if (auto node = kept.extract(table.digest(block))) found[block] = node.mapped();
    }
    if (!kept.empty()) return;
    outdated_ = false;
    found_ = std::move(found);
    totals_ = std::move(entries[1]);
}

void SolutionCache::save(const RowTable& table, const std::string& totals) {
    Solutions kept;
    std::set<std::uint64_t> journals;
    for (std::size_t block = 0; block < table.blocks(); ++block) {
        if (block + 1 < table.blocks()) kept[table.digest(block)] = table.solution(block);
        journals.insert(table.solution(block).journal);
    }
    index_.put(pack(kept));
    const Spot last = index_.put(totals, true);
    index_.close();
    index_.keep_only({last.journal});
    table.solutions.keep_only(journals);
}

}  // namespace twoscale
