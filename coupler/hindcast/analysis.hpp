#pragma once

#include "coupler/hindcast/concerns.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "coupler/hindcast/overview.hpp"
#include "coupler/hindcast/result_writer.hpp"
#include "coupler/hindcast/tally.hpp"
#include "coupler/hindcast/time_lines.hpp"

// From the weather to the results. Both functions are collective, touch no file, and return the same on every rank.

namespace twoscale {

/// One farm's whole record, in figures.
struct FarmFigures {
    Overview overview;
    EnergyAccount energy;
    TimeLines time_lines;
    Concerns concerns;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(overview, energy, time_lines, concerns);
    }
};

struct FarmResult : FarmFigures {
    Farm farm;
    bool climate = false;  ///< its weather is a wind climate, and its energy that of a mean year
    TypicalAir typical = {};
    Calibration fitted = {};                   ///< on this case's own twin
    std::vector<Taking> taken_by = {};         ///< the largest first
    std::vector<TurbineEnergy> turbines = {};  ///< in the layout's order; empty for a cluster
};

struct Analysis {
    std::vector<FarmResult> farms;
    DeficitMap map = {};  ///< with the flow model's values, if that was used
};

/// Is told the share of the blocks that is done, on rank 0.
using ProgressListener = std::function<void(double)>;

/// Sums up and writes the diagnosis alone.
[[nodiscard]] Analysis run_diagnosis(Communicator& comm, const WeatherSource& source, const FarmSet& set,
                                     ResultWriter& writer);

/// Finds what is typical of the weather, fits the models to the twin if there is one, and then solves, sums and writes
/// each block. The map follows `grid`, which may be null.
[[nodiscard]] Analysis run_hindcast(Communicator& comm, const WeatherSource& source, const FarmSet& set,
                                    const HindcastOptions& options, ResultWriter& writer, const Grid* grid = nullptr,
                                    const ProgressListener& progress = {});

}  // namespace twoscale
