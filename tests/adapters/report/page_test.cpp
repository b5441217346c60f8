// The report of a made-up twin, as text and in a browser.

#include <fmt/format.h>

#include <numeric>

#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

/// The plot with this title, or nothing.
std::string plot(const std::string& page, const std::string& title) {
    const std::size_t from = page.find("aria-label=\"" + title);
    return from == std::string::npos ? "" : page.substr(from, page.find("</svg>", from) - from);
}

/// The numbers that follow each `label`, as a plot's marks show them on hover.
std::vector<double> shown_after(const std::string& text, const std::string& label) {
    std::vector<double> values;
    for (std::size_t at = text.find(label); at != std::string::npos; at = text.find(label, at + 1))
        values.push_back(std::strtod(&text[at + label.size()], nullptr));
    return values;
}

/// A page of the scratch folder, as a browser has built it.
std::string in_browser(const Scratch& scratch, const std::string& page) {
    return scratch.must(
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync "
        "$([ $(id -u) = 0 ] && echo --no-sandbox) --user-data-dir=browser --dump-dom \"file://$PWD/" +
        page + "\" 2>/dev/null");
}

/// Sets a page to a phone's width, and puts in its place the figures' texts that cannot be read there.
constexpr const char* phone_check = R"(<script>
document.body.style.width = "343px";
const faults = [];
for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    const before = [];
    for (const text of svg.querySelectorAll("text")) {
        const box = text.getBoundingClientRect();
        const size = parseFloat(getComputedStyle(text).fontSize) * frame.width / svg.viewBox.baseVal.width;
        const meets = other => Math.min(box.right, other.right) > Math.max(box.left, other.left) &&
                               Math.min(box.bottom, other.bottom) > Math.max(box.top, other.top) + 2;
        if (size < 11) faults.push("small: " + text.textContent);
        if (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom)
            faults.push("cut: " + text.textContent);
        if (before.some(meets)) faults.push("covered: " + text.textContent);
        before.push(box);
    }
}
document.documentElement.textContent = "Unreadable: [" + faults.slice(0, 10) + "]";
</script>)";

}  // namespace

TEST(ReportPage, GivesTheLossItsPartsAndItsCaveatsAndPlotsTheTrueValues) {
    const Scratch scratch;
    write_twin(scratch);
    const std::string terminal = scratch.must(add_papers_settings + " && twoscale hindcast case.yaml");
    const std::string page = scratch.read("out/report.html");
    const Columns expected = coupled_by_hand(twin_by_hand(), example_turbines(36, 144e6));
    const auto sum = [&](const char* column, int first = 2, int end = 13) {
        return std::accumulate(expected.at(column).begin() + first, expected.at(column).begin() + end, 0.0);
    };
    const double gross = sum("power_gross");
    const std::string farm_scale = fmt::format("{:.1f}%", 100 * (sum("power_no_blockage") - sum("power")) / gross);
    for (const std::string& text : {page, terminal}) {
        EXPECT_SAYS(text, fmt::format("Test makes a net {:.2f} GWh in 11.0 h (95% interval", sum("power") / 1000));
        EXPECT_SAYS(text, fmt::format("The total loss is {:.1f}% of", 100 - 100 * sum("power") / gross));
        EXPECT_SAYS(text, farm_scale);
        EXPECT_SAYS(text, "36 turbines, 540 MW on 144.0 km²");
        EXPECT_SAYS(text, "add no wake model's loss");
        EXPECT_SAYS(text, "no QVAPOR");
    }
    EXPECT_SAYS(page, "11 ok, 2 spin_up");
    const std::vector<double> twin(expected.at("beta").begin() + 2, expected.at("beta").end());
    const std::vector<double> coupled(expected.at("beta_coupled").begin() + 2, expected.at("beta_coupled").end());
    EXPECT_LT(largest_gap(shown_after(plot(page, "Wind left"), "twin: "), twin), 1e-3);
    EXPECT_LT(largest_gap(shown_after(plot(page, "Wind left"), "coupled: "), coupled), 1e-3);
    for (const auto& [label, column] : {std::pair{"net: ", "power"}, {"gross: ", "power_gross"}}) {
        const std::vector<double> power(expected.at(column).begin() + 2, expected.at(column).end());
        EXPECT_LT(largest_gap(shown_after(plot(page, "Power over time"), label), power), 0.3) << column;
    }
    EXPECT_SAYS(plot(page, "From gross to net"), ">−" + farm_scale + "<");
    EXPECT_SAYS(plot(page, "From gross to net"), fmt::format("Net: {:.3f} GWh", sum("power") / 1000));
    EXPECT_EQ(plot(page, "Total loss by"), "") << "half a day shows no pattern";
    for (const char* unwanted : {"<script", "src=", "href=\"http", ">nan", " nan", "\"nan", ">inf<"})
        EXPECT_FALSE(contains(page, unwanted)) << unwanted;
}

