#include "adapters/results/netcdf_table.hpp"

#include <fmt/format.h>

#include <numeric>

#include "adapters/netcdf/writing.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

/// How many of a time's values come before its columns.
constexpr std::size_t leading_values = 3;

std::string file_list(const std::vector<std::string>& files) {
    return files.size() <= 200 ? join(files, "\n")
                               : fmt::format("{} files, from\n{}\nto\n{}", files.size(), files.front(), files.back());
}

void record_provenance(const netCDF::NcFile& file, const Results& results, bool climate) {
    file.putAtt("Conventions", "CF-1.8");
    if (!climate) file.putAtt("featureType", "timeSeries");
    file.putAtt("title", "Two-scale momentum budget of wind farms");
    file.putAtt("source", std::string("twoscale ") + version());
    file.putAtt("history", fmt::format("twoscale {} {}", results.command(), results.case_path));
    file.putAtt("twoscale_version", version());
    file.putAtt("case", results.case_text);
    if (!results.control_files.empty()) file.putAtt("control_files", file_list(results.control_files));
    if (results.twin()) file.putAtt("farm_run_files", file_list(results.farm_run_files));
    file.putAtt("surface_stress", results.stress);
    file.putAtt("X_dif_source", results.diffusion);
    if (results.stage != Stage::Diagnose) file.putAtt("comment", loss_meaning);
    if (!results.assumptions.empty()) file.putAtt("assumptions", join(results.assumptions, "\n"));
    if (!results.warnings.all().empty()) file.putAtt("warnings", join(results.warnings.all(), "\n"));
}

netCDF::NcVar add_flags(const netCDF::NcFile& file, const std::vector<netCDF::NcDim>& shape, const char* name,
                        const char* meaning, const std::vector<std::string>& labels) {
    netCDF::NcVar variable = file.addVar(name, netCDF::ncByte, shape);
    std::vector<signed char> values(labels.size());
    for (std::size_t n = 0; n < values.size(); ++n) values[n] = static_cast<signed char>(n);
    variable.putAtt("long_name", meaning);
    variable.putAtt("flag_values", netCDF::ncByte, values.size(), values.data());
    variable.putAtt("flag_meanings", join(labels, " "));
    return variable;
}

/// Among the meanings that `define_columns` gives.
int source_code(const Solution& solution) {
    if (solution.source == ZetaSource::Flow) return solution.calibrated ? 10 : 9;
    return static_cast<int>(solution.source) + (solution.calibrated ? 4 : 0);
}

std::vector<netCDF::NcVar> define_columns(const netCDF::NcFile& file, const std::vector<netCDF::NcDim>& shape,
                                          const std::vector<Column>& columns, const Results& results) {
    std::vector<std::string> flags(flag_count);
    for (int flag = 0; flag < flag_count; ++flag) flags[flag] = name_of(static_cast<Flag>(flag));
    std::vector variables{add_flags(file, shape, "flag", "why a time needs care", flags)};
    if (results.stage != Stage::Diagnose) {
        variables.push_back(
            add_flags(file, shape, "zeta_source", "where zeta_used came from",
                      {"none", "twin", "stress_ratio", "height", "rossby", "given", "stress_ratio_calibrated",
                       "height_calibrated", "rossby_calibrated", "flow", "flow_calibrated"}));
    }
    for (const Column& column : columns) {
        const netCDF::NcVar& variable = variables.emplace_back(file.addVar(column.name, netCDF::ncDouble, shape));
        variable.putAtt("_FillValue", netCDF::ncDouble, NC_FILL_DOUBLE);
        variable.putAtt("long_name", column.meaning);
        variable.putAtt("units", column.units);
        if (column.name.starts_with("direction")) variable.putAtt("standard_name", "wind_from_direction");
        if (column.name.starts_with("X_dif")) variable.putAtt("comment", results.diffusion);
        if (column.name.starts_with("tau_w")) variable.putAtt("comment", results.stress);
    }
    for (const netCDF::NcVar& variable : variables) variable.putAtt("coordinates", "lat lon farm_name");
    return variables;
}

}  // namespace

void add_netcdf_values(std::vector<double>& values, const Entry& entry, const std::vector<Column>& columns) {
    values.insert(values.end(), {static_cast<double>(entry.diagnosis.time()), static_cast<double>(entry.solution.flag),
                                 static_cast<double>(source_code(entry.solution))});
    for (const Column& column : columns) values.push_back(value_or(column.value(entry), NC_FILL_DOUBLE));
}

void write_netcdf_table(const std::string& path, const Results& results, const std::vector<Column>& columns,
                        const FarmValues& values) {
    const bool climate = results.farms.front().climate;
    write_netcdf(path, true, [&](netCDF::NcFile& file) {
        std::size_t longest = 1;
        for (const FarmResult& result : results.farms) longest = std::max(longest, result.farm.name.size());
        const netCDF::NcDim farm = file.addDim("farm", results.farms.size());
        const netCDF::NcDim rows = file.addDim(climate ? "state" : "time", results.farms.front().overview.times());
        const netCDF::NcVar time = file.addVar(rows.getName(), netCDF::ncDouble, rows);
        if (climate) {
            time.putAtt("long_name", "number of the wind climate's state");
        } else {
            describe_time(time);
        }
        const netCDF::NcVar name =
            file.addVar("farm_name", netCDF::ncChar, {farm, file.addDim("name_length", longest)});
        name.putAtt("long_name", "farm");
        if (!climate) name.putAtt("cf_role", "timeseries_id");
        name.putAtt("_Encoding", "utf-8");
        const auto place = [&](const char* short_name, const char* standard, const char* units) {
            netCDF::NcVar variable = file.addVar(short_name, netCDF::ncDouble, farm);
            variable.putAtt("standard_name", standard);
            variable.putAtt("units", units);
            return variable;
        };
        const netCDF::NcVar latitude = place("lat", "latitude", "degrees_north");
        const netCDF::NcVar longitude = place("lon", "longitude", "degrees_east");
        const std::vector<netCDF::NcVar> variables = define_columns(file, {farm, rows}, columns, results);
        record_provenance(file, results, climate);
        file.enddef();
        for (std::size_t n = 0; n < results.farms.size(); ++n) {
            const FarmResult& result = results.farms[n];
            name.putVar({n, 0}, {1, longest}, (result.farm.name + std::string(longest, '\0')).data());
            latitude.putVar({n}, result.farm.position.y);
            longitude.putVar({n}, result.farm.position.x);
            std::size_t first = 0;
            values(n, [&](std::span<const double> some) {
                const std::size_t width = leading_values + columns.size();
                std::vector<double> column(some.size() / width);
                const auto column_at = [&](std::size_t place) {
                    for (std::size_t row = 0; row < column.size(); ++row) column[row] = some[row * width + place];
                    return column.data();
                };
                if (climate) std::iota(column.begin(), column.end(), first);
                if (n == 0) time.putVar({first}, {column.size()}, climate ? column.data() : column_at(0));
                for (std::size_t v = 0; v < variables.size(); ++v) {
                    // A diagnosis has no zeta_source, which is the second.
                    const std::size_t place = v == 0 ? 1 : width - variables.size() + v;
                    variables[v].putVar({n, first}, {1, column.size()}, column_at(place));
                }
                first += column.size();
            });
        }
    });
}

}  // namespace twoscale
