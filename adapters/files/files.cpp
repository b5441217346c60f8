#include "adapters/files/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <set>

#include "adapters/files/inputs.hpp"
#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

[[noreturn]] void cannot(const std::string& verb, const std::string& path) {
    throw std::system_error(errno, std::generic_category(), "cannot " + verb + " " + path);
}

[[noreturn]] void unreadable(const std::string& path) {
    throw InputError("cannot-read", fmt::format("{}: {}", path, std::strerror(errno)),
                     "Check the path, and that you may read it. Paths in a case are relative to the case file.");
}

}  // namespace

std::string as_pattern(const std::string& literal) {
    std::string pattern;
    for (const char c : literal) {
        if (c == '*' || c == '?' || c == '[' || c == '\\') pattern += '\\';
        pattern += c;
    }
    return pattern;
}

std::vector<std::string> match_files(const std::string& pattern, const std::filesystem::path& base) {
    std::error_code ignored;
    if (std::filesystem::exists(base / pattern, ignored)) return {(base / pattern).string()};
    std::filesystem::path folder = base;
    std::filesystem::path rest;
    for (const std::filesystem::path& part : std::filesystem::path(pattern)) {
        (rest.empty() && std::filesystem::is_directory(folder / part, ignored) ? folder : rest) /= part;
    }
    glob_t found{};
    const std::string full = (as_pattern(folder.string()) / rest).string();
    std::vector<std::string> paths;
    if (glob(full.c_str(), GLOB_NOSORT, nullptr, &found) == 0)
        paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    std::sort(paths.begin(), paths.end());
    return paths;
}

void refuse_adios2(const std::filesystem::path& folder) {
    if (std::error_code ignored; !std::filesystem::exists(folder / "md.idx", ignored)) return;
    throw InputError("adios2-output", folder.string() + " is a folder in ADIOS2's format, which is not read",
                     "Convert it to NetCDF, as WRF-ADIOS2-to-NetCDF4 does. Or run WRF with io_form_history = 2 or 11.");
}

std::vector<std::string> find_files(const std::vector<std::string>& patterns, const std::filesystem::path& base,
                                    const std::string& where) {
    std::vector<std::string> paths;
    std::set<std::pair<dev_t, ino_t>> seen;
    for (const std::string& pattern : patterns) {
        const auto matches = match_files(pattern, base);
        if (matches.empty()) {
            throw InputError("no-such-file", fmt::format("{}: no file matches {}", where, (base / pattern).string()),
                             "Paths are relative to the case file. Check the folder and the pattern.");
        }
        for (const std::string& path : matches) {
            struct stat status {};
            if (stat(path.c_str(), &status) != 0) unreadable(path);
            if (!S_ISREG(status.st_mode)) {
                refuse_adios2(path);
                throw InputError("not-a-file", fmt::format("{}: {} is not a file", where, path),
                                 fmt::format("For a folder, give a pattern such as {}/wrfout_d01_*.", pattern));
            }
            if (seen.emplace(status.st_dev, status.st_ino).second) InputFiles::note(paths.emplace_back(path));
        }
    }
    return paths;
}

std::string read_bytes(const std::string& path, std::size_t limit) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || access(path.c_str(), R_OK) != 0) unreadable(path);
    if (!S_ISREG(status.st_mode)) throw InputError("not-a-file", path + " is not a file", "Give the path of a file.");
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size > limit) {
        throw InputError("file-too-large",
                         fmt::format("{} holds {:.1f} MB, and the limit for such a file is {} MB", path,
                                     static_cast<double>(size) / megabyte, limit / megabyte),
                         "Check that it is the right file.");
    }
    InputFiles::note(path);
    std::string bytes(size, '\0');
    bytes.resize(Descriptor(path, O_RDONLY).read(bytes.data(), size, 0));
    return bytes;
}

FileStamp stamp_of(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) unreadable(path);
    const auto nanoseconds = [](const timespec& time) { return time.tv_sec * std::int64_t{1000000000} + time.tv_nsec; };
    return {std::filesystem::absolute(path).lexically_normal().string(), static_cast<std::uint64_t>(status.st_size),
            status.st_ino, nanoseconds(status.st_mtim), nanoseconds(status.st_ctim)};
}

Descriptor::Descriptor(const std::string& path, int flags)
    : path_(path), number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    if (number_ < 0) cannot("open", path);
}

Descriptor::~Descriptor() {
    close(number_);
}

void Descriptor::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t done = ::write(number_, bytes.data(), bytes.size());
        if (done < 0 && errno != EINTR) cannot("write", path_);
        if (done > 0) bytes.remove_prefix(done);
    }
}

std::size_t Descriptor::read(void* into, std::size_t size, std::uint64_t offset) const {
    std::size_t total = 0;
    while (total < size) {
        const ssize_t done =
            pread(number_, static_cast<char*>(into) + total, size - total, static_cast<off_t>(offset + total));
        if (done == 0) break;
        if (done < 0 && errno != EINTR) cannot("read", path_);
        if (done > 0) total += done;
    }
    return total;
}

void Descriptor::sync() const {
    if (fsync(number_) != 0 && errno != EINVAL) cannot("write", path_);
}

}  // namespace twoscale
