#include "adapters/cf/horizontal.hpp"
#include "adapters/cf/output.hpp"
#include "adapters/netcdf/writing.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The values are written unpacked, so what says how they were stored is left out.
void describe_as(const netCDF::NcVar& variable, const Attributes& attributes) {
    const auto kept = [](const std::string& name) {
        return !name.starts_with('_') && !name.starts_with("valid_") &&
               !one_of(name, {"scale_factor", "add_offset", "missing_value", "bounds", "coordinates"});
    };
    for (const auto& [name, text] : attributes.texts) {
        if (kept(name) && !text.empty()) variable.putAtt(name, text);
    }
    for (const auto& [name, values] : attributes.values) {
        if (kept(name) && !values.empty()) variable.putAtt(name, netCDF::ncDouble, values.size(), values.data());
    }
}

}  // namespace

void write_cf_roughness(const std::string& path, const Grid& grid, const RoughnessMap& map, const CfOptions& options) {
    Warnings ignored;
    Catalogue catalogue({grid.source}, options, ignored);
    const Horizontal horizontal(catalogue);
    write_netcdf(path, false, [&](netCDF::NcFile& file) {
        file.putAtt("Conventions", "CF-1.8");
        const netCDF::NcDim time = file.addDim("time");
        const netCDF::NcDim y = file.addDim(catalogue.y, catalogue.ny);
        const netCDF::NcDim x = file.addDim(catalogue.x, catalogue.nx);
        const netCDF::NcVar stamps = file.addVar("time", netCDF::ncDouble, time);
        describe_time(stamps);
        const netCDF::NcVar z0 = file.addVar("surface_roughness_length", netCDF::ncFloat, {time, y, x});
        z0.setCompression(true, true, 1);
        z0.putAtt("_FillValue", netCDF::ncFloat, NC_FILL_FLOAT);
        z0.putAtt("standard_name", "surface_roughness_length");
        z0.putAtt("units", "m");
        z0.putAtt("comment", "Use in place of the model's own roughness for momentum wherever there is a value.");

        std::vector<std::string> coordinates;
        for (const Quantity& variable : horizontal.variables()) {
            std::vector<netCDF::NcDim> dimensions;
            for (const std::string& name : variable.dimensions) dimensions.push_back(file.getDim(name));
            const netCDF::NcVar copy = file.addVar(variable.name, netCDF::ncDouble, dimensions);
            describe_as(copy, variable.attributes);
            if (dimensions.empty()) z0.putAtt("grid_mapping", variable.name);
            if (dimensions.size() == 2) coordinates.push_back(variable.name);
            copy.putVar((dimensions.empty() ? std::vector<double>{0} : variable.values()).data());
        }
        if (!coordinates.empty()) z0.putAtt("coordinates", join(coordinates, " "));

        std::vector<float> values(x.getSize() * y.getSize(), NC_FILL_FLOAT);
        std::size_t record = 0;
        for (const Time now : map.record_times()) {
            map.visit(now, [&](int i, int j, double value) {
                values[grid.at(catalogue.reversed.contains(catalogue.x) ? grid.nx - 1 - i : i,
                               catalogue.reversed.contains(catalogue.y) ? grid.ny - 1 - j : j)] =
                    static_cast<float>(value);
            });
            stamps.putVar({record}, static_cast<double>(now));
            z0.putVar({record++, 0, 0}, {1, y.getSize(), x.getSize()}, values.data());
        }
    });
}

}  // namespace twoscale
