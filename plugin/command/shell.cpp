#include "plugin/command/shell.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <vector>

#include "coupler/parallel/communicator.hpp"

namespace twoscale {
namespace {

/// What the model's command sees. The variables by which an MPI launcher marks its ranks are left out, so that the
/// command's own mpirun starts afresh.
std::vector<std::string> environment(const std::map<std::string, std::string>& own) {
    std::vector<std::string> variables;
    const bool launched = launched_rank().has_value();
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

}  // namespace

void run_shell(std::string command, const std::filesystem::path& folder, const std::map<std::string, std::string>& own,
               int lock) {
    std::vector<std::string> variables = environment(own);
    std::string shell = "sh";
    std::string option = "-c";
    // The shell changes the folder, since posix_spawn cannot before glibc 2.29.
    std::string script = R"(cd -P "$1" && exec /bin/sh -c "$2")";
    std::string place = std::filesystem::absolute(folder).string();
    const std::array<char*, 7> arguments{shell.data(), option.data(),  script.data(), shell.data(),
                                         place.data(), command.data(), nullptr};
    std::vector<char*> pointers(variables.size() + 1);
    std::transform(variables.begin(), variables.end(), pointers.begin(),
                   [](std::string& variable) { return variable.data(); });
    const int inherited = dup(lock);  // unlike the original, a copy stays open in the child
    pid_t child = 0;
    std::fflush(nullptr);
    const int error = posix_spawn(&child, "/bin/sh", nullptr, nullptr, arguments.data(), pointers.data());
    close(inherited);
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

}  // namespace twoscale
