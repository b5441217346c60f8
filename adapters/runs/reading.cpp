#include "adapters/runs/reading.hpp"

#include <fmt/format.h>

#include <chrono>
#include <numeric>

#include "adapters/cache/sample_cache.hpp"
#include "adapters/runs/fluxes.hpp"
#include "adapters/runs/formats.hpp"
#include "adapters/runs/timeline.hpp"
#include "adapters/terminal/progress.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/version.hpp"
#include "coupler/flow/profile.hpp"
#include "coupler/parallel/blocks.hpp"
#include "coupler/parallel/shares.hpp"

namespace twoscale {
namespace {

/// Raise this whenever `reduce` or a reader would give other values, so that no cache outlives the change.
constexpr int cache_format = 26;
constexpr std::size_t first_frames = 24;
/// A part of the cache is written after this many frames or this long, so that a kill loses little.
constexpr std::size_t frames_in_part = 32;
constexpr auto time_for_part = std::chrono::seconds(1);

/// What a run's frames are reduced for.
struct ReadingPlan {
    const Case& settings;
    const ModelRun& run;
    ReadOptions::Extent extent;
    ReduceOptions reduce;
    std::vector<Footprint> farms;
};

/// One group of a run's files.
struct FileToRead {
    std::uint64_t stamps = 0;              ///< their hash
    double cost = 0;                       ///< of what is left to read, in bytes
    std::vector<std::uint32_t> done = {};  ///< the records that the cache has, ascending

    template <class Archive>
    void serialize(Archive& archive) {
        archive(stamps, cost, done);
    }
};

/// The frames that have been read, and where in the cache their samples are.
struct RunIndex {
    std::vector<OutputTime> times;
    Warnings warnings;
    Warnings of_openings;  ///< which count only if those frames are used

