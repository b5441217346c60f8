#include "adapters/farm/choices.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

void FarmFile::refuse(Code code, const std::string& cause, const std::string& remedy) const {
    throw InputError(code, path + ": " + cause, remedy);
}

void FarmFile::ask(Code code, const std::string& cause, const std::string& wanted) const {
    refuse(code, cause, "Say what is meant with " + setting(wanted) + ".");
}

std::string FarmFile::setting(const std::string& text) const {
    return fmt::format("{}: {{file: ..., {}}}", choices.key, text);
}

void FarmFile::limit(std::size_t count, std::size_t most, const std::string& things) const {
    if (count <= most) return;
    refuse("too-large", fmt::format("it has {0} {2} or more, and the limit is {1} {2}", count, most, things),
           "Cut it down to what is needed. A register may be larger if select chooses a farm from it.");
}

void FarmFile::limit_bytes(std::size_t count, std::size_t most) const {
    constexpr std::size_t million = 1U << 20U;
    limit((count + million - 1) / million, most / million, "MB");
}

void FarmFile::check_keys_used() const {
    Names given;
    if (choices.format != "auto") given.emplace_back("format");
    if (!choices.layer.empty()) given.emplace_back("layer");
    for (const auto& entry : choices.select) given.push_back("select." + entry.first);
    for (const auto& entry : choices.exclude) given.push_back("exclude." + entry.first);
    for (const auto& entry : choices.units) given.push_back("units." + entry.first);
    for (const auto& [role, heading] : choices.columns) {
        if (lower(heading) != "none") given.push_back("columns." + role);
    }
    for (const std::string& key : given) {
        if (!used_keys.contains(key))
            refuse("key-without-effect", choices.key + "." + printable(key) + " has no effect on it",
                   "Remove the key.");
    }
}

std::vector<std::size_t> FarmFile::choose_layers(const Names& names, const std::vector<bool>& fit,
                                                 const std::string& noun) {
    used_keys.insert("layer");
    std::set<std::size_t> chosen;
    for (const std::string& wanted : choices.layer.empty() ? Names{"*"} : choices.layer) {
        std::set<std::size_t> found;
        for (std::size_t n = 0; n < names.size(); ++n) {
            if (fit[n] ? fits_pattern(names[n], wanted) : same_label(names[n], wanted)) found.insert(n);
        }
        if (const auto index = index_in(wanted, names.size()); index && found.empty()) found.insert(*index);
        if (found.empty() && !choices.layer.empty())
            ask("no-such-layer",
                fmt::format("it has no {} {}, but {}", noun, quoted_list({wanted}), quoted_list(names)), "layer: NAME");
        chosen.merge(found);
    }
    Names taken;
    for (const std::size_t n : chosen) taken.push_back(names[n]);
    if (taken.size() > 1 && choices.layer.empty())
        refuse("several-layers", fmt::format("several of its {}s could be meant: {}", noun, quoted_list(taken)),
               "Choose with " + setting("layer: " + quoted_list({taken.front()})) +
                   ". Of a map or of windIO's layouts, a list joins several, and layer: \"*\" all.");
    if (names.size() > 1) note(fmt::format("{} {} of {}", noun, quoted_list(taken), quoted_list(names)));
    return {chosen.begin(), chosen.end()};
}

std::size_t FarmFile::choose_layer(const Names& names, const std::vector<bool>& fit, const std::string& noun) {
    const std::vector<std::size_t> chosen = choose_layers(names, fit, noun);
    if (chosen.size() != 1)
        ask("no-single-layer",
            fmt::format("{} of its {}s {} fit, where one is needed", chosen.size(), noun, quoted_list(names)),
            "layer: NAME");
    return chosen.front();
}

bool same_label(const std::string& a, const std::string& b) {
    if (lower(trim(a)) == lower(trim(b))) return true;
    // A longer number, such as a turbine's code in a register, has more digits than a double keeps.
    const auto number = a.size() <= 15 ? parse_number(a) : std::nullopt;
    return number && number == parse_number(b);
}

bool fits_pattern(const std::string& label, const std::string& wanted) {
    return same_label(label, wanted) ||
           (wanted.find_first_of("*?") != std::string::npos &&
            fnmatch(replace_all(wanted, "[", "\\[").c_str(), label.c_str(), FNM_CASEFOLD) == 0);
}

std::optional<std::size_t> index_in(const std::string& text, std::size_t count) {
    const double number = parse_number(text).value_or(0);
    if (number < 1 || number > static_cast<double>(count) || number != std::floor(number)) return std::nullopt;
    return static_cast<std::size_t>(number) - 1;
}

std::string suggestion(const std::string& wanted, const Names& values) {
    if (values.empty()) return "";
    const auto holds = [&](const std::string& value) { return contains(lower(value), lower(wanted)); };
    const auto whole = std::ranges::find_if(values, holds);
    return "Did you mean " + quoted_list({whole != values.end() ? *whole : nearest(wanted, values)}) + "?";
}

}  // namespace twoscale
