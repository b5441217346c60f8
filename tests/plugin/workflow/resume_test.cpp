// A hindcast that is killed, and started again.

#include <cstring>

#include "adapters/files/staging.hpp"
#include "adapters/state/cache.hpp"
#include "adapters/state/shelf.hpp"
#include "coupler/parallel/packing.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

class Resume : public ::testing::Test {
protected:
    void SetUp() override {
        write_twin(scratch);
        scratch.must("twoscale hindcast case.yaml && mv out unbroken");
    }
    Scratch scratch;
};

}  // namespace

TEST_F(Resume, AKilledHindcastEndsAsAnUnbrokenOneDoes) {
    // Its output goes to a full pipe, so on no machine can it end before the kill lands.
    const Outcome killed = scratch.run(
        "mkfifo pipe && exec 3<>pipe; dd if=/dev/zero of=pipe bs=4096 oflag=nonblock 2>/dev/null; "
        "twoscale hindcast case.yaml >&3 & "
        "until [ -d out/cache/farm_run ] || ! kill -0 $!; do sleep 0.01; done; kill -KILL $!; wait $!");
    EXPECT_EQ(killed.status, 128 + 9) << killed.text;
    EXPECT_SAYS(scratch.must("twoscale hindcast case.yaml"), "control: 0 file(s) read, 1 from the cache");
    EXPECT_EQ(scratch.must("diff -r -x cache out unbroken"), "");
}

TEST_F(Resume, WhatAKilledWriterLeftGoesAndWhatALiveOneHasStays) {
    const Staging live(scratch / "out");
    scratch.must("cp -r out/.staging-* out/.staging-killed");  // with its lock file, but no lock
    scratch.must("twoscale hindcast case.yaml");
    EXPECT_EQ(scratch.must("ls -d out/.staging-* | grep -c killed; ls -d out/.staging-* | wc -l"), "0\n1\n");
}

TEST_F(Resume, FramesThatRanksSavedAreNotReadAgainAndATornEntryIsDropped) {
    const std::string saved = scratch.must("cat unbroken/cache/control/*.journal");
    std::uint64_t key = 0;
    std::memcpy(&key, saved.data(), sizeof key);
    // Two ranks had saved three frames each. Their pressure term is marked, to tell them from frames read afresh.
    const Shelf unbroken(scratch / "unbroken/cache/control", key);
    unbroken.scan(unbroken.journals().at(0), [&](Spot, std::string bytes) {
        Batch whole;
        unpack(std::move(bytes), whole);
        for (std::size_t n = 0; n < whole.records.size(); ++n) {
            if (whole.records[n] % 7 >= 3) continue;
            Batch part = whole;
            part.records = {whole.records[n]};
            part.samples = {whole.samples[n]};
            part.samples[0].pressure = part.samples[0].hub_wind / norm(part.samples[0].hub_wind);
            Shelf killed(scratch / "out/cache/control", key);
            killed.put(pack(part));
            killed.close();
        }
    });
    scratch.write("out/cache/control/torn.journal", saved.substr(0, 200));
    scratch.must("mpirun -n 3 twoscale hindcast case.yaml");
    EXPECT_LT(largest_gap(scratch.table()["X_pgf0"], {1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 0, 0, 0}), 1e-6);
    EXPECT_LT(largest_gap(scratch.table()["beta"], twin_by_hand().at("beta")), 1e-4);
}

}  // namespace twoscale::testing
