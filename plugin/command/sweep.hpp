#pragma once

#include <functional>
#include <set>

#include "plugin/command/commands.hpp"

namespace twoscale {

/// One value of each flag of a theory command. It notes which were asked for, so that none is ignored without a word.
class Point {
public:
    Point(const Flags& flags, std::map<std::string, double> numbers) : flags_(flags), numbers_(std::move(numbers)) {}

    [[nodiscard]] bool has(const std::string& flag) const { return flags_.contains(flag); }
    /// Whether a switch is on.
    [[nodiscard]] bool on(const std::string& flag);
    [[nodiscard]] std::string text(const std::string& flag, const std::string& otherwise = "");
    /// Throws InputError if the flag is outside [least, most], or is absent and has no `otherwise`.
    [[nodiscard]] double number(const std::string& flag, double least, double most,
                                std::optional<double> otherwise = {});
    /// Throws InputError if a flag was given and never asked for.
    void require_all_used() const;

private:
    const Flags& flags_;
    std::map<std::string, double> numbers_;
    std::set<std::string> used_{"json"};
};

/// Names and values. A missing value is left out.
using Answer = std::vector<std::pair<std::string, double>>;

/// Evaluates a command at every combination of its flags' ranges, and prints one answer or a table, as text or JSON.
void sweep(const std::vector<FlagHelp>& known_flags, const Flags& flags, const std::function<Answer(Point&)>& evaluate);

}  // namespace twoscale
