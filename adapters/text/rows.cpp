#include "adapters/text/rows.hpp"

#include <algorithm>
#include <utility>

#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

std::optional<TableRow> next_row(std::string_view& text, int& line, char separator, std::size_t most_cells) {
    while (!text.empty()) {
        const char* start = text.data();
        TableRow row{line, take_row(text, separator, most_cells)};
        line += static_cast<int>(std::count(start, text.data(), '\n'));
        row.written = row.cells.size();
        while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
        if (!row.cells.empty()) return row;
    }
    return std::nullopt;
}

std::vector<TableRow> first_rows(std::string_view text, char separator) {
    text = text.substr(0, 1U << 18U);
    std::vector<TableRow> rows;
    for (int line = 1; auto row = next_row(text, line, separator, text.size() + 1);) {
        rows.push_back(std::move(*row));
        if (rows.size() == 300) break;
    }
    return rows;
}

bool is_comment(const TableRow& row) {
    const std::string& cell = row.cells.front();
    if (!cell.starts_with('#')) return false;
    if (cell.ends_with('!') || cell.ends_with('?'))
        return cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") != std::string::npos;
    return cell != "#NV" && (cell.size() != 4 || cell[2] != '/');
}

std::ptrdiff_t numbers_in(const TableRow& row) {
    return std::ranges::count_if(row.cells, [](const std::string& cell) { return parse_angle(cell, '.').has_value(); });
}

TableRow as_header(TableRow row, char separator) {
    if (separator != ' ') return row;
    static const std::vector<std::string> pairs = words(
        "hubheight rotordiameter ratedpower windspeed turbineid turbinetype thrustcoefficient powercoefficient "
        "turbinename windfarm");
    const auto continues = [](const std::string& heading, const std::string& word) {
        return word.starts_with('[') || word.starts_with('(') ||
               (!folded(heading).empty() && !folded(word).empty() && parse_heading(heading).unit.empty() &&
                one_of(parse_heading(heading + word).name, pairs));
    };
    for (const std::string& word : std::exchange(row.cells, {})) {
        if (!row.cells.empty() && continues(row.cells.back(), word)) {
            row.cells.back() += " " + word;
        } else {
            row.cells.push_back(word);
        }
    }
    return row;
}

std::optional<TableOpening> find_header(std::string_view text, bool numeric,
                                        const std::function<bool(const TableRow&)>& test) {
    std::optional<TableOpening> first_found;
    for (const char separator : cell_separators) {
        const std::vector<TableRow> rows = first_rows(text, separator);
        std::optional<std::size_t> header;
        for (std::size_t n = 0; n < rows.size(); ++n) {
            if (test(as_header(rows[n], separator))) {
                header = n;
            } else if (header && !is_comment(rows[n]) &&
                       numbers_in(rows[n]) > (rows[n].cells.size() == rows[*header].cells.size() ? 0 : 1)) {
                return TableOpening{separator, rows, *header, true};
            }
        }
        if (header && !first_found) first_found = {separator, rows, *header};
        if (header && !numeric) break;
    }
    return first_found;
}

}  // namespace twoscale
