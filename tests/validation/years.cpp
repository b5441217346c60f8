#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "coupler/core/numerics.hpp"
#include "tests/support/real_farms.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

/// Capacity factors.
struct Year {
    std::string name;
    double gross;
    double net;
    double metered;
};

std::vector<Year> horns_rev_years(const std::string& data) {
    const Scratch scratch;
    scratch.write(
        "case.yaml",
        fmt::format("model: series\ncontrol: '{}/public/series/era5_hornsrev_*.nc'\ninternal: {{model: wake}}\n{}",
                    std::filesystem::absolute(data).string(), farm_text(data, horns_rev, "EPSG:32632")));
    scratch.must("twoscale hindcast case.yaml");
    const Sheet meter(data + "/measured/hornsrev/annual.csv");
    const auto summary = nlohmann::json::parse(scratch.read("out/summary.json"));
    std::vector<Year> years;
    for (const auto& year : summary.at("farms").at(0).at("years")) {
        if (!year.at("whole").get<bool>()) continue;
        const int number = year.at("year");
        const double net = year.at("capacity_factor");
        years.push_back({std::to_string(number),
                         net * year.at("gross_MWh").get<double>() / year.at("net_MWh").get<double>(), net,
                         interpolate(meter["year"], meter["cf"], number)});
    }
    return years;
}

}  // namespace

void add_years(const std::string& data, double other_losses, Page& page) {
    std::vector<Year> years = horns_rev_years(data);
    std::vector<Year> sound = years;
    std::erase_if(sound, [](const Year& year) { return year.name < "2005"; });
    const Year all{"2005 to 2008", mean(collect(sound, &Year::gross)), mean(collect(sound, &Year::net)),
                   mean(collect(sound, &Year::metered))};
    years.push_back(all);
    page.text +=
        "\n## Horns Rev 1 from ERA5\n\nThe case is `model: series` on ERA5's hourly winds at 10 and 100 m, as "
        "downloaded, with the "
        "farm's layout and the V80's curves. Nothing is\nfitted or corrected. The farm had no neighbour in these "
        "years. The metered "
        "output is from the Danish Energy Agency's register. It\nincludes outages, which were large in 2003 and "
        "2004.\n";
    page.header({"Year", "Capacity factor: no wakes", "twoscale", "Metered", "Metered over twoscale"});
    for (const Year& year : years) {
        page.text += fmt::format("| {} | {:.3f} | {:.3f} | {:.3f} | {:.3f} |\n", year.name, year.gross, year.net,
                                 year.metered, year.metered / year.net);
    }
    const auto ratios = collect(sound, [](const Year& year) { return year.metered / year.net; });
    page.text += fmt::format(
        "\nFrom 2005 to 2008, lone turbines would have made {:.1f} points more than was metered. Wakes and blockage "
        "account for {:.1f} of "
        "those.\nThe rest, {:.1f} points, is {:.1f}% of twoscale's energy, and from {:.1f} to {:.1f}% in single years. "
        "It must be downtime, "
        "curtailment and electrical\nlosses, together with any bias of ERA5's wind, of the curves and of twoscale's "
        "own loss; these data cannot "
        "tell them apart. The farms above\nneed {:.1f}% on their table's winds.\n",
        100 * (all.gross - all.metered), 100 * (all.gross - all.net), 100 * (all.net - all.metered),
        100 * (1 - all.metered / all.net), 100 * (1 - quantile(ratios, 1)), 100 * (1 - quantile(ratios, 0)),
        100 * (1 - other_losses));
}

}  // namespace twoscale::testing
