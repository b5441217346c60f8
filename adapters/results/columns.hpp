#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// What the table says of one farm at one time.
struct Entry {
    const Farm& farm;
    const Diagnosis& diagnosis;
    const Solution& solution;
    const Trial& trial;
};

struct Column {
    std::string name;
    const char* units;
    std::string meaning;
    std::function<double(const Entry&)> value;
};

/// The columns of numbers in timeseries.csv and timeseries.nc, in their order.
[[nodiscard]] std::vector<Column> columns_of(Stage stage, bool climate);

}  // namespace twoscale
