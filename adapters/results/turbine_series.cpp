#include "adapters/results/turbine_series.hpp"

#include <numeric>

#include "adapters/netcdf/writing.hpp"
#include "adapters/results/turbine_table.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

netCDF::NcVar add_by_turbine(const netCDF::NcFile& file, const std::vector<netCDF::NcDim>& shape,
                             const TurbineVariable& about, const Results& results, const TimeValues& values) {
    netCDF::NcVar variable = file.addVar(about.name, netCDF::ncFloat, shape);
    variable.putAtt("_FillValue", netCDF::ncFloat, NC_FILL_FLOAT);
    variable.putAtt("long_name", about.meaning);
    variable.putAtt("units", about.units);
    for_turbine_values(results, values, about,
                       [&](std::size_t time, std::size_t turbine, std::size_t turbines, std::vector<float> numbers) {
                           for (float& number : numbers) number = known(number) ? number : NC_FILL_FLOAT;
                           variable.putVar({time, turbine}, {numbers.size() / turbines, turbines}, numbers.data());
                       });
    return variable;
}

/// Of either file, with room for a label of each time and each turbine.
std::size_t bytes_by_turbine(const Results& results, std::size_t times) {
    constexpr std::size_t label = 128;
    const std::size_t turbines = turbine_labels(results).size();
    return times * turbines * sizeof(TurbineValues) + (times + turbines) * label;
}

void add_numbering(const netCDF::NcFile& file, const netCDF::NcDim& dimension) {
    std::vector<int> numbers(dimension.getSize());
    std::iota(numbers.begin(), numbers.end(), 0);
    file.addVar(dimension.getName(), netCDF::ncInt, dimension).putVar(numbers.data());
}

}  // namespace

void write_turbine_series(const std::string& path, const Results& results, const TimeValues& values) {
    const bool climate = results.farms.front().climate;
    const std::vector<double> times = values.at(0, TimePlace);
    std::vector<std::string> farms;
    std::vector<std::string> ids;
    for (const auto& [farm, id, type] : turbine_labels(results)) {
        farms.push_back(farm);
        ids.push_back(id);
    }
    write_netcdf4(path, bytes_by_turbine(results, times.size()), [&](netCDF::NcFile& file) {
        file.putAtt("Conventions", "CF-1.8");
        file.putAtt("title", "Each turbine's wind and power");
        file.putAtt("source", std::string("twoscale ") + version());
        const netCDF::NcDim rows = file.addDim(climate ? "state" : "time", times.size());
        const netCDF::NcDim turbine = file.addDim("turbine", ids.size());
        if (!climate) {
            const netCDF::NcVar time = file.addVar("time", netCDF::ncDouble, rows);
            describe_time(time);
            time.putVar(times.data());
        }
        add_labels(file, turbine, "farm", farms);
        add_labels(file, turbine, "id", ids);
        for (const TurbineVariable& about : turbine_variables)
            add_by_turbine(file, {rows, turbine}, about, results, values).putAtt("coordinates", "farm id");
    });
}

void write_turbine_data(const std::string& path, const Results& results, const TimeValues& values) {
    const std::vector<double> times = values.at(0, TimePlace);
    write_netcdf4(path, bytes_by_turbine(results, times.size()), [&](netCDF::NcFile& file) {
        file.putAtt("source", std::string("twoscale ") + version());
        const netCDF::NcDim time = file.addDim("time", times.size());
        const netCDF::NcDim turbine = file.addDim("turbine", turbine_labels(results).size());
        add_numbering(file, turbine);
        if (results.farms.front().climate) {
            add_numbering(file, time);
        } else {
            // windIO's schema takes texts, and not the dates that its reader would make of a CF time.
            std::vector<std::string> dates;
            for (const double moment : times) dates.push_back(iso_time(static_cast<Time>(moment)));
            add_labels(file, time, "time", dates);
        }
        const auto& [wind, inflow, power] = turbine_variables;
        for (const TurbineVariable& about : {TurbineVariable{"power", "W", power.meaning, power.member},
                                             {"effective_wind_speed", inflow.units, inflow.meaning, inflow.member},
                                             {"wind_speed", wind.units, wind.meaning, wind.member}})
            add_by_turbine(file, {time, turbine}, about, results, values);
        const netCDF::NcVar direction = file.addVar("wind_direction", netCDF::ncDouble, time);
        direction.putAtt("long_name", "undisturbed wind from, at the hubs of the first farm");
        direction.putAtt("units", "degree");
        direction.putVar(values.at(0, values.place_of("direction0")).data());
    });
}

}  // namespace twoscale
