#include "adapters/results/turbine_series.hpp"

#include "adapters/netcdf/writing.hpp"
#include "adapters/results/turbine_table.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

/// The name, the units and the meaning of each.
constexpr std::array<std::array<const char*, 3>, 3> quantities{
    {{"wind", "m s-1", "undisturbed wind at the rotor; 0 while the turbine is out of service"},
     {"inflow", "m s-1", "wind at the rotor among all other turbines"},
     {"power", "MW", "power"}}};

void add_labels(const netCDF::NcFile& file, const netCDF::NcDim& dimension, const char* name,
                const std::vector<std::string>& labels) {
    std::vector<const char*> texts;
    texts.reserve(labels.size());
    for (const std::string& label : labels) texts.push_back(label.c_str());
    file.addVar(name, netCDF::ncString, dimension).putVar(texts.data());
}

}  // namespace

void add_turbine_values(std::vector<double>& values, const Diagnosis& diagnosis, const Solution& solution) {
    if (solution.turbines.empty()) return;
    values.push_back(static_cast<double>(diagnosis.dated ? diagnosis.time() : 0));
    for (const TurbineValues& one : solution.turbines)
        values.insert(values.end(), {one.wind, one.inflow, one.power / 1e6});
}

void write_turbine_series(const std::string& path, const Results& results, const FarmValues& values) {
    const bool climate = results.farms.front().climate;
    std::vector<std::string> farms;
    std::vector<std::string> ids;
    for (const FarmResult& result : results.farms) {
        for (std::size_t n = 0; n < result.turbines.size(); ++n) {
            farms.push_back(result.farm.name);
            ids.push_back(turbine_id(result.farm, n));
        }
    }
    write_netcdf(path, false, [&](netCDF::NcFile& file) {
        file.putAtt("Conventions", "CF-1.8");
        file.putAtt("title", "Each turbine's wind and power");
        file.putAtt("source", std::string("twoscale ") + version());
        const netCDF::NcDim rows = file.addDim(climate ? "state" : "time", results.farms.front().overview.times());
        const netCDF::NcDim turbine = file.addDim("turbine", ids.size());
        const netCDF::NcVar time = climate ? netCDF::NcVar() : file.addVar("time", netCDF::ncDouble, rows);
        if (!climate) describe_time(time);
        add_labels(file, turbine, "farm", farms);
        add_labels(file, turbine, "id", ids);
        std::vector<netCDF::NcVar> variables;
        for (const auto& [name, units, meaning] : quantities) {
            const netCDF::NcVar& variable = variables.emplace_back(file.addVar(name, netCDF::ncFloat, {rows, turbine}));
            variable.putAtt("_FillValue", netCDF::ncFloat, NC_FILL_FLOAT);
            variable.putAtt("long_name", meaning);
            variable.putAtt("units", units);
            variable.putAtt("coordinates", "farm id");
        }
        std::size_t first_turbine = 0;
        for (std::size_t farm = 0; farm < results.farms.size(); ++farm) {
            const std::size_t count = results.farms[farm].turbines.size();
            const std::size_t width = 1 + quantities.size() * count;
            std::size_t row = 0;
            std::vector<double> line(count);
            values(farm, [&](std::span<const double> some) {
                for (; !some.empty(); some = some.subspan(width), ++row) {
                    if (farm == 0 && !climate) time.putVar({row}, some.front());
                    for (std::size_t v = 0; v < variables.size(); ++v) {
                        for (std::size_t n = 0; n < count; ++n)
                            line[n] = value_or(some[1 + quantities.size() * n + v], NC_FILL_FLOAT);
                        variables[v].putVar({row, first_turbine}, {1, count}, line.data());
                    }
                }
            });
            first_turbine += count;
        }
    });
}

}  // namespace twoscale
