#include "adapters/cache/sample_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <xxhash.h>

#include <fstream>
#include <utility>

#include "coupler/parallel/packing.hpp"

namespace twoscale {

std::filesystem::path SampleCache::path_of(std::uint64_t part) const {
    return folder_ / fmt::format("{:016x}.samples", part);
}

std::uint64_t SampleCache::store(const std::vector<CachedFrame>& frames) const {
    const std::string bytes = pack(frames);
    const std::uint64_t part = XXH3_64bits_withSeed(bytes.data(), bytes.size(), key_);
    Descriptor(path_of(part).string(), O_WRONLY | O_CREAT | O_TRUNC).write(bytes);
    return part;
}

std::vector<CachedFrame> SampleCache::load(std::uint64_t part) const {
    std::ostringstream content;
    content << std::ifstream(path_of(part), std::ios::binary).rdbuf();
    std::string bytes = std::move(content).str();
    if (XXH3_64bits_withSeed(bytes.data(), bytes.size(), key_) != part) return {};
    return unpacked<std::vector<CachedFrame>>(std::move(bytes));
}

std::vector<std::uint64_t> SampleCache::parts() const {
    std::vector<std::uint64_t> found;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
        const std::uint64_t part = std::strtoull(entry.path().stem().c_str(), nullptr, 16);
        if (entry.path() == path_of(part)) found.push_back(part);
    }
    std::sort(found.begin(), found.end());
    return found;
}

void SampleCache::keep_only(const std::set<std::uint64_t>& kept) const {
    std::error_code ignored;
    for (const std::uint64_t part : parts()) {
        if (!kept.contains(part)) std::filesystem::remove(path_of(part), ignored);
    }
}

std::function<std::vector<Sample>(const OutputTime&)> SampleCache::fetcher() const {
    return [cache = *this, held = std::uint64_t{0},
            frames = std::vector<CachedFrame>()](const OutputTime& time) mutable {
        if (std::exchange(held, time.part) != time.part) frames = cache.load(held);
        if (frames.empty()) {
            throw std::runtime_error(
                cache.path_of(held).string() +
                " is gone or damaged. Every rank must see the output folder, and nothing may change it during a job.");
        }
        return unpacked<std::vector<Sample>>(frames.at(time.place).samples);
    };
}

}  // namespace twoscale
