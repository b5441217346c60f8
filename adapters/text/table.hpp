#pragma once

#include <optional>
#include <string>
#include <vector>

namespace twoscale {

/// The names that a column may go by: lower case, with letters and digits only, and no unit.
using Names = std::vector<std::string>;

/// A table as people save it: any usual separator and decimal mark, a title above the header, units in or under the
/// header, comments, and empty rows and columns. Every error names the source and the line.
class Table {
public:
    /// The header is the first line that has every column of one of the `shapes`. `expected` says what those are.
    Table(const std::string& text, std::string source, const std::vector<std::vector<Names>>& shapes,
          const std::string& expected);

    /// The column with the earliest of these names that any has. Throws InputError if two have it.
    [[nodiscard]] std::optional<std::size_t> find(const Names& names) const;
    /// The same for a column that the shape guarantees.
    [[nodiscard]] std::size_t column(const Names& names) const;
    /// The unit in the column's header, as its letters and digits in lower case (`m/s` is `ms`); empty if none.
    [[nodiscard]] const std::string& unit(std::size_t column) const { return units_[column]; }

    [[nodiscard]] std::size_t rows() const { return rows_.size(); }
    [[nodiscard]] std::string text(std::size_t row, std::size_t column) const;
    [[nodiscard]] std::vector<double> numbers(std::size_t column) const;
    [[nodiscard]] std::vector<double> angles(std::size_t column) const;
    /// `file:line`
    [[nodiscard]] std::string where(std::size_t row) const;

    struct Record {
        int line;
        std::vector<std::string> cells;
    };

private:
    void set_header(const Record& header);
    void take_rows(std::vector<Record> records, char separator);
    [[nodiscard]] char decimal_mark(std::size_t column) const;
    [[nodiscard]] std::vector<double> parse_column(std::size_t column, bool angle) const;

    std::string source_;
    Record header_;
    std::vector<std::string> names_;
    std::vector<std::string> units_;
    std::vector<Record> rows_;
    char separator_ = ',';
};

/// The largest table file that is read.
inline constexpr std::size_t table_limit = std::size_t{16} << 20U;

}  // namespace twoscale
