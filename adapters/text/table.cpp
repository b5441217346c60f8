#include "adapters/text/table.hpp"

#include <fmt/format.h>

#include "adapters/text/cells.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Record = Table::Record;

std::vector<Record> all_records(std::string_view text, char separator, std::size_t most_rows, std::size_t most_cells,
                                const std::string& source) {
    std::vector<Record> records;
    std::size_t cells = 0;
    for (int line = 1; auto record = next_row(text, line, separator, most_cells - cells);) {
        if (cells + record->written > most_cells || records.size() == most_rows) {
            throw InputError("too-large", fmt::format("{} has over {} rows or {} cells", source, most_rows, most_cells),
                             "Check that it is the right file. From a register, choose one farm with select.");
        }
        cells += record->cells.size();
        records.push_back(std::move(*record));
    }
    return records;
}

bool is_unit_row(const Record& record) {
    return std::all_of(record.cells.begin(), record.cells.end(), [](const std::string& cell) {
        const std::string unit = folded(cell);
        return unit.empty() || is_unit(unit) || unit == "e" || cell.starts_with('[');
    });
}

/// Whether a row is a field such as `Air density: 1.1`. Its value may be in the next cell.
bool is_field(const Record& record) {
    return record.cells.size() <= 3 && !labelled_values(join(record.cells, ","), {"airdensity", "epsg"}).empty();
}

/// A maker's table heads its columns of power with numbers, which are air densities.
bool heads_speeds(const Record& record) {
    const Heading first = parse_heading(record.cells.front());
    return first.name == "windspeed" || first.unit == "ms";
}

/// Whether a comment has two numbers where the `model` row has its own.
bool is_commented_row(Record comment, const Record& model, char separator) {
    std::vector<std::string>& cells = comment.cells;
    cells.front().erase(0, cells.front().find_first_not_of("# "));
    if (separator == ' ' && cells.front().empty()) cells.erase(cells.begin());
    int shared = 0;
    for (std::size_t n = 0; n < std::min(cells.size(), model.cells.size()); ++n) {
        const std::string cell(trim(cells[n].substr(0, cells[n].find('#'))));
        if (parse_angle(cell, '.') && parse_angle(model.cells[n], '.')) ++shared;
    }
    return shared > 1;
}

/// The most cells in a row from `first` on.
std::size_t width_of(const std::vector<Record>& records, std::size_t first) {
    std::size_t width = 0;
    for (std::size_t n = first; n < records.size(); ++n) {
        const bool remark = is_comment(records[n]) && !parse_number(records[n].cells.front().substr(1));
        if (!remark && numbers_in(records[n]) > 0) width = std::max(width, records[n].cells.size());
    }
    return width;
}

/// NumPy's `# x y` and Octave's `% x y` open with a mark that heads no column.
Record without_mark(Record header, std::size_t width) {
    if (header.cells.size() == width + 1 && one_of(header.cells.front(), {"#", "##", "%", "!", "//"}))
        header.cells.erase(header.cells.begin());
    return header;
}

[[noreturn]] void refuse_headerless(const std::string& text, const std::string& source, const std::string& remedy) {
    if (trim(text).empty()) throw InputError("empty-file", source + " is empty", "Check that it is the right file.");
    throw InputError("no-header",
                     fmt::format("{} has no header with the columns that are needed; it opens with \"{}\"", source,
                                 printable(trim(text).substr(0, trim(text).find('\n')))),
                     remedy);
}

}  // namespace

bool has_shape(const TableRow& row, const std::vector<std::vector<Names>>& shapes) {
    std::vector<std::string> found;
    for (const std::string& cell : row.cells) found.insert(found.end(), {parse_heading(cell).name, "=" + lower(cell)});
    const auto has_column = [&](const Names& names) {
        return std::ranges::find_first_of(found, names, goes_by) != found.end();
    };
    return std::ranges::any_of(shapes, [&](const auto& shape) { return std::ranges::all_of(shape, has_column); });
}

Table::Table(const std::string& text, std::string source, const std::vector<std::vector<Names>>& shapes,
             const std::string& expected)
    : source_(std::move(source)) {
    if (read_by_shape(text, shapes, cell_limit)) return;
    if (!read_by_numbers(text, cell_limit) || !has_header()) refuse_headerless(text, source_, expected);
    throw InputError(
        "missing-column",
        fmt::format("{}:{}: a column is missing; there are only {}", source_, header_.line, quoted_list(header_.cells)),
        expected);
}

