#include "adapters/results/table_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "adapters/files/files.hpp"
#include "adapters/results/cell.hpp"
#include "adapters/windio/resource.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

template <class Value>
void add_bytes(std::string& bytes, const Value& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

}  // namespace

std::vector<std::string> resource_names(std::size_t farms, Stage stage) {
    std::vector<std::string> names;
    for (std::size_t n = 1; n <= farms && stage != Stage::Diagnose; ++n)
        names.push_back(farms == 1 ? "energy_resource.yaml" : fmt::format("energy_resource_{}.yaml", n));
    return names;
}

void TableWriter::start(const std::vector<Farm>& farms, Stage stage, bool climate,
                        const std::filesystem::path& work_folder) {
    farms_ = farms;
    columns_ = columns_of(stage, climate);
    work_path_ = work_folder / "table";
}

std::vector<std::string> TableWriter::encode(const Block<Diagnosis>& diagnoses, const Block<Solution>& solutions,
                                             const std::vector<FarmIteration>& loop) const {
    const Trial no_trial;
    std::vector<std::string> all(farms_.size() * (FirstColumn + columns_.size()));
    for (std::size_t farm = 0; farm < farms_.size(); ++farm) {
        const std::span pieces = std::span(all).subspan(farm * (FirstColumn + columns_.size()));
        std::string& csv = pieces[CsvText];
        for (std::size_t n = 0; n < diagnoses[farm].size(); ++n) {
            const Entry entry{farms_[farm], diagnoses[farm][n], solutions[farm][n],
                              farm < loop.size() ? loop[farm].trials[n] : no_trial};
            add_bytes(pieces[Times], static_cast<double>(entry.diagnosis.time()));
            csv += (entry.diagnosis.dated ? iso_time(entry.diagnosis.time()) : "") + "," + text_cell(entry.farm.name);
            for (std::size_t place = 0; place < columns_.size(); ++place) {
                const Column& column = columns_[place];
                const double value = value_or(column.value(entry), missing);
                add_bytes(pieces[FirstColumn + place], value);
                csv += ',';
                csv += column.labels.empty() ? number_cell(value, 7) : column.labels.at(std::lround(value));
            }
            csv += '\n';
            for (const TurbineValues& turbine : entry.solution.turbines) add_bytes(pieces[Turbines], turbine);
            if (const auto state = inflow_state(entry.diagnosis, entry.solution, entry.farm))
                add_bytes(pieces[Inflows], *state);
        }
    }
    return all;
}

void TableWriter::write(std::vector<std::string> encoded) {
    for (const std::string& piece : encoded) offsets_.push_back(offsets_.back() + piece.size());
    if (in_memory_) return append(held_, encoded);
    Descriptor(work_path_, O_WRONLY | O_CREAT | O_APPEND).write(join(encoded, ""));
}

template <class Value>
void TableWriter::read_back(std::size_t farm, std::size_t piece,
                            const std::function<void(std::span<const Value>)>& take) const {
    std::optional<Descriptor> work;
    if (!in_memory_) work.emplace(work_path_, O_RDONLY);
    const std::size_t pieces = FirstColumn + columns_.size();
    std::vector<Value> values;
    for (std::size_t n = farm * pieces + piece; n + 1 < offsets_.size(); n += farms_.size() * pieces) {
        const std::size_t bytes = offsets_[n + 1] - offsets_[n];
        values.resize(values.size() + bytes / sizeof(Value));
        char* place = reinterpret_cast<char*>(values.data() + values.size()) - bytes;
        if ((work ? work->read(place, bytes, offsets_[n]) : held_[n].copy(place, bytes)) != bytes)
            throw std::runtime_error(work_path_ + " was cut short during the job");
        if (values.size() * sizeof(Value) < megabyte) continue;
        take(values);
        values.clear();
    }
    if (!values.empty()) take(values);
}

std::vector<double> TableWriter::numbers(std::size_t farm, std::size_t piece) const {
    std::vector<double> all;
    read_back<double>(farm, piece,
                      [&](std::span<const double> some) { all.insert(all.end(), some.begin(), some.end()); });
    return all;
}

std::vector<double> TableWriter::values(std::size_t farm, const std::string& column) const {
    return numbers(farm, FirstColumn + (std::ranges::find(columns_, column, &Column::name) - columns_.begin()));
}

std::vector<Column> TableWriter::filled_columns() const {
    std::vector<Column> filled = columns_;
    std::erase_if(filled, [&](const Column& column) {
        for (std::size_t farm = 0; farm < farms_.size(); ++farm) {
            if (known(mean(values(farm, column.name)))) return false;
        }
        return true;
    });
    return filled;
}

void TableWriter::turbine_values(
    const TurbineVariable& variable,
    const std::function<void(std::size_t, std::size_t, std::size_t, std::vector<float>)>& take) const {
    std::size_t first = 0;
    for (std::size_t farm = 0; farm < farms_.size() && !farms_[farm].cluster; ++farm) {
        const std::size_t count = farms_[farm].local.turbines.size();
        std::size_t time = 0;
        read_back<TurbineValues>(farm, Turbines, [&](std::span<const TurbineValues> some) {
            std::vector<float> numbers;
            for (const TurbineValues& one : some)
                numbers.push_back(static_cast<float>(one.*variable.member / variable.unit));
            take(time, first, count, std::move(numbers));
            time += some.size() / count;
        });
        first += count;
    }
}

std::string TableWriter::stage_texts(const Results& results, Staging& staging) const {
    const Descriptor csv(staging.path_for("timeseries.csv"), O_WRONLY | O_CREAT | O_EXCL);
    std::string header = "time,farm";
    for (const Column& column : columns_) header += "," + column.name;
    csv.write(header + "\n");
    for (std::size_t farm = 0; farm < farms_.size(); ++farm)
        read_back<char>(farm, CsvText, [&](std::span<const char> text) { csv.write({text.data(), text.size()}); });
    const std::vector<std::string> names = resource_names(farms_.size(), results.stage);
    for (std::size_t farm = 0; farm < names.size(); ++farm)
        write_energy_resource(staging.path_for(names[farm]), results.farms[farm],
                              [&](const auto& take) { read_back<InflowState>(farm, Inflows, take); });
    return csv.path();
}

}  // namespace twoscale
