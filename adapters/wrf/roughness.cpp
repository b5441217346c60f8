#include "adapters/wrf/roughness.hpp"

#include <fmt/format.h>

#include <array>

#include "adapters/netcdf/writing.hpp"

namespace twoscale {
namespace {

netCDF::NcVar add_field(netCDF::NcFile& file, const std::vector<netCDF::NcDim>& dimensions, bool classic,
                        const char* name, const char* description, const char* units) {
    netCDF::NcVar field = file.addVar(name, netCDF::ncFloat, dimensions);
    if (!classic) field.setCompression(true, true, 1);
    field.putAtt("FieldType", netCDF::ncInt, 104);
    field.putAtt("MemoryOrder", "XY ");
    field.putAtt("description", description);
    field.putAtt("units", units);
    field.putAtt("stagger", "");
    return field;
}

/// In the order of a HookRecord.
constexpr std::array<std::array<const char*, 3>, 7> farm_fields{
    {{"FARM_Z0", "wind farm roughness length, zero where there is no farm", "m"},
     {"FARM_Z0_RATE", "rate of change of the logarithm of FARM_Z0", "s-1"},
     {"FARM_HUB", "hub height of the farm", "m"},
     {"FARM_ROTOR", "rotor diameter of the farm", "m"},
     {"FARM_LAYER", "height of the farm layer", "m"},
     {"FARM_DRAG", "wind farm thrust per area over the dynamic pressure of the farm layer", "1"},
     {"FARM_DRAG_RATE", "rate of change of FARM_DRAG", "s-1"}}};
/// Roughness needs only the first of those: the sizes give the depth that its turbines mix.
constexpr std::size_t roughness_fields = 4;

}  // namespace

int wrf_domain(const std::string& path) {
    return static_cast<int>(std::clamp(value_or(Dataset(path).number(nullptr, "GRID_ID"), 1), 1.0, 99.0));
}

void write_wrf_roughness(const std::string& path, const Grid& grid, const RoughnessMap& map) {
    const Dataset source(grid.source);
    write_netcdf(path, source.classic(), [&](netCDF::NcFile& file) {
        const std::size_t nx = grid.nx;
        const std::size_t ny = grid.ny;
        const netCDF::NcDim time = file.addDim("Time");
        const netCDF::NcDim letters = file.addDim("DateStrLen", 19);
        const netCDF::NcDim x = file.addDim("west_east", nx);
        const netCDF::NcDim y = file.addDim("south_north", ny);
        copy_attributes(source, file);
        const netCDF::NcVar stamps = file.addVar("Times", netCDF::ncChar, {time, letters});
        std::vector<netCDF::NcVar> fields;
        for (const auto& [name, description, units] : farm_fields) {
            if (map.has_drag() || fields.size() < roughness_fields)
                fields.push_back(add_field(file, {time, y, x}, source.classic(), name, description, units));
        }
        file.enddef();

        const std::vector<Time> times = map.record_times();
        for (std::size_t record = 0; record < times.size(); ++record) {
            const HookRecord values = map.record(times[record], grid.nx, grid.ny);
            stamps.putVar({record, 0}, {1, 19}, wrf_time(times[record]).c_str());
            for (std::size_t n = 0; n < fields.size(); ++n)
                fields[n].putVar({record, 0, 0}, {1, ny, nx}, values.at(n).data());
        }
    });
}

std::string namelist_lines(int domain, Time interval) {
    return fmt::format(
        "! Add these to &time_control in namelist.input. Put farm_z0_d{0:02} and iofields.twoscale in the run folder.\n"
        " auxinput23_inname = \"farm_z0_d<domain>\",\n"
        " auxinput23_interval_s({0}) = {1},\n"
        " io_form_auxinput23 = 2,\n"
        " iofields_filename({0}) = \"iofields.twoscale\",\n",
        domain, interval);
}

std::string iofields_line() {
    return "+:h:0:ZNT,RUBLTEN,RVBLTEN\n";
}

}  // namespace twoscale
