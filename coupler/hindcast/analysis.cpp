#include "coupler/hindcast/analysis.hpp"

#include "coupler/parallel/blocks.hpp"

// The ranks read and solve the blocks. Rank 0 is sent each in turn, and adds up its times one by one.

namespace twoscale {
namespace {

struct BlockOutput {
    Block<Diagnosis> diagnoses;
    SolvedBlock solved;
    std::vector<std::string> encoded;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(diagnoses, solved.solutions, solved.sums, encoded);
    }
};

/// One farm's sums over the times so far.
struct Summary {
    LineSums lines;
    OverviewSums overview = {};
    EnergyTally energy = {};
    Concerns concerns = {};
};

/// The last pass over a record. Returns each farm's figures, and the sums of what `solve` gave.
std::pair<std::vector<FarmResult>, HindcastSums> solve_and_write(
    Communicator& comm, const WeatherSource& source, const FarmSet& set,
    const std::function<SolvedBlock(const Block<Diagnosis>&, std::size_t)>& solve,
    const std::vector<FarmCalibration>& calibrations, ResultWriter& writer, const ProgressListener& progress) {
    std::vector<Summary> summaries(set.farms.size(), {LineSums(source)});
    HindcastSums sums;
    double done = 0;
    for_each_block(
        comm, source.blocks(),
        [&](std::size_t block) {
            BlockOutput output{source.read(block)};
            output.solved = solve(output.diagnoses, block);
            output.encoded = writer.encode(output.diagnoses, output.solved.solutions);
            for (std::vector<Solution>& farm : output.solved.solutions) {
                for (Solution& solution : farm) solution.turbines.clear();  // which only the writer wants
            }
            return output;
        },
        [&](BlockOutput output) {
            for (std::size_t farm = 0; farm < summaries.size(); ++farm) {
                Summary& summary = summaries[farm];
                for (std::size_t time = 0; const Diagnosis& diagnosis : output.diagnoses[farm]) {
                    const Solution& solution = output.solved.solutions[farm][time++];
                    summary.overview.add(diagnosis, solution);
                    summary.energy.add(diagnosis, solution);
                    summary.lines.add(diagnosis, solution);
                    summary.concerns.add(diagnosis, solution, set.farms[farm].footprint, calibrations[farm].fits);
                }
            }
            sums.merge(output.solved.sums);
            writer.write(std::move(output.encoded));
            if (progress) progress(++done / static_cast<double>(source.blocks()));
        });
    share(comm, sums);
    std::vector<FarmResult> results;
    for (const Summary& summary : summaries) {
        FarmFigures figures = from_root(comm, [&]() -> FarmFigures {
            return {summary.overview.overview(), summary.energy.account(), summary.lines.lines(), summary.concerns};
        });
        results.push_back({std::move(figures), set.farms[results.size()], source.times().empty()});
    }
    return {std::move(results), std::move(sums)};
}

std::vector<Calibration> fit_twin(Communicator& comm, const WeatherSource& source, const FarmSet& set,
                                  const Hindcast& hindcast, const std::vector<std::size_t>& blocks) {
    std::vector<TwinFit> fits(set.farms.size());
    for_each_block(
        comm, blocks.size(),
        [&](std::size_t n) {
            const Block<Diagnosis> diagnoses = source.read(blocks[n]);
            return std::pair{diagnoses, hindcast.compare(diagnoses, blocks[n])};
        },
        [&](const auto& block) {
            const auto& [diagnoses, twins] = block;
            for (std::size_t time = 0; time < twins.size(); ++time) {
                for (std::size_t farm = 0; farm < fits.size(); ++farm)
                    fits[farm].add(diagnoses[farm][time], twins[time][farm], set.farms[farm].footprint);
            }
        });
    return from_root(comm, [&] {
        std::vector<Calibration> calibrations;
        for (const TwinFit& fit : fits) calibrations.push_back(fit.calibration(set.own() + set.neighbours.size() > 1));
        return calibrations;
    });
}

}  // namespace

Analysis run_diagnosis(Communicator& comm, const WeatherSource& source, const FarmSet& set, ResultWriter& writer) {
    const auto unsolved = [](const Block<Diagnosis>& diagnoses, std::size_t) {
        Block<Solution> solutions(diagnoses.size());
        for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
            for (const Diagnosis& diagnosis : diagnoses[farm]) solutions[farm].push_back({diagnosis.flag});
        }
        return SolvedBlock{solutions};
    };
    const std::vector<FarmCalibration> none(set.farms.size());
    return {solve_and_write(comm, source, set, unsolved, none, writer, {}).first};
}

Analysis run_hindcast(Communicator& comm, const WeatherSource& source, const FarmSet& set,
                      const HindcastOptions& options, ResultWriter& writer, const Grid* grid,
                      const ProgressListener& progress) {
    const TypicalWeather typical = typical_weather(comm, source, set);
    const Hindcast hindcast(set, typical.farms, options);
    const std::vector<Calibration> fitted = fit_twin(comm, source, set, hindcast, typical.twin_blocks);
    std::vector<FarmCalibration> calibrations = options.calibrations;
    for (std::size_t farm = calibrations.size(); farm < fitted.size(); ++farm) calibrations.push_back({fitted[farm]});

    const auto solve = [&](const Block<Diagnosis>& diagnoses, std::size_t block) {
        return hindcast.solve(diagnoses, block, calibrations);
    };
    auto [farms, sums] = solve_and_write(comm, source, set, solve, calibrations, writer, progress);
    for (std::size_t farm = 0; farm < farms.size(); ++farm) {
        FarmResult& result = farms[farm];
        result.typical = typical.farms[farm];
        result.fitted = fitted[farm];
        if (!result.farm.cluster) result.turbines = sums.turbines[farm];
        result.taken_by = hindcast.takings(sums, farm);
    }
    DeficitMap map = blank_map(set, grid);
    map.model = hindcast.deficit(comm, sums, map);
    return {std::move(farms), std::move(map)};
}

}  // namespace twoscale
