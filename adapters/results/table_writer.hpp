#pragma once

#include "adapters/files/files.hpp"
#include "adapters/files/staging.hpp"
#include "adapters/results/time_values.hpp"

namespace twoscale {

/// The names of the windIO energy resources, one for each farm. A diagnosis has none.
[[nodiscard]] std::vector<std::string> resource_names(std::size_t farms, Stage stage);

/// Writes the files that have a part for every time: timeseries.csv, timeseries.nc and the energy resources. Those go
/// farm by farm and the blocks come time by time, so the blocks wait in a work file until all are there.
class TableWriter final : public ResultWriter {
public:
    /// The farms must outlive the object. With an empty `work_folder`, the blocks wait in memory.
    TableWriter(const std::vector<Farm>& farms, Stage stage, bool climate, const std::filesystem::path& work_folder);

    [[nodiscard]] std::vector<std::string> encode(const Block<Diagnosis>& diagnoses,
                                                  const Block<Solution>& solutions) const override {
        return encode(diagnoses, solutions, {});
    }
    /// For a pass of the loop. `loop` has the trials of the farms that are no clusters, at the same times.
    [[nodiscard]] std::vector<std::string> encode(const Block<Diagnosis>& diagnoses, const Block<Solution>& solutions,
                                                  const std::vector<FarmIteration>& loop) const;
    void write(std::vector<std::string> encoded) override;

    /// On rank 0, after the last block. The result reads from this object.
    [[nodiscard]] TimeValues values() const;
    /// Likewise. Returns where timeseries.csv is staged.
    std::string stage_files(const Results& results, Staging& staging) const;

private:
    /// What each block has of each farm.
    enum Piece { CsvText, Rows, InflowStates, TurbineNumbers, PieceCount };

    /// Hands over one farm's pieces of a kind, in order and several at a time.
    template <class Value>
    void read_back(std::size_t farm, Piece piece, const std::function<void(std::span<const Value>)>& take) const;

    const std::vector<Farm>& farms_;
    bool solved_;
    std::vector<Column> columns_;
    std::string work_path_;
    std::optional<Descriptor> work_;
    std::vector<std::string> held_;          ///< the pieces, if there is no work file
    std::vector<std::uint64_t> offsets_{0};  ///< of each piece in the work file, and of its end
};

}  // namespace twoscale
