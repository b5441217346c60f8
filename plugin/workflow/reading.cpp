#include "twoscale/plugin/workflow/reading.hpp"

#include <fmt/core.h>

#include <set>

#include "twoscale/coupler/budget/periods.hpp"
#include "twoscale/coupler/budget/plausibility.hpp"
#include "twoscale/coupler/budget/starts.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/coupler/parallel/packing.hpp"
#include "twoscale/coupler/parallel/shares.hpp"
#include "twoscale/plugin/workflow/progress.hpp"
#include "twoscale/plugin/workflow/weather.hpp"

namespace twoscale {

/// What every rank needs in order to read its share.
struct Reading::Plan {
    struct File {
        FileGroup group;
        FileStamp stamp;
        std::vector<std::size_t> done;  ///< records in the cache, ascending
        double cost = 0;

        template <class Archive>
        void serialize(Archive& archive) {
            archive(group, stamp, done, cost);
        }
    };
    std::vector<File> files;  ///< that have work left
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
    [[nodiscard]] Batch admit(const File& file, OutputFile& output) const {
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

namespace {

/// Raise this whenever `reduce` or a reader would give other values, so that no cache outlives the change.
constexpr int cache_format = 6;
constexpr std::size_t batch_samples = 2000;
constexpr std::size_t probe_frames = 24;
constexpr auto checkpoint_interval = std::chrono::seconds(1);

std::filesystem::path cache_folder(const Case& settings, const Run& run, const ReadOptions& options) {
    return settings.output_folder() / "cache" / (std::string(run.role()) + (options.profile ? "_profile" : ""));
}

/// The first file's stamp, altered by those of the others, so that a change to any of them is a change to all.
FileStamp stamp_of_group(const FileGroup& group) {
    FileStamp stamp = stamp_of(group.front());
    for (std::size_t n = 1; n < group.size(); ++n) stamp.inode = fingerprint(pack(stamp.inode, stamp_of(group[n])));
    return stamp;
}

struct Place {
    const Batch* batch;
    Sample* samples;
    std::size_t index;  ///< among the batch's records
};

/// Of frames with one time, the first is kept: the one that has run longest, and then one that has a stress.
bool comes_first(const Place& a, const Place& b) {
    const auto order = [](const Place& place) {
        return std::tuple(place.samples->time, place.samples->start, !known(place.samples->stress),
                          place.samples->resumed == unknown_start ? place.samples->start : place.samples->resumed,
                          std::string_view(place.batch->file.path), place.samples);
    };
    return order(a) < order(b);
}

/// Moves times that an adaptive step has delayed back to when they were due, so that the twins' times pair up.
void remove_jitter(std::vector<Place>& places, std::size_t farms, const Run& run, Warnings& warnings) {
    std::vector<Time> times;
    times.reserve(places.size());
    for (const Place& place : places) times.push_back(place.samples->time);
    const std::vector<Time> due = due_times(times);
    Time latest = 0;
    for (std::size_t n = 0; n < places.size(); ++n) {
        latest = std::max(latest, times[n] - due[n]);
        for (std::size_t farm = 0; farm < farms; ++farm) {
            Sample& sample = places[n].samples[farm];
            sample.time = due[n];
            if (sample.resumed != unknown_start) sample.resumed = std::min(sample.resumed, due[n]);
        }
    }
    if (latest == 0) return;
    warnings.add(fmt::format(
        "The times of {} are up to {} s late, as under an adaptive time step. Each is taken as the time that "
        "it was due.",
        run.role(), latest));
}

void index_times(Run& run, const std::vector<Place>& places) {
    std::map<std::string, std::size_t> groups;
    for (std::size_t n = 0; n < run.groups.size(); ++n)
        groups[std::filesystem::absolute(run.groups[n].front()).lexically_normal().string()] = n;
    run.places.clear();
    for (const Place& place : places) {
        run.places.emplace_hint(run.places.end(), place.samples->time,
                                std::pair(groups.at(place.batch->file.path), place.batch->records[place.index]));
    }
}

/// Gives one farm's samples their true starts and their stress in Pa, and checks them. Returns what that understood.
std::vector<Understood> settle(std::vector<Sample>& samples, const std::vector<Place>& places, const Run& run,
                               Study& study) {
    const Case& settings = study.settings;
    const std::string& source = run.files.front();
    const bool cf = settings.model == "cf";
    if (cf) join_analyses(samples);
    std::string summed;
    if (places.front().batch->accumulated) {
        const std::map<std::string, Accumulation> kinds{{"auto", Accumulation::Auto},
                                                        {"since_start", Accumulation::SinceStart},
                                                        {"per_step", Accumulation::PerStep},
                                                        {"mean_since_start", Accumulation::MeanSinceStart}};
        Summing summing{kinds.at(settings.cf.accumulation), {}, run.usual_sum};
        for (const Place& place : places) summing.periods.push_back(place.batch->periods.at(place.index));
        // The key says which kind of sum it is, and a file may still say how long.
        if (const auto [from, to] = summing.periods.back(); to > from && from != samples.back().start)
            summing.length = to - from;
        if (settings.cf.accumulation_period > 0) summing.length = settings.cf.accumulation_period;
        if (settings.cf.accumulation_period > 0 && summing.kind == Accumulation::Auto)
            summing.kind = Accumulation::PerStep;
        summed = undo_sums(samples, summing, source, study.warnings);
    }
    if (cf) {
        orient_stress(samples, source, study.warnings);
        join_equal_leads(samples, settings.spin_up);
    }
    check_series(samples, source, study.warnings);
    std::vector<Understood> rows = account_of(samples);
    if (!summed.empty()) rows.insert(rows.begin(), {"Accumulated stress", "", "", summed, ""});
    return rows;
}

}  // namespace

bool Reading::cached(const Study& study) const {
    return study.settings.cache && !options_.times_only && !options_.probe;
}

Reading::Plan Reading::plan(const Study& study) {
    const Case& settings = study.settings;
    Plan plan{{},
              {},
              run_.files.front(),
              run_.signature,
              run_.info.physics,
              {settings.advection_order, run_.has_farm, options_.profile}};
    for (const Farm& farm : study.farms) {
        Footprint& footprint = plan.farms.emplace_back(footprint_in(run_, farm));
        if (!run_.has_farm) {
            footprint.fitch = {};
            footprint.stated_z0 = missing;
            footprint.as_drag = false;
        }
    }
    plan.key =
        fingerprint(pack(cache_format, std::string(version()), plan.farms, plan.signature, plan.physics, plan.reduce,
                         settings.model, settings.surface_z0, settings.wrf.pert_coriolis, settings.wrf.geostrophic_wind,
                         settings.cf.variables, settings.cf.member, settings.cf.winds, settings.cf.accumulation,
                         settings.cf.height_above, settings.cf.direction));
    std::map<std::string, std::size_t> numbers;
    for (const FileGroup& group : run_.groups) {
        if (options_.probe && plan.files.size() * run_.first_records >= probe_frames) break;
        FileStamp stamp = stamp_of_group(group);
        numbers[stamp.path] = plan.files.size();
        plan.files.push_back({group, stamp, {}, static_cast<double>(stamp.size) + 1});
    }
    std::vector<std::set<std::size_t>> done(plan.files.size());
    if (cached(study)) {
        Cache(cache_folder(settings, run_, options_), plan.key).load([&](Batch batch) {
            const auto number = numbers.find(batch.file.path);
            if (number == numbers.end() || plan.files[number->second].stamp != batch.file) return;
            std::set<std::size_t>& records = done[number->second];
            if (std::any_of(batch.records.begin(), batch.records.end(),
                            [&](std::size_t record) { return records.contains(record); }))
                return;
            records.insert(batch.records.begin(), batch.records.end());
            plan.files[number->second].cost =
                static_cast<double>(batch.file.size) *
                (1 - static_cast<double>(records.size()) / static_cast<double>(batch.file_records));
            batches_.push_back(std::move(batch));
        });
    }
    for (std::size_t n = 0; n < done.size(); ++n) plan.files[n].done.assign(done[n].begin(), done[n].end());
    std::erase_if(plan.files, [](const Plan::File& file) { return file.cost == 0; });
    changed_ = !plan.files.empty();
    return plan;
}

void Reading::read_share(Communicator& comm, const Study& study, const Plan& plan, std::vector<Batch>& mine) {
    std::vector<double> costs;
    double total = 0;
    for (const Plan::File& file : plan.files) total += costs.emplace_back(file.cost) / comm.size();
    const OpenWeather open = weather_for(study.settings, run_.has_farm);
    ProgressMeter meter(std::string("Reading ") + run_.role(), comm.is_root() && !options_.quiet);
    std::vector<Frame> frames(plan.farms.size());
    double spent = 0;
    std::size_t saved = 0;
    auto checkpoint = std::chrono::steady_clock::now() + checkpoint_interval;

    for (const Share& share : shares_of(costs, comm.rank(), comm.size())) {
        const Plan::File& file = plan.files[share.file];
        const auto output = open(file.group);
        const Batch blank = plan.admit(file, *output);
        std::vector<std::size_t> left;
        for (std::size_t record = 0; record < blank.file_records && !(options_.probe && record == probe_frames);
             ++record) {
            if (!std::binary_search(file.done.begin(), file.done.end(), record)) left.push_back(record);
        }
        const std::size_t file_start = mine.size();
        for (std::size_t n = share.first(left.size()); n < share.end(left.size()); ++n) {
            if (comm.halted()) return;
            if (mine.size() == file_start || mine.size() == saved || mine.back().samples.size() >= batch_samples)
                mine.push_back(blank);
            Batch& batch = mine.back();
            batch.records.push_back(left[n]);
            if (!options_.times_only) output->read(left[n], plan.farms, frames);
            if (blank.accumulated) batch.periods.push_back(output->stress_period(left[n]));
            for (const std::string& note : output->notes.all()) {
                if (!one_of(note, batch.notes)) batch.notes.push_back(note);
            }
            for (std::size_t farm = 0; farm < frames.size(); ++farm) {
                if (!options_.times_only) check_frame(frames[farm], plan.farms[farm], file.group.front());
                batch.samples.push_back(options_.times_only ? Sample{.time = output->times()[left[n]]}
                                                            : reduce(frames[farm], plan.farms[farm], plan.reduce));
            }
            meter.update((spent += file.cost / static_cast<double>(left.size())) / total);
            if (cache_ && std::chrono::steady_clock::now() > checkpoint) {
                for (; saved < mine.size(); ++saved) cache_->append(mine[saved], comm.rank());
                checkpoint = std::chrono::steady_clock::now() + checkpoint_interval;
            }
        }
    }
    meter.finish(
        fmt::format("{} file(s) read, {} from the cache", plan.files.size(), run_.groups.size() - plan.files.size()));
}

Reading::Reading(Communicator& comm, Study& study, const Run& run, const ReadOptions& options)
    : run_(run), options_(options), farms_(study.farms.size()) {
    std::string bytes;
    comm.on_root([&] { bytes = pack(plan(study)); });
    comm.broadcast(bytes);
    Plan shared;
    unpack(std::move(bytes), shared);
    if (cached(study)) cache_.emplace(cache_folder(study.settings, run, options), shared.key);

    std::vector<Batch> others;
    comm.together([&] { read_share(comm, study, shared, others); });
    if (comm.is_root()) std::move(others.begin(), others.end(), std::back_inserter(batches_));
    comm.gather(pack(comm.is_root() ? std::vector<Batch>() : std::move(others)), [&](const std::string& packed) {
        std::vector<Batch> received;
        unpack(packed, received);
        std::move(received.begin(), received.end(), std::back_inserter(batches_));
    });
}

void Reading::save_cache() const {
    if (cache_ && changed_) cache_->replace(batches_);
}

std::vector<std::vector<Sample>> Reading::take_series(Study& study) {
    // In the files' order, so that nothing depends on which rank read what.
    std::sort(batches_.begin(), batches_.end(), [](const Batch& a, const Batch& b) {
        return std::tie(a.file.path, a.records) < std::tie(b.file.path, b.records);
    });
    std::vector<Place> places;
    for (Batch& batch : batches_) {
        for (const std::string& note : batch.notes) study.warnings.add(note);
        if (batch.accumulated != batches_.front().accumulated) {
            throw InputError(fmt::format("of {} and {}, only one has an accumulated stress", batch.file.path,
                                         batches_.front().file.path),
                             "Give files that hold the same variables, and the stress at all of the winds' times.");
        }
        for (std::size_t n = 0; n < batch.records.size(); ++n)
            places.push_back({&batch, &batch.samples[n * farms_], n});
    }
    std::sort(places.begin(), places.end(), comes_first);
    if (study.settings.model == "wrf" && !options_.probe) remove_jitter(places, farms_, run_, study.warnings);
    std::size_t conflicts = 0;
    const auto same_time = [&](const Place& kept, const Place& other) {
        const bool same = kept.samples->time == other.samples->time;
        conflicts += same && kept.samples->start == other.samples->start &&
                             norm(kept.samples->layer_wind - other.samples->layer_wind) > 0.02
                         ? 1
                         : 0;
        return same;
    };
    places.erase(std::unique(places.begin(), places.end(), same_time), places.end());
    if (conflicts > 0) {
        study.warnings.add(
            fmt::format("The files of {} repeat {} time(s) with other winds, and the first file's were used. Does the "
                        "pattern match two different runs?",
                        run_.role(), conflicts));
    }

    Run& run = run_.has_farm ? study.farm_run : study.control;
    if (!options_.probe) index_times(run, places);
    std::vector<Time> times;
    for (const Place& place : places) times.push_back(place.samples->time);
    if (study.grid.geographic && !options_.probe) check_dates(times, run.files.front(), study.warnings);

    std::vector<std::vector<Sample>> series(farms_);
    for (std::size_t farm = 0; farm < farms_; ++farm) {
        series[farm].reserve(places.size());
        for (const Place& place : places) {
            Sample& sample = series[farm].emplace_back(std::move(place.samples[farm]));
            if (sample.start == unknown_start) sample.start = series[farm].front().time;
        }
        if (options_.times_only) continue;
        const std::vector<Understood> rows = settle(series[farm], places, run, study);
        if (farm == 0) record_understood(run, rows);
    }
    batches_ = {};
    return series;
}

bool FrameReader::read(Time time, const Footprint& window, Frame& frame) {
    const auto place = run_.places.find(time);
    if (place == run_.places.end() || window.window.cells() == 0) return false;
    const auto [group, record] = place->second;
    if (!file_ || group != group_) {
        file_.reset();
        file_ = weather_for(study_.settings, run_.has_farm)(run_.groups.at(group));
        group_ = group;
    }
    file_->read(record, {&window, 1}, {&frame, 1});
    return true;
}

}  // namespace twoscale
