#include "adapters/report/report.hpp"

#include <fmt/format.h>

#include "adapters/report/account.hpp"
#include "adapters/report/figures.hpp"
#include "adapters/report/layout.hpp"
#include "adapters/report/plot.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

constexpr const char* style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; max-width: 1140px; margin: 24px auto; padding: 0 16px; overflow-wrap: anywhere }
h1 { font-size: 24px; margin: 0 } h1 + p { color: #555; margin: 2px 0 12px } h3 { break-after: avoid }
h2 { font-size: 19px; border-bottom: 1px solid #ccc; margin-top: 30px; break-after: avoid }
.answer { font-size: 18px; border-left: 5px solid #0072b2; background: #eef5fa; padding: 10px 14px; margin: 8px 0; break-after: avoid }
.warning { border-left: 5px solid #d55e00; background: #fdf1e8; padding: 6px 14px; margin: 6px 0 }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(330px, 100%), 1fr)); gap: 14px; margin: 14px 0 }
svg { width: 100%; max-width: 450px; height: auto; break-inside: avoid } .hover rect:hover { fill-opacity: 0.15 }
table { border-collapse: collapse; margin: 8px 0; break-inside: avoid } th, td { padding: 3px 14px 3px 0; text-align: left; vertical-align: top }
th { white-space: nowrap } .wide { overflow-x: auto } .words { overflow-wrap: normal } .words td:not(:last-child) { white-space: nowrap }
.figures { overflow-wrap: normal } .figures tr { border-bottom: 1px solid #ddd } .figures th { white-space: normal } .figures tr > * + * { text-align: right }
pre { background: #f5f5f5; padding: 10px; white-space: pre-wrap }
@media (max-width: 600px) { .answer { font-size: 16px } th, td { padding-right: 8px } .figures, .words { font-size: 13px } .words td { white-space: nowrap } .facts tr > * { display: block; padding: 0 } .facts td { margin-bottom: 6px } }
@media print { body { font-size: 11px; margin: 0 } .answer { font-size: 13px } .plots { grid-template-columns: 1fr 1fr } svg { max-width: 290px } }
)";

std::string grid_of(const std::string& figures) {
    return figures.empty() ? "" : "<div class=\"plots\">" + figures + "</div>";
}

std::string paragraph_of(const std::string& text) {
    return as_html({{Passage::Paragraph, text}});
}

std::string takings_html(const FarmResult& result) {
    constexpr const char* note =
        "The loss to all other farms is shared among them by how much each slows this one's wind. Removing one would "
        "gain a little less, since the rest would then take more. A negative figure is a gain.";
    const std::string table = as_html({takings_table(result, 12)});
    return table.empty() ? "" : table + paragraph_of(note);
}

std::string years_html(const FarmResult& result) {
    if (result.energy.yearly.whole_years == 0) return "";
    Passage table{Passage::Figures,
                  "Energy by year",
                  {{"Year", "Hours with a result", "Gross, GWh", "Net, GWh", "Capacity factor", "Total loss"}}};
    const int decimals = result.energy.yearly.mean.gross < 1e6 ? 2 : 1;
    for (const auto& [year, coverage, whole, energy] : result.energy.yearly.years) {
        table.rows.push_back({fmt::format("{}{}", year, whole ? "" : " (part)"), percent_text(coverage),
                              fmt::format("{:.{}f}", energy.gross / 1000, decimals),
                              fmt::format("{:.{}f}", energy.net / 1000, decimals),
                              percent_text(energy.capacity_factor(result.farm.local.rated_power())),
                              percent_text(1 - energy.net / energy.gross)});
    }
    return as_html({table}) + paragraph_of("A whole year's gaps take their month's mean. A part year is in no mean.");
}

std::string turbines_html(const FarmResult& result) {
    if (result.turbines.empty() || !(result.energy.total.gross > 0)) return "";
    std::string note = "turbine_energy.csv has the figures.";
    if (!known(result.energy.total.wakes_only))
        note += " The chosen models know only the farm as a whole, so every turbine has its efficiency.";
    return html_element("h3", "Energy by turbine") + grid_of(turbine_maps(result)) + paragraph_of(note);
}

std::string layout_html(const Farm& farm) {
    return farm.cluster ? "" : as_html({layout_table(farm)}) + grid_of(layout_figures(farm));
}

std::string farm_html(const FarmResult& result, const Results& results) {
    return html_element("h2", result.farm.name) +
           (results.farms.size() > 1 ? as_html(farm_answer(result, results.stage)) + takings_html(result) : "") +
           as_html({key_figures(result, results.stage)}) +
           grid_of(convergence_chart(results, result.farm.name) +
                   time_charts(result, !results.at_point, results.twin(), results.loop) + energy_charts(result)) +
           years_html(result) + turbines_html(result) + layout_html(result.farm);
}

std::string sources_html(const Results& results) {
    const auto files = [](const std::vector<std::string>& paths) {
        return paths.empty() ? "none" : fmt::format("{} file(s), from {}", paths.size(), paths.front());
    };
    const Passage job{
        Passage::Facts,
        "The job",
        {{"Command", fmt::format("twoscale {} {} (version {})", results.command(), results.case_path, version())},
         {"Control run", files(results.control_files)},
         {"Farm run", files(results.farm_run_files)},
         {"Surface stress", results.stress},
         {"Diffusion", results.diffusion}}};
    const std::string typical = results.at_point ? "its mean" : "on its lowest level round the first farm, at one time";
    return html_element("h2", "What the result rests on") +
           as_html({assumption_list(results.all_assumptions()),
                    flag_list(results),
                    understood_table("How the weather was read", results.control_understood),
                    understood_table("How the farm run was read", results.farm_run_understood),
                    {Passage::Paragraph,
                     "A variable's typical value is " + typical + ". If one looks wrong, so is the result."},
                    job}) +
           html_element("pre", results.case_text);
}

std::string title_of(const Results& results) {
    std::vector<std::string> names;
    for (const FarmResult& result : results.farms) {
        if (!result.farm.cluster) names.push_back(result.farm.name);
    }
    return (results.stage == Stage::Diagnose ? "The wind and its momentum at " : "Energy and losses of ") +
           (names.size() > 3 ? fmt::format("{} farms", names.size()) : join(names, names.size() == 2 ? " and " : ", "));
}

}  // namespace

std::string report_html(const Results& results) {
    std::string html = fmt::format(
        R"(<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">)"
        "{}<style>{}</style></head><body>\n",
        html_element("title", "twoscale report: " + title_of(results)), style);
    const FarmResult& first = results.farms.front();
    const bool several = results.farms.size() > 1;
    html += html_element("h1", title_of(results)) +
            paragraph_of(results.period.empty() ? "From a wind climate, for a mean year."
                                                : fmt::format("From {} to {} UTC.", plain_time(results.period.front()),
                                                              plain_time(results.period.back())));
    html += as_html(several ? joint_answer(results) : farm_answer(first, results.stage));
    if (results.stage != Stage::Diagnose) html += paragraph_of(loss_meaning);
    if (results.stage == Stage::Couple) html += as_html({loop_history(results.loop)}) + paragraph_of(results.next_step);
    html += as_html(warning_lines(results.warnings));
    const Yield all = yield_of(results);
    const bool others = std::ranges::any_of(results.farms, [](const FarmResult& one) { return !one.taken_by.empty(); });
    html += grid_of(waterfall_chart("From gross to net energy, " + all.words, all.energy, others) + farms_map(results));
    if (!several) html += takings_html(first);
    if (!results.map.empty()) html += html_element("h2", "Wakes") + grid_of(deficit_maps(results));
    for (const FarmResult& result : results.farms) html += farm_html(result, results);
    for (const NeighbourResult& neighbour : results.neighbours) {
        if (!neighbour.farm.from_register)
            html += html_element("h2", "Neighbour " + neighbour.farm.name) + layout_html(neighbour.farm);
    }
    return valid_utf8(html + sources_html(results) + "</body></html>\n");
}

}  // namespace twoscale
