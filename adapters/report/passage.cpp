#include "adapters/report/passage.hpp"

#include <fmt/format.h>

#include <array>

#include "adapters/report/plot.hpp"

namespace twoscale {
namespace {

bool is_shown(const Passage& passage) {
    return passage.kind < Passage::List || passage.rows.size() > (passage.kind < Passage::Words ? 0 : 1);
}

std::string aligned(const Passage& table) {
    std::vector<std::size_t> widths(table.rows.front().size());
    for (const TextRow& row : table.rows) {
        // A very long cell pushes only its own row along.
        for (std::size_t n = 0; n < row.size(); ++n)
            widths[n] = std::max(widths[n], row[n].size() < 60 ? row[n].size() : 0);
    }
    std::string text;
    for (const TextRow& row : table.rows) {
        for (std::size_t n = 0; n < row.size(); ++n)
            text += fmt::format(fmt::runtime(n > 0 && table.kind >= Passage::Figures ? "  {:>{}}" : "  {:<{}}"), row[n],
                                widths[n]);
        text.erase(text.find_last_not_of(' ') + 1) += '\n';
    }
    return text;
}

std::string table_html(const Passage& table) {
    std::string html;
    for (const TextRow& row : table.rows) {
        const bool heads = (table.kind >= Passage::Words && &row == table.rows.data()) ||
                           (table.kind == Passage::Sum && &row == &table.rows.back());
        html += "<tr>";
        for (const std::string& cell : row)
            html += html_element(heads || (table.kind == Passage::Facts && &cell == row.data()) ? "th" : "td", cell);
        html += "</tr>\n";
    }
    return html;
}

}  // namespace

std::string html_element(const std::string& tag, const std::string& text) {
    return fmt::format("<{0}>{1}</{0}>", tag, escape_html(text));
}

std::string as_text(const Passages& passages) {
    std::string text;
    for (const Passage& passage : passages) {
        if (!is_shown(passage)) continue;
        if (passage.kind == Passage::Warning) text += "warning: ";
        if (passage.kind == Passage::Answer && !text.ends_with("\n\n")) text += "\n";
        if (passage.kind <= Passage::List) text += passage.text + (passage.kind == Passage::List ? ":\n" : "\n");
        if (passage.kind >= Passage::List) text += aligned(passage) + (passage.kind == Passage::List ? "" : "\n");
    }
    return text;
}

std::string as_html(const Passages& passages) {
    constexpr std::array styles{"plain", "answer", "warning", "list", "facts", "words", "figures", "figures"};
    std::string html;
    for (const Passage& passage : passages) {
        if (!is_shown(passage)) continue;
        const char* style = styles.at(passage.kind);
        if (passage.kind >= Passage::List && !passage.text.empty()) html += html_element("h3", passage.text);
        html += passage.kind < Passage::List ? fmt::format("<p class=\"{}\">{}</p>\n", style, escape_html(passage.text))
                                             : fmt::format("<div class=\"wide\"><table class=\"{}\">{}</table></div>\n",
                                                           style, table_html(passage));
    }
    return html;
}

}  // namespace twoscale
