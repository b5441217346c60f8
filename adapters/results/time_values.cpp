#include "adapters/results/time_values.hpp"

namespace twoscale {
namespace {

/// Among the labels of `zeta_source`.
int source_code(const Solution& solution) {
    if (solution.source == ZetaSource::Flow) return solution.calibrated ? 10 : 9;
    return static_cast<int>(solution.source) + (solution.calibrated ? 4 : 0);
}

}  // namespace

void add_row(std::vector<double>& rows, const Entry& entry, const std::vector<Column>& columns) {
    rows.insert(rows.end(), {static_cast<double>(entry.diagnosis.time()), static_cast<double>(entry.solution.flag),
                             static_cast<double>(source_code(entry.solution))});
    for (const Column& column : columns) rows.push_back(value_or(column.value(entry), missing));
}

std::size_t TimeValues::place_of(const std::string& name) const {
    const auto named = [&](const Column& column) { return column.name == name; };
    return FirstColumnPlace + (std::find_if(columns.begin(), columns.end(), named) - columns.begin());
}

std::vector<double> TimeValues::at(std::size_t farm, std::size_t place) const {
    std::vector<double> values;
    rows(farm, [&](std::span<const double> some) {
        for (std::size_t n = place; n < some.size(); n += width()) values.push_back(some[n]);
    });
    return values;
}

std::vector<TimeVariable> filled_variables(const Results& results, const TimeValues& values) {
    std::vector<TimeVariable> variables{{FlagPlace, "flag", "why a time needs care"}};
    for (int flag = 0; flag < flag_count; ++flag) variables[0].labels.emplace_back(name_of(static_cast<Flag>(flag)));
    if (results.stage != Stage::Diagnose) {
        variables.push_back({SourcePlace,
                             "zeta_source",
                             "where zeta_used came from",
                             "",
                             {"none", "twin", "stress_ratio", "height", "rossby", "given", "stress_ratio_calibrated",
                              "height_calibrated", "rossby_calibrated", "flow", "flow_calibrated"}});
    }
    std::vector<bool> filled(values.width());
    for (std::size_t farm = 0; farm < results.farms.size(); ++farm) {
        values.rows(farm, [&](std::span<const double> some) {
            for (; !some.empty(); some = some.subspan(filled.size())) {
                for (std::size_t place = 0; place < filled.size(); ++place) {
                    if (known(some[place])) filled[place] = true;
                }
            }
        });
    }
    for (const Column& column : values.columns) {
        const std::size_t place = values.place_of(column.name);
        if (filled[place]) variables.push_back({place, column.name, column.meaning, column.units});
    }
    return variables;
}

void for_turbine_values(const Results& results, const TimeValues& values, const TurbineVariable& variable,
                        const std::function<void(std::size_t, std::size_t, std::size_t, std::vector<float>)>& take) {
    std::size_t first = 0;
    for (std::size_t farm = 0; farm < results.farms.size(); ++farm) {
        const std::size_t count = results.farms[farm].turbines.size();
        std::size_t time = 0;
        values.turbines(farm, [&](std::span<const TurbineValues> some) {
            std::vector<float> numbers;
            for (const TurbineValues& one : some) numbers.push_back(variable.of(one));
            take(time, first, count, std::move(numbers));
            time += some.size() / count;
        });
        first += count;
    }
}

}  // namespace twoscale
