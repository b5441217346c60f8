#include "adapters/text/cells.hpp"

#include <csv.h>

#include <algorithm>

#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// One row as libcsv splits it.
class CsvRow {
public:
    CsvRow(char separator, char quote, std::size_t most) : separator_(separator), most_(most) {
        csv_init(&parser_, CSV_STRICT | CSV_REPALL_NL | CSV_EMPTY_IS_NULL);
        csv_set_delim(&parser_, separator);
        csv_set_quote(&parser_, quote);
    }
    CsvRow(const CsvRow&) = delete;
    CsvRow& operator=(const CsvRow&) = delete;
    ~CsvRow() { csv_free(&parser_); }

    /// Adds a line, and returns whether it is sound CSV so far.
    bool add(std::string_view line) {
        if (separator_ == ' ' && contains(line, "\t")) return add(replace_all(std::string(line), "\t", " "));
        // libcsv grows its buffer by this much at a time.
        csv_set_blk_size(&parser_, line.size() + 2);
        return feed(line) && feed("\n");
    }

    std::vector<std::string> cells;
    bool ended = false;

private:
    bool feed(std::string_view bytes) {
        const auto on_cell = [](void* cell, std::size_t size, void* self) {
            auto& row = *static_cast<CsvRow*>(self);
            if ((cell != nullptr || row.separator_ != ' ') && row.cells.size() <= row.most_)
                row.cells.emplace_back(trim({static_cast<const char*>(cell), size}));
        };
        const auto on_end = [](int, void* self) { static_cast<CsvRow*>(self)->ended = true; };
        return csv_parse(&parser_, bytes.data(), bytes.size(), on_cell, on_end, this) == bytes.size();
    }

    csv_parser parser_{};
    char separator_;
    std::size_t most_;
};

std::string_view take_text_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

}  // namespace

std::vector<std::string> take_row(std::string_view& text, char separator, std::size_t most) {
    constexpr int most_lines = 20;
    CsvRow row(separator, '"', most);
    row.cells.reserve(16);
    std::string_view rest = text;
    for (int lines = 0; lines < most_lines && !row.ended && row.add(take_text_line(rest));) ++lines;
    if (row.ended) {
        text = rest;
        row.cells.shrink_to_fit();
        return std::move(row.cells);
    }
    CsvRow unquoted(separator, '\0', most);
    unquoted.add(take_text_line(text));
    for (std::string& cell : unquoted.cells) {
        if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"')) cell = cell.substr(1, cell.size() - 2);
    }
    return std::move(unquoted.cells);
}

std::vector<std::string> labelled_values(std::string_view text, const std::vector<std::string>& labels) {
    std::vector<std::string> values;
    while (!text.empty()) {
        const std::string_view line = take_text_line(text);
        const std::size_t colon = line.find_first_of(":=,;|\t", line.find_first_not_of("#% \t"));
        if (colon == std::string_view::npos) continue;
        const std::size_t bracket = std::min(line.find_first_of("[("), colon);
        constexpr std::string_view padding = ":=,;|\t \"";
        const std::size_t first = line.find_first_not_of(padding, colon);
        std::string label = folded(line.substr(0, bracket));
        std::erase(label, '%');
        if (first == std::string_view::npos || !one_of(label, labels)) continue;
        std::string value(line.substr(first, line.find_last_not_of(padding) + 1 - first));
        const std::string_view unit = line.substr(bracket, colon - bracket);
        if (!unit.empty()) value += " " + std::string(trim(unit.substr(1, unit.find_first_of("])") - 1)));
        values.push_back(std::move(value));
    }
    return values;
}

std::optional<double> weather_number(std::string_view cell) {
    if (const auto number = parse_number(cell)) return number;
    if (cell.find_first_of("0123456789") == std::string_view::npos) return std::nullopt;
    std::string pointed(cell);
    std::replace(pointed.begin(), pointed.end(), ',', '.');
    const auto number = parse_number(pointed);
    return number ? number : parse_cell(cell, ',');
}

double quantity_in(const std::string& text, const std::string& wanted) {
    const std::size_t end = std::min(text.find_first_not_of("+-0123456789.,"), text.size());
    const auto conversion = find_conversion(end < text.size() ? text.substr(end) : wanted, wanted);
    return conversion ? (*conversion)(weather_number(text.substr(0, end)).value_or(missing)) : missing;
}

}  // namespace twoscale