Table Table::of_any_header(const std::string& text, std::string source, const std::vector<std::vector<Names>>& shapes,
                           std::size_t most_cells) {
    Table table(std::move(source));
    if (!table.read_by_shape(text, shapes, most_cells) && !table.read_by_numbers(text, most_cells))
        refuse_headerless(text, table.source_, "Nor has any row two numbers. Check that it is the right file.");
    return table;
}

Table Table::of_features(std::string source, std::vector<std::string> headings, std::vector<Record> features) {
    Table table(std::move(source));
    table.set_header({1, std::move(headings)});
    table.rows_ = std::move(features);
    table.of_features_ = true;
    return table;
}

bool Table::read_by_shape(const std::string& text, const std::vector<std::vector<Names>>& shapes,
                          std::size_t most_cells) {
    const auto found = find_header(text, false, [&](const Record& record) { return has_shape(record, shapes); });
    if (!found) return false;
    const auto& [separator, head, header, has_numbers] = *found;
    if (separator == ' ') {
        // Headings between tabs may have spaces of their own.
        const auto tabbed = first_rows(text, '\t');
        const std::size_t width = width_of(head, header + 1);
        if (header < tabbed.size() && tabbed[header].cells.size() == width && head[header].cells.size() > width)
            return false;
    }
    separator_ = separator;
    read_under(as_header(head[header], separator), text, header + 1, most_cells);
    return true;
}

bool Table::read_by_numbers(const std::string& text, std::size_t most_cells) {
    for (const char separator : cell_separators) {
        const auto head = first_rows(text, separator);
        std::size_t first = 0;
        while (first < head.size() &&
               (is_comment(head[first]) || numbers_in(head[first]) < 2 || heads_speeds(head[first])))
            ++first;
        if (first == head.size()) continue;
        // A row with one bad number is still a row, and is refused later.
        while (first > 0 && !is_comment(head[first - 1]) && !heads_speeds(head[first - 1]) &&
               numbers_in(head[first - 1]) > 0 && head[first - 1].cells.size() == head[first].cells.size())
            --first;
        if (first > 1 && is_unit_row(head[first - 1])) --first;
        separator_ = separator;
        const std::size_t width = width_of(head, first);
        Record header = first > 0 ? without_mark(as_header(head[first - 1], separator), width) : Record{};
        if (separator == ' ' ? header.cells.size() != width : header.cells.size() < width) {
            header = {};
            for (std::size_t n = 1; n <= width; ++n) header.cells.push_back(std::to_string(n));
        }
        read_under(header, text, first, most_cells);
        return true;
    }
    return false;
}

void Table::read_under(Record header, const std::string& text, std::size_t first, std::size_t most_cells) {
    std::vector<Record> records = all_records(text, separator_, first + 200000, most_cells, source_);
    for (std::size_t n = 0; n < first; ++n) {
        if (records[n].line != header.line) title_ += join(records[n].cells, std::string(1, separator_)) + "\n";
    }
    // Files that were joined repeat their header.
    const auto repeated = header.line > 0 ? records[first - 1].cells : std::vector<std::string>();
    records.erase(records.begin(), records.begin() + static_cast<std::ptrdiff_t>(first));
    std::erase_if(records, [&](const Record& record) { return record.cells == repeated; });
    if (separator_ == ' ') {
        const std::size_t width = width_of(records, 0);
        header = without_mark(std::move(header), width);
        if (width > 0 && width < header.cells.size()) {
            throw InputError(
                "unclear-headings",
                fmt::format(
                    "{}:{}: the header has {} words and the rows have {} cells, so it is unclear which is which",
                    source_, header.line, header.cells.size(), width),
                "Give each column a heading of one word, or separate the cells with commas.");
        }
    }
    // A spreadsheet writes the same number of cells in every line, so its notes may be under empty headings.
    for (const Record& record : records) {
        if (record.written == header.written && record.cells.size() > header.cells.size() && separator_ != ' ')
            header.cells.resize(record.cells.size());
    }
    for (const std::string& heading : header.cells) {
        // A unit can be read without its degree sign or its exponent, but a name with a lost letter would go
        // unrecognised.
        if (!has_undecoded(heading.substr(0, heading.find_first_of("[(")))) continue;
        throw InputError(
            "not-utf8", fmt::format("{}:{}: the heading \"{}\" is not UTF-8", source_, header.line, printable(heading)),
            "Save the file as UTF-8. In Excel, that is \"CSV UTF-8\".");
    }
    set_header(std::move(header));
    take_rows(std::move(records));
}

void Table::set_header(Record header) {
    header_ = std::move(header);
    for (const std::string& cell : header_.cells) {
        auto [name, unit] = parse_heading(cell);
        names_.push_back(std::move(name));
        units_.push_back(std::move(unit));
    }
}

