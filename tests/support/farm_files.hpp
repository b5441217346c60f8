#pragma once

#include "adapters/farm/farm_files.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

/// Reads a farm's files from texts.
class FarmFiles : public ::testing::Test {
protected:
    Datasheet sheet(const std::string& name, const std::string& text, TurbineRequest request = {}) {
        request.path = scratch_.write(name, text);
        return read_datasheet(request);
    }
    LayoutFile positions(const std::string& name, const std::string& text, const FileChoices& choices = {}) {
        return read_positions(scratch_.write(name, text), choices);
    }

    Scratch scratch_;
};

}  // namespace twoscale::testing