TEST(ReportPage, GivesTheCoverageOfShortEpisodesInHours) {
    const Scratch scratch;
    std::string wind = "time,speed_150m,direction_150m\n";
    for (const int month : {1, 7}) {
        for (int hour = 0; hour < 4; ++hour)
            wind += fmt::format("2023-0{}-01 0{}:00,{},27{}\n", month, hour, 8 + hour, hour);
    }
    scratch.write("wind.csv", wind);
    scratch.write("layout.csv", "x,y\n0,0\n1500,0\n0,1500\n1500,1500\n");
    scratch.must(
        "twoscale init wind.csv layout.csv --curves $EXAMPLE/turbine.csv --diameter 240 --hub-height 150 && twoscale "
        "hindcast case.yaml");
    // 181 days and the last episode's 4 hours.
    EXPECT_SAYS(scratch.read("out/report.html"), "covers 8.0 of the period's 4348.0 hours");
}

TEST(ReportPage, SoundCasesHaveNoWarning) {
    const Scratch scratch;
    scratch.must(
        "cp -r $EXAMPLE/../series $EXAMPLE . && sed '/^farm_run/d' northsea/case.yaml > northsea/alone.yaml && "
        "cd series && twoscale init wind.csv turbines.csv --curves turbine.csv --diameter 240 --hub-height 150");
    for (const char* job : {"hindcast series/case.yaml", "hindcast northsea/case.yaml", "couple northsea/case.yaml",
                            "hindcast northsea/alone.yaml"})
        EXPECT_NEVER_SAYS(scratch.must(std::string("twoscale ") + job), "warning: ");
}

TEST(ReportPage, ANameStaysTextInTheTableAndInABrowser) {
    const Scratch scratch;
    write_twin(scratch);
    scratch.write("case.yaml",
                  replace_all(scratch.read("case.yaml"), "name: Test", "name: '=1+1 <b>Ørsted \"A\"</b>'"));
    scratch.must("twoscale couple case.yaml");
    EXPECT_SAYS(scratch.read("out/timeseries.csv"), ",\"'=1+1 <b>Ørsted \"\"A\"\"</b>\",");
    EXPECT_FALSE(contains(scratch.read("out/report.html"), "<b>"));
    EXPECT_EQ(shown_after(plot(scratch.read("out/report.html"), "Convergence"), "run 1: ").size(), 11);
    if (scratch.run("command -v chromium").status != 0) GTEST_SKIP() << "no chromium";
    const Outcome page{0, in_browser(scratch, "out/report.html")};
    EXPECT_SAYS(page.text, "<p class=\"answer\">=1+1 &lt;b&gt;Ørsted \"A\"&lt;/b&gt; makes ");
    EXPECT_GE(page.count("</svg>"), 8);
}

TEST(ReportPage, EveryFiguresTextCanBeReadOnAPhone) {
    const Scratch scratch;
    if (scratch.run("command -v chromium").status != 0) GTEST_SKIP() << "no chromium";
    scratch.must(
        "cp -r $EXAMPLE/../series $EXAMPLE . && twoscale couple northsea/case.yaml && cd series && "
        "twoscale init wind.csv turbines.csv --curves turbine.csv --diameter 240 --hub-height 150 && "
        "printf 'lat,lon\\n55.0,3.2\\n55.02,3.2\\n' > theirs.csv && echo 'neighbours: [{name: Theirs, turbines: "
        "theirs.csv, turbine: {curves: turbine.csv, diameter: 240, hub_height: 150}}]' >> case.yaml && "
        "twoscale hindcast case.yaml");
    for (const std::string folder : {"northsea", "series"}) {
        scratch.write("phone.html", scratch.read(folder + "/out/report.html") + phone_check);
        EXPECT_SAYS(in_browser(scratch, "phone.html"), "Unreadable: []") << folder;
    }
}

}  // namespace twoscale::testing
