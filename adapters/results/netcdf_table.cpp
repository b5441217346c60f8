#include "adapters/results/netcdf_table.hpp"

#include <fmt/format.h>

#include <numeric>

#include "adapters/netcdf/writing.hpp"
#include "adapters/results/answer.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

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
    if (!results.all_assumptions().empty()) file.putAtt("assumptions", join(results.all_assumptions(), "\n"));
    if (!results.warnings.all().empty()) file.putAtt("warnings", join(results.warnings.all(), "\n"));
}

netCDF::NcVar define_variable(const netCDF::NcFile& file, const std::vector<netCDF::NcDim>& shape,
                              const TimeVariable& about, const Results& results) {
    netCDF::NcVar variable = about.labels.empty() ? file.addVar(about.name, netCDF::ncDouble, shape)
                                                  : file.addVar(about.name, netCDF::ncByte, shape);
    variable.putAtt("long_name", about.meaning);
    variable.putAtt("coordinates", "lat lon farm_name");
    if (!about.labels.empty()) {
        std::vector<signed char> codes(about.labels.size());
        std::iota(codes.begin(), codes.end(), 0);
        variable.putAtt("flag_values", netCDF::ncByte, codes.size(), codes.data());
        variable.putAtt("flag_meanings", join(about.labels, " "));
        return variable;
    }
    variable.putAtt("_FillValue", netCDF::ncDouble, NC_FILL_DOUBLE);
    variable.putAtt("units", about.units);
    if (about.name.starts_with("direction")) variable.putAtt("standard_name", "wind_from_direction");
    if (about.name.starts_with("X_dif")) variable.putAtt("comment", results.diffusion);
    if (about.name.starts_with("tau_w")) variable.putAtt("comment", results.stress);
    return variable;
}

void write_farms(const netCDF::NcFile& file, const netCDF::NcDim& farm, const Results& results, bool climate) {
    std::vector<std::string> names;
    std::vector<Vec2> places;
    for (const FarmResult& result : results.farms) {
        names.push_back(result.farm.name);
        places.push_back(result.farm.position);
    }
    // xarray selects by the variable that has the dimension's name, and CF wants labels under another name.
    add_labels(file, farm, "farm", names).putAtt("long_name", "farm");
    const netCDF::NcVar name = add_labels(file, farm, "farm_name", names);
    name.putAtt("long_name", "farm");
    if (!climate) name.putAtt("cf_role", "timeseries_id");
    const auto place = [&](const char* short_name, const char* standard, const char* units, double Vec2::*part) {
        const netCDF::NcVar variable = file.addVar(short_name, netCDF::ncDouble, farm);
        variable.putAtt("standard_name", standard);
        variable.putAtt("units", units);
        variable.putVar(collect(places, part).data());
    };
    place("lat", "latitude", "degrees_north", &Vec2::y);
    place("lon", "longitude", "degrees_east", &Vec2::x);
}

}  // namespace

void write_netcdf_table(const std::string& path, const Results& results, const TimeValues& values) {
    const bool climate = results.farms.front().climate;
    const std::vector<TimeVariable> filled = filled_variables(results, values);
    std::vector<double> times = values.at(0, TimePlace);
    if (climate) std::iota(times.begin(), times.end(), 0);
    // Only NetCDF-4 has texts that all readers decode alike.
    const std::size_t bytes = sizeof(double) * times.size() * (1 + results.farms.size() * filled.size());
    write_netcdf4(path, bytes + results.case_text.size(), [&](netCDF::NcFile& file) {
        const netCDF::NcDim farm = file.addDim("farm", results.farms.size());
        const netCDF::NcDim rows = file.addDim(climate ? "state" : "time", times.size());
        const netCDF::NcVar time = file.addVar(rows.getName(), netCDF::ncDouble, rows);
        if (climate) {
            time.putAtt("long_name", "number of the wind climate's state");
        } else {
            describe_time(time);
        }
        std::vector<netCDF::NcVar> variables;
        for (const TimeVariable& about : filled)
            variables.push_back(define_variable(file, {farm, rows}, about, results));
        record_provenance(file, results, climate);
        write_farms(file, farm, results, climate);
        time.putVar(times.data());
        for (std::size_t n = 0; n < results.farms.size(); ++n) {
            std::size_t first = 0;
            values.rows(n, [&](std::span<const double> some) {
                std::vector<double> column(some.size() / values.width());
                for (std::size_t v = 0; v < variables.size(); ++v) {
                    for (std::size_t row = 0; row < column.size(); ++row)
                        column[row] = value_or(some[row * values.width() + filled[v].place], NC_FILL_DOUBLE);
                    variables[v].putVar({n, first}, {1, column.size()}, column.data());
                }
                first += column.size();
            });
        }
    });
}

}  // namespace twoscale
