#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/adapters/files/staging.hpp"
#include "twoscale/adapters/state/stored.hpp"
#include "twoscale/plugin/command/commands.hpp"

// The loop's place is wholly on the disk: loop.json counts the farm runs that were coupled, and a marker in a pass's
// folder says that its model finished. Each step can be done again, so a kill at any moment loses only work in
// progress.

namespace twoscale {
namespace {

namespace fs = std::filesystem;

std::string pass_folder(int number) {
    return fmt::format("iterations/{:03}", number);
}

/// What the model's command sees. The variables by which an MPI launcher marks its ranks are left out, so that the
/// command's own mpirun starts afresh.
std::vector<std::string> environment(const std::map<std::string, std::string>& own) {
    std::vector<std::string> variables;
    const bool launched = std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMI_RANK") != nullptr;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string variable = *entry;
        const bool marks_rank = (variable.starts_with("OMPI_") && !variable.starts_with("OMPI_ALLOW_")) ||
                                variable.starts_with("PMIX_") || variable.starts_with("PMI_");
        if (!(launched && marks_rank) && !own.contains(variable.substr(0, variable.find('='))))
            variables.push_back(variable);
    }
    for (const auto& [name, value] : own) variables.push_back(fmt::format("{}={}", name, value));
    return variables;
}

/// Runs a shell command in a folder, and throws unless it succeeds. It inherits `lock`.
void run_shell(std::string command, const fs::path& folder, std::vector<std::string> variables, int lock) {
    std::string shell = "sh";
    std::string option = "-c";
    const std::array<char*, 4> arguments{shell.data(), option.data(), command.data(), nullptr};
    std::vector<char*> pointers(variables.size() + 1);
    std::transform(variables.begin(), variables.end(), pointers.begin(),
                   [](std::string& variable) { return variable.data(); });
    posix_spawn_file_actions_t actions{};
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    posix_spawn_file_actions_adddup2(&actions, lock, lock);
    pid_t child = 0;
    std::fflush(nullptr);
    const int error = posix_spawn(&child, "/bin/sh", &actions, nullptr, arguments.data(), pointers.data());
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start loop.command");
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return;
    throw std::runtime_error(
        fmt::format("loop.command ended with {} {} in {}\n  Mend it and run `twoscale run` again, which repeats this "
                    "farm run only.",
                    WIFEXITED(status) ? "status" : "signal", WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status),
                    folder.string()));
}

