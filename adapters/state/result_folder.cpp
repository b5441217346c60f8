#include "adapters/state/result_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>

#include "adapters/state/upgrade.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr const char* list_name = ".twoscale-files";

Digests read_list_of_results(const std::filesystem::path& folder) {
    std::ifstream list(folder / list_name);
    if (!list) return unlisted_results(folder);
    Digests written;
    for (std::string checksum, name; list >> checksum >> name;) {
        if (!contains(name, "/")) written[name] = checksum;
    }
    return written;
}

}  // namespace

bool is_model_input(const std::string& name) {
    return name.starts_with("farm_z0") || name.starts_with("windturbines") || name.starts_with("wind-turbine-") ||
           name.ends_with(".twoscale");
}

ResultFolder::ResultFolder(const std::filesystem::path& folder, const InputFiles& inputs)
    : folder_(folder), inputs_(inputs), staging_(folder), written_(read_list_of_results(folder)) {
    static_cast<void>(staging_.path_for(list_name));  // first, so that no result is ever there before its entry
}

bool ResultFolder::is_own(const std::string& name) const {
    return written_.contains(name) && checksum_file(folder_ / name) == written_.at(name);
}

void ResultFolder::require_free(const std::string& name) const {
    const std::filesystem::path path = folder_ / name;
    if (!exists(symlink_status(path))) return;
    if (exists(path) && inputs_.includes(path)) {
        throw InputError(
            "result-is-input", path.string() + " is an input of the case, and a result has the same name",
            "Set output to another folder. If the case is not meant to read that file, narrow its pattern.");
    }
    if (is_own(name)) return;
    throw InputError(
        "result-name-taken",
        fmt::format("{} has the name of a result, but {}", path.string(),
                    written_.contains(name) ? "was changed after twoscale wrote it" : "twoscale did not write it"),
        "Move it away, or set output to another folder.");
}

void ResultFolder::stage_copies(const ResultFolder& other) {
    for (std::size_t n = 1; n < other.staging_.names().size(); ++n)
        std::filesystem::copy_file(other.staging_.staged(n), staging_.path_for(other.staging_.names()[n]));
}

void ResultFolder::close() {
    const std::vector<std::string> names = staging_.names();
    Digests now;
    for (std::size_t n = names.size() - 1; n > 0; --n) {
        require_free(names[n]);
        if (exists(folder_ / names[n])) staging_.discard(names[n]);
        now[names[n]] = checksum_file(staging_.staged(n));
    }
    const bool has_model_input = std::any_of(names.begin(), names.end(), is_model_input);
    for (const auto& [name, checksum] : written_) {
        if (now.contains(name) || !is_own(name)) continue;
        if (inputs_.includes(folder_ / name) || (is_model_input(name) && !has_model_input)) {
            now[name] = checksum;
            continue;
        }
        // Only the twin can give a calibration again, and its files may be gone.
        if (name == "calibration.json") {
            const std::string kept = fmt::format("earlier/calibration.{:.8}.json", checksum);
            create_directories(folder_ / "earlier");
            copy_file(folder_ / name, folder_ / kept, std::filesystem::copy_options::skip_existing);
        }
        staging_.discard(name);
    }
    std::string list;
    for (const auto& [name, checksum] : now) list += fmt::format("{} {}\n", checksum, name);
    Descriptor(staging_.staged(0), O_WRONLY | O_CREAT | O_EXCL).write(list);
}

}  // namespace twoscale
