#pragma once

#include <string>
#include <vector>

#include "tests/support/scratch.hpp"

namespace twoscale::testing {

/// A long record made by laying the 20 × 20 cells of a North Sea run side by side and end to end.
struct Record {
    int tiles_x = 5;
    int tiles_y = 4;
    int levels = 18;
    int frames = 100;
    int frames_per_file = 100;
    bool deflated = false;

    /// Writes the record of the run in `source` into `folder`, and returns its files.
    std::vector<std::string> write(const std::string& source, const std::string& folder) const;
    /// The lower left cell of each of `count` farms, spread over the tiles.
    [[nodiscard]] std::vector<std::pair<int, int>> farm_corners(int count) const;
    /// Writes layouts in `folder`, and returns the `farms:` of a case for them.
    [[nodiscard]] std::string write_farms(int count, const std::string& folder) const;
    /// Writes the control run, and the farm run too for a `twin`, from the shared data. Returns their files.
    std::vector<std::string> write_twin(const std::string& data, const Scratch& scratch, bool twin = true) const;
    /// Writes `case.yaml` for those.
    void write_case(int farms, const Scratch& scratch, bool twin = true) const;
};

/// The variables that twoscale reads at every time.
[[nodiscard]] const std::vector<std::string>& timed_variables();

}  // namespace twoscale::testing
