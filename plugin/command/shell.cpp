#include "plugin/command/shell.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include "coupler/core/text.hpp"
#include "coupler/parallel/communicator.hpp"

namespace twoscale {

void run_shell(const std::string& command, const std::filesystem::path& folder,
               const std::map<std::string, std::string>& own, int lock) {
    const auto word = [](const std::string& text) { return " '" + replace_all(text, "'", R"('\'')") + "'"; };
    std::string script = "cd -P" + word(folder.string()) + " && exec env";
    // The variables by which an MPI launcher marks its ranks are left out, so that the command's own mpirun starts
    // afresh.
    for (char** entry = environ; *entry != nullptr && launched_rank(); ++entry) {
        const std::string name = split(*entry, '=').front();
        if ((name.starts_with("OMPI_") && !name.starts_with("OMPI_ALLOW_")) || name.starts_with("PMIX_") ||
            name.starts_with("PMI_"))
            script += " -u" + word(name);
    }
    for (const auto& [name, value] : own) script += word(name + "=" + value);
    const int inherited = dup(lock);  // unlike the original, a copy stays open in the child
    std::fflush(nullptr);
    const int status = std::system((script + " /bin/sh -c" + word(command)).c_str());
    close(inherited);
    if (status == -1) throw std::runtime_error("cannot start loop.command");
    if (status == 0) return;
    throw std::runtime_error(
        fmt::format("loop.command ended with {} {} in {}\n  Mend it and run `twoscale run` again, which repeats this "
                    "farm run only.",
                    WIFEXITED(status) ? "status" : "signal", WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status),
                    folder.string()));
}

}  // namespace twoscale
