#pragma once

#include "adapters/netcdf/dataset.hpp"
#include "adapters/netcdf/piece.hpp"

namespace twoscale {

/// The times at which each variable of a CF file holds (CF conventions, sections 4.4, 5.7 and 7.1): from a valid time,
/// or else from a reference time and a forecast period. Any of those may be a scalar or have dimensions of its own.
class Timelines {
public:
    explicit Timelines(Dataset& file);
    [[nodiscard]] Timeline of(const Variable& variable);

private:
    [[nodiscard]] const Variable* best(const std::vector<const Variable*>& candidates, const Variable& variable) const;
    [[nodiscard]] std::vector<Time> decode(const Variable& values, const Variable& coordinate);
    /// From the bounds of a time coordinate; empty if it has none.
    [[nodiscard]] std::vector<Period> periods(const Variable& valid, const std::vector<Time>& times);
    [[nodiscard]] Moments moments(const Variable& variable, const std::vector<std::string>& dimensions,
                                  const std::array<const Variable*, 3>& coordinates);

    Dataset& file_;
    std::vector<const Variable*> valid_, reference_, lead_;
    std::map<std::pair<std::array<const Variable*, 3>, std::vector<std::string>>, Moments> known_;
};

}  // namespace twoscale
