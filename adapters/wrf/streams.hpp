#pragma once

#include "adapters/files/groups.hpp"
#include "adapters/gridded/quantity.hpp"
#include "adapters/wrf/output.hpp"

namespace twoscale {

[[nodiscard]] Inventory wrf_inventory(const std::string& path);

/// The times in XTIME or in a CF time coordinate, with their bounds; empty if the file has neither.
[[nodiscard]] std::vector<Moment> wrf_numeric_times(Dataset& file);

/// A WRF file, and those of other streams that add variables to its times.
class WrfStreams {
public:
    /// Without `timed`, no times are read, and only variables that stay the same through a run can be found.
    WrfStreams(const FileGroup& group, bool direct, Warnings& notes, bool timed = true);

    [[nodiscard]] Dataset& first() const { return *files_.front(); }
    [[nodiscard]] const std::string& path() const { return first().path(); }
    /// One of the first file's attributes; missing if it has none.
    [[nodiscard]] double number(const std::string& name) const { return first().number(nullptr, name); }
    [[nodiscard]] const Moments& moments() const { return moments_.front(); }

    [[nodiscard]] bool has(const std::string& name) const;
    /// A variable at the first file's times. It is converted to `unit` if a tool gave it another of that kind.
    [[nodiscard]] Quantity find(const std::string& name, const std::string& unit = "") const;

private:
    [[nodiscard]] Quantity part(std::size_t stream, const Variable& variable) const;

    std::vector<std::shared_ptr<Dataset>> files_;
    std::vector<Moments> moments_;  ///< of each file
    Warnings& notes_;
};

}  // namespace twoscale
