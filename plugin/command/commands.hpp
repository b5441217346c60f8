#pragma once

#include <map>

#include "adapters/report/account.hpp"
#include "plugin/loop/couple.hpp"
#include "plugin/workflow/job.hpp"

// Each command returns its exit status. Those that take a communicator are collective, and only rank 0 prints.

namespace twoscale {

enum ExitStatus { Done = 0, Failure = 1, BadInput = 2, NotConverged = 3 };

int check_command(Communicator& comm, const Case& settings);
int status_command(Communicator& comm, const Case& settings);
/// What `status` prints and returns for a loop with this status.
int print_status(Communicator& comm, const Case& settings, const LoopStatus& status);

/// `step` is `all`, or for a batch chain `start`, or `model` or `couple` for that half of the next pass alone.
int run_command(Communicator& comm, const Case& settings, const std::string& step);

struct InitOptions {
    std::string run_folder;
    std::string layout;
    std::string farm_run;
    std::string curves;
    double diameter = missing;
    double hub_height = missing;
    std::string crs;
    std::string output = "case.yaml";
    double height = missing;
    std::vector<std::string> select = {};  ///< COLUMN=VALUE
    std::string layer = {};
};
void init_command(const InitOptions& options);

/// The theory commands' flags, without their dashes, as the user typed them.
using Flags = std::map<std::string, std::string>;

struct FlagHelp {
    enum Kind { Number, Text, Switch };
    const char* name;
    Kind kind;
    const char* help;
};
[[nodiscard]] std::vector<FlagHelp> theory_flags(const std::string& command);
void theory_command(const std::string& command, const Flags& flags);

}  // namespace twoscale
