#pragma once

#include "adapters/files/staging.hpp"
#include "adapters/results/columns.hpp"

namespace twoscale {

/// The names of the windIO energy resources, one for each farm. A diagnosis has none.
[[nodiscard]] std::vector<std::string> resource_names(std::size_t farms, Stage stage);

/// Keeps the results at each time. The blocks come time by time and are wanted farm by farm, so they wait until all
/// are there: in the job's work folder, or in memory for a caller that reads them after the job.
class TableWriter final : public ResultWriter {
public:
    explicit TableWriter(bool in_memory = false) : in_memory_(in_memory) {}

    /// The job calls this on every rank, before the first block.
    void start(const std::vector<Farm>& farms, Stage stage, bool climate, const std::filesystem::path& work_folder);

    [[nodiscard]] std::vector<std::string> encode(const Block<Diagnosis>& diagnoses,
                                                  const Block<Solution>& solutions) const override {
        return encode(diagnoses, solutions, {});
    }
    /// For a pass of the loop. `loop` has the trials of the farms that are no clusters, at the same times.
    [[nodiscard]] std::vector<std::string> encode(const Block<Diagnosis>& diagnoses, const Block<Solution>& solutions,
                                                  const std::vector<FarmIteration>& loop) const;
    void write(std::vector<std::string> encoded) override;

    // The rest is for rank 0 after the last block, or for any rank with which a table in memory was shared.

    /// Seconds since 1970. They mean nothing for a climate.
    [[nodiscard]] std::vector<double> times() const { return numbers(0, Times); }
    /// The columns that have a value for some farm and time.
    [[nodiscard]] std::vector<Column> filled_columns() const;
    [[nodiscard]] std::vector<double> values(std::size_t farm, const std::string& column) const;

    [[nodiscard]] bool has_turbines() const { return offsets_.at(Turbines + 1) > offsets_.at(Turbines); }
    /// Hands `take` a rectangle of one variable at a time: its first time and turbine, its number of turbines, and its
    /// values time by time. The turbines of all farms are counted in one sequence.
    void turbine_values(
        const TurbineVariable& variable,
        const std::function<void(std::size_t, std::size_t, std::size_t, std::vector<float>)>& take) const;

    /// Writes timeseries.csv and the energy resources, and returns where the first is staged.
    std::string stage_texts(const Results& results, Staging& staging) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(held_, offsets_);
    }

private:
    /// The pieces that each block has of each farm. The columns' follow.
    enum Piece : std::size_t { CsvText, Inflows, Turbines, Times, FirstColumn };

    /// Hands over one farm's pieces of a kind, in order and several at a time.
    template <class Value>
    void read_back(std::size_t farm, std::size_t piece, const std::function<void(std::span<const Value>)>& take) const;
    [[nodiscard]] std::vector<double> numbers(std::size_t farm, std::size_t piece) const;

    bool in_memory_;
    std::vector<Farm> farms_;
    std::vector<Column> columns_;
    std::string work_path_;
    std::vector<std::string> held_;          ///< the pieces, if they are in memory
    std::vector<std::uint64_t> offsets_{0};  ///< of each piece in the work file, and of its end
};

}  // namespace twoscale
