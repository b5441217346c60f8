#include "coupler/hindcast/analysis.hpp"

#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// All that rank 0 is sent of one block.
struct BlockOutput {
    Summary summary;
    std::vector<std::string> encoded;
    HindcastSums sums;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(summary, encoded, sums);
    }
};

BlockOutput output_of(const Summary::Context& context, std::size_t block, const Block<Diagnosis>& diagnoses,
                      const Block<Solution>& solutions, const ResultWriter& writer) {
    BlockOutput output{.encoded = writer.encode(diagnoses, solutions)};
    output.summary.add(context, block, diagnoses, solutions);
    return output;
}

Block<Solution> unsolved(const Block<Diagnosis>& diagnoses) {
    Block<Solution> solutions(diagnoses.size());
    for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
        for (const Diagnosis& diagnosis : diagnoses[farm]) solutions[farm].push_back({diagnosis.flag});
    }
    return solutions;
}

/// From rank 0's summary.
std::vector<FarmResult> farm_results(Communicator& comm, Summary summary, const Summary::Context& context) {
    std::vector<FarmResult> results;
    for (FarmFigures& figures : from_root(comm, [&] { return summary.figures(context); }))
        results.push_back({std::move(figures), context.farms[results.size()], context.source.times().empty()});
    return results;
}

std::vector<Calibration> fit_twin(Communicator& comm, const WeatherSource& source, const FarmSet& set,
                                  const Hindcast& hindcast, const std::vector<std::size_t>& blocks) {
    std::vector<TwinFit> fits(set.farms.size());
    for_each_block(
        comm, blocks.size(),
        [&](std::size_t n) {
            const Block<Diagnosis> diagnoses = source.read(blocks[n]);
            const Block<TwinComparison> twins = hindcast.compare(diagnoses, blocks[n]);
            Block<TwinFit::Point> points(fits.size());
            for (std::size_t farm = 0; farm < fits.size(); ++farm) {
                for (std::size_t time = 0; time < twins[farm].size(); ++time) {
                    if (!diagnoses[farm][time].sound()) continue;
                    points[farm].push_back(
                        TwinFit::point_of(diagnoses[farm][time], twins[farm][time], set.farms[farm].footprint));
                }
            }
            return points;
        },
        [&](const Block<TwinFit::Point>& points) {
            for (std::size_t farm = 0; farm < fits.size(); ++farm) {
                for (const TwinFit::Point& point : points[farm]) fits[farm].add(point);
            }
        });
    const bool others = set.own() + set.neighbours.size() > 1;
    return from_root(comm, [&] {
        std::vector<Calibration> calibrations;
        for (const TwinFit& fit : fits) {
            for (auto& [model, correction] : calibrations.emplace_back(fit.calibration()))
                correction.in_wakes = others && model != ZetaSource::Flow;
        }
        return calibrations;
    });
}

}  // namespace

Analysis run_diagnosis(Communicator& comm, const WeatherSource& source, const FarmSet& set, ResultWriter& writer) {
    const std::vector<FarmCalibration> none(set.farms.size());
    const Summary::Context context{source, set.farms, none};
    Summary summary;
    for_each_block(
        comm, source.blocks(),
        [&](std::size_t block) {
            const Block<Diagnosis> diagnoses = source.read(block);
            return output_of(context, block, diagnoses, unsolved(diagnoses), writer);
        },
        [&](BlockOutput output) {
            summary.merge(output.summary);
            writer.write(std::move(output.encoded));
        });
    return {farm_results(comm, std::move(summary), context)};
}

Analysis run_hindcast(Communicator& comm, const WeatherSource& source, const FarmSet& set,
                      const HindcastOptions& options, ResultWriter& writer, const Grid* grid,
                      const ProgressListener& progress) {
    const TypicalWeather typical = typical_weather(comm, source, set);
    const Hindcast hindcast(set, typical.farms, options);
    hindcast.share_tables(comm, typical.directions);

    const std::vector<Calibration> fitted = fit_twin(comm, source, set, hindcast, typical.twin_blocks);
    std::vector<FarmCalibration> calibrations = options.calibrations;
    for (std::size_t farm = calibrations.size(); farm < fitted.size(); ++farm) calibrations.push_back({fitted[farm]});

    const Summary::Context context{source, set.farms, calibrations};
    Summary summary;
    HindcastSums sums;
    double done = 0;
    for_each_block(
        comm, source.blocks(),
        [&](std::size_t block) {
            const Block<Diagnosis> diagnoses = source.read(block);
            SolvedBlock solved = hindcast.solve(diagnoses, block, calibrations);
            BlockOutput output = output_of(context, block, diagnoses, solved.solutions, writer);
            output.sums = std::move(solved.sums);
            return output;
        },
        [&](BlockOutput output) {
            summary.merge(output.summary);
            sums.merge(output.sums);
            writer.write(std::move(output.encoded));
            if (progress) progress(++done / static_cast<double>(source.blocks()));
        });

    Analysis analysis{farm_results(comm, std::move(summary), context), blank_map(set, grid)};
    share(comm, sums);
    for (std::size_t farm = 0; farm < set.farms.size(); ++farm) {
        FarmResult& result = analysis.farms[farm];
        result.typical = typical.farms[farm];
        result.fitted = fitted[farm];
        if (!result.farm.cluster) result.turbines = sums.turbines[farm];
        result.taken_by = hindcast.takings(sums, farm);
    }
    analysis.map.model = hindcast.deficit(comm, sums, analysis.map);
    return analysis;
}

}  // namespace twoscale
