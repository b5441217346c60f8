#include <dlfcn.h>
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "coupler/core/version.hpp"
#include "plugin/api/twoscale.h"
#include "plugin/command/commands.hpp"
#include "plugin/hook/hook.hpp"
#include "plugin/loop/stage.hpp"

namespace twoscale {
namespace {

/// Where the libtwoscale of this process lies.
std::string library_folder() {
    Dl_info found{};
    if (dladdr(twoscale_version(), &found) == 0) throw std::runtime_error("cannot tell where libtwoscale is");
    return std::filesystem::canonical(found.dli_fname).parent_path().string();
}

void hook_command(const std::string& action, const std::string& tree, bool in_line) {
    const bool mpas = is_mpas_tree(tree);
    const bool changed = action == "install" ? install_hook(tree, in_line ? library_folder() : "") : remove_hook(tree);
    std::cout << "The hook is " << (action == "install" ? "in " : "out of ") << tree
              << (action != "install" ? ""
                  : in_line           ? ", with in-line coupling"
                                      : ", without in-line coupling (--inline adds it)")
              << (!changed ? "; nothing had to change.\n"
                  : mpas   ? ".\nBuild the atmosphere core again.\n"
                           : ".\nThe Registry has to be read again: save configure.wrf, run ./clean -a, put it back, "
                             "and compile. Under CMake, configure and compile in a new build folder.\n");
}

/// Runs `work` and returns its exit status, or that of its error.
int status_of(bool prints, const std::function<int()>& work) {
    try {
        const int status = work();
        std::cout.flush();
        return status;
    } catch (const std::exception& error) {
        if (prints) std::cerr << std::string("error: ") + message_of(error) + "\n";
        return dynamic_cast<const InputError*>(&error) != nullptr ? BadInput : Failure;
    }
}

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", std::string("twoscale ") + version());
        app_.require_subcommand(1);
        app_.footer("Exit status: 0 done, 1 failure, 2 bad usage or input, 3 not converged.");
        add_case_command("check", "Say what a case holds and what is missing, before any long work", check_command);
        add_stage("diagnose", "From twin runs to beta, M, zeta and the five budget terms", Stage::Diagnose);
        add_stage("hindcast", "The same, then the coupled beta, power and losses; a control run alone will do",
                  Stage::Hindcast);
        add_stage("couple", "The same, then the roughness for the next run; a first guess if there is no farm run",
                  Stage::Couple);
        add_case_command("status", "Say how far the loop is; exits 0 once it has converged, else 3", status_command);
        add_case_command(
            "run", "Drive model and coupler until they converge; resumes where it stopped",
            [this](Communicator& ranks, const Case& settings) { return run_command(ranks, settings, step_); })
            ->add_option("--step", step_, "One step only, for a chain of batch jobs")
            ->check(CLI::IsMember({"all", "start", "model", "couple"}));
        add_theory("solve", "Solve the farm momentum equation");
        add_theory("optimise", "Find the thrust coefficient that gives a farm most power");
        add_theory("rotor", "Design a rotor for a farm, or rate one in it");
        add_init();
        CLI::App* hook = add_root_command("hook", "Add the wind-farm hook to a WRF or MPAS source tree, or remove it",
                                          [this] { hook_command(action_, path_, in_line_); });
        hook->add_option("action", action_, "install or remove")
            ->required()
            ->check(CLI::IsMember({"install", "remove"}));
        hook->add_option("tree", path_, "The top folder of the model's source")->required();
        hook->add_flag("--inline", in_line_, "Also link the model to libtwoscale, for in-line coupling");
        add_root_command("keys", "Print the reference of the case file's keys", [] { std::cout << case_reference(); });
    }

    /// A launched process may start MPI only once, so only a command with a case starts it. Rank 0 does all else alone.
    /// The other ranks then succeed, since a launcher would end rank 0 at their failure, before it had said why.
    int run(int count, char** arguments) {
        const int parsed = status_of(is_root_, [&] { return parse(count, arguments); });
        if (!case_command_) return is_root_ ? parsed : Done;
        const Launch launch;
        Communicator comm = launch.world();
        return status_of(comm.is_root(), [&] {
            int status = Done;
            comm.run_job([&] { status = case_command_(comm, load_case(comm, path_)); });
            return status;
        });
    }

private:
    using CaseWork = std::function<int(Communicator&, const Case&)>;

