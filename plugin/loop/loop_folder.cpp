#include "plugin/loop/loop_folder.hpp"

#include <fmt/format.h>

#include "adapters/files/files.hpp"
#include "adapters/state/stored.hpp"
#include "adapters/state/upgrade.hpp"
#include "coupler/core/text.hpp"
#include "plugin/workflow/options.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

constexpr const char* state_name = "loop.json";

// The markers beside a pass's model folder.
constexpr const char* done = "done";
constexpr const char* refused = "refused";

std::string archive_name(const std::string& state_text) {
    return fmt::format("loop.{:08x}.json", fingerprint(state_text) >> 32U);
}

/// The names that only one of two sets of dependencies has, or for which they differ.
std::vector<std::string> changes_of(const std::map<std::string, std::string>& before,
                                    const std::map<std::string, std::string>& now) {
    std::map<std::string, std::string> differing;
    std::set_symmetric_difference(before.begin(), before.end(), now.begin(), now.end(),
                                  std::inserter(differing, differing.end()));
    std::vector<std::string> names;
    for (const auto& entry : differing) names.push_back(entry.first);
    return names;
}

}  // namespace

LoopFolder::LoopFolder(const Case& settings)
    : folder_(fs::absolute(settings.output_folder()).lexically_normal()),
      state_(read_loop_state((settings.output_folder() / state_name).string())) {}

void LoopFolder::start_afresh(const std::string& cause, Warnings& warnings) {
    if (state_.farm_runs() > 0) {
        replaced_ = loop_state_json(state_);
        warnings.add("loop-starts-afresh",
                     fmt::format("The loop starts afresh, since {}. Its earlier history is kept as {}.", cause,
                                 archive_name(replaced_)));
    }
    state_ = {};
    fresh_ = true;
}

void LoopFolder::judge(const Case& settings, const ModelWeather& weather, const MemoryWriter& record,
                       const Origin& origin, Warnings& warnings) {
    const ModelRuns& runs = weather.runs;
    const Fingerprints now(settings, weather);
    if (state_.iterations.empty() || !now.same_setup(state_)) {
        start_afresh("the control run or the farms' ground changed", warnings);
    } else if (!runs.twin() && state_.farm_runs() > 0) {
        start_afresh("the case has no farm run", warnings);
    }
    std::vector<Iteration>& history = state_.iterations;
    const std::map<std::string, std::string> dependencies = now.dependencies();
    if (state_.dependencies != dependencies) state_.earlier_runs = state_.farm_runs();
    // A run that was seen last replaces itself, so coupling twice changes nothing.
    if (!history.empty() && now.same_farm_run(state_)) history.pop_back();
    state_.farm_order.clear();
    state_.setup_times.clear();
    state_.dependencies = dependencies;
    state_.setup = now.setup();
    state_.period = now.period();

    Iteration iteration = now.farm_run();
    iteration.driven = origin.driven;
    iteration.named = origin.named;
    for (std::size_t n = 0; n < runs.set.own(); ++n) {
        iteration.farms.push_back(advance(record.diagnoses()[n], record.solutions()[n], runs.set.farms[n], history,
                                          loop_options(settings), runs.twin() ? runs.farm_run.files.front() : "",
                                          warnings));
    }
    history.push_back(std::move(iteration));
}

void LoopFolder::commit(Staging& staging, const std::map<std::string, std::string>& inputs, const std::string& table) {
    state_.results = fingerprint_file(table);
    for (const auto& [name, staged] : inputs) state_.iterations.back().inputs[name] = fingerprint_file(staged);
    if (!replaced_.empty()) staging.write(archive_name(replaced_), replaced_);
    // Last, so that the loop moves on only once all else is in place.
    staging.write(state_name, loop_state_json(state_));
    if (fresh_) {
        // A new history may ask for the same roughness as the old, of a model that has been changed.
        for (const std::string& stamp : match_files("iterations/*/model.done", folder_)) fs::remove(stamp);
    }
    staging.commit();
}

LoopStatus LoopFolder::status(const Fingerprints& now) const {
    if (state_.iterations.empty()) return {};
    if (!now.same_setup(state_)) return {LoopStatus::OtherSetup, "the control run or the farms' ground changed"};
    if (state_.dependencies.empty()) return {LoopStatus::Outdated, "loop.json does not say what its verdict rested on"};
    const std::vector<std::string> changed = changes_of(state_.dependencies, now.dependencies());
    if (!changed.empty()) return {LoopStatus::Outdated, join(changed, " and ") + " changed"};
    return {state_.done() ? LoopStatus::Converged : LoopStatus::Open};
}

std::string LoopFolder::pass_name(int number) {
    return fmt::format("iterations/{:03}", number);
}

fs::path LoopFolder::model_folder(int number) const {
    return folder_ / pass_name(number) / "model";
}

fs::path LoopFolder::marker(int number, const std::string& kind) const {
    return model_folder(number).replace_extension(kind);
}

bool LoopFolder::drove_last_run() const {
    return state_.farm_runs() > 0 && state_.iterations.back().driven;
}

bool LoopFolder::inputs_intact() const {
    if (state_.iterations.empty()) return false;
    const auto& inputs = state_.iterations.back().inputs;
    return !inputs.empty() && std::all_of(inputs.begin(), inputs.end(), [&](const auto& input) {
        return fingerprint_file(folder_ / input.first) == input.second;
    });
}

bool LoopFolder::results_intact() const {
    return !state_.results.empty() && fingerprint_file(folder_ / "timeseries.csv") == state_.results;
}

bool LoopFolder::stalled() const {
    const std::vector<Iteration>& history = state_.iterations;
    return history.size() > 1 && history.back().driven && state_.farm_runs() > state_.earlier_runs &&
           history.back().inputs == (history.end() - 2)->inputs;
}

void LoopFolder::prepare_run() const {
    const int number = next_run();
    const fs::path model = model_folder(number);
    if (fs::exists(model)) {
        // A run can cost days, and one that seems unfinished may not be, so none is ever deleted.
        int copy = 1;
        while (fs::exists(marker(number, fmt::format("earlier{}", copy)))) ++copy;
        fs::rename(model, marker(number, fmt::format("earlier{}", copy)));
    }
    for (const char* kind : {done, refused}) fs::remove(marker(number, kind));
    fs::create_directories(model);
    for (const auto& [name, digest] : state_.iterations.back().inputs) fs::copy_file(folder_ / name, model / name);
}

std::string LoopFolder::stamp(const Digests& inputs) const {
    std::string text = "setup " + state_.setup + "\n";
    for (const auto& [name, digest] : inputs) text += fmt::format("{} {}\n", name, digest);
    return text;
}

void LoopFolder::stamp_run() const {
    write_file(marker(next_run(), done), stamp(state_.iterations.back().inputs));
}

bool LoopFolder::run_finished() const {
    const fs::path path = marker(next_run(), done);
    if (state_.iterations.empty() || !fs::exists(path) || !fs::exists(model_folder(next_run()))) return false;
    const std::string found = read_bytes(path.string(), megabyte);
    return (found.empty() ? stamp(model_inputs_in(model_folder(next_run()))) : found) ==
           stamp(state_.iterations.back().inputs);
}

void LoopFolder::refuse_run() const {
    write_file(marker(next_run(), refused), "");
}

bool LoopFolder::run_refused() const {
    return fs::exists(marker(next_run(), refused));
}

}  // namespace twoscale
