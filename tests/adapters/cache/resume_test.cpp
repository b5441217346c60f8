// A hindcast that is killed, and started again.

#include "adapters/files/staging.hpp"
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

TEST_F(Resume, OnlyWhatTheCacheLacksIsReadAgainAndATornPartIsDropped) {
    scratch.must("mpirun -n 3 twoscale hindcast case.yaml");
    const std::string parts = "ls out/cache/control | wc -l";
    ASSERT_EQ(scratch.must(parts), "3\n");
    scratch.must("cd out/cache/control && set -- * && truncate -s 200 $1 && touch -d 2000-01-01 $2 $3");
    EXPECT_SAYS(scratch.must("mpirun -n 2 twoscale hindcast case.yaml"), "control: 1 file(s) read");
    EXPECT_EQ(scratch.must("diff -r -x cache out unbroken"), "");
    EXPECT_EQ(scratch.must("find out/cache/control -type f -mtime +100 | wc -l"), "2\n");
    // The torn part's frames, and no others, are now in one new part for each rank.
    const auto bytes = [&](const std::string& folder) {
        return std::stod(scratch.must("cat " + folder + "/cache/control/* | wc -c"));
    };
    EXPECT_NEAR(bytes("out") / bytes("unbroken"), 1, 0.3);
    EXPECT_EQ(scratch.must(parts), "4\n");
}

}  // namespace twoscale::testing
