#include "adapters/report/farms_table.hpp"

#include <fmt/format.h>

#include "adapters/report/plot.hpp"

namespace twoscale {
namespace {

std::string percent_or_dash(double share) {
    return known(share) ? fmt::format("{:.1f}%", 100 * share) : "–";
}

/// Without `others` the farms were solved apart, and what they take from each other is not known.
TextRow energy_line(const std::string& name, const Energy& energy, bool others) {
    if (energy.hours == 0) return {name, "–", "–", "–", "–"};
    return {name, energy_text(energy.net),
            energy.has_interval() ? energy_text(energy.net_low) + " to " + energy_text(energy.net_high) : "–",
            percent_or_dash(1 - energy.net / energy.gross),
            percent_or_dash(others ? energy.neighbour_loss() / energy.gross : missing)};
}

}  // namespace

std::vector<TextRow> farm_lines(const Results& results) {
    const auto name_of = [](const Farm& farm) { return farm.name + (farm.cluster ? " (cluster)" : ""); };
    if (results.stage == Stage::Diagnose) {
        std::vector<TextRow> lines{{"Farm", "Wind slowed by (median)"}};
        for (const FarmResult& result : results.farms)
            lines.push_back({name_of(result.farm), percent_or_dash(1 - result.overview.beta)});
        return lines;
    }
    const Yield all = yield_of(results);
    std::vector<TextRow> lines{{"Farm", "Net energy " + all.words, "95% interval", "Total loss", "To other farms"}};
    bool others = true;
    for (const FarmResult& result : results.farms) {
        const Yield own = yield_of(result);
        lines.push_back(energy_line(name_of(result.farm), own.words == all.words ? own.energy : result.energy.total,
                                    !result.taken_by.empty()));
        others = others && (result.farm.cluster || !result.taken_by.empty());
    }
    lines.push_back(energy_line("All farms", all.energy, others));
    return lines;
}

std::string figures_table(const std::vector<TextRow>& rows, bool summed) {
    std::string html = R"(<div class="wide"><table class="figures">)";
    for (const TextRow& row : rows) {
        const char* tag = &row == rows.data() || (summed && &row == &rows.back()) ? "th" : "td";
        html += "<tr>";
        for (const std::string& cell : row) html += fmt::format("<{0}>{1}</{0}>", tag, escape_html(cell));
        html += "</tr>\n";
    }
    return html + "</table></div>\n";
}

std::string farms_table(const Results& results) {
    const bool hindcast = results.stage != Stage::Diagnose;
    const bool clusters = std::ranges::any_of(results.farms, [](const FarmResult& one) { return one.farm.cluster; });
    return figures_table(farm_lines(results), hindcast) +
           (hindcast && clusters ? "<p>A cluster is its farms as one, so the sum leaves it out.</p>\n" : "");
}

}  // namespace twoscale
