#include "plugin/workflow/reading.hpp"

#include <fmt/core.h>

#include <numeric>

#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/core/text.hpp"
#include "coupler/parallel/merging.hpp"
#include "coupler/parallel/shares.hpp"
#include "plugin/workflow/progress.hpp"
#include "plugin/workflow/run_index.hpp"
#include "plugin/workflow/weather.hpp"

namespace twoscale {
namespace {

/// Raise this whenever `reduce` or a reader would give other values, so that no cache outlives the change.
constexpr int cache_format = 17;
constexpr std::size_t batch_frames = 16;
constexpr std::size_t probe_frames = 24;
/// A rank's share of the files is cut into parts, so that another can take some over.
constexpr double least_part_bytes = 2e6;
constexpr double most_parts_a_rank = 128;
constexpr auto checkpoint_interval = std::chrono::seconds(1);

/// What every rank needs in order to read its share.
struct ReadingPlan {
    struct File {
        FileGroup group;
        FileStamp stamp;
        std::uint32_t number = 0;       ///< among the run's groups
        std::vector<std::size_t> done;  ///< records in the cache, ascending
        double cost = 0;

        template <class Archive>
        void serialize(Archive& archive) {
            archive(group, stamp, number, done, cost);
        }
    };
    std::vector<File> files;
    std::vector<Footprint> farms;
    std::string first_path;
    std::vector<double> signature;
    std::vector<std::pair<std::string, std::string>> physics;
    ReduceOptions reduce;
    std::uint64_t key = 0;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(files, farms, first_path, signature, physics, reduce, key);
    }

    /// Checks a file against the run's first, and starts a batch for it.
    [[nodiscard]] Batch admit(const File& file, WeatherFile& output) const {
        const std::vector<double> own = output.grid_signature();
        for (std::size_t n = 0; n < std::min(own.size(), signature.size()); ++n) {
            if (std::abs(own[n] - signature[n]) < 2e-4 ||
                (n == 3 && std::abs(std::remainder(own[n] - signature[n], 360)) < 2e-4))
                continue;
            throw InputError(
                fmt::format("{} is on another grid than {}", file.group.front(), first_path),
                "Give the files of one domain, cut alike. A moving nest cannot be used: the budget needs fixed cells.");
        }
        RunInfo info = output.info();
        if (info.physics != physics)
            info.shortcomings.push_back(
                fmt::format("Some files have other physics settings than {}. Are they all from one run?", first_path));
        return {file.stamp, output.times().size(), {}, {}, info.shortcomings, info.stress == StressSource::Accumulated};
    }
};

/// The first file's stamp, altered by those of the others, so that a change to any of them is a change to all.
FileStamp stamp_of_group(const FileGroup& group) {
    FileStamp stamp = stamp_of(group.front());
    for (std::size_t n = 1; n < group.size(); ++n) stamp.inode = fingerprint(pack(stamp.inode, stamp_of(group[n])));
    return stamp;
}

ReadingPlan plan_reading(const Study& study, const Run& run, const ReadOptions& options) {
    const Case& settings = study.settings;
    ReadingPlan plan{{},
                     {},
                     run.files.front(),
                     run.signature,
                     run.info.physics,
                     {settings.advection_order, run.has_farm, options.profile}};
    for (const Farm& farm : study.farms) {
        Footprint& footprint = plan.farms.emplace_back(footprint_in(run, farm));
        if (!run.has_farm) {
            footprint.fitch = footprint.fitch_shared = {};
            footprint.stated_z0 = missing;
            footprint.as_drag = false;
        }
    }
    plan.key =
        fingerprint(pack(cache_format, std::string(version()), plan.farms, plan.signature, plan.physics, plan.reduce,
                         settings.model, settings.surface_z0, settings.wrf.pert_coriolis, settings.wrf.geostrophic_wind,
                         settings.cf.variables, settings.cf.member, settings.cf.winds, settings.cf.accumulation,
                         settings.cf.height_above, settings.cf.direction, settings.cf.heat_accumulation,
                         settings.cf.accumulation_period, settings.cf.heat_positive));
    for (const FileGroup& group : run.groups) {
        if (options.probe && plan.files.size() * run.first_records >= probe_frames) break;
        const FileStamp stamp = stamp_of_group(group);
        plan.files.push_back(
            {group, stamp, static_cast<std::uint32_t>(plan.files.size()), {}, static_cast<double>(stamp.size) + 1});
    }
    return plan;
}

/// Returns to rank 0 what the cache has of the plan's files, and leaves in the plan only what it lacks.
RunIndex look_in_cache(Communicator& comm, const Shelf& cache, ReadingPlan& plan) {
    std::vector<std::uint64_t> journals;
    comm.on_root([&] { journals = cache.journals(); });
    share(comm, journals);
    RunIndex index;
    if (journals.empty()) return index;
    comm.together([&] {
        std::map<std::string_view, const ReadingPlan::File*> files;
        for (const ReadingPlan::File& file : plan.files) files[file.stamp.path] = &file;
        for (std::size_t n = comm.rank(); n < journals.size(); n += comm.size()) {
            cache.scan(journals[n], [&](Spot spot, std::string bytes) {
                Batch batch;
                unpack(std::move(bytes), batch);
                const auto file = files.find(batch.file.path);
                if (file != files.end() && file->second->stamp == batch.file)
                    index.add(batch, file->second->number, spot);
            });
        }
    });
    merge_on_root(comm, index);
    comm.on_root([&] {
        std::vector<RunIndex::Done> done = index.done(plan.files.size());
        for (ReadingPlan::File& file : plan.files) {
            file.done = std::move(done[file.number].records);
            file.cost *= 1 - done[file.number].share;
        }
        std::erase_if(plan.files, [](const ReadingPlan::File& file) { return file.cost == 0; });
    });
    share(comm, plan.files);
    return comm.is_root() ? std::move(index) : RunIndex();
}

void add_frame(Batch& batch, WeatherFile& output, std::size_t record, const ReadingPlan& plan, bool times_only,
               std::vector<Frame>& frames, const std::string& source) {
    batch.records.push_back(record);
    if (!times_only) output.read(record, plan.farms, frames);
    if (batch.accumulated) batch.periods.push_back(output.stress_period(record));
    for (const std::string& note : output.notes.all()) {
        if (!one_of(note, batch.notes)) batch.notes.push_back(note);
    }
    if (times_only) return batch.samples.push_back({.time = output.times()[record], .start = output.start(record)});
    for (std::size_t farm = 0; farm < frames.size(); ++farm) {
        drop_if_unwritten(frames[farm]);
        check_frame(frames[farm], plan.farms[farm], source);
        batch.samples.push_back(reduce(frames[farm], plan.farms[farm], plan.reduce));
    }
}

/// Reads the shares that one rank is dealt, and hands them over in batches: at least one a second, so that a kill loses
/// little.
class ShareReader {
public:
    using Keep = std::function<void(const Batch&, std::uint32_t group)>;

