#pragma once

#include "tests/support/expect.hpp"

/// The statement must throw an InputError of that code, whose message names a file, a key or a value.
#define EXPECT_REFUSED_NAMING(statement, code, name) \
    EXPECT_TRUE(twoscale::testing::has_code_and_name(REFUSAL(statement), code, name))

namespace twoscale::testing {

inline ::testing::AssertionResult has_code_and_name(const std::string& message, const std::string& code,
                                                    const std::string& name) {
    if (contains(message, mark_of(code)) && contains(message, name)) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << "expected [" << code << "] and " << name << " in: " << message;
}

}  // namespace twoscale::testing
