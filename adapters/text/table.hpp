#pragma once

#include "adapters/text/rows.hpp"

namespace twoscale {

/// The names that a column may go by: lower case, with letters and digits only, and no unit. A last `*` is any ending.
/// In a shape, `=` and a whole heading in lower case stands for that heading.
using Names = std::vector<std::string>;

/// The most cells that a table may have, unless its reader allows more.
inline constexpr std::size_t cell_limit = 2000000;

/// A table as people save it: any usual separator and decimal mark, a title above the header, units in or under the
/// header, comments, and empty rows and columns. Every error names the source and the line.
class Table {
public:
    using Record = TableRow;
    /// How a column is read. With gaps, a cell that is empty or says that its value is unknown is a NaN.
    enum Cells { Numbers, Angles, WithGaps };

    /// The header is the first line that has every column of one of the `shapes`. `expected` says what those are.
    Table(const std::string& text, std::string source, const std::vector<std::vector<Names>>& shapes,
          const std::string& expected);
    /// The same, but where no line has such a shape the header is the line above the first numbers, whatever it says.
    /// If there is none, the columns have only their numbers for headings.
    [[nodiscard]] static Table of_any_header(const std::string& text, std::string source,
                                             const std::vector<std::vector<Names>>& shapes, std::size_t most_cells);
    /// The attributes of a map's features. Each record's line is its feature's number.
    [[nodiscard]] static Table of_features(std::string source, std::vector<std::string> headings,
                                           std::vector<Record> features);

    /// The column with the earliest of these names that any has. Throws InputError if two have it.
    [[nodiscard]] std::optional<std::size_t> find(const Names& names) const;
    /// The same for a column that the shape guarantees.
    [[nodiscard]] std::size_t column(const Names& names) const;
    /// The unit in the column's header, as its letters and digits in lower case (`m/s` is `ms`); empty if none.
    [[nodiscard]] const std::string& unit(std::size_t column) const { return units_[column]; }
    /// The column's cell in a row of units under the header, as it is written; empty if none.
    [[nodiscard]] std::string under_heading(std::size_t column) const;

    [[nodiscard]] const std::string& name(std::size_t column) const { return names_[column]; }
    [[nodiscard]] const std::vector<std::string>& headings() const { return header_.cells; }
    [[nodiscard]] bool has_header() const { return header_.line > 0; }
    /// The lines above the header, and the comments below it.
    [[nodiscard]] const std::string& title() const { return title_; }
    /// The lines of whole rows that were taken for comments.
    [[nodiscard]] const std::vector<int>& commented() const { return commented_; }
    /// The comments of a table that has such rows. They may describe those rows only, so they are not part of the
    /// title.
    [[nodiscard]] const std::string& row_comments() const { return row_comments_; }
    [[nodiscard]] const std::string& source() const { return source_; }

    [[nodiscard]] std::size_t rows() const { return rows_.size(); }
    [[nodiscard]] std::string text(std::size_t row, std::size_t column) const;
    [[nodiscard]] std::vector<double> numbers(std::size_t column, Cells kind = Numbers) const;
    /// The decimal mark that the column's cells prove, or else the table's; 0 if neither does.
    [[nodiscard]] char decimal_mark(std::size_t column) const;
    /// A row's place for a message, as `file:line`.
    [[nodiscard]] std::string where(std::size_t row) const;
    [[nodiscard]] int line(std::size_t row) const { return rows_[row].line; }
    /// Drops the rows for which `kept` is false.
    void keep(const std::vector<bool>& kept);

private:
    explicit Table(std::string source) : source_(std::move(source)) {}
    bool read_by_shape(const std::string& text, const std::vector<std::vector<Names>>& shapes, std::size_t most_cells);
    bool read_by_numbers(const std::string& text, std::size_t most_cells);
    void read_under(Record header, const std::string& text, std::size_t first, std::size_t most_cells);
    void set_header(Record header);
    void take_rows(std::vector<Record> records);

    std::string source_;
    std::string title_;
    std::string row_comments_;
    Record header_{};
    std::vector<std::string> names_;
    std::vector<std::string> units_;
    std::vector<std::string> under_header_;
    std::vector<Record> rows_;
    std::vector<int> commented_;
    char separator_ = ',';
    bool of_features_ = false;
};

/// Whether a row has every column of one of the shapes.
[[nodiscard]] bool has_shape(const TableRow& row, const std::vector<std::vector<Names>>& shapes);

/// The largest table file that is read.
inline constexpr std::size_t table_limit = std::size_t{16} << 20U;

}  // namespace twoscale
