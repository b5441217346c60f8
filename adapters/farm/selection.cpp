// The choice of a table's rows by `select` and `exclude`.

#include <fmt/format.h>

#include <regex>

#include "adapters/farm/columns.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

enum class Match { No, Unsure, Yes };

/// How a cell matches `low..high`, of which one end may be left out. A range of years takes a date by its year.
Match match_range(const std::string& cell, const std::string& range, char decimal) {
    const std::size_t dots = range.find("..");
    if (dots == std::string::npos || cell.find_first_of("0123456789") == std::string::npos) return Match::No;
    const double low = dots == 0 ? -HUGE_VAL : parse_number(range.substr(0, dots)).value_or(missing);
    const double high = range.ends_with("..") ? HUGE_VAL : parse_number(range.substr(dots + 2)).value_or(missing);
    if (!(low <= high)) return Match::No;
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

/// How each row's cell matches the wanted values. A value that no row has is refused as a typing error.
std::vector<Match> match_rows(const Columns& columns, std::size_t column, const Names& values) {
    const Names cells = columns.cells(column);
    std::vector<Match> rows(cells.size(), Match::No);
    for (const std::string& wanted : values) {
        const bool range = contains(wanted, "..");
        const char decimal = range ? columns.table.decimal_mark(column) : '\0';
        Match best = Match::No;
        for (std::size_t row = 0; row < cells.size(); ++row) {
            const Match match =
                fits_pattern(cells[row], wanted) ? Match::Yes : match_range(cells[row], wanted, decimal);
            rows[row] = std::max(rows[row], match);
            best = std::max(best, match);
        }
        if (best != Match::No) continue;
        const Names found = columns.values(column);
        columns.file.refuse(
            "no-such-value", "no row has " + quoted_list({wanted}) + " under " + columns.heading(column),
            (range ? "A range is of years or of numbers with a decimal point." : suggestion(wanted, found)) +
                " The column has " + quoted_list(found, 8) + ".");
    }
    return rows;
}

}  // namespace

std::optional<double> year_in(const std::string& cell) {
    static const std::regex date(R"((\w{1,9}[-./ ,]{1,2}\w{1,9}[-./ ,]{1,2}|[a-z]{3,9}[- ]|\d\d?/)?((?:18|19|2\d)\d\d))"
                                 R"((\.0|[01]\d[0-3]\d(\d{4,6})?|[-/][01]?\d|[-./]\w{1,3}[-./]\d\d?)?([ t].*)?)");
    std::smatch match;
    const std::string text = lower(cell.substr(0, 60));
    return std::regex_match(text, match, date) ? parse_number(match.str(2)) : std::nullopt;
}

void Columns::select_rows() {
    std::vector<bool> kept(table.rows(), true);
    std::map<std::size_t, std::string> unsure;
    Names conditions;
    for (const bool wanted : {true, false}) {
        const std::string key = wanted ? "select" : "exclude";
        for (const auto& [text, labels] : wanted ? file.choices.select : file.choices.exclude) {
            const std::size_t column = called(text, key);
            filtered_[column] |= labels != Names{"*"};
            file.used_keys.insert(key + "." + text);
            const std::vector<Match> rows = match_rows(*this, column, labels);
            for (std::size_t row = 0; row < kept.size(); ++row) {
                if (rows[row] == (wanted ? Match::No : Match::Yes)) kept[row] = false;
                if (rows[row] == Match::Unsure) unsure[row] = table.text(row, column);
            }
            conditions.push_back(quoted_list({text}) + (wanted ? " is " : " is not ") + quoted_list(labels));
        }
    }
    if (conditions.empty()) return;
    for (const auto& [row, cell] : unsure) {
        if (kept[row])
            throw InputError("unclear-range", table.where(row) + ": a range cannot read " + quoted_list({cell}),
                             "Write dates as 2016-12-31 and numbers without thousands marks, or list that value too.");
    }
    table.keep(kept);
    const std::string where = "where " + join(conditions, " and ");
    if (table.rows() == 0) file.refuse("nothing-selected", "it has no row " + where, "Loosen select or exclude.");
    file.note(fmt::format("{} of {} rows, {}", table.rows(), kept.size(), where));
}

void Columns::ask_which_rows(Code code, std::size_t column, const std::string& finding, const Names& causes) const {
    if (filtered(column)) return;
    file.refuse(code,
                fmt::format("{}: {} has {}", finding, heading(column),
                            quoted_list(causes.empty() ? values(column) : causes, 8)),
                "Say which rows count with select or exclude, as in " +
                    file.setting("select: {" + heading(column) + ": VALUE}") + ". The value \"*\" selects them all.");
}

}  // namespace twoscale
