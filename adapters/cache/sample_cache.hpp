#pragma once

#include <set>

#include "adapters/files/files.hpp"
#include "coupler/budget/output_times.hpp"

namespace twoscale {

/// One frame of model output, reduced to samples.
struct CachedFrame {
    std::uint64_t files = 0;  ///< the hash of the stamps of those that it was read from
    OutputTime time;
    Warnings warnings = {};
    std::string samples = {};  ///< those of all farms, packed

    template <class Archive>
    void serialize(Archive& archive) {
        archive(files, time, warnings, samples);
    }
};

/// A folder of files, called parts, each of which holds some frames. A part is named by the hash of its bytes and of
/// the cache's key, so one that was cut short by a kill, or made under other settings, is never used.
class SampleCache {
public:
    SampleCache(std::filesystem::path folder, std::uint64_t key) : folder_(std::move(folder)), key_(key) {}

    /// Writes a part, and returns its number. Throws std::system_error if the disk does not take it.
    [[nodiscard]] std::uint64_t store(const std::vector<CachedFrame>& frames) const;
    /// Returns no frames if the part is gone, damaged or of another key.
    [[nodiscard]] std::vector<CachedFrame> load(std::uint64_t part) const;
    [[nodiscard]] std::vector<std::uint64_t> parts() const;
    /// Removes the other parts, as far as the disk allows.
    void keep_only(const std::set<std::uint64_t>& kept) const;

    /// A function that gives the samples of a time. It keeps the last part in memory, and throws if one is gone.
    [[nodiscard]] std::function<std::vector<Sample>(const OutputTime&)> fetcher() const;

private:
    [[nodiscard]] std::filesystem::path path_of(std::uint64_t part) const;

    std::filesystem::path folder_;
    std::uint64_t key_;
};

}  // namespace twoscale
