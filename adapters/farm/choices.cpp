#include "adapters/farm/choices.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <regex>
#include <set>

#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The index that a text gives as a number from 1 to `count`.
std::optional<std::size_t> index_in(const std::string& text, std::size_t count) {
    const double number = parse_number(text).value_or(0);
    if (number < 1 || number > static_cast<double>(count) || number != std::floor(number)) return std::nullopt;
    return static_cast<std::size_t>(number) - 1;
}

bool fits_pattern(const std::string& cell, const std::string& wanted) {
    return same_label(cell, wanted) ||
           (wanted.find_first_of("*?") != std::string::npos &&
            fnmatch(replace_all(wanted, "[", "\\[").c_str(), cell.c_str(), FNM_CASEFOLD) == 0);
}

enum class Match { No, Unsure, Yes };

/// `low..high`, of which one end may be left out. A range of years takes a date by its year.
struct Range {
    double low;
    double high;

    static std::optional<Range> in(const std::string& text) {
        const std::size_t dots = text.find("..");
        if (dots == std::string::npos || text == "..") return std::nullopt;
        const auto low = dots == 0 ? -HUGE_VAL : parse_number(text.substr(0, dots));
        const auto high = dots + 2 == text.size() ? HUGE_VAL : parse_number(text.substr(dots + 2));
        return low && high ? std::optional(Range{*low, *high}) : std::nullopt;
    }

    [[nodiscard]] Match match(const std::string& cell, char decimal) const {
        if (cell.find_first_of("0123456789") == std::string::npos) return Match::No;
        const auto could_be_year = [](double end) { return std::isinf(end) || (end >= 1900 && end <= 2100); };
        const auto holds = [&](double value) { return value >= low && value <= high ? Match::Yes : Match::No; };
        const bool years = could_be_year(low) && could_be_year(high);
        if (const auto year = years ? year_in(cell) : std::nullopt) return holds(*year);
        const double number = parse_cell(cell, decimal != 0 ? decimal : '.').value_or(missing);
        // Beside years, a larger number is a spreadsheet's count of days, and a negative one a code for no value.
        const bool unsure = !known(number) || (years && (number > 20000 || number < 0)) ||
                            (decimal == 0 && contains(cell, ",") && ambiguous_number(cell));
        return unsure ? Match::Unsure : holds(number);
    }
};

/// How each row's cell matches the wanted values. A value that no row has is refused as a typing error.
std::vector<Match> match_rows(const Table& table, std::size_t column, const Names& values, const std::string& key) {
    std::vector<Match> rows(table.rows(), Match::No);
    for (const std::string& wanted : values) {
        const auto range = Range::in(wanted);
        const char decimal = range ? table.decimal_mark(column) : '\0';
        Match best = Match::No;
        for (std::size_t row = 0; row < table.rows(); ++row) {
            const std::string cell = table.text(row, column);
            const Match match = fits_pattern(cell, wanted) ? Match::Yes
                                : range                    ? range->match(cell, decimal)
                                                           : Match::No;
            rows[row] = std::max(rows[row], match);
            best = std::max(best, match);
        }
        if (best != Match::No) continue;
        const Tally tally(table, column);
        const std::string advice = contains(wanted, "..")
                                       ? "A range is of whole years or of numbers with a decimal point, as 2015..2020."
                                       : fmt::format("Did you mean \"{}\"?", nearest_to(wanted, tally.values));
        throw InputError("no-such-value",
                         fmt::format("{}: no row has \"{}\" under {}, as {} asks", table.source(), printable(wanted),
                                     quoted_list({table.headings()[column]}), key),
                         fmt::format("{} The column has {}.", advice, tally.text()));
    }
    return rows;
}

}  // namespace

std::string FileChoices::column(const std::string& role) const {
    return columns.contains(role) ? columns.at(role) : "";
}

std::string FileChoices::unit(const std::string& role) const {
    return units.contains(role) ? units.at(role) : "";
}

std::string FileChoices::setting(const std::string& text) const {
    return fmt::format("{}: {{file: ..., {}}}", key, text);
}