void Table::take_rows(std::vector<Record> records) {
    const auto plain = std::find_if(records.begin(), records.end(),
                                    [](const Record& record) { return !is_comment(record) && numbers_in(record) > 1; });
    // A first cell such as `#12` names a turbine, if the rest of its row is whole and the others are not plain numbers.
    const bool numbered = plain != records.end() && parse_number(plain->cells.front());
    const auto is_remark = [&](const Record& record) {
        return is_comment(record) &&
               !(record.cells.size() == names_.size() && parse_number(record.cells.front().substr(1)) &&
                 record.cells.front()[1] != ' ' && !numbered);
    };
    const auto model = plain != records.end() ? plain : std::find_if_not(records.begin(), records.end(), is_remark);
    for (const Record& record : records) {
        if (model != records.end() && is_remark(record) && is_commented_row(record, *model, separator_))
            commented_.push_back(record.line);
    }
    for (Record& record : records) {
        if (is_remark(record) || is_field(record)) {
            (commented_.empty() ? title_ : row_comments_) += join(record.cells, std::string(1, separator_)) + "\n";
            continue;
        }
        if (record.cells.size() > names_.size()) {
            throw InputError(
                "row-length",
                fmt::format("{}:{}: the row has {} cells and the header {}", source_, record.line, record.cells.size(),
                            names_.size()),
                "Is the separator also used as a decimal mark, or within a name? Put such cells in quotes.");
        }
        if (rows_.empty() && is_unit_row(record)) {
            for (std::size_t column = 0; column < record.cells.size(); ++column) {
                if (units_[column].empty()) units_[column] = folded(record.cells[column]);
            }
            under_header_ = std::move(record.cells);
            continue;
        }
        rows_.push_back(std::move(record));
    }
    if (rows_.empty())
        throw InputError("no-rows", fmt::format("{}:{}: there are no rows under the header", source_, header_.line),
                         "Check that the file is whole.");
}

std::optional<std::size_t> Table::find(const Names& names) const {
    for (const std::string& name : names) {
        const auto fits = [&](const std::string& own) { return goes_by(own, name); };
        const auto found = std::find_if(names_.begin(), names_.end(), fits);
        if (found == names_.end()) continue;
        if (std::any_of(found + 1, names_.end(), fits)) {
            throw InputError("repeated-heading",
                             fmt::format("{}:{}: two columns are headed \"{}\"", source_, header_.line,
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

std::string Table::under_heading(std::size_t column) const {
    return column < under_header_.size() ? under_header_[column] : "";
}

std::string Table::where(std::size_t row) const {
    return fmt::format("{}{}{}", source_, of_features_ ? ", feature " : ":", rows_[row].line);
}

void Table::keep(const std::vector<bool>& kept) {
    std::vector<Record> rows;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        if (kept[row]) rows.push_back(std::move(rows_[row]));
    }
    rows_ = std::move(rows);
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

std::vector<double> Table::numbers(std::size_t column, Cells kind) const {
    const bool angle = kind == Angles;
    const char decimal = decimal_mark(column);
    std::vector<double> values;
    for (std::size_t row = 0; row < rows(); ++row) {
        const std::string cell = text(row, column);
        if (kind == WithGaps && one_of(folded(cell), {"", "na", "nan", "null", "none", "unknown", "missing", "tbd"})) {
            values.push_back(missing);
            continue;
        }
        const auto refuse = [&](Code code, const std::string& fault, const std::string& remedy) {
            throw InputError(code,
                             fmt::format("{}: {} under \"{}\" {}", where(row), quoted_list({cell}),
                                         printable(header_.cells[column]), fault),
                             remedy);
        };
        // An angle is under a thousand, and where commas separate the cells a point is decimal.
        const bool comma = contains(cell, ",");
        const bool ambiguous = ambiguous_number(cell);
        if (ambiguous && decimal == 0 && !angle && (comma || separator_ == ';')) {
            refuse("ambiguous-number", "may have a decimal mark or a thousands mark",
                   "Save the file without thousands marks, and with a decimal point.");
        }
        const char mark = ambiguous && (angle || decimal == 0) ? (comma ? ',' : '.') : decimal;
        const auto value = angle ? parse_angle(cell, mark == 0 ? '.' : mark) : parse_cell(cell, mark == 0 ? '.' : mark);
        if (!value && angle && (cell.ends_with('O') || cell.starts_with('O')))
            refuse("unclear-hemisphere", "has an O, which is east in German and west in French", "Write E or W.");
        if (!value) refuse("not-a-number", "is not a number", "Fill in the number, or remove the row.");
        values.push_back(value.value_or(0));
    }
    return values;
}

}  // namespace twoscale
