#include "coupler/parallel/blocks.hpp"

#include <numeric>

#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

std::vector<std::size_t> numbers(std::size_t count) {
    std::vector<std::size_t> all(count);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

}  // namespace

TEST(Blocks, ComeToRankZeroInOrderAndAFailureReachesEveryRank) {
    const Launch launch;
    Communicator comm = launch.world();
    for (const std::size_t count : {7, 0, 1, 500, 2}) {
        std::vector<std::size_t> taken;
        for_each_block(
            comm, count, [](std::size_t block) { return block; }, [&](std::size_t block) { taken.push_back(block); });
        EXPECT_EQ(taken, numbers(comm.is_root() ? count : 0));
    }
    for (const std::size_t bad : {0, 31, 49}) {
        const auto fail = [&](std::size_t block) {
            if (block == bad) throw InputError("bad-call", "a block failed", "");
            return block;
        };
        EXPECT_REFUSED_AS(for_each_block(comm, 50, fail, [](std::size_t) {}), "bad-call");
        EXPECT_REFUSED_AS(for_each_block(
                              comm, 50, [](std::size_t block) { return block; }, fail),
                          "bad-call");
    }
}

TEST(Blocks, TheSameHoldsOnThreeRanks) {
    EXPECT_SAYS(Scratch().must("timeout 120 mpirun -n 3 " BIN_DIR
                               "/twoscale_tests --gtest_color=no '--gtest_filter=Blocks.Come*'"),
                "PASSED  ] 1 test");
}

}  // namespace twoscale::testing
