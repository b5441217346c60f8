#include "adapters/runs/reading.hpp"

#include <fmt/format.h>

#include <chrono>
#include <numeric>

#include "adapters/runs/fluxes.hpp"
#include "adapters/runs/formats.hpp"
#include "adapters/runs/run_index.hpp"
#include "adapters/terminal/progress.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/version.hpp"
#include "coupler/parallel/blocks.hpp"
#include "coupler/parallel/shares.hpp"

namespace twoscale {
namespace {

/// Raise this whenever `reduce` or a reader would give other values, so that no cache outlives the change.
constexpr int cache_format = 22;
constexpr std::size_t first_frames = 24;
/// A part of the cache is written after this many frames or this long, so that a kill loses little.
constexpr std::size_t frames_in_part = 32;
constexpr auto time_for_part = std::chrono::seconds(1);

struct ReadingPlan {
    const Case& settings;
    const ModelRun& run;
    ReadOptions::Extent extent;
    ReduceOptions reduce;
    std::vector<Footprint> farms = {};
};

struct FileToRead {
    std::uint32_t group = 0;
    FileStamp stamp;
    std::vector<std::size_t> done = {};  ///< the records that the cache has, ascending
    double cost = 0;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(group, stamp, done, cost);
    }
};

ReadingPlan plan_reading(const Case& settings, const ModelRuns& runs, const ModelRun& run, const ReadOptions& options) {
    ReadingPlan plan{settings, run, options.extent, {settings.advection_order, run.has_farm, options.profile}};
    for (const Farm& farm : runs.set.farms) {
        Footprint& footprint = plan.farms.emplace_back(run.footprint_of(farm));
        if (!options.profile_heights.empty()) footprint.profile_height = options.profile_heights[plan.farms.size() - 1];
        if (run.has_farm) continue;
        for (const Turbine& turbine : farm.on_grid.turbines) {
            if (!farm.cluster)
                footprint.hubs.push_back(
                    {turbine.position - Vec2{1.0 * farm.footprint.window.i, 1.0 * farm.footprint.window.j},
                     farm.on_grid.types[turbine.type].hub_height});
        }
        footprint.fitch = footprint.fitch_shared = {};
        footprint.stated_z0 = missing;
        footprint.as_drag = footprint.drag_at_turbines = false;
    }
    return plan;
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

std::vector<FileToRead> files_of(const ModelRun& run, const ReadOptions& options) {
    std::vector<FileToRead> files;
    for (const FileGroup& group : run.groups) {
        if (options.extent == ReadOptions::FirstFrames && files.size() * run.first_records >= first_frames) break;
        // The first file's stamp is altered by the others', so that a change to any of them is a change to all.
        FileStamp stamp = stamp_of(group.front());
        for (std::size_t n = 1; n < group.size(); ++n) stamp.inode = fingerprint(pack(stamp.inode, stamp_of(group[n])));
        files.push_back({static_cast<std::uint32_t>(files.size()), stamp, {}, static_cast<double>(stamp.size) + 1});
    }
    return files;
}

/// Gives rank 0 the index of what the cache has, and leaves in `files` only what it lacks. Collective.
RunIndex look_in_cache(Communicator& comm, const SampleCache& cache, std::vector<FileToRead>& files) {
    const std::vector<std::uint64_t> parts = from_root(comm, [&] { return cache.parts(); });
    std::map<std::string_view, const FileToRead*> by_path;
    for (const FileToRead& file : files) by_path[file.stamp.path] = &file;
    const auto group_of = [&](const Batch& batch) {
        const auto file = by_path.find(batch.file.path);
        return file != by_path.end() && file->second->stamp == batch.file ? std::optional(file->second->group)
                                                                          : std::nullopt;
    };
    RunIndex index;
    for_each_block(
        comm, comm.size(),
        [&](std::size_t rank) {
            RunIndex found;
            for (std::size_t n = rank; n < parts.size(); n += comm.size())
                found.add(cache.load(parts[n]), parts[n], group_of);
            return found;
        },
        [&](const RunIndex& found) { index.merge(found); });
    comm.on_root([&] {
        std::vector<RunIndex::Done> done = index.done(files.size());
        for (FileToRead& file : files) {
            file.done = std::move(done[file.group].records);
            file.cost *= 1 - done[file.group].share;
        }
        std::erase_if(files, [](const FileToRead& file) { return file.cost == 0; });
    });
    share(comm, files);
    return index;
}

/// Checks a file against the run's first, and returns an empty batch for it.
Batch admit(const ModelRun& run, const FileToRead& file, WeatherFile& output) {
    const std::vector<double> own = output.grid_signature();
    for (std::size_t n = 0; n < std::min(own.size(), run.signature.size()); ++n) {
        const double difference = own[n] - run.signature[n];
        if (std::abs(n == 3 ? std::remainder(difference, 360) : difference) < 2e-4) continue;
        throw InputError(
            "grid-changes",
            fmt::format("{} is on another grid than {}", run.groups[file.group].front(), run.files.front()),
            "Give the files of one domain, cut alike. A moving nest cannot be used: the budget needs fixed cells.");
    }
    const RunInfo info = output.info();
    Batch batch{file.stamp, output.times().size(), info.stress == StressSource::Accumulated};
    if (info.physics != run.info.physics)
        batch.warnings.add("physics-changes",
                           fmt::format("Some files have other physics settings than {}. Are they all from one run?",
                                       run.files.front()));
    return batch;
}

void add_frame(Batch& batch, WeatherFile& output, std::size_t record, const ReadingPlan& plan,
               std::vector<Frame>& frames) {
    OutputTime& time = batch.times.emplace_back(OutputTime{
        .time = output.times()[record], .start = output.start(record), .record = static_cast<std::uint32_t>(record)});
    if (plan.extent != ReadOptions::Times) {
        output.read(record, plan.farms, frames);
        std::vector<Sample> samples;
        for (std::size_t farm = 0; farm < frames.size(); ++farm) {
            drop_if_unwritten(frames[farm]);
            check_frame(frames[farm], plan.farms[farm], batch.file.path);
            samples.push_back(reduce(frames[farm], plan.farms[farm], plan.reduce));
        }
        const Sample& first = samples.front();
        time.start = first.start;
        time.resumed = first.resumed;
        time.speed = mean(collect(samples, [](const Sample& sample) { return norm(sample.layer_wind); }));
        time.wind = {static_cast<float>(first.layer_wind.x), static_cast<float>(first.layer_wind.y)};
        time.has_stress = known(first.stress);
        batch.samples.push_back(pack(samples));
    }
    if (batch.accumulated) time.period = output.stress_period(record);
    batch.warnings.add(output.notes);
}

/// Gathers frames into parts, and writes each to the cache and the index.
class PartWriter {
public:
    PartWriter(const SampleCache& cache, RunIndex& index) : cache_(cache), index_(index) {}

    /// The batch for the next frame of a file. `blank` starts it, where that is needed.
    Batch& batch_for(const FileToRead& file, const Batch& blank) {
        if (frames_ == frames_in_part || std::chrono::steady_clock::now() > due_) flush();
        if (groups_.empty() || groups_.back() != file.group) {
            groups_.push_back(file.group);
            batches_.push_back(blank);
        }
        ++frames_;
        return batches_.back();
    }

    void flush() {
        const bool has_samples = !batches_.empty() && !batches_.front().samples.empty();
        index_.add(batches_, has_samples ? cache_.store(batches_) : 0,
                   [&](const Batch& batch) { return groups_[&batch - batches_.data()]; });
        batches_.clear();
        groups_.clear();
        frames_ = 0;
        due_ = std::chrono::steady_clock::now() + time_for_part;
    }

private:
    const SampleCache& cache_;
    RunIndex& index_;
    std::vector<Batch> batches_;
    std::vector<std::uint32_t> groups_;  ///< of each batch
    std::size_t frames_ = 0;
    std::chrono::steady_clock::time_point due_;
};

/// Lays the files end to end, and reads this rank's equal share of them.
RunIndex read_share(const Communicator& comm, const ReadingPlan& plan, const std::vector<FileToRead>& files,
                    const SampleCache& cache, ProgressMeter& meter) {
    const std::vector<double> costs = collect(files, &FileToRead::cost);
    const double own_cost = std::accumulate(costs.begin(), costs.end(), 0.0) / comm.size();
    const OpenWeather open = opener_for(plan.settings, plan.run.has_farm);
    RunIndex index;
    PartWriter parts(cache, index);
    std::vector<Frame> frames(plan.farms.size());
    double spent = 0;
    for (const Share& share : shares_of(costs, comm.rank(), comm.size())) {
        if (comm.halted()) break;
        const FileToRead& file = files[share.file];
        const std::unique_ptr<WeatherFile> output = open(plan.run.groups[file.group]);
        const Batch blank = admit(plan.run, file, *output);
        std::vector<std::size_t> left;
        for (std::size_t record = 0; record < blank.file_records; ++record) {
            if (plan.extent == ReadOptions::FirstFrames && record == first_frames) break;
            if (!std::binary_search(file.done.begin(), file.done.end(), record)) left.push_back(record);
        }
        for (std::size_t n = share.first(left.size()); n < share.end(left.size()) && !comm.halted(); ++n) {
            add_frame(parts.batch_for(file, blank), *output, left[n], plan, frames);
            spent += file.cost / static_cast<double>(left.size());
            meter.update(spent / own_cost);
        }
    }
    parts.flush();
    return index;
}

}  // namespace

RunReading read_run(Communicator& comm, const WorkFolder& work, const Case& settings, const ModelRuns& runs,
                    const ModelRun& run, const ReadOptions& options) {
    const bool cached = settings.cache && options.extent == ReadOptions::Whole;
    const ReadingPlan plan = plan_reading(settings, runs, run, options);
    const SampleCache cache(from_root(comm,
                                      [&] {
                                          return work
                                              .samples_folder(run.role() + std::string(options.profile  ? "_profile"
                                                                                       : options.gauges ? "_gauge"
                                                                                                        : ""),
                                                              cached)
                                              .string();
                                      }),
                            key_of(plan));
    std::vector<FileToRead> files = from_root(comm, [&] { return files_of(run, options); });
    RunIndex index = cached ? look_in_cache(comm, cache, files) : RunIndex();

    ProgressMeter meter(std::string("Reading ") + run.role(), comm.is_root() && !options.quiet);
    for_each_block(
        comm, comm.size(), [&](std::size_t /*rank*/) { return read_share(comm, plan, files, cache, meter); },
        [&](const RunIndex& more) { index.merge(more); });
    meter.finish(fmt::format("{} file(s) read, {} from the cache", files.size(), run.groups.size() - files.size()));

    RunReading reading{{runs.set.farms.size(), {}, cache.fetcher()}};
    RunSamples& samples = reading.samples;
    comm.on_root([&] {
        if (cached && !files.empty()) cache.keep_only(index.parts());
        const bool all_times = options.extent != ReadOptions::FirstFrames;
        const bool accumulated = index.accumulated(run);
        samples.times = index.take_times(run, settings.model == WeatherKind::Wrf && all_times, reading.warnings);
        if (runs.grid.geographic && all_times)
            check_dates(times_of(samples.times), run.files.front(), reading.warnings);
        if (options.extent != ReadOptions::Times)
            reading.understood = interpret_fluxes(samples, accumulated, settings, runs, run, reading.warnings);
    });
    share(comm, samples.times, samples.fluxes, reading.understood, reading.warnings);
    return reading;
}

}  // namespace twoscale