void allow_only(const std::vector<std::string>& usable, const FileChoices& choices, const std::string& source,
                const std::string& kind) {
    const std::map<std::string, bool> keys{{"format", choices.format != "auto"},  {"layer", !choices.layer.empty()},
                                           {"select", !choices.select.empty()},   {"exclude", !choices.exclude.empty()},
                                           {"columns", !choices.columns.empty()}, {"units", !choices.units.empty()}};
    for (const auto& [key, given] : keys) {
        if (!given || one_of(key, usable)) continue;
        throw InputError("key-without-effect",
                         fmt::format("{} is {}, on which {}.{} has no effect", source, kind, choices.key, key),
                         "Remove the key.");
    }
}

void refuse_size(const std::string& source, std::size_t size, std::size_t limit) {
    throw InputError("too-large",
                     fmt::format("{} holds {:.1f} MB or more, and the limit for such a file is {} MB", source,
                                 static_cast<double>(size) / (1U << 20U), limit >> 20U),
                     "Cut it down to the farm's region. A register that is not GeoJSON may have 128 MB, if select "
                     "chooses a farm from it.");
}

bool same_label(const std::string& a, const std::string& b) {
    if (lower(trim(a)) == lower(trim(b))) return true;
    // A longer number, such as a turbine's code in a register, has more digits than a double keeps.
    const auto number = a.size() <= 15 ? parse_number(a) : std::nullopt;
    return number && number == parse_number(b);
}

std::string nearest_to(const std::string& wanted, const std::vector<std::string>& values) {
    const auto part = std::find_if(values.begin(), values.end(),
                                   [&](const std::string& value) { return contains(lower(value), lower(wanted)); });
    if (part != values.end() && !wanted.empty()) return printable(*part);
    std::vector<std::string> spellings;
    for (const std::string& value : values) spellings.push_back(lower(value.substr(0, 80)));
    const auto best = std::find(spellings.begin(), spellings.end(), nearest(wanted, spellings));
    return printable(values[best - spellings.begin()]);
}

std::vector<std::size_t> choose_layers(const std::vector<std::string>& names, const std::vector<bool>& fit,
                                       const FileChoices& choices, const std::string& source, const std::string& noun,
                                       bool joins) {
    std::set<std::size_t> chosen;
    std::vector<std::string> candidates;
    for (std::size_t n = 0; n < names.size(); ++n) {
        if (fit[n]) candidates.push_back(names[n]);
        if (fit[n] && choices.layer.empty()) chosen.insert(n);
    }
    if (chosen.size() > 1) {
        throw InputError(
            "several-layers",
            fmt::format("{} has {} {}s that could be meant, and nothing says which to use: {}", source, chosen.size(),
                        noun, quoted_list(candidates)),
            fmt::format("Choose with {}.{}", choices.setting("layer: " + quoted_list({candidates.front()})),
                        joins ? " A list joins several, and layer: \"*\" all." : ""));
    }
    for (const std::string& wanted : choices.layer) {
        bool found = false;
        for (std::size_t n = 0; n < names.size(); ++n) {
            if (!(fit[n] ? fits_pattern(names[n], wanted) : same_label(names[n], wanted))) continue;
            chosen.insert(n);
            found = true;
        }
        if (found) continue;
        const auto index = index_in(wanted, names.size());
        if (!index) {
            throw InputError("no-such-layer", fmt::format("{} has no {} \"{}\"", source, noun, printable(wanted)),
                             fmt::format("Set {}.layer to one of {}.", choices.key, quoted_list(names)));
        }
        chosen.insert(*index);
    }
    return {chosen.begin(), chosen.end()};
}

std::size_t choose_layer(const Names& names, const std::vector<bool>& fit, const FileChoices& choices,
                         const std::string& source, const std::string& noun) {
    const std::vector<std::size_t> chosen = choose_layers(names, fit, choices, source, noun, false);
    if (chosen.size() == 1) return chosen.front();
    throw InputError("no-single-layer",
                     fmt::format("{}: {} of its {}s {}: {}", source, chosen.empty() ? "none" : "only one", noun,
                                 chosen.empty() ? "has what is needed" : "can be read", quoted_list(names)),
                     "Name one with " + choices.setting("layer: NAME") + ".");
}

std::optional<double> year_in(const std::string& cell) {
    static const std::regex date(R"((\w{1,9}[-./ ,]{1,2}\w{1,9}[-./ ,]{1,2}|[a-z]{3,9}[- ]|\d\d?/)?((?:18|19|2\d)\d\d))"
                                 R"((\.0|[01]\d[0-3]\d(\d{4,6})?|[-/][01]?\d|[-./]\w{1,3}[-./]\d\d?)?([ t].*)?)");
    std::smatch match;
    const std::string text = lower(cell.substr(0, 60));
    return std::regex_match(text, match, date) ? parse_number(match.str(2)) : std::nullopt;
}