class Driver {
public:
    Driver(Team& team, const Case& settings)
        : team_(team), settings_(settings), output_(fs::absolute(settings.output_folder()).lexically_normal()) {
        if (settings.loop.command.empty())
            throw InputError(settings.path + " has no loop.command",
                             "Give the shell command that makes one farm run; see the WRF guide.");
        Case control_only = settings;
        control_only.farm_run.clear();
        const Study study = open_study(team, control_only);
        team.on_leader([&] {
            roughness_ = roughness_name(study);
            pattern_ = !settings.loop.model_output.empty() ? settings.loop.model_output
                       : settings.model == "cf"            ? "*.nc"
                                                           : "wrfout_" + roughness_.substr(8) + "_*";
            fs::create_directories(output_);
            lock_.emplace((output_ / "run.lock").string(), O_RDWR | O_CREAT);
            // A model that outlived a killed driver still holds the lock. A file system without locks is let pass.
            if (flock(lock_->get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
                fmt::print(stderr, "Waiting for another `twoscale run`, or a model that it started, to leave {}\n",
                           output_.string());
                flock(lock_->get(), LOCK_EX);
            }
        });
    }

    struct Place {
        bool started;
        bool done;
        int runs;
    };

    [[nodiscard]] Place place() {
        std::string text;
        team_.on_leader([&] {
            const LoopState loop = read_loop_state((output_ / loop_state_name).string());
            text = fmt::format("{:d}{:d}{}", !loop.iterations.empty(), loop.done(), loop.farm_runs());
        });
        team_.broadcast(text);
        return {text[0] == '1', text[1] == '1', std::stoi(text.substr(2))};
    }

    /// The case's own farm run, if it has one, is the first.
    void start() { couple(settings_, settings_.farm_run.empty() ? 0 : 1); }

    void run_model(int number) {
        team_.on_leader([&] {
            const fs::path pass = output_ / pass_folder(number);
            if (finished(number)) return;
            // What an unfinished run left is put aside, since it may say why that run failed.
            if (fs::exists(pass / "model")) {
                fs::remove_all(pass / "model.unfinished");
                fs::rename(pass / "model", pass / "model.unfinished");
            }
            fs::create_directories(pass / "model");
            for (const std::string& input : {roughness_, std::string("*.twoscale"), std::string("windturbines.txt"),
                                             std::string("wind-turbine-*.tbl")}) {
                for (const fs::path path : match_files(input, output_))
                    fs::copy_file(path, pass / "model" / path.filename());
            }
            fmt::print("Farm run {}: starting the model in {}\n", number, (pass / "model").string());
            const fs::path case_path = fs::absolute(settings_.path).lexically_normal();
            run_shell(settings_.loop.command, pass / "model",
                      environment({{"TWOSCALE_ITERATION", std::to_string(number)},
                                   {"TWOSCALE_RUN_DIR", (pass / "model").string()},
                                   {"TWOSCALE_ROUGHNESS", (pass / "model" / roughness_).string()},
                                   {"TWOSCALE_CASE", case_path.string()},
                                   {"TWOSCALE_CASE_DIR", case_path.parent_path().string()},
                                   {"TWOSCALE_OUTPUT", output_.string()},
                                   {"PWD", (pass / "model").string()}}),
                      lock_.value().get());
            static_cast<void>(model_output(number));
            write_file(pass / "model.done", "");
        });
    }

    void couple_model(int number) {
        Case settings = settings_;
        settings.farm_run = {""};
        settings.align_crops = true;
        team_.on_leader([&] {
            if (!finished(number))
                throw InputError(
                    fmt::format("farm run {} has not finished in {}", number, (output_ / pass_folder(number)).string()),
                    "Run the model step first.");
            settings.farm_run = model_output(number);
            settings.wrf.fitch_tables.clear();  // the tables beside the output are the ones that it used
        });
        couple(settings, number);
    }

private:
    [[nodiscard]] bool finished(int number) const { return fs::exists(output_ / pass_folder(number) / "model.done"); }

    [[nodiscard]] std::vector<std::string> model_output(int number) const {
        const fs::path folder = output_ / pass_folder(number) / "model";
        std::vector<std::string> files = match_files(pattern_, folder);
        std::erase(files, (folder / roughness_).string());
        if (files.empty())
            throw InputError(fmt::format("loop.command left no {} in {}", pattern_, folder.string()),
                             "Have the model write in $TWOSCALE_RUN_DIR, or set loop.model_output.");
        return files;
    }

    void couple(const Case& settings, int number) {
        const Results results = process(team_, settings, Stage::Couple, pass_folder(number));
        if (team_.leads()) print_results(results, settings);
    }

    Team& team_;
    const Case& settings_;
    fs::path output_;
    std::string roughness_;
    std::string pattern_;
    std::optional<Descriptor> lock_;
};

}  // namespace

int run_command(Team& team, const Case& settings, const std::string& step) {
    Driver driver(team, settings);
    if (!driver.place().started) driver.start();
    for (Driver::Place place = driver.place(); step != "start" && !place.done && place.runs < settings.loop.max_runs;) {
        const int number = place.runs + 1;
        if (step != "couple") driver.run_model(number);
        if (step == "model") return NotConverged;
        driver.couple_model(number);
        place = driver.place();
        if (place.runs != number) {
            throw InputError(fmt::format("farm run {} did not move the loop on: it is the same as the one before, or "
                                         "the control run changed",
                                         number),
                             "Check that loop.command uses $TWOSCALE_ROUGHNESS. After a change of control run, use a "
                             "new output folder.");
        }
        if (step == "couple") break;
    }
    return status_command(team, settings);
}

}  // namespace twoscale
