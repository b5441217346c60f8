#include "adapters/report/weather_section.hpp"

#include "adapters/report/plot.hpp"

namespace twoscale {
namespace {

std::string understood_table(const std::string& run, const std::vector<Understood>& entries) {
    if (entries.empty()) return "";
    const auto cell = [](const std::string& text) {
        return "<td style=\"white-space: nowrap\">" + escape_html(text) + "</td>";
    };
    std::string html =
        "<h3>" + run +
        "</h3>\n<div style=\"overflow-x: auto\"><table style=\"overflow-wrap: normal\"><tr><th>Quantity</th>"
        "<th>Variable</th><th>Unit</th><th>Taken as</th><th>Typical value</th></tr>\n";
    for (const Understood& entry : entries)
        html += "<tr>" + cell(entry.quantity) + cell(entry.variable) + cell(entry.unit) + "<td>" +
                escape_html(entry.datum) + "</td>" + cell(entry.typical) + "</tr>\n";
    return html + "</table></div>\n";
}

}  // namespace

std::string weather_section(const Provenance& provenance) {
    if (provenance.control_understood.empty()) return "";
    return std::string("<h2>How the weather was read</h2>\n<p>A variable's typical value is ") +
           (provenance.at_point ? "its mean"
                                : "on its lowest level round the first farm, at the first file's middle time") +
           ". If one looks wrong, so is the result.</p>\n" +
           understood_table("Control", provenance.control_understood) +
           understood_table("Farm run", provenance.farm_run_understood);
}

}  // namespace twoscale
