#pragma once

#include <gtest/gtest.h>

#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/scratch.hpp"

#define SKIP_WITHOUT_DATA()                                         \
    if (!std::filesystem::exists(twoscale::testing::data_folder())) \
    GTEST_SKIP() << "no data at " << twoscale::testing::data_folder()

/// For what a message must name, such as a file, a key or a value. Its kind is tested by its code.
#define EXPECT_SAYS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, twoscale::testing::text_of(text))

/// The output, or the Warnings, must hold a message of that code.
#define EXPECT_CODE(text, code) EXPECT_SAYS(text, twoscale::testing::mark_of(code))
/// The same, where the text must also name a file, a key or a number.
#define EXPECT_CODE_NAMING(text, code, part) \
    EXPECT_PRED_FORMAT3(twoscale::testing::has_code_naming, twoscale::testing::text_of(text), code, part)
#define EXPECT_NO_CODE(text, code) \
    EXPECT_PRED_FORMAT2(::testing::IsNotSubstring, twoscale::testing::mark_of(code), twoscale::testing::text_of(text))

/// For words that have no code. They must stand in the product's source, or a rewording would let this pass for ever.
#define EXPECT_NEVER_SAYS(text, words)                                                  \
    EXPECT_PRED_FORMAT2(::testing::IsNotSubstring, twoscale::testing::in_source(words), \
                        twoscale::testing::text_of(text))

/// The message of the InputError that the statement throws.
#define REFUSAL(statement) twoscale::testing::refusal([&] { static_cast<void>(statement); })
/// The statement must throw an InputError of that code.
#define EXPECT_REFUSED_AS(statement, code) EXPECT_CODE(REFUSAL(statement), code)
#define EXPECT_REFUSED_NAMING(statement, code, part) EXPECT_CODE_NAMING(REFUSAL(statement), code, part)

namespace twoscale::testing {

inline std::string text_of(std::string_view text) {
    return std::string(text);
}
inline std::string text_of(const Warnings& warnings) {
    return join(warnings.all(), "\n") + join(warnings.assumed(), "\n");
}

inline std::string in_source(const std::string& words) {
    EXPECT_TRUE(source_holds(words)) << "the product's source does not hold " << words;
    return words;
}

/// A code as messages show it. One that the product's source does not hold fails the test, since a check that it is
/// absent could never fail.
inline std::string mark_of(const std::string& code) {
    in_source('"' + code + '"');
    return "[" + code + "]";
}

inline ::testing::AssertionResult has_code_naming(const char*, const char*, const char*, const std::string& text,
                                                  const std::string& code, const std::string& part) {
    if (contains(text, mark_of(code)) && contains(text, part)) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << "expected [" << code << "] naming \"" << part << "\" in:\n" << text;
}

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
