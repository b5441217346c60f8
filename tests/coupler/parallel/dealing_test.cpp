#include <thread>

#include "coupler/parallel/communicator.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

/// How often each task ran, over all ranks.
std::vector<std::uint64_t> dealt(Communicator& comm, std::size_t count, const std::function<void(std::size_t)>& work) {
    std::vector<std::uint64_t> runs(count);
    comm.deal(count, [&](std::size_t task) {
        ++runs.at(task);
        work(task);
    });
    comm.sum_counts(runs);
    return runs;
}

void deal_on_ranks(Communicator& comm, bool shared_memory) {
    const auto once = [](std::size_t count) { return std::vector<std::uint64_t>(count, 1); };
    for (const std::size_t count : {7, 0, 1, 500, 2}) EXPECT_EQ(dealt(comm, count, [](std::size_t) {}), once(count));
    EXPECT_REFUSED(comm.deal(50,
                             [](std::size_t task) {
                                 if (task == 31) throw InputError("task 31 failed", "");
                             }),
                   "task 31 failed");
    // Task 0 lasts until the last has run. In fixed parts of three, that is its own rank's, and so would never run.
    const auto held_up = [&](std::size_t task) {
        if (task == 30) std::filesystem::create_directory("last");
        while (shared_memory && task == 0 && !std::filesystem::exists("last")) std::this_thread::yield();
    };
    EXPECT_EQ(dealt(comm, 31, held_up), once(31));
}

}  // namespace

TEST(Dealing, EachTaskRunsOnceAndNoneWaitsForABusyRank) {
    if (const char* memory = std::getenv("DEALING_MEMORY")) {
        const Launch launch;
        Communicator comm = launch.world();
        ASSERT_EQ(comm.size(), 3);
        return deal_on_ranks(comm, std::string(memory) == "shared");
    }
    const Scratch scratch;
    const std::string self =
        " timeout 120 mpirun -n 3 " BIN_DIR "/twoscale_tests --gtest_color=no '--gtest_filter=Dealing.*'";
    EXPECT_SAYS(scratch.must("DEALING_MEMORY=shared" + self), "PASSED  ] 1 test");
    // This takes shared windows from Open MPI.
    EXPECT_SAYS(scratch.must("DEALING_MEMORY=none OMPI_MCA_osc=^sm" + self), "PASSED  ] 1 test");
}

}  // namespace twoscale::testing
