#pragma once

#include "coupler/hindcast/concerns.hpp"
#include "coupler/hindcast/overview.hpp"
#include "coupler/hindcast/tally.hpp"
#include "coupler/hindcast/time_lines.hpp"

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

/// The sums over some consecutive blocks.
class Summary {
public:
    /// What the blocks have in common.
    struct Context {
        const WeatherSource& source;
        const std::vector<Farm>& farms;
        const std::vector<FarmCalibration>& calibrations;
        TimeAxis axis{source};
    };

    void add(const Context& context, std::size_t block, const Block<Diagnosis>& diagnoses,
             const Block<Solution>& solutions);
    /// Takes in the blocks that follow.
    void merge(const Summary& other);
    [[nodiscard]] std::vector<FarmFigures> figures(const Context& context);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(farms_);
    }

private:
    struct FarmSums {
        OverviewSums overview;
        EnergyTally energy;
        LineSums lines;
        Concerns concerns;

        template <class Archive>
        void serialize(Archive& archive) {
            archive(overview, energy, lines, concerns);
        }
    };
    std::vector<FarmSums> farms_;
};

}  // namespace twoscale
