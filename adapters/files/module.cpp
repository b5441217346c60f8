#include "adapters/files/module.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>

#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

/// From the library's own place, which holds in the build tree and in an installation that was moved.
std::filesystem::path path_of(const Module& module) {
    Dl_info self{};
    if (dladdr(reinterpret_cast<void*>(&path_of), &self) == 0 || self.dli_fname == nullptr) return {};
    std::error_code ignored;
    return std::filesystem::weakly_canonical(self.dli_fname, ignored).parent_path() / "twoscale" /
           (std::string(module.name) + ".so");
}

}  // namespace

bool Module::built() const {
    std::error_code ignored;
    return std::filesystem::exists(path_of(*this), ignored);
}

void* Module::address(const char* symbol, const std::string& need, const std::string& alternative) const {
    if (!built()) {
        throw InputError(
            "library-missing", fmt::format("{}, and this twoscale was built without {}", need, library),
            fmt::format("Install {} (on Debian, {}) and build twoscale again. {}", library, package, alternative));
    }
    // Never closed: what the module makes, its exceptions too, may outlive any owner.
    void* handle = dlopen(path_of(*this).c_str(), RTLD_LAZY | RTLD_LOCAL);
    void* found = handle != nullptr ? dlsym(handle, symbol) : nullptr;
    if (found == nullptr) {
        const char* reason = dlerror();
        throw InputError(
            "library-missing",
            fmt::format("{}, and {} does not load: {}", need, library, reason != nullptr ? reason : symbol),
            fmt::format("Make the {} that twoscale was built with available on this machine. {}", library,
                        alternative));
    }
    return found;
}

}  // namespace twoscale
