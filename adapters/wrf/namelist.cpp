#include "twoscale/adapters/wrf/namelist.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_domains = 1000;
constexpr const char* namelist_breaks = " \t\r\n,;=/!&$";

[[noreturn]] void refuse_namelist(const std::string& source, const std::string& fault) {
    throw InputError(fmt::format("{}: {}, so WRF could not read it", source, fault),
                     "Give the namelist that the run used.");
}

/// Where the first &physics goes on after its name.
std::size_t physics_group(const std::string& code) {
    const std::string name = "physics";
    for (std::size_t at = 0; (at = code.find_first_of("!&$", at)) != std::string::npos;) {
        const std::size_t end = at + 1 + name.size();
        if (code[at] == '!') {
            at = code.find('\n', at);
        } else if (code.compare(++at, name.size(), name) == 0 && contains(namelist_breaks, code.substr(end, 1))) {
            return end;
        }
    }
    return std::string::npos;
}

/// A group's names, values, commas and equals signs, up to its / or &end.
std::vector<std::string> group_tokens(const std::string& code, std::size_t at, const std::string& source) {
    std::vector<std::string> tokens;
    while ((at = code.find_first_not_of(" \t\r\n", at)) != std::string::npos) {
        const char first = code[at];
        if (first == '/' || first == '&' || first == '$') break;
        if (first == '!') {
            at = code.find('\n', at);
        } else if (first == ',' || first == ';' || first == '=') {
            tokens.emplace_back(first == '=' ? "=" : ",");
            ++at;
        } else {
            const std::size_t start = at;
            for (; at < code.size() && !contains(namelist_breaks, code.substr(at, 1)); ++at) {
                const char opening = code[at];
                if (opening != '(' && opening != '"' && opening != '\'') continue;
                at = code.find(opening == '(' ? ')' : opening, at + 1);
                if (at == std::string::npos)
                    refuse_namelist(source, fmt::format("a {} in &physics is not closed", opening));
            }
            if (first != '(' || tokens.empty()) tokens.emplace_back();
            tokens.back() += code.substr(start, at - start);
        }
    }
    return tokens;
}

/// Sets the elements of an array, as one `name(first:last:step) = values` does.
class Assignment {
public:
    Assignment(const std::string& target, const std::string& source) : target_(target), source_(source) {
        const std::size_t open = target.find('(');
        if (open == std::string::npos) return;
        const auto parts = split(target.substr(open + 1, target.size() - open - 2), ':');
        const std::array bounds{&next_, &last_, &step_};
        if (parts.size() > bounds.size()) refuse(target);
        for (std::size_t n = 0; n < parts.size(); ++n) {
            if (!trim(parts[n]).empty()) *bounds[n] = count_in(parts[n]);
        }
    }

    /// Takes `2`, `3*2`, or `3*` and the empty text, which leave elements as they are.
    void take(const std::string& token, std::vector<double>& values) {
        const std::size_t star = token.find('*');
        const std::string value = token.substr(star + 1);
        for (std::size_t n = star == std::string::npos ? 1 : count_in(token.substr(0, star)); n > 0;
             --n, next_ += step_) {
            if (value.empty()) continue;
            if (next_ > last_) refuse(token);
            values.resize(std::max(values.size(), next_));
            values[next_ - 1] = integer_in(value);
        }
    }

private:
    [[noreturn]] void refuse(const std::string& text) const {
        refuse_namelist(source_, fmt::format("\"{}\" does not fit {}", printable(text), printable(target_)));
    }
    [[nodiscard]] int integer_in(const std::string& text) const {
        std::string_view digits = trim(text);
        if (digits.starts_with('+')) digits.remove_prefix(1);
        int value = 0;
        const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
        if (result.ec != std::errc() || result.ptr != digits.data() + digits.size()) refuse(text);
        return value;
    }
    [[nodiscard]] std::size_t count_in(const std::string& text) const {
        const auto count = static_cast<std::size_t>(std::max(integer_in(text), 0));
        if (count < 1 || count > most_domains) refuse(text);
        return count;
    }

    const std::string& target_;
    const std::string& source_;
    std::size_t next_ = 1;
    std::size_t last_ = most_domains;
    std::size_t step_ = 1;
};

}  // namespace

std::vector<double> namelist_numbers(const std::string& text, const std::string& key, const std::string& source) {
    const std::string code = lower(text);
    const std::size_t start = physics_group(code);
    if (start == std::string::npos && contains(code, key))
        refuse_namelist(source, key + " stands in no group &physics");
    const std::vector<std::string> tokens = group_tokens(code, start, source);
    const auto is_name = [&](std::size_t n) { return n + 1 < tokens.size() && tokens[n + 1] == "="; };
    std::vector<double> values;
    for (std::size_t name = 0; name < tokens.size(); ++name) {
        if (tokens[name].substr(0, tokens[name].find('(')) != key) continue;
        if (!is_name(name)) refuse_namelist(source, key + " has no = after it");
        Assignment assignment(tokens[name], source);
        for (std::size_t n = name + 2; n < tokens.size() && !is_name(n); ++n) {
            if (tokens[n] != ",") {
                assignment.take(tokens[n], values);
            } else if (one_of(tokens[n - 1], {",", "="})) {
                assignment.take("", values);
            }
        }
    }
    return values;
}

}  // namespace twoscale
