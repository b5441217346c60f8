#include "adapters/text/headings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/text/decode.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

std::string folded(std::string_view text) {
    static const std::vector<std::pair<std::string_view, std::string_view>> spellings{
        {"*", "star"}, {"ä", "ae"}, {"Ä", "ae"}, {"æ", "ae"}, {"Æ", "ae"}, {"ö", "oe"}, {"Ö", "oe"}, {"ø", "oe"},
        {"Ø", "oe"},   {"ü", "ue"}, {"Ü", "ue"}, {"å", "aa"}, {"ß", "ss"}, {"é", "e"},  {"è", "e"}};
    std::string result = lower(text);
    if (std::any_of(text.begin(), text.end(), [](unsigned char c) { return c == '*' || c > 0x7F; })) {
        for (const auto& [letter, spelling] : spellings) result = replace_all(std::move(result), letter, spelling);
    }
    std::erase_if(result, [](char c) { return !((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '%'); });
    return result;
}

bool is_unit(const std::string& folded_text) {
    static const std::vector<std::string> units{"kw",   "mw",  "w",       "kn",  "mn",  "n",  "ms",   "ms1",  "mps",
                                                "kmh",  "kt",  "knots",   "mph", "m",   "km", "ft",   "feet", "usft",
                                                "ftus", "deg", "degrees", "dd",  "rad", "%",  "wgs84"};
    return one_of(folded_text, units);
}

Heading parse_heading(std::string_view text) {
    // C_T′ is another quantity than C_T.
    for (const std::string_view prime : {"'", "′", "’"}) {
        const std::size_t at = text.substr(0, 8).find(prime);
        if (at != std::string_view::npos && folded(text.substr(0, at)) == "ct")
            return {"ctprime", folded(text.substr(at))};
    }
    if (const std::size_t bracket = text.find_first_of("[("); bracket != std::string_view::npos && bracket > 0)
        return {folded(text.substr(0, bracket)), folded(text.substr(bracket))};
    for (std::size_t at = text.find_first_of(" _/,\n", 1); at < 80; at = text.find_first_of(" _/,\n", at + 1)) {
        // The N of UTM_N is a direction, not newtons.
        if (std::string unit = folded(text.substr(at, 80)); is_unit(unit) && folded(text) != "utmn")
            return {folded(text.substr(0, at)), std::move(unit)};
    }
    return {folded(text), ""};
}

std::vector<std::string> words_of(std::string_view text) {
    std::string letters;
    char last = ' ';
    for (const char c : text) {
        const bool capital = c >= 'A' && c <= 'Z';
        if (capital && last >= 'a' && last <= 'z') letters += ' ';
        letters += capital || (c >= 'a' && c <= 'z') ? c : ' ';
        last = c;
    }
    return words(lower(letters));
}

bool mentions(std::string_view text, const std::vector<std::string>& any) {
    const std::vector<std::string> parts = words_of(text);
    return std::find_first_of(parts.begin(), parts.end(), any.begin(), any.end()) != parts.end();
}

bool spells_any(std::string_view text, const std::vector<std::string>& parts) {
    const std::string plain = folded(text);
    return std::any_of(parts.begin(), parts.end(), [&](const std::string& part) { return contains(plain, part); });
}

bool names_sea_datum(std::string_view text) {
    return mentions(std::string(text) + " " + replace_all(std::string(text), ".", ""),
                    {"msl", "amsl", "asl", "masl", "mmsl", "mamsl", "sea", "nn", "nhn", "nap", "aod", "lat", "mlat"});
}

std::string length_unit_in(std::string_view heading) {
    // Not mi or nm, which are as often Michigan and New Mexico.
    static const std::vector<std::pair<std::string, std::vector<std::string>>> spellings{
        {"m", {"m", "meter", "meters", "metre", "metres"}},
        {"km", {"km", "kilometer", "kilometers", "kilometre", "kilometres"}},
        {"ft", {"ft", "feet", "foot", "usft", "ftus", "usfeet", "ussurveyfeet", "ussurveyfoot", "sft", "ift"}},
        {"mi", {"mile", "miles"}},
        {"yd", {"yard", "yards"}},
        {"d", {"diameters"}}};
    const bool us_feet =
        mentions(heading, {"us", "survey", "usft", "ftus", "usfeet", "ussurveyfeet", "ussurveyfoot", "sft"});
    std::vector<std::string> found;
    for (const auto& [unit, names] : spellings) {
        if (mentions(heading, names)) found.push_back(unit == "ft" && us_feet ? "usft" : unit);
    }
    return join(found, " or ");
}

bool goes_by(std::string_view name, std::string_view wanted) {
    return wanted.ends_with('*') ? name.starts_with(wanted.substr(0, wanted.size() - 1)) : name == wanted;
}

std::string quoted_list(const std::vector<std::string>& texts, std::size_t most) {
    std::vector<std::string> parts;
    for (std::size_t n = 0; n < std::min(texts.size(), most); ++n)
        parts.push_back("\"" + printable(replace_all(texts[n], "\n", " "), 60) + "\"");
    return join(parts) + (texts.size() > most ? fmt::format(" and {} more", texts.size() - most) : "") +
           (std::any_of(parts.begin(), parts.end(), has_undecoded)
                ? " (\uFFFD is a byte that is not UTF-8: save the file as UTF-8)"
                : "");
}

}  // namespace twoscale
