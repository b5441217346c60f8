#include "adapters/report/weather_section.hpp"

#include "adapters/report/plot.hpp"

namespace twoscale {

std::string weather_section(const std::vector<std::array<std::string, 6>>& rows, bool at_point) {
    if (rows.empty()) return "";
    std::string html =
        std::string("<h2>How the weather was read</h2>\n<p>A variable's typical value is ") +
        (at_point ? "its mean" : "on its lowest level round the first farm, at the first file's middle time") +
        ". If one looks wrong, so is the result.</p>\n";
    for (std::size_t n = 0; n < rows.size(); ++n) {
        const std::string& run = rows[n].front();
        if (n == 0 || rows[n - 1].front() != run) {
            html +=
                "<h3>" + escape_html(run) +
                "</h3>\n<div style=\"overflow-x: auto\"><table style=\"overflow-wrap: normal\"><tr><th>Quantity</th>"
                "<th>Variable</th><th>Unit</th><th>Taken as</th><th>Typical value</th></tr>\n";
        }
        html += "<tr>";
        for (std::size_t cell = 1; cell < rows[n].size(); ++cell)
            html +=
                (cell == 4 ? "<td>" : "<td style=\"white-space: nowrap\">") + escape_html(rows[n].at(cell)) + "</td>";
        html += "</tr>\n";
        if (n + 1 == rows.size() || rows[n + 1].front() != run) html += "</table></div>\n";
    }
    return html;
}

}  // namespace twoscale