    void add(const CachedFrame& frame, std::uint64_t part, std::size_t place) {
        times.push_back(frame.time);
        times.back().part = part;
        times.back().place = static_cast<std::uint32_t>(place);
        (is_opening(frame.time) ? of_openings : warnings).add(frame.warnings);
    }
    void merge(const RunIndex& other) {
        append(times, other.times);
        warnings.add(other.warnings);
        of_openings.add(other.of_openings);
    }
    template <class Archive>
    void serialize(Archive& archive) {
        archive(times, warnings, of_openings);
    }
};

/// The control's footprints hold nothing of the farm run, so that its cache outlives the loop's passes.
std::vector<Footprint> footprints_to_read(const ModelRuns& runs, const ModelRun& run, bool levels) {
    std::vector<Footprint> footprints;
    for (const Farm& farm : runs.set.farms) {
        Footprint& footprint = footprints.emplace_back(run.footprint_of(farm.footprint));
        if (run.has_farm) continue;
        footprint.profile_height = levels ? flow::model_top : 0;
        footprint.fitch = footprint.fitch_shared = {};
        footprint.stated_z0 = missing;
        footprint.as_drag = footprint.drag_at_turbines = false;
        if (farm.cluster) continue;
        for (const Turbine& turbine : farm.on_grid.turbines)
            footprint.hubs.push_back({turbine.position - Vec2{1.0 * footprint.window.i, 1.0 * footprint.window.j},
                                      farm.on_grid.types[turbine.type].hub_height});
    }
    return footprints;
}

/// The hash of all that the samples rest on, apart from their files.
std::uint64_t key_of(const ReadingPlan& plan) {
    const Case& settings = plan.settings;
    const FileStamp mesh =
        settings.model == WeatherKind::Mpas && !settings.grid.empty() ? stamp_of(grid_file(settings)) : FileStamp();
    return fingerprint(pack(cache_format, std::string(version()), plan.farms, plan.run.signature, plan.run.info.physics,
                            plan.reduce.advection_order, plan.reduce.has_farm, plan.reduce.profile, settings.model,
                            settings.surface_z0, settings.wrf.pert_coriolis, settings.wrf.geostrophic_wind, settings.cf,
                            cf_options(settings, false).uses_heat, mesh));
}

std::vector<FileToRead> files_of(const ModelRun& run, ReadOptions::Extent extent) {
    std::vector<FileToRead> files;
    for (const FileGroup& group : run.groups) {
        if (extent == ReadOptions::FirstFrames && files.size() * run.first_records >= first_frames) break;
        std::vector<FileStamp> stamps;
        for (const std::string& path : group) stamps.push_back(stamp_of(path));
        files.push_back({fingerprint(pack(stamps)), static_cast<double>(stamps.front().size) + 1});
    }
    return files;
}

/// Indexes the frames of these files in this rank's share of the cache's parts.
RunIndex index_share(const Communicator& comm, const SampleCache& cache, const std::vector<std::uint64_t>& parts,
                     const std::vector<FileToRead>& files) {
    std::map<std::uint64_t, std::uint32_t> groups;
    for (std::uint32_t n = 0; n < files.size(); ++n) groups[files[n].stamps] = n;
    RunIndex index;
    for (std::size_t n = comm.rank(); n < parts.size(); n += comm.size()) {
        std::vector<CachedFrame> frames = cache.load(parts[n]);
        for (std::size_t place = 0; place < frames.size(); ++place) {
            if (!groups.contains(frames[place].files)) continue;
            frames[place].time.group = groups.at(frames[place].files);
            index.add(frames[place], parts[n], place);
        }
    }
    return index;
}

/// Takes what the index has off what is to be read.
void mark_done(std::vector<FileToRead>& files, std::vector<OutputTime>& times) {
    const auto frame = [](const OutputTime& one) { return std::pair(one.group, one.record); };
    std::ranges::sort(times, {}, frame);
    const auto same = [&](const OutputTime& a, const OutputTime& b) { return frame(a) == frame(b); };
    times.erase(std::unique(times.begin(), times.end(), same), times.end());
    for (const OutputTime& time : times) {
        FileToRead& file = files[time.group];
        const double left = time.records - static_cast<double>(file.done.size());
        file.cost *= (left - 1) / left;
        file.done.push_back(time.record);
    }
}

/// Checks a file against the run's first.
void admit(const ModelRun& run, const std::string& path, WeatherFile& output) {
    const std::vector<double> own = output.grid_signature();
    for (std::size_t n = 0; n < std::min(own.size(), run.signature.size()); ++n) {
        const double difference = own[n] - run.signature[n];
        if (std::abs(n == 3 ? std::remainder(difference, 360) : difference) < 2e-4) continue;
        throw InputError(
            "grid-changes", fmt::format("{} is on another grid than {}", path, run.files.front()),
            "Give the files of one domain, cut alike. A moving nest cannot be used: the budget needs fixed cells.");
    }
    if (output.info().physics == run.info.physics) return;
    output.notes.add(
        "physics-changes",
        fmt::format("Some files have other physics settings than {}. Are they all from one run?", run.files.front()));
}

void warn_of_no_stress(const ReadingPlan& plan, WeatherFile& output) {
    const StressSource stress = output.info().stress;
    if (stress == StressSource::Model || stress == StressSource::Accumulated) return;
    const WeatherKind model = plan.settings.model;
    output.notes.add("no-stress",
                     fmt::format("The {} run has output with no surface stress, so the neutral log law gives it, and "
                                 "the loss is off where the air is not neutral. {}",
                                 plan.run.has_farm ? "farm" : "control",
                                 model == WeatherKind::Wrf ? "Keep UST in the output."
                                 : model == WeatherKind::Mpas
                                     ? "Add ust to the output stream's list."
                                     : "Add the stress or the friction velocity, or name it under cf.variables."));
}

/// Reads the frame at `time` into `frames`, completes that, and returns the packed samples.
std::string read_samples(WeatherFile& output, OutputTime& time, const ReadingPlan& plan, std::vector<Frame>& frames) {
    output.read(time.record, plan.farms, frames);
    std::vector<Sample> samples;
    for (std::size_t farm = 0; farm < frames.size(); ++farm) {
        drop_if_unwritten(frames[farm], plan.run.has_farm);
        check_frame(frames[farm], plan.farms[farm], plan.run.groups[time.group].front());
        samples.push_back(reduce(frames[farm], plan.farms[farm], plan.reduce));
    }
    time.start = frames.front().start;
    time.resumed = frames.front().resumed;
    time.speed = mean(collect(samples, [](const Sample& sample) { return norm(sample.layer_wind); }));
    time.has_stress = known(samples.front().stress);
    return pack(samples);
}

/// Lays the files end to end, and reads this rank's equal share of them into the cache.
RunIndex read_share(const Communicator& comm, const ReadingPlan& plan, const std::vector<FileToRead>& files,
                    const SampleCache& cache, ProgressMeter& meter) {
    RunIndex index;
    std::vector<CachedFrame> part;
    auto due = std::chrono::steady_clock::now() + time_for_part;
    const auto flush = [&] {
        const std::uint64_t number = part.empty() || plan.extent == ReadOptions::Times ? 0 : cache.store(part);
        for (std::size_t place = 0; place < part.size(); ++place) index.add(part[place], number, place);
        part.clear();
        due = std::chrono::steady_clock::now() + time_for_part;
    };
    const std::vector<double> costs = collect(files, &FileToRead::cost);
    const double own_cost = std::accumulate(costs.begin(), costs.end(), 0.0) / comm.size();
    const OpenWeather open = opener_for(plan.settings, plan.run.has_farm);
    std::vector<Frame> frames(plan.farms.size());
    double spent = 0;
    for (const Share& share : shares_of(costs, comm.rank(), comm.size())) {
        if (comm.halted()) break;
        const FileToRead& file = files[share.file];
        const std::unique_ptr<WeatherFile> output = open(plan.run.groups[share.file]);
        admit(plan.run, plan.run.groups[share.file].front(), *output);
        warn_of_no_stress(plan, *output);
        OutputTime time{.group = static_cast<std::uint32_t>(share.file),
                        .records = static_cast<std::uint32_t>(output->times().size()),
                        .summed = output->info().stress == StressSource::Accumulated};
        std::vector<std::uint32_t> left;
        for (std::uint32_t record = 0; record < time.records; ++record) {
            if (plan.extent == ReadOptions::FirstFrames && record == first_frames) break;
            if (!std::ranges::binary_search(file.done, record)) left.push_back(record);
        }
        for (std::size_t n = share.first(left.size()); n < share.end(left.size()) && !comm.halted(); ++n) {
            time.record = left[n];
            time.time = output->times()[time.record];
            time.start = output->start(time.record);
            std::string samples = plan.extent == ReadOptions::Times ? "" : read_samples(*output, time, plan, frames);
            if (time.summed) time.period = output->stress_period(time.record);
            part.push_back({file.stamps, time, output->notes, std::move(samples)});
            if (part.size() == frames_in_part || std::chrono::steady_clock::now() > due) flush();
            spent += file.cost / static_cast<double>(left.size());
            meter.update(spent / own_cost);
        }
    }
    flush();
    return index;
}

}  // namespace

RunSamples read_run(Communicator& comm, const WorkFolder& work, const Case& settings, ModelRuns& runs, ModelRun& run,
                    const ReadOptions& options) {
    if (run.files.empty()) return {runs.set.farms.size()};
    const bool cached = settings.cache && options.extent == ReadOptions::Whole;
    const ReadingPlan plan{settings,
                           run,
                           options.extent,
                           {settings.advection_order, run.has_farm, options.profile},
                           footprints_to_read(runs, run, options.levels)};
    const std::string name = run.role() + std::string(options.profile ? "_profile" : options.cache);
    const SampleCache cache(from_root(comm, [&] { return work.samples_folder(name, cached).string(); }), key_of(plan));
    std::vector<FileToRead> files = from_root(comm, [&] { return files_of(run, options.extent); });
    const auto parts = from_root(comm, [&] { return cached ? cache.parts() : std::vector<std::uint64_t>(); });

    RunIndex index;
    const auto merge = [&](const RunIndex& more) { index.merge(more); };
    for_each_block(
        comm, comm.size(), [&](std::size_t /*rank*/) { return index_share(comm, cache, parts, files); }, merge);
    mark_done(files, index.times);
    share(comm, files);
    ProgressMeter meter(std::string("Reading ") + run.role(), comm.is_root() && !options.quiet);
    for_each_block(
        comm, comm.size(), [&](std::size_t /*rank*/) { return read_share(comm, plan, files, cache, meter); }, merge);
    const std::size_t known_files = std::ranges::count(files, 0, &FileToRead::cost);
    meter.finish(fmt::format("{} file(s) read, {} from the cache", files.size() - known_files, known_files));

    RunSamples samples{runs.set.farms.size(), std::move(index.times), cache.fetcher()};
    std::vector<OutputTime>& times = samples.times;
    Warnings& warnings = index.warnings;
    comm.on_root([&] {
        std::set<std::uint64_t> used;
        for (const OutputTime& time : times) used.insert(time.part);
        if (cached && known_files < files.size()) cache.keep_only(used);
        if (std::ranges::none_of(times, &OutputTime::summed)) warnings.add(index.of_openings);
        warnings.sort();  // since the order in which they were met depends on the ranks
        const bool all_times = options.extent != ReadOptions::FirstFrames;
        order_times(times, run, settings.model == WeatherKind::Wrf && all_times, warnings);
        if (runs.grid.geographic && all_times) check_dates(times_of(times), run.files.front(), warnings);
        if (options.extent != ReadOptions::Times)
            run.add_understood(interpret_fluxes(samples, settings, runs, run, warnings));
    });
    share(comm, times, samples.fluxes, run.understood, warnings);
    runs.warnings.add(warnings);
    return samples;
}

}  // namespace twoscale
