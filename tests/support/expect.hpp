#pragma once

#include <gtest/gtest.h>

#include "support/scratch.hpp"
#include "twoscale/coupler/core/error.hpp"

#define SKIP_WITHOUT_DATA()                                         \
    if (!std::filesystem::exists(twoscale::testing::data_folder())) \
    GTEST_SKIP() << "no data at " << twoscale::testing::data_folder()

#define EXPECT_SAYS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, std::string(text))

/// The statement must throw an InputError whose message holds `part`.
#define EXPECT_REFUSED(statement, part) \
    EXPECT_SAYS(twoscale::testing::refusal([&] { static_cast<void>(statement); }), part)

namespace twoscale::testing {

template <class Work>
std::string refusal(Work work) {
    try {
        work();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(accepted)";
}

}  // namespace twoscale::testing
