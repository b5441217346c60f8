#pragma once

#include "adapters/files/digest.hpp"
#include "adapters/files/inputs.hpp"
#include "adapters/files/staging.hpp"

namespace twoscale {

/// Whether a name is that of a file which `couple` writes for the next model run.
[[nodiscard]] bool is_model_input(const std::string& name);

/// Replaces the results in a folder as one set. A list there has the checksum of each file that twoscale wrote. Only a
/// file that still has its checksum, and is no input of this job, is ever replaced or removed.
class ResultFolder {
public:
    ResultFolder(const std::filesystem::path& folder, const InputFiles& inputs);

    /// Throws InputError if a file that may not be replaced has this name.
    void require_free(const std::string& name) const;

    /// The new results go here.
    [[nodiscard]] Staging& staging() { return staging_; }
    /// Stages a copy of each result that is staged for another folder.
    void stage_copies(const ResultFolder& other);

    /// Closes the set of results. The staging's `commit` then removes all the earlier ones before it brings in any, so
    /// a kill leaves some of one set and never of both. The next model run's files stay unless the set has new ones.
    void close();

private:
    [[nodiscard]] bool is_own(const std::string& name) const;

    std::filesystem::path folder_;
    const InputFiles& inputs_;
    Staging staging_;
    Digests written_;
};

}  // namespace twoscale