    /// This also runs a command that takes no case.
    int parse(int count, char** arguments) {
        try {
            app_.parse(count, arguments);
        } catch (const CLI::ParseError& error) {
            if (error.get_exit_code() == 0) return is_root_ ? app_.exit(error) : Done;
            const bool unknown = count > 1 && app_.get_subcommands().empty();
            throw InputError("bad-usage",
                             unknown ? "unknown command \"" + std::string(arguments[1]) + "\"" : error.what(),
                             "Run `twoscale --help` for the commands, or `twoscale COMMAND --help`.");
        }
        return Done;
    }

    CLI::App* add_case_command(const char* name, const char* help, const CaseWork& command) {
        CLI::App* sub = app_.add_subcommand(name, help)->callback([this, command] { case_command_ = command; });
        sub->add_option("case", path_, "The case file, or a windIO system")->required();
        return sub;
    }
    void add_stage(const char* name, const char* help, Stage stage) {
        add_case_command(name, help, [stage](Communicator& ranks, const Case& settings) {
            TableWriter table;
            const Results results = run_stage(ranks, settings, stage, table);
            if (ranks.is_root()) fmt::print("{}", results_text(results, settings.output_folder()));
            return Done;
        });
    }
    CLI::App* add_root_command(const std::string& name, const char* help, const std::function<void()>& work) {
        return app_.add_subcommand(name, help)->callback([this, work] {
            if (is_root_) work();
        });
    }

    void add_theory(const std::string& name, const char* help) {
        CLI::App* sub = add_root_command(name, help, [this, name] { theory_command(name, flags_); });
        sub->footer("Any number may be a range FROM:TO:STEP, or FROM:TO for 11 values, to print a table.");
        for (const FlagHelp& flag : theory_flags(name)) {
            const std::string key = flag.name;
            if (flag.kind == FlagHelp::Switch) {
                sub->add_flag_callback(
                    "--" + key, [this, key] { flags_[key] = ""; }, flag.help);
            } else {
                sub->add_option_function<std::string>(
                       "--" + key, [this, key](const std::string& value) { flags_[key] = value; }, flag.help)
                    ->type_name(flag.kind == FlagHelp::Number ? "NUMBER" : "TEXT");
            }
        }
    }

    void add_init() {
        CLI::App* sub = add_root_command(
            "init", "Write a commented case file from a run folder, a series or a climate, and a layout",
            [this] { init_command(init_); });
        sub->add_option("run", init_.run_folder,
                        "The folder of the control run's output; a series or a climate, as a file, a glob or a folder; "
                        "or a windIO system")
            ->required();
        sub->add_option("layout", init_.layout, "The turbines' positions; not needed after a windIO system");
        sub->add_option("--farm-run", init_.farm_run, "The folder of the farm run's output");
        sub->add_option("--curves", init_.curves, "The turbine's power and thrust curves");
        sub->add_option("--diameter", init_.diameter, "Rotor diameter, m");
        sub->add_option("--hub-height", init_.hub_height, "Hub height, m");
        sub->add_option("--height", init_.height,
                        "The height of a series' or a climate's wind, m, if its file does not say");
        sub->add_option("--crs", init_.crs, "The layout's coordinate system, if it is in x and y");
        sub->add_option("--select", init_.select, "From a register, only the rows with COLUMN=VALUE; may be repeated")
            ->allow_extra_args(false);
        sub->add_option("--layer", init_.layer, "The layout's layer or sheet, by name or number");
        sub->add_option("-o,--output", init_.output, "The case file to write; by default case.yaml");
    }

    bool is_root_ = launched_rank().value_or(0) == 0;
    CLI::App app_{"How much a large wind farm slows the wind that feeds it, and what that costs.", "twoscale"};
    CaseWork case_command_;
    std::string path_;
    std::string action_;
    std::string step_ = "all";
    bool in_line_ = false;
    Flags flags_;
    InitOptions init_;
};

}  // namespace
}  // namespace twoscale

int main(int count, char** arguments) {
    std::signal(SIGXFSZ, SIG_IGN);  // so that a quota ends in a message, like a full disk
    return twoscale::CommandLine().run(count, arguments);
}
