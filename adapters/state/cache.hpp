#pragma once

#include "adapters/files/files.hpp"
#include "coupler/budget/sample.hpp"

namespace twoscale {

/// Some frames of one file, reduced, as the cache holds them.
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

}  // namespace twoscale
