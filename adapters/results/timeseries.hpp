#pragma once

#include "adapters/files/shared_file.hpp"
#include "adapters/results/results.hpp"

// The table in pieces, so that many ranks can write it and none need hold it.

namespace twoscale {

class TimeseriesFormat {
public:
    TimeseriesFormat(Stage stage, bool climate);

    [[nodiscard]] std::string csv_header() const;
    void append_csv(std::string& text, const std::string& farm, const std::vector<Row>& rows) const;

    /// Writes the NetCDF file but for its rows. Returns where the values of the times, and then of each column, begin.
    [[nodiscard]] std::vector<std::uint64_t> begin_netcdf(const std::string& path, const Results& results,
                                                          std::size_t times) const;
    /// Writes consecutive rows of one farm into that file, from its `first` of `times`.
    void write_netcdf_rows(const SharedFile& file, const std::vector<std::uint64_t>& places, std::size_t farm,
                           std::size_t first, std::size_t times, const std::vector<Row>& rows) const;

    struct Column {
        std::string name;
        const char* units;
        std::string meaning;
        std::function<double(const Row&)> value;
    };

private:
    bool solved_;
    bool climate_;
    std::vector<Column> columns_;
};

/// The whole table as CSV, and as CF NetCDF.
void write_csv(const std::string& path, const Results& results);
void write_timeseries(const std::string& path, const Results& results);

}  // namespace twoscale
