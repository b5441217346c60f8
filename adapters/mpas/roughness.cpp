#include "adapters/mpas/roughness.hpp"

#include <fmt/format.h>

#include "adapters/netcdf/writing.hpp"

namespace twoscale {
namespace {

/// In the order of a HookRecord.
constexpr std::array hook_fields{"farm_z0",    "farm_z0_rate", "farm_hub",      "farm_rotor",
                                 "farm_layer", "farm_drag",    "farm_drag_rate"};
constexpr std::size_t text_length = 64;

}  // namespace

void write_mpas_roughness(const std::string& path, int cells, const RoughnessMap& map) {
    write_netcdf(path, true, [&](netCDF::NcFile& file) {
        const auto count = static_cast<std::size_t>(cells);
        const netCDF::NcDim time = file.addDim("Time");
        const netCDF::NcDim letters = file.addDim("StrLen", text_length);
        const netCDF::NcDim cell = file.addDim("nCells", count);
        // MPAS seeks a record by the first, and the hook reads the second.
        const std::array stamps{file.addVar("xtime", netCDF::ncChar, {time, letters}),
                                file.addVar("farm_time", netCDF::ncChar, {time, letters})};
        std::vector<netCDF::NcVar> fields;
        fields.reserve(hook_fields.size());
        for (const char* name : hook_fields) fields.push_back(file.addVar(name, netCDF::ncFloat, {time, cell}));
        file.enddef();
        for (std::size_t record = 0; const Time now : map.record_times()) {
            for (const netCDF::NcVar& stamp : stamps)
                stamp.putVar({record, 0}, {1, text_length}, fmt::format("{:{}}", wrf_time(now), text_length).c_str());
            const HookRecord values = map.record(now, cells, 1);
            for (std::size_t n = 0; n < fields.size(); ++n)
                fields[n].putVar({record, 0}, {1, count}, values.at(n).data());
            ++record;
        }
    });
}

std::string mpas_stream(const std::string& name, Time interval) {
    std::string text = fmt::format(
        "<!-- Add this to streams.atmosphere, and <file name=\"stream_list.twoscale\"/> to its output stream. -->\n"
        "<stream name=\"twoscale\" type=\"input\" filename_template=\"{}\" filename_interval=\"none\" "
        "input_interval=\"{}_{:02}:{:02}:{:02}\">\n    <var name=\"farm_time\"/>\n",
        name, interval / 86400, interval / 3600 % 24, interval / 60 % 60, interval % 60);
    for (const char* field : hook_fields) text += fmt::format("    <var name=\"{}\"/>\n", field);
    return text + "</stream>\n";
}

std::string mpas_output_list() {
    return "ust\nznt\nrublten\nrvblten\nfarm_drag\nfarm_thrust_u\nfarm_thrust_v\n";
}

}  // namespace twoscale
