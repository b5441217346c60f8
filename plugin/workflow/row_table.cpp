#include "plugin/workflow/row_table.hpp"

#include <numeric>

#include "adapters/report/time_lines.hpp"
#include "coupler/budget/rotor_wind.hpp"
#include "coupler/core/text.hpp"
#include "coupler/hindcast/tally.hpp"
#include "coupler/parallel/merging.hpp"

namespace twoscale {
namespace {

/// Blocks end on whole multiples of this many steps, so that those of a record stay the same as it grows.
constexpr Time block_steps = 64;

/// A block's entry says where each farm's part of it is.
using Parts = std::vector<Spot>;

const auto diagnosis_of = [](auto& archive, auto& row) {
    archive(row.flag, row.control, row.farm.present);
    if (row.farm.present) archive(row.farm);
    archive(row.beta, row.cf0, row.m, row.m_budget, row.zeta, row.length, row.stress_ratio, row.flow.twin_zeta,
            row.flow.twin_upstream, row.outline_ratio, row.rotor_ratio, row.hours, row.assumed_error);
};
const auto solution_of = [](auto& archive, auto& row) { archive(row.flag, row.coupled, row.flow); };

template <class Members>
std::string pack_rows(const std::vector<Row>& rows, Members members) {
    return pack_by([&](auto& archive) {
        archive(rows.size());
        for (const Row& row : rows) members(archive, row);
    });
}

template <class Members>
void unpack_rows(std::string bytes, std::vector<Row>& rows, Members members) {
    unpack_by(std::move(bytes), [&](auto& archive) {
        std::size_t count = 0;
        archive(count);
        rows.resize(count);
        for (Row& row : rows) members(archive, row);
    });
}

Parts parts_at(const Shelf& shelf, Spot spot) {
    Parts parts;
    if (spot != Spot()) unpack(shelf.get(spot), parts);
    return parts;
}

}  // namespace

std::string pack_diagnosis(const std::vector<Row>& rows) {
    return pack_rows(rows, diagnosis_of);
}

std::vector<Row> unpack_diagnosis(std::string bytes) {
    std::vector<Row> rows;
    unpack_rows(std::move(bytes), rows, diagnosis_of);
    return rows;
}

RowTable::RowTable(const Workspace& workspace, const std::vector<Time>& times, const std::vector<double>& hours,
                   const Inputs& inputs)
    : comm(workspace.comm),
      solutions(workspace.shelf("solutions")),
      shelf_(workspace.shelf("rows")),
      climate_(!hours.empty()) {
    comm.on_root([&] {
        start_ = times.front();
        const std::vector<double> lengths = climate_ ? hours : hours_of(times);
        std::vector<std::uint8_t> spans;
        {
            const TimeAxis timeline(times, lengths);
            spans = timeline.spans();
            axis_ = timeline.axis();
        }
        const auto length = static_cast<double>(block_steps * std::max<Time>(usual_step(times), 1));
        const auto number = [&](std::size_t n) { return std::floor(static_cast<double>(times[n]) / length); };
        for (std::size_t first = 0, end = 1; end <= times.size(); ++end) {
            if (end < times.size() && number(end) == number(first) && end - first < 2 * block_steps) continue;
            const auto cut = [&](const auto& all) { return std::vector(all.data() + first, all.data() + end); };
            const Stretch stretch{cut(times), cut(lengths), cut(spans)};
            entries_.push_back({end, shelf_.put(pack(stretch, inputs(first, end)))});
            first = end;
        }
        shelf_.close();
    });
    share(comm, entries_, climate_, start_);
}

void RowTable::for_each(const std::function<void(std::size_t)>& work) {
    std::vector<std::size_t> all(blocks());
    std::iota(all.begin(), all.end(), 0);
    for_each(all, work);
}

void RowTable::for_each(const std::vector<std::size_t>& blocks, const std::function<void(std::size_t)>& work) {
    comm.deal(blocks.size(), [&](std::size_t n) { work(blocks[n]); });
    comm.together([&] {
        shelf_.close();
        solutions.close();
    });
    merge_on_root(comm, changed_);
    share(comm, changed_);
    for (const auto& [block, entry] : std::exchange(changed_, {})) entries_[block] = entry;
}

std::pair<Stretch, std::string> RowTable::inputs_of(std::size_t block) const {
    std::pair<Stretch, std::string> inputs;
    unpack(shelf_.get(entries_[block].diagnosis), inputs);
    return inputs;
}

void RowTable::make(bool rotor_inflow, const std::function<FarmRows(const Stretch&, std::string)>& rows_of) {
    for_each([&](std::size_t number) {
        auto [stretch, inputs] = inputs_of(number);
        Block block{stretch, rows_of(stretch, std::move(inputs))};
        if (rotor_inflow) std::for_each(block.rows.begin(), block.rows.end(), use_rotor_inflow);
        store(number, block);
    });
}

std::vector<std::vector<double>> RowTable::sum_up(
    std::size_t lists, const std::function<void(const Stretch&, std::string, std::vector<std::vector<Sum>>&)>& add) {
    std::vector<std::vector<Sum>> sums(lists);
    for_each([&](std::size_t number) {
        auto [stretch, inputs] = inputs_of(number);
        add(stretch, std::move(inputs), sums);
    });
    std::vector<std::vector<double>> totals;
    totals.reserve(lists);
    for (std::vector<Sum>& list : sums) totals.push_back(sum_on_root(comm, list));
    return totals;
}

std::vector<std::size_t> RowTable::twin_blocks() const {
    std::vector<std::size_t> numbers;
    for (std::size_t block = 0; block < blocks(); ++block) {
        if (entries_[block].twin) numbers.push_back(block);
    }
    return numbers;
}

Block RowTable::read(std::size_t block) const {
    Block whole;
    Parts parts;
    unpack(shelf_.get(entries_[block].diagnosis), parts, whole.stretch);
    const Parts solved = parts_at(solutions, entries_[block].solution);
    for (const Spot part : parts) whole.rows.push_back(unpack_diagnosis(shelf_.get(part)));
    for (std::size_t farm = 0; farm < solved.size(); ++farm)
        unpack_rows(solutions.get(solved[farm]), whole.rows[farm], solution_of);
    return whole;
}

std::vector<Row> RowTable::read(std::size_t block, std::size_t farm) const {
    std::vector<Row> rows = unpack_diagnosis(shelf_.get(parts_at(shelf_, entries_[block].diagnosis).at(farm)));
    if (const Parts solved = parts_at(solutions, entries_[block].solution); !solved.empty())
        unpack_rows(solutions.get(solved.at(farm)), rows, solution_of);
    return rows;
}

Stretch RowTable::stretch(std::size_t block) const {
    Parts parts;
    Stretch stretch;
    unpack(shelf_.get(entries_[block].diagnosis), parts, stretch);
    return stretch;
}

std::vector<Row> RowTable::whole(std::size_t farm) const {
    std::vector<Row> rows;
    rows.reserve(times());
    for (std::size_t block = 0; block < blocks(); ++block) {
        for (Row& row : read(block, farm)) rows.push_back(std::move(row));
    }
    return rows;
}

void RowTable::store(std::size_t block, const Block& diagnosed) {
    Entry& entry = changed_[block] = {entries_[block].end};
    entry.digest = fingerprint(pack(diagnosed.stretch.hours));
    Parts parts;
    for (const std::vector<Row>& rows : diagnosed.rows) {
        const std::string bytes = pack_diagnosis(rows);
        entry.digest = fingerprint(pack(entry.digest, fingerprint(bytes)));
        for (const Row& row : rows) {
            entry.twin = entry.twin || known(row.zeta);
            entry.directions |= std::uint64_t{1}
                                << static_cast<unsigned>(wrap_degrees(value_or(row.control.direction, 0)) / 10);
        }
        parts.push_back(shelf_.put(bytes));
    }
    entry.diagnosis = shelf_.put(pack(parts, diagnosed.stretch));
}

void RowTable::store_solution(std::size_t block, const FarmRows& solved) {
    Parts parts;
    for (const std::vector<Row>& rows : solved)
        parts.push_back(solutions.put(pack_rows(rows, solution_of), !parts.empty()));
    (changed_[block] = entries_[block]).solution = solutions.put(pack(parts), true);
}

bool RowTable::adopt_solution(std::size_t block, Spot solution) {
    try {
        for (const Spot part : parts_at(solutions, solution)) static_cast<void>(solutions.get(part));
    } catch (const std::runtime_error&) {
        return false;
    }
    (changed_[block] = entries_[block]).solution = solution;
    return true;
}

}  // namespace twoscale
