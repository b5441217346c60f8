#include "plugin/workflow/twin_rows.hpp"

#include <fmt/core.h>

#include "coupler/budget/diagnosis.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/starts.hpp"
#include "coupler/budget/twins.hpp"
#include "coupler/flow/profile.hpp"
#include "coupler/hindcast/upstream.hpp"
#include "coupler/internal/mixed_rotors.hpp"
#include "coupler/parallel/merging.hpp"

namespace twoscale {
namespace {

std::vector<bool> gaps_of(const std::vector<OutputTime>& times) {
    std::vector<bool> gaps(times.size());
    std::transform(times.begin(), times.end(), gaps.begin(), std::mem_fn(&OutputTime::gap_follows));
    return gaps;
}

/// The times of both runs.
std::vector<Time> shared_times(const Study& study) {
    std::vector<Time> times = times_of(*study.farm_run.times);
    std::erase_if(times, [&](Time time) { return find_at(*study.control.times, time) == nullptr; });
    return times;
}

void warn_of_setup(const Case& settings, Warnings& warnings) {
    if (settings.farms.size() > 1)
        warnings.add(
            "The farms share one run, so each one's β also holds its neighbours' wakes. Under the flow model, a "
            "hindcast's power_alone is without them.");
}

void add_records(const RunSamples& samples, Run& run, const std::vector<Farm>& farms) {
    const FarmSamples all = samples.load(*run.times);
    for (std::size_t n = 0; n < farms.size(); ++n)
        run.records.push_back(record_of(project(all[n], farms[n].footprint)));
}

/// What one farm's samples show beside its rows.
struct SampleSums {
    DeficitSums deficit;
    std::array<std::size_t, 2> empty_layers{};  ///< in the control and in the farm run

