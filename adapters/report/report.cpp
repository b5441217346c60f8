#include "adapters/report/report.hpp"

#include <fmt/format.h>

#include "adapters/report/farms_table.hpp"
#include "adapters/report/layout.hpp"
#include "adapters/report/plot.hpp"
#include "adapters/report/time_plots.hpp"
#include "adapters/report/turbine_section.hpp"
#include "adapters/report/wake_section.hpp"
#include "adapters/report/weather_section.hpp"
#include "adapters/report/yield_section.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

constexpr const char* style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; max-width: 1080px; margin: 24px auto; padding: 0 16px; overflow-wrap: anywhere }
h2 { font-size: 19px; border-bottom: 1px solid #ccc; margin-top: 30px; break-after: avoid }
.answer { font-size: 18px; border-left: 5px solid #0072b2; background: #eef5fa; padding: 10px 14px; margin: 8px 0 }
.warning { border-left: 5px solid #d55e00; background: #fdf1e8; padding: 6px 14px; margin: 6px 0 }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 520px)); gap: 14px; margin: 14px 0 }
svg { width: 100%; height: auto; break-inside: avoid } .hover rect:hover { fill-opacity: 0.15 }
table { border-collapse: collapse; margin: 8px 0; break-inside: avoid } th, td { padding: 3px 14px 3px 0; text-align: left; vertical-align: top }
th { white-space: nowrap } .wide { overflow-x: auto }
.farms { overflow-wrap: normal } .farms tr { border-bottom: 1px solid #ddd } .farms th { white-space: normal } .farms tr > * + * { text-align: right }
pre { background: #f5f5f5; padding: 10px; white-space: pre-wrap }
@media print { body { font-size: 11px; margin: 0 } .answer { font-size: 13px } .plots { grid-template-columns: 1fr 1fr } }
)";

std::string element(const std::string& tag, const std::string& text, const std::string& kind = "") {
    return fmt::format("<{0}{1}>{2}</{0}>\n", tag, kind.empty() ? "" : " class=\"" + kind + "\"", escape_html(text));
}

std::string table_of(const std::vector<std::pair<std::string, std::string>>& rows) {
    std::string html = "<table>";
    for (const auto& [label, text] : rows) html += "<tr>" + element("th", label) + element("td", text) + "</tr>";
    return html + "</table>\n";
}

std::string grid_of(const std::string& plots) {
    return plots.empty() ? "" : "<div class=\"plots\">" + plots + "</div>";
}

std::string answer_of(const FarmResult& result, Stage stage) {
    const std::string yearly = yearly_headline(result);
    return element("p", headline(result, stage), "answer") + (yearly.empty() ? "" : element("p", yearly, "answer"));
}

std::string joint_answer(const Results& results) {
    const Energy total = results.total_energy();
    const std::string text =
        results.stage == Stage::Diagnose ? "Each farm slows the wind that blows through it by this much:"
        : total.hours == 0 ? "No farm has a time after spin-up with a result, so there is no loss to give."
                           : fmt::format(
                                 "All farms together lose {:.1f}% of their energy ({}{}) to blockage: the slowing of "
                                 "the wind across whole farms.",
                                 100 * total.blockage_share(), energy_text(total.blockage_loss()),
                                 results.farms.front().climate ? " a year" : " over the record");
    return element("p", text, "answer") + farms_table(results);
}

std::string loop_section(const LoopState& loop, const std::string& farm, std::string& plots) {
    Plot plot{"Convergence of the loop",
              "farm run",
              "error in β, the share of the wind left",
              {{"median", Mark::Dots, {}}, {"95th percentile", Mark::Dots, {}}}};
    std::vector<std::pair<std::string, std::string>> lines;
    for (const Iteration& iteration : loop.iterations) {
        for (const FarmIteration& one : iteration.farms) {
            if (one.farm != farm || iteration.fingerprint.empty()) continue;
            plot.series[0].points.push_back({static_cast<double>(lines.size()), one.progress.median_error});
            plot.series[1].points.push_back({static_cast<double>(lines.size()), one.progress.error_95});
            plot.categories.push_back(std::to_string(lines.size() + 1));
            lines.emplace_back("Farm run " + plot.categories.back(), describe_progress(one.progress));
        }
    }
    plot.from_zero = true;
    if (lines.size() > 1) plots += svg_of(plot);
    return lines.empty() ? "" : element("h3", "The loop") + table_of(lines);
}

std::string farm_section(const FarmResult& result, const Results& results) {
    const bool at_point = results.at_point;
    std::string plots = (results.farms.size() == 1 && !at_point ? map_svg(results) : "") +
                        yield_plots(result, at_point) + loss_plots(result.energy) +
                        (at_point ? "" : momentum_plots(result, results.twin()));
    const std::string loop = loop_section(results.loop, result.farm.name, plots);
    std::vector<std::pair<std::string, std::string>> flags;
    for (int flag = 1; flag < flag_count; ++flag) {
        const int count = result.overview.flags.at(flag);
        if (count > 0)
            flags.emplace_back(fmt::format("{} × {}", count, name_of(static_cast<Flag>(flag))),
                               meaning_of(static_cast<Flag>(flag)));
    }
    return element("h2", result.farm.name) + (results.farms.size() > 1 ? answer_of(result, results.stage) : "") +
           grid_of(losses_plot(result) + power_plot(result)) + table_of(key_figures(result, results.stage)) +
           grid_of(plots) + years_table(result) + turbine_section(result) + loop +
           element("h3", result.climate ? "Flagged states" : "Flagged times") +
           (flags.empty() ? element("p", "None.") : table_of(flags)) + layout_html(result.farm);
}

}  // namespace

std::string report_html(const Results& results) {
    std::string html = fmt::format(
        R"(<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">)"
        "{}<style>{}</style></head><body>\n",
        element("title", "twoscale report"), style);
    html += results.farms.size() > 1 ? joint_answer(results) : answer_of(results.farms.front(), results.stage);
    if (results.stage != Stage::Diagnose) html += element("p", loss_meaning);
    html += element("p", (results.period.empty() ? "From a wind climate, for a mean year. "
                                                 : fmt::format("From {} to {}. ", iso_time(results.period.front()),
                                                               iso_time(results.period.back()))) +
                             results.next_step);
    for (const std::string& warning : results.warnings.all()) html += element("p", warning, "warning");
    if (results.farms.size() > 1 && !results.at_point) html += grid_of(map_svg(results));
    // Wakes come first where farms share them. A lone farm's own losses matter more.
    if (results.farms.size() > 1) html += wake_section(results);
    for (const FarmResult& result : results.farms) html += farm_section(result, results);
    if (results.farms.size() == 1) html += wake_section(results);
    for (const NeighbourResult& neighbour : results.neighbours) {
        if (!neighbour.farm.from_register)
            html += element("h2", "Neighbour " + neighbour.farm.name) + layout_html(neighbour.farm);
    }

    const auto files = [](const std::vector<std::string>& paths) {
        return paths.empty() ? "none" : fmt::format("{} file(s), from {}", paths.size(), paths.front());
    };
    if (!results.assumptions.empty()) {
        html += element("h2", "What was assumed") + "<ul>";
        for (const std::string& assumption : results.assumptions) html += element("li", assumption);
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
