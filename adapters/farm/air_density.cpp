#include "adapters/farm/air_density.hpp"

#include <fmt/format.h>

#include <regex>

#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Finds a number that has the word for density before it, or the unit after it.
bool find_density(const std::string& heading, std::smatch& match) {
    if (heading.size() > 200 || heading.find_first_of("01") == std::string::npos) return false;
    static const std::string number = R"(([01](?:[.,]\d{1,4})?)(?![.,p_]?\d))";
    static const std::string unit = R"([ _]?kg[ /]?m(?:\^?-?3|³))";
    static const std::regex phrase(
        fmt::format("(?:at |for |@ ?)?(?:(?:(?:air[ _]?)?density|rho|ρ)[ _=:]*{0}(?:{1})?|\\b{0}{1})", number, unit),
        std::regex::icase);
    return std::regex_search(heading, match, phrase);
}

/// Whether the words before a number say that it is an air density.
bool announce_density(const std::string& text, bool whole_number) {
    const std::vector<std::string> all = words_of(replace_all(text, "ρ", " rho "));
    for (auto word = all.rbegin(); word != all.rend(); ++word) {
        if (one_of(*word, {"standard", "v", "version", "rev", "revision", "ed", "edition"})) return false;
        if (one_of(*word, {"density", "airdensity", "dens", "airdens", "rho", "luftdichte"}))
            return word + 1 == all.rend() || !one_of(word[1], {"power", "energy"});
        if (word == all.rbegin() && *word == "ad") return true;
        if (whole_number) return false;
    }
    return false;
}

}  // namespace

double density_in_heading(const std::string& heading) {
    std::smatch match;
    if (!find_density(heading, match)) return missing;
    return parse_number(replace_all(match.str(1) + match.str(2), ",", ".")).value_or(missing);
}

std::string without_density(const std::string& heading) {
    std::smatch match;
    return find_density(heading, match) ? match.prefix().str() + match.suffix().str() : heading;
}

void check_no_other_density(const std::string& text, const std::string& source) {
    // A file's name may write 1.10 as 1p10, 1_10 or 1100.
    static const std::regex number(R"(\d{1,9}\.\d{1,20}|\d{1,9}[,p_]\d{1,9}(?![\d.])|\d{1,9})");
    std::size_t from = 0;
    for (std::sregex_iterator match(text.begin(), text.end(), number), end; match != end; ++match) {
        std::string digits = match->str();
        const std::size_t mark = digits.find_first_of(".,p_");
        const bool whole = mark == std::string::npos;
        if (!whole) digits[mark] = '.';
        const double value = parse_number(digits).value_or(0) / (whole && digits.size() > 2 ? 1000 : 1);
        const auto at = static_cast<std::size_t>(match->position());
        const std::size_t after = at + digits.size();
        const std::string unit = folded(replace_all(text.substr(after, 12), "³", "3"));
        const bool imperial = unit.starts_with("lbft3") && std::abs(value - 0.0765) > 0.0005;
        if (!imperial && (value < 0.7 || value > 1.5)) continue;
        from = std::max(from, at - std::min<std::size_t>(at, 60));
        const std::string before = text.substr(from, at - from);
        from = after;
        // The standard density may have been rounded to 1.22 or 1.23.
        if (std::abs(value - standard_density) < 0.006) continue;
        if (!imperial && !unit.starts_with("kgm") && !unit.starts_with("gm3") && !announce_density(before, whole))
            continue;
        const std::string line = before.substr(before.rfind('\n') + 1) + text.substr(at, digits.size() + 7);
        throw InputError(
            "density-in-text",
            fmt::format("{}: {} names an air density, and nothing says whether the curves are for it", source,
                        quoted_list({valid_utf8(std::string(trim(line.substr(0, line.find('\n')))))})),
            "Set the turbine's air_density to that of its curves, which is most often 1.225.");
    }
}

}  // namespace twoscale
