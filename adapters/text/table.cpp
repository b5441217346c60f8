#include "twoscale/adapters/text/table.hpp"

#include <fmt/core.h>

#include "twoscale/adapters/text/number.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

using Record = Table::Record;

constexpr std::size_t header_search = 100;
constexpr std::size_t most_rows = 200000;
constexpr std::size_t most_cells = 2000000;

/// Takes one cell off the front of `text`. A quote that does not close at the cell's end is an ordinary character.
std::string take_cell(std::string_view& text, char separator) {
    const std::string ends = separator == ' ' ? " \t\n" : std::string{separator, '\n'};
    while (text.starts_with(' ') || (separator == ' ' && text.starts_with('\t'))) text.remove_prefix(1);
    if (text.starts_with('"')) {
        const std::string_view near = text.substr(0, 4096);
        std::size_t close = near.find('"', 1);
        while (close != std::string_view::npos && near.substr(close + 1).starts_with('"'))
            close = near.find('"', close + 2);
        const std::size_t end =
            close == std::string_view::npos ? close : std::min(text.find_first_of(ends, close), text.size());
        if (close != std::string_view::npos && trim(text.substr(close + 1, end - close - 1)).empty()) {
            const std::string cell = replace_all(std::string(text.substr(1, close - 1)), "\"\"", "\"");
            text.remove_prefix(end);
            return std::string(trim(cell));
        }
    }
    const std::string_view cell = text.substr(0, text.find_first_of(ends));
    text.remove_prefix(cell.size());
    return std::string(trim(cell));
}

/// Up to `most` records that are not empty.
std::vector<Record> split_records(std::string_view text, char separator, std::size_t most, const std::string& source) {
    std::vector<Record> records;
    std::size_t cells = 0;
    for (int line = 1; !text.empty() && records.size() < most;) {
        Record record{line, {}};
        const std::string_view from = text;
        for (bool more = true; more;) {
            record.cells.push_back(take_cell(text, separator));
            more = !text.empty() && text.front() != '\n';
            if (!text.empty()) text.remove_prefix(1);
            if (cells + record.cells.size() > most_cells) {
                throw InputError(fmt::format("{} has more than {} cells", source, most_cells),
                                 "Check that it is the right file.");
            }
        }
        line += static_cast<int>(std::count(from.data(), text.data(), '\n'));
        while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
        record.cells.shrink_to_fit();
        cells += record.cells.size();
        if (!record.cells.empty()) records.push_back(std::move(record));
    }
    return records;
}

std::string letters_and_digits(std::string_view text) {
    std::string result = lower(replace_all(std::string(text), "*", "star"));
    std::erase_if(result, [](char c) { return !((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '%'); });
    return result;
}

const Names& known_units() {
    static const Names units{"kw",    "mw",  "w", "kn", "mn", "n",   "ms",      "ms1", "mps", "kmh", "kt",
                             "knots", "mph", "m", "km", "ft", "deg", "degrees", "dd",  "rad", "%",   "wgs84"};
    return units;
}

/// A header's name and its unit, from `Power [kW]`, `power (kW)`, `Power / kW` or `power_kw`.
std::pair<std::string, std::string> name_and_unit(std::string_view header) {
    if (const std::size_t bracket = header.find_first_of("[("); bracket != std::string_view::npos && bracket > 0) {
        return {letters_and_digits(header.substr(0, bracket)), letters_and_digits(header.substr(bracket))};
    }
    for (std::size_t at = header.find_first_of(" _/,\n", 1); at < 80; at = header.find_first_of(" _/,\n", at + 1)) {
        const std::string unit = letters_and_digits(header.substr(at, 80));
        if (one_of(unit, known_units())) return {letters_and_digits(header.substr(0, at)), unit};
    }
    return {letters_and_digits(header), ""};
}

bool has_shape(const Record& record, const std::vector<Names>& shape) {
    return std::all_of(shape.begin(), shape.end(), [&](const Names& names) {
        return std::any_of(record.cells.begin(), record.cells.end(),
                           [&](const std::string& cell) { return one_of(name_and_unit(cell).first, names); });
    });
}

bool is_unit_row(const Record& record) {
    return std::all_of(record.cells.begin(), record.cells.end(), [](const std::string& cell) {
        const std::string unit = letters_and_digits(cell);
        return unit.empty() || one_of(unit, known_units()) || unit == "e" || cell.starts_with('[');
    });
}

}  // namespace

Table::Table(const std::string& text, std::string source, const std::vector<std::vector<Names>>& shapes,
             const std::string& expected)
    : source_(std::move(source)) {
    for (const char separator : {'\t', ';', ',', '|', ' '}) {
        const auto head = split_records(std::string_view(text).substr(0, 1U << 18U), separator, header_search, source_);
        // The last of them, since a title may name the columns too.
        auto header = head.end();
        for (auto record = head.begin(); record != head.end(); ++record) {
            if (std::any_of(shapes.begin(), shapes.end(),
                            [&](const auto& shape) { return has_shape(*record, shape); })) {
                header = record;
            } else if (header != head.end() &&
                       std::any_of(record->cells.begin(), record->cells.end(),
                                   [](const auto& cell) { return parse_angle(cell, '.').has_value(); })) {
                break;
            }
        }
        if (header == head.end()) continue;
        set_header(*header);
        auto records = split_records(text, separator, header_search + most_rows + 1, source_);
        records.erase(records.begin(), records.begin() + (header - head.begin()) + 1);
        take_rows(std::move(records), separator);
        return;
    }
    throw InputError(fmt::format("{} has no header that names its columns; it opens with \"{}\"", source_,
                                 printable(trim(text).substr(0, trim(text).find('\n')))),
                     expected);
}

