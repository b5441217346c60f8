#include "twoscale/adapters/state/cache.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <libdeflate.h>

#include <array>
#include <chrono>
#include <cstring>

#include "twoscale/coupler/parallel/packing.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

struct Header {
    std::uint64_t settings;
    std::uint64_t length;
    std::uint64_t checksum;
};

std::uint64_t checksum(const std::string& bytes) {
    return libdeflate_crc32(0, bytes.data(), bytes.size());
}

std::string fresh_name(int rank) {
    return fmt::format("{:x}-{}.journal", std::chrono::system_clock::now().time_since_epoch().count(), rank);
}

std::vector<fs::path> journals(const fs::path& folder) {
    std::vector<fs::path> paths;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == ".journal") paths.push_back(entry.path());
    }
    return paths;
}

template <class Work>
void if_the_disk_allows(Work work) {
    try {
        work();
    } catch (const std::system_error&) {
        return;  // the values are worked out again instead
    }
}

}  // namespace

Cache::Cache(fs::path folder, std::uint64_t settings) : folder_(std::move(folder)), settings_(settings) {}

void Cache::load(const std::function<void(Batch)>& take) const {
    for (const fs::path& path : journals(folder_)) {
        if_the_disk_allows([&] {
            const Descriptor file(path.string(), O_RDONLY);
            const std::uint64_t size = fs::file_size(path);
            Header header{};
            for (std::uint64_t at = 0; file.read(&header, sizeof header, at) == sizeof header;
                 at += sizeof header + header.length) {
                if (header.settings != settings_ || header.length > size - at) return;
                std::string bytes(header.length, '\0');
                if (file.read(bytes.data(), bytes.size(), at + sizeof header) < bytes.size() ||
                    checksum(bytes) != header.checksum)
                    return;
                Batch batch;
                unpack(std::move(bytes), batch);
                take(std::move(batch));
            }
        });
    }
}

std::string Cache::entry(const Batch& batch) const {
    const std::string bytes = pack(batch);
    const Header header{settings_, bytes.size(), checksum(bytes)};
    std::string text(sizeof header, '\0');
    std::memcpy(text.data(), &header, sizeof header);
    return text + bytes;
}

void Cache::append(const Batch& batch, int rank) {
    if_the_disk_allows([&] {
        if (journal_.empty()) {
            fs::create_directories(folder_);
            journal_ = (folder_ / fresh_name(rank)).string();
        }
        Descriptor(journal_, O_WRONLY | O_CREAT | O_APPEND).write(entry(batch));
    });
}

void Cache::replace(const std::vector<Batch>& batches) const {
    if_the_disk_allows([&] {
        fs::create_directories(folder_);
        const auto old = journals(folder_);
        const Descriptor file((folder_ / fresh_name(0)).string(), O_WRONLY | O_CREAT | O_EXCL);
        for (const Batch& batch : batches) file.write(entry(batch));
        for (const fs::path& path : old) fs::remove(path);
    });
}

}  // namespace twoscale
