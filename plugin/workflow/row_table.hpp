#pragma once

#include <map>

#include "adapters/results/results.hpp"
#include "coupler/budget/output_times.hpp"
#include "plugin/workflow/workspace.hpp"

// The rows of a record lie on the disk in blocks of time, which are dealt to the ranks. No result depends on which rank
// takes which block, and no rank holds more than one.

namespace twoscale {

/// Some consecutive times of the record.
struct Stretch {
    std::vector<Time> times;
    std::vector<double> hours;        ///< see `row_hours`
    std::vector<std::uint8_t> spans;  ///< the part of a plot in which each lies

    template <class Archive>
    void serialize(Archive& archive) {
        archive(times, hours, spans);
    }
};

struct Block {
    Stretch stretch;
    FarmRows rows;
};

/// What a diagnosis has set in some rows, as bytes.
[[nodiscard]] std::string pack_diagnosis(const std::vector<Row>& rows);
[[nodiscard]] std::vector<Row> unpack_diagnosis(std::string bytes);

class RowTable {
public:
    /// Packs what the rows from `first` to before `end` are to be made from.
    using Inputs = std::function<std::string(std::size_t first, std::size_t end)>;

    /// Cuts a record into blocks, which have no rows yet. Only a climate's states need `hours`. Collective; the record
    /// and the inputs are rank 0's.
    RowTable(const Workspace& workspace, const std::vector<Time>& times, const std::vector<double>& hours,
             const Inputs& inputs);

    /// Makes each block's rows from its inputs. Collective.
    void make(bool rotor_inflow, const std::function<FarmRows(const Stretch&, std::string inputs)>& rows_of);
    /// In place of that: adds up `lists` lists of numbers over the blocks' inputs, for rank 0. Collective.
    [[nodiscard]] std::vector<std::vector<double>> sum_up(
        std::size_t lists,
        const std::function<void(const Stretch&, std::string inputs, std::vector<std::vector<Sum>>&)>& add);

    [[nodiscard]] bool climate() const { return climate_; }
    [[nodiscard]] Time start() const { return start_; }
    /// On rank 0: that of the plots over time.
    [[nodiscard]] const SpanMeans& axis() const { return axis_; }
    [[nodiscard]] std::size_t blocks() const { return entries_.size(); }
    [[nodiscard]] std::size_t times() const { return entries_.back().end; }
    /// The number of a block's first time in the record; for one past the last block, the number of times.
    [[nodiscard]] std::size_t first_time(std::size_t block) const { return block == 0 ? 0 : entries_[block - 1].end; }
    /// Those in which any row has the twin's ζ.
    [[nodiscard]] std::vector<std::size_t> twin_blocks() const;
    /// Bit n is set if a wind in the block is from 10n to 10(n + 1) degrees.
    [[nodiscard]] std::uint64_t directions(std::size_t block) const { return entries_[block].directions; }
    /// Of all that a block's solution rests on in it.
    [[nodiscard]] std::uint64_t digest(std::size_t block) const { return entries_[block].digest; }

    /// Runs `work` on each block, on one of the ranks. Then all can read what it has stored. Collective.
    void for_each(const std::function<void(std::size_t block)>& work);
    /// The same for some blocks, which each rank takes in the order given.
    void for_each(const std::vector<std::size_t>& blocks, const std::function<void(std::size_t block)>& work);

    /// With its solution, if it has one.
    [[nodiscard]] Block read(std::size_t block) const;
    [[nodiscard]] std::vector<Row> read(std::size_t block, std::size_t farm) const;
    [[nodiscard]] Stretch stretch(std::size_t block) const;
    /// All of one farm's rows, for the work that cannot do without.
    [[nodiscard]] std::vector<Row> whole(std::size_t farm) const;

    /// Within `for_each`: keeps a block's diagnosis.
    void store(std::size_t block, const Block& diagnosed);
    /// Within `for_each`: keeps what a hindcast has added to that, on the shelf of solutions.
    void store_solution(std::size_t block, const FarmRows& solved);
    /// Within `for_each`: takes a solution that is on that shelf already, unless it is gone or damaged.
    [[nodiscard]] bool adopt_solution(std::size_t block, Spot solution);
    [[nodiscard]] Spot solution(std::size_t block) const { return entries_[block].solution; }

    Communicator& comm;
    Shelf solutions;

private:
    struct Entry {
        std::size_t end = 0;
        Spot diagnosis;  ///< or before there is one, the inputs
        Spot solution;
        std::uint64_t digest = 0;
        std::uint64_t directions = 0;
        bool twin = false;

        template <class Archive>
        void serialize(Archive& archive) {
            archive(end, diagnosis, solution, digest, directions, twin);
        }
    };

    [[nodiscard]] std::pair<Stretch, std::string> inputs_of(std::size_t block) const;

    Shelf shelf_;
    bool climate_;
    Time start_ = 0;
    SpanMeans axis_;
    std::vector<Entry> entries_;
    std::map<std::size_t, Entry> changed_;  ///< by this rank, in this `for_each`
};

}  // namespace twoscale
