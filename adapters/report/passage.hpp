#pragma once

#include <string>
#include <vector>

// What the terminal and the report say, apart from how each shows it.

namespace twoscale {

using TextRow = std::vector<std::string>;

/// A paragraph, or a table with a heading. A table that has no row beside its column heads is not shown.
struct Passage {
    enum Kind {
        Paragraph,
        Answer,
        Warning,
        List,     ///< each row is one item
        Facts,    ///< each row is a label and a text
        Words,    ///< the first row has the column heads, as in the next two
        Figures,  ///< all columns but the first are set to the right
        Sum       ///< likewise, and the last row is the sum of the others
    };
    Kind kind;
    std::string text;  ///< of the paragraph, or the heading. The terminal shows only a list's heading
    std::vector<TextRow> rows = {};
};
using Passages = std::vector<Passage>;

[[nodiscard]] std::string as_text(const Passages& passages);
[[nodiscard]] std::string as_html(const Passages& passages);

/// A text as an element of HTML.
[[nodiscard]] std::string html_element(const std::string& tag, const std::string& text);

}  // namespace twoscale
