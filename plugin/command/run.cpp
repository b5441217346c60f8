#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include "adapters/files/files.hpp"
#include "adapters/files/lock.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/runs/next_run.hpp"
#include "adapters/state/result_folder.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/command/commands.hpp"
#include "plugin/command/shell.hpp"
#include "plugin/loop/status.hpp"

// The loop's place is wholly in its LoopFolder. Each step can be done again, so a kill at any moment loses only work in
// progress.

namespace twoscale {
namespace {

namespace fs = std::filesystem;

/// The largest NetCDF or GRIB file that a model wrote in its folder or below it; empty if there is none.
fs::path largest_output(const fs::path& folder) {
    fs::path largest;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        const fs::path& path = entry.path();
        if (entry.is_symlink() || !entry.is_regular_file() || is_model_input(path.filename().string())) continue;
        if ((is_netcdf(path) || is_grib(path)) && (largest.empty() || entry.file_size() > file_size(largest)))
            largest = path;
    }
    return largest;
}

class Driver {
public:
    Driver(Communicator& comm, const Case& settings)
        : comm_(comm), settings_(settings), output_(fs::absolute(settings.output_folder()).lexically_normal()) {
        if (settings.loop.command.empty())
            throw InputError("no-loop-command", settings.path + " has no loop.command",
                             "Give the shell command that makes one farm run; see the WRF guide.");
        comm.on_root([&] { folder_lock_.emplace(settings.output_folder()); });
        Case control_only = settings;
        control_only.farm_run.clear();
        roughness_ = from_root(comm, [&] { return roughness_name(settings, open_runs(control_only)); });
        comm.on_root([&] {
            model_lock_.emplace((output_ / "run.lock").string(), O_RDWR | O_CREAT);
            // A model that outlived a killed driver still holds the lock. A file system without locks is let pass.
            if (flock(model_lock_->get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
                fmt::print(stderr, "Waiting for the model that an earlier `twoscale run` started to leave {}\n",
                           output_.string());
                flock(model_lock_->get(), LOCK_EX);
            }
        });
    }

    /// Brings the loop up to date with the case, without the model.
    void catch_up() {
        const LoopStatus status = assess(comm_, settings_);
        converged_ = status.kind == LoopStatus::Converged;
        if (comm_.is_root() && !status.reason.empty()) fmt::print("The loop is out of date: {}.\n", status.reason);
        if (status.kind != LoopStatus::Open && status.kind != LoopStatus::Outdated) {
            if (!converged_)
                couple(settings_, false);
            else if (!holds(&LoopFolder::results_intact))
                write_results_again();
        } else if (!holds(&LoopFolder::run_finished) || from_root(comm_, [&] { return !may_run(); })) {
            if (status.kind == LoopStatus::Outdated || !holds(&LoopFolder::inputs_intact)) judge_last_run_again();
        }
    }

    [[nodiscard]] bool converged() const { return converged_; }

    [[nodiscard]] bool wants_run() {
        return !converged_ && from_root(comm_, [&] {
            const bool stalled = LoopFolder(settings_).stalled();
            if (stalled) fmt::print("The next farm run would be given the same files as the last, so none is made.\n");
            return !stalled && may_run();
        });
    }

    /// Makes the next farm run, unless it is there already.
    void run_model() {
        const bool usable = holds(&LoopFolder::run_finished) &&
                            (has_output() ? !holds(&LoopFolder::run_refused) : output_is_elsewhere());
        if (!usable) start_model();
        static_cast<void>(next_run_case());
    }

    /// Couples that run. One whose output is refused is marked, so that it cannot block the loop for ever.
    void couple_model() {
        const int number = next_run();
        if (!holds(&LoopFolder::run_finished)) {
            throw InputError("run-not-finished",
                             fmt::format("farm run {} has not finished in {}", number,
                                         (output_ / LoopFolder::pass_name(number)).string()),
                             "Run the model step first.");
        }
        const Case settings = next_run_case();
        try {
            couple(settings, true);
            if (next_run() <= number) {
                throw InputError(
                    "run-repeats-last",
                    fmt::format("farm run {} is the same as the one before, though it was given other files", number),
                    "Check that loop.command uses $TWOSCALE_ROUGHNESS and the files beside it.");
            }
        } catch (const InputError& error) {
            comm_.on_root([&] { LoopFolder(settings_).refuse_run(); });
            throw error.with_remedy("`twoscale run` will try this output once more, and then make the run again.");
        }
    }

    /// Tries once more a run that was refused, since the fault may have been the case's. Returns whether it is coupled.
    [[nodiscard]] bool retry_refused_run() {
        if (!holds(&LoopFolder::run_finished) || !holds(&LoopFolder::run_refused) || !has_output()) return false;
        try {
            couple_model();
            return true;
        } catch (const InputError&) {
            if (comm_.is_root()) fmt::print("The last farm run is still refused, so it is made again.\n");
            return false;
        }
    }

private:
    void start_model() {
        if (!holds(&LoopFolder::inputs_intact)) judge_last_run_again();
        comm_.on_root([&] {
            const LoopFolder loop(settings_);
            const fs::path folder = loop.model_folder(loop.next_run());
            if (fs::exists(folder))
                fmt::print("The run that was in {} is kept beside it, as model.earlier and a number.\n",
                           folder.string());
            loop.prepare_run();
            fmt::print("Farm run {}: starting the model in {}\n", loop.next_run(), folder.string());
            const fs::path case_path = fs::absolute(settings_.path).lexically_normal();
            run_shell(settings_.loop.command, folder,
                      {{"TWOSCALE_ITERATION", std::to_string(loop.next_run())},
                       {"TWOSCALE_RUN_DIR", folder.string()},
                       {"TWOSCALE_ROUGHNESS", (folder / roughness_).string()},
                       {"TWOSCALE_CASE", case_path.string()},
                       {"TWOSCALE_CASE_DIR", case_path.parent_path().string()},
                       {"TWOSCALE_OUTPUT", output_.string()},
                       {"PWD", folder.string()}},
                      model_lock_.value().get());
            loop.stamp_run();
        });
    }

    [[nodiscard]] bool holds(bool (LoopFolder::*fact)() const) {
        return from_root(comm_, [&] { return (LoopFolder(settings_).*fact)(); });
    }

    [[nodiscard]] bool may_run() const {
        const LoopState state = LoopFolder(settings_).state();
        return state.farm_runs() - state.earlier_runs < settings_.loop.max_runs;
    }

    [[nodiscard]] int next_run() {
        return from_root(comm_, [&] { return LoopFolder(settings_).next_run(); });
    }

    [[nodiscard]] bool has_output() {
        return !with_driven_run(comm_, settings_, next_run(), roughness_).farm_run.empty();
    }

    /// Whether a run in which the pattern finds nothing still wrote output, which another run would only repeat.
    [[nodiscard]] bool output_is_elsewhere() {
        const int number = next_run();
        return from_root(comm_, [&] { return !largest_output(LoopFolder(settings_).model_folder(number)).empty(); });
    }

    [[nodiscard]] Case next_run_case() {
        Case settings = with_driven_run(comm_, settings_, next_run(), roughness_);
        comm_.on_root([&] {
            if (!settings.farm_run.empty()) return;
            const LoopFolder loop(settings_);
            const fs::path folder = loop.model_folder(loop.next_run());
            const fs::path found = largest_output(folder);
            throw InputError(
                "no-model-output",
                fmt::format("loop.command left no {} in {}", output_pattern(settings_, roughness_), folder.string()),
                found.empty()
                    ? "Have the model write in $TWOSCALE_RUN_DIR, or set loop.model_output."
                    : fmt::format("It has {}. Set loop.model_output to the pattern of its output, and this run "
                                  "is used. To make it again, move that folder away.",
                                  found.lexically_relative(folder).string()));
        });
        return settings;
    }

    void write_results_again() {
        const bool driven = holds(&LoopFolder::drove_last_run);
        const Case last = driven ? with_driven_run(comm_, settings_, next_run() - 1, roughness_) : settings_;
        if (from_root(comm_, [&] { return has_farm_run(last); })) couple(last, driven);
    }

    void judge_last_run_again() {
        if (holds(&LoopFolder::drove_last_run)) {
            const Case last = with_driven_run(comm_, settings_, next_run() - 1, roughness_);
            try {
                if (!last.farm_run.empty()) return couple(last, true);
            } catch (const InputError& error) {
                if (comm_.is_root()) fmt::print("The last farm run does not fit the case any more: {}\n", error.what());
            }
        }
        couple(settings_, false);
    }

    /// A case that is not `driven` has its own farm run, or none for the first guess.
    void couple(const Case& settings, bool driven) {
        const Results results = couple_pass(comm_, settings, {driven, settings_.farm_run});
        if (comm_.is_root()) fmt::print("{}", results_text(results, settings.output_folder()));
        converged_ = results.loop.done();
    }

    Communicator& comm_;
    const Case& settings_;
    fs::path output_;
    std::string roughness_;
    std::optional<FolderLock> folder_lock_;
    std::optional<Descriptor> model_lock_;
    bool converged_ = false;
};

}  // namespace

int run_command(Communicator& comm, const Case& settings, const std::string& step) {
    require_whole_runs(settings, "run");
    Driver driver(comm, settings);
    driver.catch_up();
    while (step != "start" && driver.wants_run()) {
        if (step == "all" && driver.retry_refused_run()) continue;
        if (step != "couple") driver.run_model();
        if (step == "model") return NotConverged;
        driver.couple_model();
        if (step == "couple") break;
    }
    return print_status(comm, settings, {driver.converged() ? LoopStatus::Converged : LoopStatus::Open});
}

}  // namespace twoscale
