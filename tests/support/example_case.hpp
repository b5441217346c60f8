#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/expect.hpp"

namespace twoscale::testing {

/// A copy of the North Sea example.
class ExampleCase : public ::testing::Test {
protected:
    void SetUp() override { scratch.must("cp -r $EXAMPLE/. . && rm -rf out"); }
    /// Hindcasts the example's control run alone, with more lines in its case.
    std::string alone(const std::string& lines, const std::string& output = "out") const {
        scratch.write("more", lines + "\noutput: " + output + "\n");
        return scratch.must(
            "grep -v -e ^farm_run -e ^output case.yaml | cat - more > alone.yaml && twoscale hindcast alone.yaml");
    }
    [[nodiscard]] nlohmann::json energy() const {
        return nlohmann::json::parse(scratch.read("out/summary.json"))["farms"][0]["energy"];
    }
    [[nodiscard]] std::ptrdiff_t flagged(const std::string& flag) const {
        const std::vector<std::string> flags = scratch.table().text("flag");
        return std::count(flags.begin(), flags.end(), flag);
    }
    Scratch scratch;
};

}  // namespace twoscale::testing
