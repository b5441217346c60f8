#include "adapters/report/plot.hpp"

#include <set>

#include "adapters/report/account.hpp"
#include "adapters/report/figures.hpp"
#include "adapters/report/map_figure.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/records.hpp"

namespace twoscale::testing {

TEST(Plot, AYearOfValuesIsDrawnSmall) {
    Series series{"a<b", Mark::Line, {}};
    for (int step = 0; step < 52560; ++step) series.points.push_back({600.0 * step, 3});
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

TEST(Plot, BarsNeedThreeValues) {
    FarmResult result;
    result.farm.local.types.emplace_back().power = {0, 20e6};
    result.energy.total = {.hours = 100, .net = 200};
    result.energy.breakdowns = {{"direction", {{"0", {.gross = 100, .net = 90}}, {"90", {.gross = 50, .net = 40}}}}};
    EXPECT_EQ(energy_charts(result), "");
    result.energy.breakdowns[0].bins.push_back({"180", {.gross = 50, .net = 70}});
    for (const char* part : {"gross energy): 90, 20<", "gross energy): 180, -40<", "net energy (%): 0, 45<"})
        EXPECT_SAYS(energy_charts(result), part);
}

TEST(Plot, TheWaterfallGivesOtherFarmsTheirOwnStep) {
    const std::string svg = waterfall_chart(
        "title", {.hours = 1, .gross = 500, .no_blockage = 400, .net = 320, .alone = 300, .wakes_only = 350}, true);
    for (const char* part : {"Gross: 500.0 MWh", "Own wakes: −150.0 MWh", ">−30.0%<", "Global blockage: −50.0 MWh",
                             ">−10.0%<", "Other farms: +20.0 MWh", ">+4.0%<", "Net: 320.0 MWh"})
        EXPECT_SAYS(svg, part);
}

TEST(Plot, TheWaterfallHasTheTablesFiguresInTheAnswersUnit) {
    for (const auto& [scale, loss] : {std::pair{1.0, "150.0 MWh"},
                                      {2.5, "375.0 MWh"},
                                      {7, "1.050 GWh"},
                                      {577, "86.55 GWh"},
                                      {7778, "1166.7 GWh"}}) {
        FarmResult result;
        result.energy.total = {
            .hours = 1, .gross = 500, .no_blockage = 400, .net = 320, .alone = 320, .wakes_only = 350};
        result.energy.total *= scale;
        const Passages answer = farm_answer(result, Stage::Hindcast);
        EXPECT_SAYS(answer.at(0).text, words(loss).back());
        EXPECT_EQ(answer.at(1).rows.at(2).at(1), loss);
        EXPECT_SAYS(waterfall_chart("title", result.energy.total, false), std::string(">−") + loss + "<");
    }
}

TEST(Plot, EpisodesFarApartAreSetEndToEnd) {
    const auto plot = [](const std::vector<int>& hours) {
        std::vector<Diagnosis> record;
        for (const int hour : hours) record.push_back({.control = {.time = Time{3600} * hour}});
        const ListedWeather weather({record});
        LineSums sums(weather);
        for (std::size_t n = 0; n < hours.size(); ++n) sums.add(record[n], {.power = 1e6 * hours[n]});
        FarmResult result;
        result.energy.total.hours = 8;
        result.time_lines = sums.lines();
        return time_charts(result, false, false);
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
    const std::string table = as_html(joint_answer(results));
    EXPECT_SAYS(table, "<td>&lt;i&gt;</td><td>60.0 MWh</td><td>–</td><td>45.5%</td><td>4.5%</td>");
    EXPECT_SAYS(table, "<th>All farms</th><th>140.0 MWh</th><th>–</th><th>36.4%</th><th>4.5%</th>");
    results.farms[1].energy.total.net = 2000;
    EXPECT_SAYS(as_html(joint_answer(results)), "<td>0.06 GWh</td>");
}

TEST(FarmsTable, WhoTakesWhatAddsUpWithItsRemainder) {
    FarmResult result;
    result.energy.total = {.hours = 10, .gross = 1000, .net = 800, .alone = 900};
    result.taken_by = {{"a", 60}, {"b", 30}, {"c", 15}, {"d", 5}, {"e", 10}, {"f", -20}};
    EXPECT_EQ(takings_table(result, 3).rows, (std::vector<TextRow>{{"Taken by", "Energy in 10.0 h", "Of the gross"},
                                                                   {"a", "60.0 MWh", "6.0%"},
                                                                   {"b", "30.0 MWh", "3.0%"},
                                                                   {"f", "-20.0 MWh", "-2.0%"},
                                                                   {"3 more farms", "30.0 MWh", "3.0%"},
                                                                   {"Total", "100.0 MWh", "10.0%"}}));
    EXPECT_EQ(takings_table(result, 5).rows.size(), 1 + 7);
}

// The grid's i axis points north, so its j axis points west.
TEST(Plot, AMapOfATurnedGridHasNorthUp) {
    Results results;
    results.map = {.nx = 4, .ny = 2, .spacing = {1000, 1000}, .rotation = pi / 2, .model = std::vector(8, 0.05)};
    const std::string svg = deficit_maps(results);
    const std::vector<std::string> matrix = words(svg.substr(svg.find("matrix(") + 7, 60));
    EXPECT_LT(largest_gap(collect(std::span(matrix).first(4), [](const std::string& word) { return std::stod(word); }),
                          {0, -67.5, -67.5, 0}),
              1e-3);
}

TEST(Plot, PairedMapsHaveOneScale) {
    Results results;
    results.map = {.nx = 4, .ny = 2, .spacing = {1000, 1000}, .model = std::vector(8, 0.05)};
    results.map.twin.assign(8, missing);
    results.map.twin[1] = 0.05;
    const std::string svg = deficit_maps(results);
    EXPECT_EQ(svg.substr(svg.find("matrix("), 50), svg.substr(svg.rfind("matrix("), 50));
}

TEST(Plot, ANameOnAMapCoversNoFarmHoweverSmall) {
    MapFigure figure("title", {{0, 0}, {270, 270}}, 0);
    figure.add_names({{"Big", {{120, 120}, {150, 150}}},
                      {"", {{134, 156}, {136, 158}}},
                      {"", {{134, 112}, {136, 114}}},
                      {"", {{160, 134}, {162, 136}}},
                      {"", {{108, 134}, {110, 136}}}});
    const std::string svg = figure.svg("");
    const std::string name = svg.substr(svg.rfind("<text", svg.find(">Big<")));
    const Vec2 middle{std::stod(name.substr(9)), std::stod(name.substr(name.find("y=") + 3)) - 4};
    for (const Vec2 farm : {Vec2{135, 157}, {135, 113}, {161, 135}, {109, 135}})
        EXPECT_TRUE(std::abs(figure(farm).x - middle.x) > 11 || std::abs(figure(farm).y - middle.y) > 7);
}

TEST(Plot, NamesOnAMapDoNotCoverEachOther) {
    MapFigure figure("title", {{0, 0}, {1000, 1000}}, 0);
    const std::size_t start = figure.svg("").find("<path");
    const Bounds spot{{490, 490}, {510, 510}};
    figure.add_names({{"North", spot}, {"South", spot}, {"East", spot}});
    const std::string svg = figure.svg("").substr(start, figure.svg("").rfind("</g>") - start);
    std::set<std::string> places;
    for (std::size_t at = svg.find("<text"); at != std::string::npos; at = svg.find("<text", at + 1))
        places.insert(svg.substr(at, svg.find("text-anchor", at) - at));
    EXPECT_EQ(places.size(), 3);
}

}  // namespace twoscale::testing