    ShareReader(const Communicator& comm, const ReadingPlan& plan, OpenWeather open, const ReadOptions& options)
        : comm_(comm), plan_(plan), open_(std::move(open)), options_(options), frames_(plan.farms.size()) {}

    /// `advance` is told the cost of each frame.
    void read(const Share& share, const std::function<void(double)>& advance, const Keep& keep) {
        const ReadingPlan::File& file = plan_.files[share.file];
        if (&file != file_) enter(file);
        Batch batch = blank_;
        auto checkpoint = std::chrono::steady_clock::now() + checkpoint_interval;
        for (std::size_t n = share.first(left_.size()), end = share.end(left_.size()); n < end && !comm_.halted();
             ++n) {
            add_frame(batch, *output_, left_[n], plan_, options_.times_only, frames_, file.group.front());
            advance(file.cost / static_cast<double>(left_.size()));
            const auto now = std::chrono::steady_clock::now();
            if (n + 1 < end && batch.records.size() < batch_frames && now < checkpoint) continue;
            keep(std::exchange(batch, blank_), file.number);
            checkpoint = now + checkpoint_interval;
        }
    }

private:
    /// A file stays open for this rank's next share of it, and with it any chunks that span several times.
    void enter(const ReadingPlan::File& file) {
        output_.reset();
        output_ = open_(file.group);
        file_ = &file;
        blank_ = plan_.admit(file, *output_);
        left_.clear();
        for (std::size_t record = 0; record < blank_.file_records && !(options_.probe && record == probe_frames);
             ++record) {
            if (!std::binary_search(file.done.begin(), file.done.end(), record)) left_.push_back(record);
        }
    }