std::size_t column_called(const Table& table, const std::string& heading, const std::string& key) {
    const std::vector<std::string>& headings = table.headings();
    const std::string plain = folded(heading);
    // As it is written, then apart from case and punctuation, then apart from its unit.
    for (int pass = 0; pass < (plain.empty() ? 1 : 3); ++pass) {
        std::vector<std::size_t> found;
        for (std::size_t n = 0; n < headings.size(); ++n) {
            if (pass == 0 ? headings[n] == heading : (pass == 1 ? folded(headings[n]) : table.name(n)) == plain)
                found.push_back(n);
        }
        if (found.size() == 1) return found.front();
        if (found.empty()) continue;
        throw InputError("repeated-heading",
                         fmt::format("{}: columns {} and {} are both headed \"{}\"", table.source(), found[0] + 1,
                                     found[1] + 1, printable(heading)),
                         fmt::format("Give the column's number under {}.", key));
    }
    if (const auto index = index_in(heading, headings.size())) return *index;
    throw InputError("no-such-column",
                     fmt::format("{} has no column \"{}\", which {} names", table.source(), printable(heading), key),
                     headings.empty() ? "It has no columns at all: remove the key."
                                      : fmt::format("Did you mean \"{}\"? Its columns are {}.",
                                                    nearest_to(heading, headings), quoted_list(headings, 40)));
}

void choose_rows(Table& table, const FileChoices& choices, Account& account) {
    std::vector<bool> kept(table.rows(), true);
    std::map<std::size_t, std::string> unsure;
    std::vector<std::string> conditions;
    for (const bool wanted : {true, false}) {
        const std::string key = choices.key + (wanted ? ".select" : ".exclude");
        for (const auto& [heading, values] : wanted ? choices.select : choices.exclude) {
            const std::size_t column = column_called(table, heading, key);
            const std::vector<Match> rows = match_rows(table, column, values, key);
            for (std::size_t row = 0; row < kept.size(); ++row) {
                if (rows[row] == (wanted ? Match::No : Match::Yes)) kept[row] = false;
                if (rows[row] == Match::Unsure) unsure[row] = table.text(row, column);
            }
            conditions.push_back(
                fmt::format("{} is {}{}", quoted_list({heading}), wanted ? "" : "not ", quoted_list(values)));
        }
    }
    if (conditions.empty()) return;
    for (const auto& [row, cell] : unsure) {
        if (!kept[row]) continue;
        throw InputError("unclear-range",
                         fmt::format("{}: a range cannot read {} for certain", table.where(row), quoted_list({cell})),
                         "Write dates as 2016-12-31 and numbers without thousands marks, or list that value under "
                         "select or exclude.");
    }
    table.keep(kept);
    if (table.rows() == 0) {
        throw InputError("nothing-selected",
                         fmt::format("{} has no row where {}", table.source(), join(conditions, " and ")),
                         fmt::format("Loosen {0}.select or {0}.exclude.", choices.key));
    }
    account.notes.push_back(
        fmt::format("{} of {} rows, where {}", table.rows(), kept.size(), join(conditions, " and ")));
}

Tally::Tally(const Table& table, std::size_t column) {
    std::map<std::string, std::pair<std::string, std::size_t>> found;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::string cell = table.text(row, column);
        ++found.try_emplace(lower(cell), cell, 0).first->second.second;
    }
    std::multimap<std::size_t, std::string, std::greater<>> by_count;
    for (const auto& [key, entry] : found) by_count.emplace(entry.second, entry.first);
    for (const auto& [count, value] : by_count) {
        values.push_back(value);
        counts.push_back(count);
    }
}

std::string Tally::text() const {
    constexpr std::size_t most = 8;
    std::vector<std::string> parts;
    for (std::size_t n = 0; n < std::min(values.size(), most); ++n)
        parts.push_back(fmt::format("{} ({})", quoted_list({values[n]}), counts[n]));
    return join(parts) + (values.size() > most ? fmt::format(" and {} more", values.size() - most) : "");
}

}  // namespace twoscale
