#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The cells of a line of text.

namespace twoscale {

/// Takes one row off the front of `text`, split by libcsv into cells without the blanks and quotes round them. A space
/// as separator stands for any run of spaces and tabs. In a line whose quotes are not as CSV has them, a quote is an
/// ordinary character. Cells beyond one more than `most` are dropped.
[[nodiscard]] std::vector<std::string> take_row(std::string_view& text, char separator, std::size_t most);

/// The value in each line that is exactly `label: value`, for labels given as their letters and digits in lower case.
/// The line may be a comment, `=` or a table's separator may stand for the colon, and a unit in brackets may follow the
/// label, which is then added to the value. The caller checks that the value is one.
[[nodiscard]] std::vector<std::string> labelled_values(std::string_view text, const std::vector<std::string>& labels);

/// The number in a cell of wind or weather. No such number needs a thousands mark, so a lone comma is decimal.
[[nodiscard]] std::optional<double> weather_number(std::string_view cell);

/// A text such as `1850 ft` as a number in the unit `wanted`, which a bare number is taken to have. It is missing if
/// the text is anything else.
[[nodiscard]] double quantity_in(const std::string& text, const std::string& wanted);

}  // namespace twoscale
