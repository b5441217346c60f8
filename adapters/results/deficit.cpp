#include <fmt/format.h>

#include "adapters/netcdf/writing.hpp"
#include "adapters/results/results.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {

void write_deficit(const std::string& path, const Results& results) {
    const DeficitMap& map = results.map;
    write_netcdf(path, true, [&](netCDF::NcFile& file) {
        const netCDF::NcDim rows = file.addDim("j", map.ny);
        const netCDF::NcDim columns = file.addDim("i", map.nx);
        std::vector<std::pair<netCDF::NcVar, std::vector<double>>> pending;
        const auto add = [&](const char* name, const std::vector<netCDF::NcDim>& axes, const std::string& meaning,
                             const char* units, std::vector<double> values) {
            const netCDF::NcVar variable = file.addVar(name, netCDF::ncDouble, axes);
            variable.putAtt("long_name", meaning);
            variable.putAtt("units", units);
            for (double& value : values) value = value_or(value, NC_FILL_DOUBLE);
            return pending.emplace_back(variable, std::move(values)).first;
        };
        const auto numbers = [&](double first, int count) {
            std::vector<double> values(count);
            for (int n = 0; n < count; ++n) values[n] = first + n * map.step;
            return values;
        };
        add("i", {columns}, "column of the control run's output, from 0", "1", numbers(map.first.x, map.nx));
        add("j", {rows}, "row of the control run's output, from 0", "1", numbers(map.first.y, map.ny));
        if (map.geographic) {
            add("lon", {rows, columns}, "longitude", "degrees_east", collect(map.position, &Vec2::x))
                .putAtt("standard_name", "longitude");
            add("lat", {rows, columns}, "latitude", "degrees_north", collect(map.position, &Vec2::y))
                .putAtt("standard_name", "latitude");
        } else {
            add("x", {rows, columns}, "x of the idealised grid", "m", collect(map.position, &Vec2::x));
            add("y", {rows, columns}, "y of the idealised grid", "m", collect(map.position, &Vec2::y));
        }
        const auto add_deficit = [&](const char* name, const std::string& source, const std::vector<double>& values) {
            if (values.empty()) return;
            const netCDF::NcVar variable =
                add(name, {rows, columns},
                    fmt::format("mean wind deficit in the lowest {:.0f} m, {}", map.layer_height, source), "1", values);
            variable.putAtt("_FillValue", netCDF::ncDouble, NC_FILL_DOUBLE);
            variable.putAtt("coordinates", map.geographic ? "lat lon" : "y x");
        };
        add_deficit("deficit", "by the flow model", map.model);
        add_deficit("deficit_twin", fmt::format("at {} times of the twin", map.twin_times), map.twin);
        file.putAtt("Conventions", "CF-1.8");
        file.putAtt("title", "Mean wind deficit of wind farms, 1 - U_F/U_F0 after spin-up");
        file.putAtt("source", std::string("twoscale ") + version());
        file.putAtt("history", fmt::format("twoscale {} {}", results.command(), results.case_path));
        file.enddef();
        for (const auto& [variable, values] : pending) variable.putVar(values.data());
    });
}

}  // namespace twoscale