void Table::set_header(const Record& header) {
    header_ = header;
    for (const std::string& cell : header.cells) {
        auto [name, unit] = name_and_unit(cell);
        names_.push_back(std::move(name));
        units_.push_back(std::move(unit));
    }
}

void Table::take_rows(std::vector<Record> records, char separator) {
    separator_ = separator;
    if (records.size() > most_rows)
        throw InputError(fmt::format("{} has more than {} rows", source_, most_rows),
                         "Check that it is the right file.");
    // A first cell such as `#12` names a turbine, if the rest of its row is whole.
    const auto is_comment = [&](const Record& record) {
        return record.cells.front().starts_with('#') &&
               !(record.cells.size() == names_.size() && parse_number(record.cells.front().substr(1)) &&
                 record.cells.front()[1] != ' ' && !parse_number(records.front().cells.front()));
    };
    for (const Record& record : records) {
        if (record.cells == header_.cells || is_comment(record)) continue;
        if (record.cells.size() > names_.size()) {
            throw InputError(
                fmt::format("{}:{}: the row has {} cells and the header {}", source_, record.line, record.cells.size(),
                            names_.size()),
                "Is the separator also used as a decimal mark, or within a name? Put such cells in quotes.");
        }
        if (rows_.empty() && is_unit_row(record)) {
            for (std::size_t column = 0; column < record.cells.size(); ++column) {
                if (units_[column].empty()) units_[column] = letters_and_digits(record.cells[column]);
            }
            continue;
        }
        rows_.push_back(record);
    }
    if (rows_.empty())
        throw InputError(fmt::format("{}:{}: there are no rows under the header", source_, header_.line),
                         "Check that the file is whole.");
}

std::optional<std::size_t> Table::find(const Names& names) const {
    for (const std::string& name : names) {
        const auto found = std::find(names_.begin(), names_.end(), name);
        if (found == names_.end()) continue;
        if (std::find(found + 1, names_.end(), name) != names_.end()) {
            throw InputError(fmt::format("{}:{}: two columns are headed \"{}\"", source_, header_.line,
                                         printable(header_.cells[found - names_.begin()])),
                             "Remove or rename one.");
        }
        return found - names_.begin();
    }
    return std::nullopt;
}

std::size_t Table::column(const Names& names) const {
    return find(names).value();
}

std::string Table::text(std::size_t row, std::size_t column) const {
    return column < rows_[row].cells.size() ? rows_[row].cells[column] : "";
}

std::string Table::where(std::size_t row) const {
    return fmt::format("{}:{}", source_, rows_[row].line);
}

char Table::decimal_mark(std::size_t column) const {
    // The column's own cells decide, and failing them the whole table's.
    for (const auto& [first, end] : {std::pair{column, column + 1}, std::pair{std::size_t{0}, names_.size()}}) {
        bool point = false;
        bool comma = false;
        for (const Record& row : rows_) {
            for (std::size_t at = first; at < std::min(end, row.cells.size()); ++at) {
                const char mark = decimal_mark_in(row.cells[at]);
                point = point || mark == '.';
                comma = comma || mark == ',';
            }
        }
        if (point != comma) return point ? '.' : ',';
        if (point) return 0;
    }
    return 0;
}

std::vector<double> Table::parse_column(std::size_t column, bool angle) const {
    const char decimal = decimal_mark(column);
    std::vector<double> values;
    for (std::size_t row = 0; row < rows(); ++row) {
        const std::string cell = text(row, column);
        const auto refuse = [&](const std::string& fault, const std::string& remedy) {
            throw InputError(fmt::format("{}: \"{}\" under \"{}\" {}", where(row), printable(cell),
                                         printable(header_.cells[column]), fault),
                             remedy);
        };
        // An angle is under a thousand, and where commas separate the cells a point is decimal.
        const bool comma = contains(cell, ",");
        const bool doubtful = ambiguous_number(cell);
        if (doubtful && decimal == 0 && !angle && (comma || separator_ == ';')) {
            refuse("may have a decimal mark or a thousands mark",
                   "Save the file without thousands marks, and with a decimal point.");
        }
        const char mark = doubtful && (angle || decimal == 0) ? (comma ? ',' : '.') : decimal;
        const auto value = angle ? parse_angle(cell, mark == 0 ? '.' : mark) : parse_cell(cell, mark == 0 ? '.' : mark);
        if (!value) refuse("is not a number", "Fill in the number, or remove the row.");
        values.push_back(value.value_or(0));
    }
    return values;
}

std::vector<double> Table::numbers(std::size_t column) const {
    return parse_column(column, false);
}

std::vector<double> Table::angles(std::size_t column) const {
    return parse_column(column, true);
}

}  // namespace twoscale