    const Communicator& comm_;
    const ReadingPlan& plan_;
    OpenWeather open_;
    const ReadOptions& options_;
    std::vector<Frame> frames_;
    const ReadingPlan::File* file_ = nullptr;
    std::unique_ptr<WeatherFile> output_;
    Batch blank_;
    std::vector<std::size_t> left_;  ///< the file's records that are not in the cache
};

/// Lays the files end to end, and deals out equal parts of them. Collective.
void read_files(Communicator& comm, const ReadingPlan& plan, OpenWeather open, const ReadOptions& options,
                ProgressMeter& meter, const ShareReader::Keep& keep) {
    const std::vector<double> costs = collect(plan.files, &ReadingPlan::File::cost);
    const double own_cost = std::accumulate(costs.begin(), costs.end(), 0.0) / comm.size();
    // Long runs of parts come first, so that few files are opened twice, and short ones last, so that all end together.
    std::vector<int> firsts{0};
    for (auto left = static_cast<int>(std::clamp(own_cost / least_part_bytes, 1.0, most_parts_a_rank)); left > 0;
         left /= 2) {
        for (int rank = 0; rank < comm.size(); ++rank) firsts.push_back(firsts.back() + left - left / 2);
    }
    ShareReader reader(comm, plan, std::move(open), options);
    double spent = 0;
    const auto advance = [&](double cost) { meter.update((spent += cost) / own_cost); };
    comm.deal(firsts.size() - 1, [&](std::size_t task) {
        for (int part = firsts[task]; part < firsts[task + 1]; ++part) {
            for (const Share& share : shares_of(costs, part, firsts.back())) {
                if (!comm.halted()) reader.read(share, advance, keep);
            }
        }
    });
}

}  // namespace

RunSamples read_run(const Workspace& workspace, Study& study, Run& run, const ReadOptions& options) {
    Communicator& comm = workspace.comm;
    const Case& settings = study.settings;
    ReadingPlan plan;
    comm.on_root([&] { plan = plan_reading(study, run, options); });
    share(comm, plan);
    const bool cached = settings.cache && !options.times_only && !options.probe;
    const std::string name = std::string(run.role()) + (options.profile ? "_profile" : "");
    RunSamples samples{
        cached ? workspace.lasting_shelf(settings.output_folder() / "cache" / name, plan.key) : workspace.shelf(name),
        plan.farms.size()};
    RunIndex index = cached ? look_in_cache(comm, samples.shelf, plan) : RunIndex();
    ProgressMeter meter(std::string("Reading ") + run.role(), comm.is_root() && !options.quiet);
    read_files(comm, plan, weather_for(settings, run.has_farm), options, meter,
               [&](const Batch& batch, std::uint32_t group) {
                   index.add(batch, group, options.times_only ? Spot() : samples.shelf.put(pack(batch)));
                   samples.shelf.flush();
               });
    comm.together([&] {
        samples.shelf.close();
        meter.finish(fmt::format("{} file(s) read, {} from the cache", plan.files.size(),
                                 run.groups.size() - plan.files.size()));
    });
    merge_on_root(comm, index);
    comm.on_root([&] {
        if (cached && !plan.files.empty()) samples.shelf.keep_only(index.journals());
        samples.accumulated = index.accumulated(run);
        if (samples.accumulated) index.drop_openings(run, study.warnings);
        run.times = std::make_shared<std::vector<OutputTime>>(
            index.take_times(run, settings.model == "wrf" && !options.probe, study.warnings));
        if (study.grid.geographic && !options.probe)
            check_dates(times_of(*run.times), run.files.front(), study.warnings);
        if (!options.times_only) settle_run(samples, run, study);
    });
    share(comm, samples.sums, samples.reversed, samples.heat_averaged);
    return samples;
}

bool FrameReader::read(Time time, const Footprint& window, Frame& frame) {
    const OutputTime* place = find_at(*run_.times, time);
    if (place == nullptr || window.window.cells() == 0) return false;
    if (!file_ || place->group != group_) {
        file_.reset();
        file_ = weather_for(settings_, run_.has_farm)(run_.groups.at(place->group));
        group_ = place->group;
    }
    file_->read(place->record, {&window, 1}, {&frame, 1});
    drop_if_unwritten(frame);
    return true;
}

Run share_frames(const Communicator& comm, const Run& run, const std::vector<Time>& times) {
    Run part{.has_farm = run.has_farm, .shift = run.shift};
    if (comm.is_root()) *part.times = times_near(run, times, 0);
    for (OutputTime& time : *part.times) {
        if (part.groups.empty() || part.groups.back() != run.groups[time.group])
            part.groups.push_back(run.groups[time.group]);
        time.group = part.groups.size() - 1;
    }
    share(comm, part.shift, part.groups, *part.times);
    return part;
}

}  // namespace twoscale
