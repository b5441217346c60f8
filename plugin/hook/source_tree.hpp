#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "coupler/core/error.hpp"
#include "plugin/hook/sources.hpp"

namespace twoscale {

using Lines = std::vector<std::string>;

class SourceTree;

/// Where the hook goes in one weather model's source.
struct HookHost {
    struct OwnFile {
        const char* name;
        std::string_view text;
        const char* includer = nullptr;  ///< the model's file that make must rebuild when this one changes
    };
    Code refusal;      ///< the code for a tree that does not fit
    const char* kind;  ///< as in "a WRF"
    Lines edited;      ///< the model's files that get lines of the hook
    Lines optional;    ///< those that not every tree has
    std::vector<OwnFile> own;
    /// Adds those lines. `link` has the linker's options for in-line coupling, or is empty.
    void (*add_lines)(SourceTree& tree, const std::string& link);
};

[[nodiscard]] HookHost wrf_host();
[[nodiscard]] HookHost mpas_host();

/// The files of a model that the hook edits, in memory. They start as they are without the hook.
class SourceTree {
public:
    SourceTree(std::filesystem::path folder, HookHost host);

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
    /// Any file of the tree, without the hook.
    [[nodiscard]] Lines stock(const std::string& name) const;
    [[nodiscard]] Lines& edit(const std::string& name) { return files_.at(name); }
    /// Adds a last line to a file, if the tree has it.
    void append(const std::string& name, const std::string& line);
    [[noreturn]] void refuse(const std::string& cause) const;

    /// These return whether any file changed.
    bool install(const std::string& link);
    bool restore();

private:
    bool write(const std::vector<HookHost::OwnFile>& own);

    std::filesystem::path folder_;
    HookHost host_;
    std::map<std::string, Lines> files_;
};

/// The lines whose Fortran, without spaces and in lower case, satisfies `test`.
[[nodiscard]] std::vector<std::ptrdiff_t> lines_where(const Lines& lines,
                                                      const std::function<bool(const std::string&)>& test);

}  // namespace twoscale
