#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace twoscale {

/// The name of one kind of refusal or warning, such as "unknown-unit". It ends the message, in square brackets, so
/// that scripts and tests can go by it and the wording is free to change.
class Code {
public:
    consteval Code(const char* name) : name_(name) {
        if (name_.empty() || name_.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != name_.npos) {
            throw std::invalid_argument("a code is words in lower case, joined by hyphens");
        }
    }
    [[nodiscard]] std::string_view name() const { return name_; }

private:
    std::string_view name_;
};

/// A fault in what the user gave, which the user can mend. The command exits with status 2.
class InputError : public std::runtime_error {
public:
    /// The cause names the file and the value, and the remedy says what to do.
    InputError(Code code, const std::string& cause, const std::string& remedy)
        : InputError(Parts{std::string(code.name()), cause, remedy}) {}

    struct Parts {
        std::string code, cause, remedy;
    };
    /// For an error that came from another rank, or that a caller adds to.
    explicit InputError(const Parts& parts)
        : std::runtime_error(parts.cause + "\n  " + parts.remedy + " [" + parts.code + "]"), parts_(parts) {}
    [[nodiscard]] const Parts& parts() const { return parts_; }
    /// The same error with one more sentence of remedy.
    [[nodiscard]] InputError with_remedy(const std::string& more) const {
        return InputError(Parts{parts_.code, parts_.cause, parts_.remedy + " " + more});
    }

private:
    Parts parts_;
};

/// What a reader of the results must know, each thing once, in the order found.
class Warnings {
public:
    void add(Code code, const std::string& text) { keep(text + " [" + std::string(code.name()) + "]"); }
    void add(const Warnings& more) {
        for (const std::string& line : more.lines_) keep(line);
    }
    /// Puts them in an order that does not depend on which was found first.
    void sort() { std::sort(lines_.begin(), lines_.end()); }
    /// Each warning as it is shown, with its code.
    [[nodiscard]] const std::vector<std::string>& all() const { return lines_; }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(lines_);
    }

private:
    void keep(const std::string& line) {
        if (std::find(lines_.begin(), lines_.end(), line) == lines_.end()) lines_.push_back(line);
    }
    std::vector<std::string> lines_;
};

}  // namespace twoscale
