#pragma once

#include <functional>
#include <memory>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/coupler/budget/sample.hpp"

namespace twoscale {

class Shelf;

/// Some frames of one file, reduced.
struct Batch {
    FileStamp file;
    std::size_t file_records = 0;
    std::vector<std::size_t> records;
    std::vector<Sample> samples;  ///< record by record, one for each farm
    std::vector<std::string> notes;
    bool accumulated = false;  ///< the stress
    /// By record, the start and end of the period that the stress is summed over; unknown_start if not stated.
    std::vector<std::pair<Time, Time>> periods;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(file, file_records, records, samples, notes, accumulated, periods);
    }
};

/// Reduced values on the disk, as journals that ranks append to. A batch counts only if its checksum holds and it was
/// made with the same settings, so neither a kill nor a changed case can leave a stale value. The caller compares the
/// files' stamps. A cache that cannot be read or written is simply not used.
class Cache {
public:
    Cache(std::filesystem::path folder, std::uint64_t settings);

    void load(const std::function<void(Batch)>& take) const;
    /// Adds to this process's own journal.
    void append(const Batch& batch, int rank);
    /// Replaces all journals by one that holds these.
    void replace(const std::vector<Batch>& batches) const;

private:
    std::shared_ptr<Shelf> shelf_;
};

}  // namespace twoscale
