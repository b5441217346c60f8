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

/// What a reader of the results must know, each thing once, in the order found. A warning asks the user to act, and an
/// assumption does not.
class Warnings {
public:
    void add(Code code, const std::string& text) { keep({std::string(code.name()), text, false}); }
    void assume(Code code, const std::string& text) { keep({std::string(code.name()), text, true}); }
    void add(const Warnings& more) {
        for (const Remark& remark : more.remarks_) keep(remark);
    }
    /// Takes in what `check` finds of one of several farms. What was already said of another is not said again.
    template <class Check>
    void about(const std::string& name, Check check) {
        Warnings found;
        check(found);
        for (Remark& remark : found.remarks_) {
            remark.names = {name};
            keep(remark);
        }
    }
    /// Puts them in an order that does not depend on which was found first.
    void sort();
    /// Each warning as it is shown, with its code.
    [[nodiscard]] std::vector<std::string> all() const { return lines(false); }
    [[nodiscard]] std::vector<std::string> assumed() const { return lines(true); }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(remarks_);
    }

private:
    struct Remark {
        std::string code;
        std::string text;
        bool assumption = false;
        std::vector<std::string> names = {};  ///< the farm that the text is about, and then the others

        template <class Archive>
        void serialize(Archive& archive) {
            archive(code, text, assumption, names);
        }
    };
    void keep(const Remark& remark);
    [[nodiscard]] std::vector<std::string> lines(bool assumptions) const;

    std::vector<Remark> remarks_;
};

}  // namespace twoscale
