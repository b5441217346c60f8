#include "coupler/hindcast/summary.hpp"

namespace twoscale {

void Summary::add(const Context& context, std::size_t block, const Block<Diagnosis>& diagnoses,
                  const Block<Solution>& solutions) {
    farms_.resize(diagnoses.size());
    const std::size_t first = context.source.range_of(block).first;
    for (std::size_t farm = 0; farm < farms_.size(); ++farm) {
        FarmSums& sums = farms_[farm];
        for (std::size_t n = 0; n < diagnoses[farm].size(); ++n) {
            const Diagnosis& diagnosis = diagnoses[farm][n];
            const Solution& solution = solutions[farm][n];
            sums.overview.add(diagnosis, solution);
            sums.energy.add(diagnosis, solution);
            sums.concerns.add(diagnosis, solution, context.farms[farm].footprint, context.calibrations[farm].fits);
            if (diagnosis.dated)
                sums.lines.add(context.axis.span_of(first + n), diagnosis, solution, context.source.has_farm_run());
        }
    }
}

void Summary::merge(const Summary& other) {
    farms_.resize(other.farms_.size());
    for (std::size_t farm = 0; farm < farms_.size(); ++farm) {
        farms_[farm].overview.merge(other.farms_[farm].overview);
        farms_[farm].energy.merge(other.farms_[farm].energy);
        farms_[farm].lines.merge(other.farms_[farm].lines);
        farms_[farm].concerns.merge(other.farms_[farm].concerns);
    }
}

std::vector<FarmFigures> Summary::figures(const Context& context) {
    std::vector<FarmFigures> figures;
    for (FarmSums& sums : farms_)
        figures.push_back(
            {sums.overview.overview(), sums.energy.account(), sums.lines.lines(context.axis), sums.concerns});
    return figures;
}

}  // namespace twoscale
