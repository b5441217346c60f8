#include "coupler/parallel/shares.hpp"

#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(Shares, EveryRecordGoesToOneRankAndWorkIsEven) {
    const std::vector<double> lengths{1000, 1, 1, 3, 250, 0, 17};
    for (const int ranks : {1, 2, 3, 16, 2000}) {
        std::vector<std::size_t> next(lengths.size());
        for (int rank = 0; rank < ranks; ++rank) {
            double work = 0;
            for (const Share& share : shares_of(lengths, rank, ranks)) {
                const auto count = static_cast<std::size_t>(lengths[share.file]);
                ASSERT_EQ(share.first(count), next[share.file]);
                next[share.file] = share.end(count);
                work += static_cast<double>(share.end(count) - share.first(count));
            }
            ASSERT_NEAR(work, 1272.0 / ranks, 2);
        }
        EXPECT_EQ(std::vector<double>(next.begin(), next.end()), lengths);
    }
}

}  // namespace twoscale::testing
