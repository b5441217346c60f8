#include "adapters/files/staging.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "adapters/files/files.hpp"
#include "coupler/core/error.hpp"

namespace twoscale {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view aside_prefix = ".staging-";

/// A writer keeps this file locked. It is named for the host, since not every file system locks across hosts.
std::string lock_name() {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    return std::string(host.data()) + ".lock";
}

/// Whether its writer was killed. Of one on another host, that is taken to be so after a day with nothing written.
bool abandoned(const fs::path& aside) {
    if (const int lock = open((aside / lock_name()).c_str(), O_WRONLY | O_CLOEXEC); lock >= 0) {
        const int refusal = flock(lock, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
        close(lock);
        if (refusal == 0 || refusal == EWOULDBLOCK) return refusal == 0;
    }
    std::error_code error;
    fs::file_time_type latest = fs::last_write_time(aside, error);
    for (fs::recursive_directory_iterator entry(aside, error), end; !error && entry != end; entry.increment(error)) {
        std::error_code gone;
        latest = std::max(latest, entry->last_write_time(gone));
    }
    return !error && latest < fs::file_time_type::clock::now() - std::chrono::hours(24);
}

void sweep(const fs::path& folder) {
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        if (entry.path().filename().string().starts_with(aside_prefix) && abandoned(entry.path()))
            fs::remove_all(entry.path(), ignored);
    }
}

}  // namespace

Staging::Staging(fs::path folder) : folder_(folder.empty() ? "." : std::move(folder)) {
    std::error_code error;
    fs::create_directories(folder_, error);
    sweep(folder_);
    std::string aside = (folder_ / aside_prefix).string() + "XXXXXX";
    if (!error && mkdtemp(aside.data()) == nullptr) error.assign(errno, std::generic_category());
    if (error == std::errc::no_space_on_device) throw std::system_error(error, "cannot write in " + folder_.string());
    if (error)
        throw InputError("cannot-write", "cannot write in " + folder_.string() + ": " + error.message(),
                         "Choose a folder that you may write to.");
    aside_ = aside;
    // The lock has its name only once it is held.
    lock_ = std::make_unique<Descriptor>((aside_ / "lock").string(), O_WRONLY | O_CREAT);
    flock(lock_->get(), LOCK_EX);
    fs::rename(lock_->path(), aside_ / lock_name());
}

Staging::~Staging() {
    lock_.reset();
    std::error_code ignored;
    fs::remove_all(aside_, ignored);
}

std::string Staging::staged(std::size_t number) const {
    return (aside_ / (std::to_string(number) + "-" + fs::path(names_[number]).filename().string())).string();
}

std::string Staging::path_for(const std::string& name) {
    names_.push_back(name);
    return staged(names_.size() - 1);
}

void Staging::write(const std::string& name, std::string_view bytes) {
    Descriptor(path_for(name), O_WRONLY | O_CREAT | O_EXCL).write(bytes);
}

void Staging::commit() {
    for (std::size_t n = 0; n < names_.size(); ++n) {
        Descriptor(staged(n), O_RDONLY).sync();
        fs::create_directories((folder_ / names_[n]).parent_path());
    }
    // They are deleted with the staging folder, since deleting a large file takes long and a rename does not.
    for (const std::string& name : discarded_) fs::rename(folder_ / name, aside_ / ("old-" + name));
    for (std::size_t n = 0; n < names_.size(); ++n) fs::rename(staged(n), folder_ / names_[n]);
    Descriptor(folder_.string(), O_RDONLY).sync();
    names_.clear();
    discarded_.clear();
}

void write_file(const fs::path& path, std::string_view bytes) {
    Staging staging(path.parent_path());
    staging.write(path.filename().string(), bytes);
    staging.commit();
}

}  // namespace twoscale
