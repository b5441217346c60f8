#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

// The rows of a text, and which of them is the header.

namespace twoscale {

/// In the order in which they are tried. A space stands for any run of spaces and tabs.
inline constexpr std::string_view cell_separators = "\t;,| ";

struct TableRow {
    int line;
    std::vector<std::string> cells;
    std::size_t written = 0;  ///< the number of cells, with the empty ones at the end
};

/// Takes the next row that is not empty off the front of `text`, whose first line has the number `line`.
[[nodiscard]] std::optional<TableRow> next_row(std::string_view& text, int& line, char separator,
                                               std::size_t most_cells);

/// The rows among which a header is looked for.
[[nodiscard]] std::vector<TableRow> first_rows(std::string_view text, char separator);

/// Whether a row opens with `#`. A spreadsheet's error, such as `#N/A` or `#REF!`, is no comment.
[[nodiscard]] bool is_comment(const TableRow& row);

[[nodiscard]] std::ptrdiff_t numbers_in(const TableRow& row);

/// A row as a header. Where spaces separate the cells, a heading may be two words: `x [m] hub height` has two.
[[nodiscard]] TableRow as_header(TableRow row, char separator);

struct TableOpening {
    char separator;
    std::vector<TableRow> rows;
    std::size_t header;        ///< its place among the rows
    bool has_numbers = false;  ///< whether there are any under it
};

/// The last row that passes a test above the first numbers, since a title may name the columns too. If the table is
/// `numeric`, a separator that gives numbers under the header goes before one that does not.
[[nodiscard]] std::optional<TableOpening> find_header(std::string_view text, bool numeric,
                                                      const std::function<bool(const TableRow&)>& test);

}  // namespace twoscale
