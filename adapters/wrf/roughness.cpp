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

constexpr std::array<std::array<const char*, 3>, 5> rotor_fields{
    {{"FARM_HUB", "hub height of the farm", "m"},
     {"FARM_ROTOR", "rotor diameter of the farm", "m"},
     {"FARM_LAYER", "height of the farm layer", "m"},
     {"FARM_DRAG", "wind farm thrust per area over the dynamic pressure of the farm layer", "1"},
     {"FARM_DRAG_RATE", "rate of change of FARM_DRAG", "s-1"}}};
/// Roughness needs only the first of those, for the depth that its turbines mix.
constexpr std::size_t size_fields = 2;

void put_rotors(const std::vector<netCDF::NcVar>& fields, std::size_t record, const Grid& grid, const RoughnessMap& map,
                Time time) {
    const std::size_t nx = grid.nx;
    const std::size_t ny = grid.ny;
    std::vector<std::vector<double>> values(rotor_fields.size(), std::vector<double>(nx * ny));
    map.drag(time).visit([&](int i, int j, const CellRotors& rotors, double layer_height) {
        const std::array own{rotors.hub_height, rotors.diameter, layer_height, rotors.drag};
        for (std::size_t n = 0; n < own.size(); ++n) values[n][grid.at(i, j)] = own.at(n);
    });
    map.drag(time + map.step()).visit([&](int i, int j, const CellRotors& later, double /*layer_height*/) {
        values[4][grid.at(i, j)] = (later.drag - values[3][grid.at(i, j)]) / static_cast<double>(map.step());
    });
    for (std::size_t n = 0; n < fields.size(); ++n) fields[n].putVar({record, 0, 0}, {1, ny, nx}, values[n].data());
}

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
        copy_attributes(source, nullptr, file, NC_GLOBAL);
        const netCDF::NcVar stamps = file.addVar("Times", netCDF::ncChar, {time, letters});
        const auto z0 = add_field(file, {time, y, x}, source.classic(), "FARM_Z0",
                                  "wind farm roughness length, zero where there is no farm", "m");
        const auto rate = add_field(file, {time, y, x}, source.classic(), "FARM_Z0_RATE",
                                    "rate of change of the logarithm of FARM_Z0", "s-1");
        std::vector<netCDF::NcVar> rotors;
        for (const auto& [name, description, units] : rotor_fields) {
            if (map.has_drag() || rotors.size() < size_fields)
                rotors.push_back(add_field(file, {time, y, x}, source.classic(), name, description, units));
        }
        file.enddef();

        const std::vector<Time> times = map.record_times();
        const Time step = map.step();
        std::vector<float> now(nx * ny);
        std::vector<float> change(nx * ny);
        for (std::size_t record = 0; record < times.size(); ++record) {
            map.visit(times[record],
                      [&](int i, int j, double value) { now[grid.at(i, j)] = static_cast<float>(value); });
            map.visit(times[record] + step, [&](int i, int j, double value) {
                change[grid.at(i, j)] =
                    static_cast<float>(std::log(value / now[grid.at(i, j)]) / static_cast<double>(step));
            });
            stamps.putVar({record, 0}, {1, 19}, wrf_time(times[record]).c_str());
            z0.putVar({record, 0, 0}, {1, ny, nx}, now.data());
            rate.putVar({record, 0, 0}, {1, ny, nx}, change.data());
            put_rotors(rotors, record, grid, map, times[record]);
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
