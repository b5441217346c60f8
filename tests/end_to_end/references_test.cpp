// The stored tables are twoscale's own output. They show that a change moved no result, and not that a result is
// right. After a change that is meant to move them, copy the new tables over them.

#include <fstream>

#include "coupler/core/numerics.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

void expect_as_stored(const std::string& path, const std::string& name) {
    const std::string stored = SOURCE_DIR "/tests/end_to_end/references/" + name;
    std::string header;
    std::getline(std::ifstream(stored), header);
    const Sheet before(stored);
    const Sheet now(path);
    for (const std::string& column : split(header, ',')) {
        if (now.text(column) == before.text(column)) continue;
        const std::vector<double> values = before[column];
        const double size = std::max(quantile(values, 1), -quantile(values, 0));
        EXPECT_LT(largest_gap(now[column], values), 1e-5 * size) << name << ": " << column;
    }
}

}  // namespace

TEST(References, TheNorthSeaExampleCouplesAsItDid) {
    const Scratch scratch;
    scratch.must("cp -r $EXAMPLE/. . && rm -rf out && twoscale couple case.yaml");
    expect_as_stored(scratch / "out/timeseries.csv", "northsea_timeseries.csv");
    expect_as_stored(scratch / "out/turbine_energy.csv", "northsea_turbine_energy.csv");
}

TEST(References, TheSeriesExampleGivesTheEnergyThatItDid) {
    const Scratch scratch;
    scratch.must(
        "cp $EXAMPLE/../series/*.csv . && twoscale init wind.csv turbines.csv --curves turbine.csv --diameter 240 "
        "--hub-height 150 && twoscale hindcast case.yaml");
    expect_as_stored(scratch / "out/turbine_energy.csv", "series_turbine_energy.csv");
}

}  // namespace twoscale::testing
