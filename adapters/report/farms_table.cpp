#include "adapters/report/farms_table.hpp"

#include <fmt/format.h>

#include "adapters/report/plot.hpp"

namespace twoscale {
namespace {

std::string farm_line_html(const char* tag, const FarmLine& cells) {
    std::string html = "<tr>";
    for (const std::string& cell : cells) html += fmt::format("<{0}>{1}</{0}>", tag, escape_html(cell));
    return html + "</tr>\n";
}

std::string percent_or_dash(double share) {
    return known(share) ? fmt::format("{:.1f}%", 100 * share) : "–";
}

/// `rated_power` in W. Without `others` the farms were solved apart, and what they take from each other is not known.
void add_energy_cells(FarmLine& line, const Energy& energy, double rated_power, bool others) {
    if (energy.hours == 0) {
        line.insert(line.end(), 4, "–");
        return;
    }
    line.insert(line.end(), {energy_text(energy.net), percent_or_dash(energy.capacity_factor(rated_power)),
                             percent_or_dash(energy.blockage_share()),
                             percent_or_dash(others ? energy.neighbour_loss() / energy.no_blockage : missing)});
    line.push_back(energy.has_interval()
                       ? fmt::format("{:.1f} to {:.1f}%", 100 * energy.share_low(), 100 * energy.share_high())
                       : "–");
}

}  // namespace

std::vector<FarmLine> farm_lines(const Results& results) {
    const bool hindcast = results.stage != Stage::Diagnose;
    FarmLine headings{"Farm", "Turbines", "Rated power"};
    if (hindcast) {
        headings.insert(headings.end(),
                        {results.farms.front().climate ? "Net energy a year" : "Net energy of the record",
                         "Capacity factor", "Blockage loss", "Lost to other farms", "95% interval of the loss"});
    } else {
        headings.emplace_back("Wind slowed by (median)");
    }
    std::vector<FarmLine> lines{headings};
    std::size_t turbines = 0;
    double rated = 0;
    double most_energy = 0;  // at rated power, Wh
    bool others = true;
    for (const FarmResult& result : results.farms) {
        const Layout& layout = result.farm.local;
        const Energy& energy = result.energy.total;
        FarmLine line{result.farm.name + (result.farm.cluster ? " (cluster)" : ""),
                      std::to_string(layout.turbines.size()), fmt::format("{:.0f} MW", layout.rated_power() / 1e6)};
        if (hindcast) {
            add_energy_cells(line, energy, layout.rated_power(), !result.taken_by.empty());
        } else {
            line.push_back(percent_or_dash(1 - result.overview.beta));
        }
        lines.push_back(line);
        if (result.farm.cluster) continue;
        turbines += layout.turbines.size();
        rated += layout.rated_power();
        most_energy += layout.rated_power() * energy.hours;
        others = others && !result.taken_by.empty();
    }
    if (hindcast) {
        const Energy total = results.total_energy();
        FarmLine line{"All farms", std::to_string(turbines), fmt::format("{:.0f} MW", rated / 1e6)};
        add_energy_cells(line, total, most_energy / total.hours, others);
        lines.push_back(line);
    }
    return lines;
}

std::string farms_table(const Results& results) {
    const bool hindcast = results.stage != Stage::Diagnose;
    const std::vector<FarmLine> lines = farm_lines(results);
    std::string html = R"(<div class="wide"><table class="farms">)";
    for (std::size_t n = 0; n < lines.size(); ++n)
        html += farm_line_html(n == 0 || n > results.farms.size() ? "th" : "td", lines[n]);
    const bool clusters = std::any_of(results.farms.begin(), results.farms.end(),
                                      [](const FarmResult& result) { return result.farm.cluster; });
    return html + "</table></div>\n" + (hindcast ? "<p>The blockage loss includes what is lost to other farms." : "") +
           (hindcast && clusters ? " A cluster is its farms solved again as one, so the sum leaves it out." : "") +
           (hindcast ? "</p>\n" : "");
}

}  // namespace twoscale
