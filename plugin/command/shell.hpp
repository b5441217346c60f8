#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace twoscale {

/// Runs loop.command in a folder, with `own` added to its environment, and throws unless it succeeds. It inherits
/// `lock`.
void run_shell(const std::string& command, const std::filesystem::path& folder,
               const std::map<std::string, std::string>& own, int lock);

}  // namespace twoscale