    void add(const Sample& control, const Sample* farm_run, const TwinNames& names, Time spin_up) {
        check_sample(control, names.control);
        if (layer_is_empty(control.conditions)) ++empty_layers[0];
        if (farm_run == nullptr) return;
        check_sample(*farm_run, names.farm_run);
        if (layer_is_empty(farm_run->conditions)) ++empty_layers[1];
        deficit.add(control, *farm_run, spin_up);
    }
    void merge(const SampleSums& other) {
        deficit.merge(other.deficit);
        for (const int run : {0, 1}) empty_layers.at(run) += other.empty_layers.at(run);
    }
    template <class Archive>
    void serialize(Archive& archive) {
        archive(deficit, empty_layers);
    }
};

TwinNames names_of(const Study& study) {
    const auto name = [](const Run& run) { return run.files.empty() ? "" : run.files.front(); };
    return {name(study.control), name(study.farm_run)};
}

}  // namespace

void check_times(Study& study) {
    const std::vector<OutputTime>& control = *study.control.times;
    const std::vector<OutputTime>& farm_run = *study.farm_run.times;
    const std::size_t shared = shared_times(study).size();
    if (shared == 0) {
        throw InputError(
            fmt::format("the twins have no time in common: {} runs from {} to {}, and {} from {} to {}",
                        study.control.files.front(), iso_time(control.front().time), iso_time(control.back().time),
                        study.farm_run.files.front(), iso_time(farm_run.front().time), iso_time(farm_run.back().time)),
            "Give runs of the same period, written at the same times.");
    }
    if (shared < std::max(farm_run.size(), control.size())) {
        study.warnings.add(
            fmt::format("The twins share {} of the control's {} times and the farm run's {}. Only those give β, M and "
                        "the twin's ζ.",
                        shared, control.size(), farm_run.size()));
    }
}

TwinRows::TwinRows(const Workspace& workspace, Study& study, Stage stage, bool quiet) : study_(study), stage_(stage) {
    const Case& settings = study.settings;
    // Only the control run's levels are kept: up to the flow model's top, or as far as mixed rotors reach.
    for (Farm& farm : study.farms) {
        farm.footprint.profile_height = stage == Stage::Diagnose                ? 0
                                        : settings.extractability.allows_flow() ? flow::model_top
                                        : has_mixed_rotors(farm.local)          ? farm.local.top_tip()
                                                                                : 0;
    }
    control_ = read_run(workspace, study, study.control, {.quiet = quiet});
    for (Farm& farm : study.farms) farm.footprint.profile_height = 0;
    const bool twin = !settings.farm_run.empty();
    farm_run_ = twin ? read_run(workspace, study, study.farm_run, {.quiet = quiet}) : RunSamples{{}, control_.farms};
    workspace.comm.on_root([&] {
        if (twin) {
            check_times(study);
            warn_of_setup(settings, study.warnings);
        }
        find_starts(*study.control.times, *study.farm_run.times, study.warnings);
        if (stage != Stage::Couple) return;
        add_records(control_, study.control, study.farms);
        add_records(farm_run_, study.farm_run, study.farms);
    });
}

RowTable TwinRows::tabulate(const Workspace& workspace, Results& results) const {
    const Case& settings = study_.settings;
    const bool twin = !settings.farm_run.empty();
    const std::vector<Time> times =
        row_times(times_of(*study_.control.times), times_of(*study_.farm_run.times), twin && stage_ == Stage::Diagnose);
    RowTable table(workspace, times, {}, [&](std::size_t first, std::size_t end) {
        const std::span wanted(&times[first], end - first);
        return pack(times_near(study_.control, wanted, time_stencil),
                    times_near(study_.farm_run, wanted, time_stencil));
    });
    TwinNames names = names_of(study_);
    share(table.comm, names.control, names.farm_run);
    std::vector<SampleSums> sums(study_.farms.size());
    table.make(settings.rotor_inflow() && stage_ != Stage::Diagnose, [&](const Stretch& stretch, std::string inputs) {
        std::vector<OutputTime> control_times;
        std::vector<OutputTime> farm_times;
        unpack(std::move(inputs), control_times, farm_times);
        const FarmSamples control = control_.load(control_times);
        const FarmSamples farm_run = farm_run_.load(farm_times);
        FarmRows rows;
        for (std::size_t n = 0; n < sums.size(); ++n) {
            const Farm& farm = study_.farms[n];
            rows.push_back(rows_at(stretch.times, project(control[n], farm.footprint, gaps_of(control_times)),
                                   project(farm_run[n], farm.footprint, gaps_of(farm_times)), farm, settings.spin_up));
            if (twin) measure_upstream(rows.back(), farm, control[n], farm_run[n]);
            for (const Time time : stretch.times)
                sums[n].add(*find_at(control[n], time), find_at(farm_run[n], time), names, settings.spin_up);
        }
        return rows;
    });
    for (std::size_t n = 0; n < sums.size(); ++n) {
        merge_on_root(table.comm, sums[n]);
        results.farms[n].deficit = sums[n].deficit.deficit();
        warn_of_empty_layers(sums[n].empty_layers[0], names.control, study_.warnings);
        warn_of_empty_layers(sums[n].empty_layers[1], names.farm_run, study_.warnings);
    }
    return table;
}

std::vector<Time> TwinRows::telling_times(std::size_t most) const {
    const std::vector<Time> shared = shared_times(study_);
    std::vector<Time> firsts;  // since either run started
    std::pair<Time, Time> starts{unknown_start, unknown_start};
    for (const Time time : shared) {
        const std::pair own(find_at(*study_.control.times, time)->start, find_at(*study_.farm_run.times, time)->start);
        if (std::exchange(starts, own) != own) firsts.push_back(time);
    }
    std::vector<Time> times;
    const std::vector<Time> even = even_choice(shared, most);
    firsts = even_choice(firsts, most / 4);
    std::set_union(even.begin(), even.end(), firsts.begin(), firsts.end(), std::back_inserter(times));
    return times;
}

void TwinRows::check(const Results& results) const {
    std::vector<Time> times;
    for (const Row& row : results.farms.front().rows) {
        if (row.farm.present) times.push_back(row.time());
    }
    const FarmSamples control = control_.at(study_.control, times);
    const FarmSamples farm_run = farm_run_.at(study_.farm_run, times);
    for (std::size_t n = 0; n < results.farms.size() && !times.empty(); ++n) {
        check_twins(results.farms[n].farm, results.farms[n].rows, control[n], farm_run[n], names_of(study_),
                    study_.warnings);
    }
}

std::vector<std::vector<double>> mean_profiles(const Workspace& workspace, Study& study, bool quiet) {
    const RunSamples samples = read_run(workspace, study, study.control, {.profile = true, .quiet = quiet});
    const std::vector<OutputTime>& all = *study.control.times;
    RowTable blocks(workspace, times_of(all), {}, [&](std::size_t first, std::size_t end) {
        return pack(std::vector(&all[first], all.data() + end));
    });
    return blocks.sum_up(samples.farms, [&](const Stretch&, std::string inputs, std::vector<std::vector<Sum>>& sums) {
        std::vector<OutputTime> times;
        unpack(std::move(inputs), times);
        const FarmSamples by_farm = samples.load(times);
        for (std::size_t farm = 0; farm < sums.size(); ++farm) {
            for (const Sample& sample : by_farm[farm]) {
                if (sample.time - sample.start >= study.settings.spin_up && known(sample.profile.back()))
                    add_each(sums[farm], sample.profile);
            }
        }
    });
}

}  // namespace twoscale
