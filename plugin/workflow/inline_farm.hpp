#pragma once

#include "adapters/results/results.hpp"
#include "config/case.hpp"
#include "coupler/coupling/steering.hpp"
#include "plugin/workflow/inline_columns.hpp"

namespace twoscale {

/// All that the rank which steers a farm needs of it.
class SteeredFarm {
public:
    /// A farm and its diagnosed control run, whose first file is `source`, as bytes for any rank.
    [[nodiscard]] static std::string packed(const FarmResult& control, const std::string& source);
    SteeredFarm(const std::string& packed, const Case& settings);

    /// One step, on the columns of all of the farm's holders. `frame` is only room to work in.
    [[nodiscard]] Steering step(Time time, const FarmRanks& ranks, std::span<const HostColumns> columns,
                                Frame& frame) const;

private:
    Farm farm_;
    ControlSeries control_;
    std::string source_;
    LoopOptions options_;
    std::unique_ptr<InternalModel> model_;
};

}  // namespace twoscale
