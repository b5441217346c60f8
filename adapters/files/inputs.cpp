#include "adapters/files/inputs.hpp"

#include <algorithm>
#include <utility>

#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

thread_local InputFiles* current_inputs = nullptr;

}  // namespace

InputFiles::InputFiles() : outer_(std::exchange(current_inputs, this)) {}

InputFiles::~InputFiles() {
    current_inputs = outer_;
}

void InputFiles::note(const std::string& path) {
    if (current_inputs != nullptr && !current_inputs->stamps_.contains(path))
        current_inputs->stamps_.emplace(path, stamp_of(path));
}

void InputFiles::check_unchanged() const {
    for (const auto& [path, stamp] : stamps_) {
        if (std::filesystem::exists(path) && stamp_of(path) == stamp) continue;
        throw InputError("input-changed", path + " changed while twoscale was using it, so no result was written",
                         "Wait until whatever writes it has finished, or work on a copy, and run the command again.");
    }
}

bool InputFiles::includes(const std::filesystem::path& path) const {
    const std::uint64_t inode = stamp_of(path.string()).inode;
    return std::any_of(stamps_.begin(), stamps_.end(), [&](const auto& input) {
        return input.second.inode == inode &&
               std::filesystem::weakly_canonical(input.first) == std::filesystem::weakly_canonical(path);
    });
}

}  // namespace twoscale
