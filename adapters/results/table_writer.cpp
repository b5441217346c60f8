#include "adapters/results/table_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <charconv>
#include <cstring>

#include "adapters/results/cell.hpp"
#include "adapters/results/netcdf_table.hpp"
#include "adapters/windio/resource.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

template <class Value>
std::string bytes_of(const std::vector<Value>& values) {
    std::string bytes(values.size() * sizeof(Value), '\0');
    if (!values.empty()) std::memcpy(bytes.data(), values.data(), bytes.size());
    return bytes;
}

void add_csv_line(std::string& text, const std::string& farm, const Entry& entry, const std::vector<Column>& columns,
                  bool solved) {
    text.append(entry.diagnosis.dated ? iso_time(entry.diagnosis.time()) : "")
        .append(",")
        .append(farm)
        .append(",")
        .append(name_of(entry.solution.flag));
    for (const Column& column : columns) {
        std::array<char, 32> cell{','};
        const double value = column.value(entry) + 0.0;  // which turns −0 into 0
        text.append(cell.data(), known(value)
                                     ? std::to_chars(&cell[1], &cell.back(), value, std::chars_format::general, 7).ptr
                                     : &cell[1]);
    }
    text += solved ? "," + source_name(entry.solution) + "\n" : "\n";
}

}  // namespace

std::vector<std::string> resource_names(std::size_t farms, Stage stage) {
    std::vector<std::string> names;
    for (std::size_t n = 1; n <= farms && stage != Stage::Diagnose; ++n)
        names.push_back(farms == 1 ? "energy_resource.yaml" : fmt::format("energy_resource_{}.yaml", n));
    return names;
}

TableWriter::TableWriter(const std::vector<Farm>& farms, Stage stage, bool climate,
                         const std::filesystem::path& work_folder)
    : farms_(farms),
      solved_(stage != Stage::Diagnose),
      columns_(columns_of(stage, climate)),
      work_path_(work_folder.empty() ? "" : work_folder / "table") {}

std::vector<std::string> TableWriter::encode(const Block<Diagnosis>& diagnoses, const Block<Solution>& solutions,
                                             const std::vector<FarmIteration>& loop) const {
    const Trial no_trial;
    std::vector<std::string> pieces;
    for (std::size_t farm = 0; farm < farms_.size(); ++farm) {
        const std::string name = text_cell(farms_[farm].name);
        std::string csv;
        std::vector<double> values;
        std::vector<InflowState> states;
        std::vector<TurbineValues> turbines;
        for (std::size_t n = 0; n < diagnoses[farm].size(); ++n) {
            const Entry entry{farms_[farm], diagnoses[farm][n], solutions[farm][n],
                              farm < loop.size() ? loop[farm].trials[n] : no_trial};
            add_csv_line(csv, name, entry, columns_, solved_);
            add_row(values, entry, columns_);
            append(turbines, entry.solution.turbines);
            if (const auto state = inflow_state(entry.diagnosis, entry.solution, entry.farm)) states.push_back(*state);
        }
        pieces.insert(pieces.end(), {csv, bytes_of(values), bytes_of(states), bytes_of(turbines)});
    }
    return pieces;
}

void TableWriter::write(std::vector<std::string> encoded) {
    if (!work_ && !work_path_.empty()) work_.emplace(work_path_, O_RDWR | O_CREAT | O_TRUNC);
    for (std::string& piece : encoded) {
        offsets_.push_back(offsets_.back() + piece.size());
        if (work_) {
            work_->write(piece);
        } else {
            held_.push_back(std::move(piece));
        }
    }
}

template <class Value>
void TableWriter::read_back(std::size_t farm, Piece piece,
                            const std::function<void(std::span<const Value>)>& take) const {
    std::vector<Value> values;
    for (std::size_t n = farm * PieceCount + piece; n + 1 < offsets_.size(); n += farms_.size() * PieceCount) {
        const std::size_t bytes = offsets_[n + 1] - offsets_[n];
        const std::size_t held = values.size();
        values.resize(held + bytes / sizeof(Value));
        if (!work_) {
            held_[n].copy(reinterpret_cast<char*>(values.data() + held), bytes);
        } else if (work_->read(values.data() + held, bytes, offsets_[n]) != bytes) {
            throw std::runtime_error(work_path_ + " was cut short during the job");
        }
        if (values.size() * sizeof(Value) < megabyte) continue;
        take(values);
        values.clear();
    }
    if (!values.empty()) take(values);
}

TimeValues TableWriter::values() const {
    TimeValues values{columns_, [this](std::size_t farm, const auto& take) { read_back<double>(farm, Rows, take); }};
    if (offsets_.at(TurbineNumbers + 1) > offsets_.at(TurbineNumbers))
        values.turbines = [this](std::size_t farm, const auto& take) {
            read_back<TurbineValues>(farm, TurbineNumbers, take);
        };
    return values;
}

std::string TableWriter::stage_files(const Results& results, Staging& staging) const {
    const Descriptor csv(staging.path_for("timeseries.csv"), O_WRONLY | O_CREAT | O_EXCL);
    std::string header = "time,farm,flag";
    for (const Column& column : columns_) header += "," + column.name;
    csv.write(header + (solved_ ? ",zeta_source\n" : "\n"));
    for (std::size_t farm = 0; farm < farms_.size(); ++farm)
        read_back<char>(farm, CsvText, [&](std::span<const char> text) { csv.write({text.data(), text.size()}); });
    write_netcdf_table(staging.path_for("timeseries.nc"), results, values());
    const std::vector<std::string> names = resource_names(farms_.size(), results.stage);
    for (std::size_t farm = 0; farm < names.size(); ++farm)
        write_energy_resource(staging.path_for(names[farm]), results.farms[farm],
                              [&](const auto& take) { read_back<InflowState>(farm, InflowStates, take); });
    return csv.path();
}

}  // namespace twoscale
