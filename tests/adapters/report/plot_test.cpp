#include "adapters/report/plot.hpp"

#include "adapters/report/charts.hpp"
#include "adapters/report/farms_table.hpp"
#include "adapters/report/time_plots.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/records.hpp"

namespace twoscale::testing {

TEST(Plot, AYearOfValuesIsDrawnSmallAsItsMeans) {
    Series series{"a<b", Mark::Line, {}};
    for (int step = 0; step < 52560; ++step) series.points.push_back({600.0 * step, step % 2 == 0 ? 1.0 : 5.0});
    const std::string svg = svg_of({"title", "time", "y", {series}, true});
    EXPECT_LT(svg.size(), 20000U);
    EXPECT_SAYS(svg, "a&lt;b: 3</title>");
}

TEST(Plot, ManyYearsAreMarkedAtNewYear) {
    const std::string svg = svg_of({"title", "time", "y", {{"a", Mark::Line, {{1e7, 1}, {2e8, 2}}}}, true});
    for (const char* year : {">1971<", ">1976<"}) EXPECT_SAYS(svg, year);
}

TEST(Plot, ItsAxisReachesZeroOnlyIfAsked) {
    Plot plot{"title", "x", "y", {{"a", Mark::Dots, {{5, 100}, {6, 101}}}}};
    EXPECT_FALSE(contains(svg_of(plot), ">0</text>"));
    plot.from_zero = true;
    EXPECT_SAYS(svg_of(plot), ">0</text>");
}

TEST(Plot, BarsAndRosesNeedThreeValues) {
    Labelled values{{"0", 10}, {"90", 20}};
    EXPECT_EQ(bars_svg("title", "x", "y", values) + rose_svg("title", "y", values), "");
    values.emplace_back("180", -5);
    EXPECT_SAYS(bars_svg("title", "x", "y", values), "y: 90, 20<");
    // East is to the right of (260, 172), and fills the radius of 116: 116 cos 13° = 113.0 and 116 sin 13° = 26.1.
    EXPECT_SAYS(rose_svg("title", "y", values), "L373.0 145.9A116.0 116.0 0 0 1 373.0 198.1z");
    EXPECT_SAYS(rose_svg("title", "y", values), "Green is a gain");
}

TEST(Plot, TheWaterfallGivesOtherFarmsTheirOwnStep) {
    const std::string svg =
        waterfall_svg("title", {.hours = 1, .gross = 500, .no_blockage = 400, .net = 320, .alone = 300}, true);
    for (const char* part : {"Gross: 500.0 MWh", "Turbine wakes: −100.0 MWh", ">−20.0%<", "Own blockage: −100.0 MWh",
                             ">−25.0%<", "Other farms: +20.0 MWh", ">+5.0%<", "Net: 320.0 MWh"})
        EXPECT_SAYS(svg, part);
}

TEST(Plot, EpisodesFarApartAreSetEndToEnd) {
    const auto plot = [](const std::vector<int>& hours) {
        std::vector<Diagnosis> record;
        for (const int hour : hours) record.push_back({.control = {.time = Time{3600} * hour}});
        const TimeAxis axis{ListedWeather({record})};
        LineSums sums;
        for (std::size_t n = 0; n < hours.size(); ++n)
            sums.add(axis.span_of(n), record[n], {.power = 1e6 * hours[n]}, false);
        FarmResult result;
        result.energy.total.hours = 8;
        result.time_lines = sums.lines(axis);
        return power_plot(result);
    };
    EXPECT_SAYS(plot({0, 1, 2, 3, 2000, 2001, 2002, 2003}), "<title>4\nnet: 2000<");
    EXPECT_SAYS(plot({0, 1, 2, 3}), "<title>1970-01-01 03:00\nnet: 3<");
}

TEST(FarmsTable, SumsTheFarmsWithoutTheirCluster) {
    Results results;
    results.stage = Stage::Hindcast;
    for (const double net : {60, 80, 130}) {
        FarmResult& result = results.farms.emplace_back();
        result.farm.name = "<i>";
        result.farm.cluster = net > 100;
        result.farm.local.types.emplace_back().power = {0, 20e6};
        result.farm.local.turbines.resize(1);
        result.energy.total = {.hours = 10, .gross = 110, .no_blockage = 100, .net = net, .alone = net + 5};
        result.taken_by = {{"other", 5}};
    }
    const std::string table = farms_table(results);
    EXPECT_SAYS(table,
                "<td>&lt;i&gt;</td><td>1</td><td>20 MW</td><td>60.0 MWh</td><td>30.0%</td><td>40.0%</td><td>5.0%</td>");
    EXPECT_SAYS(
        table, "<th>All farms</th><th>2</th><th>40 MW</th><th>140.0 MWh</th><th>35.0%</th><th>30.0%</th><th>5.0%</th>");
}

}  // namespace twoscale::testing
