#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

namespace twoscale {

/// A fault in what the user gave, which the user can mend. The command exits with status 2.
class InputError : public std::runtime_error {
public:
    /// The cause names the file and the value; the remedy says what to do.
    InputError(const std::string& cause, const std::string& remedy) : std::runtime_error(cause + "\n  " + remedy) {}
    /// For a message that already holds both.
    explicit InputError(const std::string& message) : std::runtime_error(message) {}
};

/// What a reader of the results must know, each thing once, in the order found.
class Warnings {
public:
    void add(const std::string& text) {
        if (std::find(texts_.begin(), texts_.end(), text) == texts_.end()) texts_.push_back(text);
    }
    [[nodiscard]] const std::vector<std::string>& all() const { return texts_; }

private:
    std::vector<std::string> texts_;
};

}  // namespace twoscale
