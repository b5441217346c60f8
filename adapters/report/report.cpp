#include "adapters/report/report.hpp"

#include <fmt/format.h>

#include "adapters/report/charts.hpp"
#include "adapters/report/farms_table.hpp"
#include "adapters/report/layout.hpp"
#include "adapters/report/plot.hpp"
#include "adapters/report/time_plots.hpp"
#include "adapters/report/turbine_section.hpp"
#include "adapters/report/wake_section.hpp"
#include "adapters/report/weather_section.hpp"
#include "adapters/report/yield_section.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

constexpr const char* style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; max-width: 1080px; margin: 24px auto; padding: 0 16px; overflow-wrap: anywhere }
h1 { font-size: 24px; margin: 0 } h1 + p { color: #555; margin: 2px 0 12px } h3 { break-after: avoid }
h2 { font-size: 19px; border-bottom: 1px solid #ccc; margin-top: 30px; break-after: avoid }
.answer { font-size: 18px; border-left: 5px solid #0072b2; background: #eef5fa; padding: 10px 14px; margin: 8px 0 }
.warning { border-left: 5px solid #d55e00; background: #fdf1e8; padding: 6px 14px; margin: 6px 0 }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 520px)); gap: 14px; margin: 14px 0 }
svg { width: 100%; height: auto; break-inside: avoid } .hover rect:hover { fill-opacity: 0.15 }
table { border-collapse: collapse; margin: 8px 0; break-inside: avoid } th, td { padding: 3px 14px 3px 0; text-align: left; vertical-align: top }
th { white-space: nowrap } .wide { overflow-x: auto }
.figures { overflow-wrap: normal } .figures tr { border-bottom: 1px solid #ddd } .figures th { white-space: normal } .figures tr > * + * { text-align: right }
pre { background: #f5f5f5; padding: 10px; white-space: pre-wrap }
@media (max-width: 600px) { .answer { font-size: 16px } th, td { padding-right: 8px } .figures { font-size: 13px } .facts tr > * { display: block; padding: 0 } .facts td { margin-bottom: 6px } }
@media print { details { display: none } body { font-size: 11px; margin: 0 } .answer { font-size: 13px } .plots { grid-template-columns: 1fr 1fr } }
)";

std::string element(const std::string& tag, const std::string& text, const std::string& kind = "") {
    return fmt::format("<{0}{1}>{2}</{0}>\n", tag, kind.empty() ? "" : " class=\"" + kind + "\"", escape_html(text));
}

std::string table_of(const std::vector<std::pair<std::string, std::string>>& rows) {
    std::string html = R"(<table class="facts">)";
    for (const auto& [label, text] : rows) html += "<tr>" + element("th", label) + element("td", text) + "</tr>";
    return html + "</table>\n";
}

std::string grid_of(const std::string& plots) {
    return plots.empty() ? "" : "<div class=\"plots\">" + plots + "</div>";
}

std::string losses_table(const FarmResult& result, Stage stage) {
    std::vector<TextRow> rows = loss_rows(result);
    if (stage == Stage::Diagnose || rows.empty()) return "";
    rows.insert(rows.begin(), {"", "Energy " + yield_of(result).words, "Of the gross"});
    return figures_table(rows, true);
}

std::string loop_section(const Results& results, const std::string& farm) {
    std::vector<std::pair<std::string, std::string>> lines;
    for (const Iteration& iteration : results.loop.iterations) {
        for (const FarmIteration& one : iteration.farms) {
            if (one.farm == farm && !iteration.fingerprint.empty())
                lines.emplace_back(fmt::format("Farm run {}", lines.size() + 1), describe_progress(one.progress));
        }
    }
    return lines.empty() ? "" : element("h3", "The loop") + grid_of(convergence_plot(results, farm)) + table_of(lines);
}

std::string farm_section(const FarmResult& result, const Results& results) {
    const bool at_point = results.at_point;
    const bool several = results.farms.size() > 1;
    const std::string plots = power_plot(result) + yield_plots(result, at_point) + loss_plots(result.energy) +
                              (at_point ? "" : momentum_plots(result, results.twin()));
    std::vector<std::pair<std::string, std::string>> flags;
    for (int flag = 1; flag < flag_count; ++flag) {
        const int count = result.overview.flags.at(flag);
        if (count > 0)
            flags.emplace_back(fmt::format("{} × {}", count, name_of(static_cast<Flag>(flag))),
                               meaning_of(static_cast<Flag>(flag)));
    }
    return element("h2", result.farm.name) +
           (several ? element("p", headline(result, results.stage), "answer") + losses_table(result, results.stage) +
                          takings_section(result)
                    : "") +
           loop_section(results, result.farm.name) + element("h3", "In figures") +
           table_of(key_figures(result, results.stage)) + grid_of(plots) + years_table(result) +
           turbine_section(result) +
           (flags.empty() ? "" : element("h3", result.climate ? "Flagged states" : "Flagged times") + table_of(flags)) +
           layout_html(result.farm);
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
        element("title", "twoscale report: " + title_of(results)), style);
    const FarmResult& first = results.farms.front();
    const bool several = results.farms.size() > 1;
    html += element("h1", title_of(results)) +
            element("p", results.period.empty() ? "From a wind climate, for a mean year."
                                                : fmt::format("From {} to {} UTC.", plain_time(results.period.front()),
                                                              plain_time(results.period.back())));
    html += several ? element("p", joint_headline(results), "answer") + farms_table(results)
                    : element("p", headline(first, results.stage), "answer") + losses_table(first, results.stage);
    if (results.stage != Stage::Diagnose) html += element("p", loss_meaning);
    if (results.stage == Stage::Couple) html += element("p", results.next_step);
    for (const std::string& warning : results.warnings.all()) html += element("p", warning, "warning");
    const Yield all = yield_of(results);
    const bool others = std::ranges::any_of(results.farms, [](const FarmResult& one) { return !one.taken_by.empty(); });
    html += grid_of(waterfall_svg("From gross to net energy, " + all.words, all.energy, others) + map_svg(results));
    if (!several) html += takings_section(first);
    html += wake_section(results);
    for (const FarmResult& result : results.farms) html += farm_section(result, results);
    for (const NeighbourResult& neighbour : results.neighbours) {
        if (!neighbour.farm.from_register)
            html += element("h2", "Neighbour " + neighbour.farm.name) + layout_html(neighbour.farm);
    }

    const auto files = [](const std::vector<std::string>& paths) {
        return paths.empty() ? "none" : fmt::format("{} file(s), from {}", paths.size(), paths.front());
    };
    if (const std::vector<std::string> assumptions = results.all_assumptions(); !assumptions.empty()) {
        html += element("h2", "What was assumed") + "<ul>";
        for (const std::string& assumption : assumptions) html += element("li", assumption);
        html += "</ul>\n";
    }
    html += weather_section(results);
    html += element("h2", "How this was made") +
            table_of({{"Command",
                       fmt::format("twoscale {} {} (version {})", results.command(), results.case_path, version())},
                      {"Control run", files(results.control_files)},
                      {"Farm run", files(results.farm_run_files)},
                      {"Surface stress", results.stress},
                      {"Diffusion", results.diffusion}}) +
            element("pre", results.case_text);
    return valid_utf8(html + "</body></html>\n");
}

}  // namespace twoscale
