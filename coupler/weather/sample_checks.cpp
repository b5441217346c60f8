#include "coupler/weather/sample_checks.hpp"

#include "coupler/budget/plausibility.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {
namespace {

/// What one farm's samples show beside their diagnoses.
struct SampleSums {
    std::size_t empty_in_control = 0;  ///< the times with no level in the farm layer
    std::size_t empty_in_farm_run = 0;

    void add(const Sample& control, const Sample* farm_run, const TwinNames& names) {
        check_sample(control, names.control);
        if (layer_is_empty(control.conditions)) ++empty_in_control;
        if (farm_run == nullptr) return;
        check_sample(*farm_run, names.farm_run);
        if (layer_is_empty(farm_run->conditions)) ++empty_in_farm_run;
    }
    void merge(const SampleSums& other) {
        empty_in_control += other.empty_in_control;
        empty_in_farm_run += other.empty_in_farm_run;
    }
    template <class Archive>
    void serialize(Archive& archive) {
        archive(empty_in_control, empty_in_farm_run);
    }
};

std::vector<SampleSums> sums_in(const TwinSource& source, std::size_t block, const TwinNames& names) {
    const Block<Sample> control = source.control().at(source.times_in(block));
    const Block<Sample> farm_run = source.farm_run().at(source.times_in(block));
    std::vector<SampleSums> sums(control.size());
    for (std::size_t farm = 0; farm < sums.size(); ++farm) {
        for (const Sample& sample : control[farm]) sums[farm].add(sample, find_at(farm_run[farm], sample.time), names);
    }
    return sums;
}

}  // namespace

Warnings check_samples(Communicator& comm, const TwinSource& source, const Block<Diagnosis>& examples,
                       const TwinNames& names) {
    std::vector<SampleSums> totals(source.farms().size());
    for_each_block(
        comm, source.blocks(), [&](std::size_t block) { return sums_in(source, block, names); },
        [&](const std::vector<SampleSums>& sums) {
            for (std::size_t farm = 0; farm < sums.size(); ++farm) totals[farm].merge(sums[farm]);
        });
    return from_root(comm, [&] {
        Warnings warnings;
        for (const SampleSums& sums : totals) {
            warn_of_empty_layers(sums.empty_in_control, names.control, warnings);
            warn_of_empty_layers(sums.empty_in_farm_run, names.farm_run, warnings);
        }
        std::vector<Time> times;
        for (const Diagnosis& example : examples.front()) {
            if (example.twin) times.push_back(example.time());
        }
        const Block<Sample> control = source.control().at(times);
        const Block<Sample> farm_run = source.farm_run().at(times);
        for (std::size_t n = 0; n < examples.size() && !times.empty(); ++n)
            warnings.about(source.farms()[n].name, [&](Warnings& own) {
                check_twins(source.farms()[n], examples[n], control[n], farm_run[n], names, own);
            });
        return warnings;
    });
}

}  // namespace twoscale
