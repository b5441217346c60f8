#include <fmt/core.h>

#include <set>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/adapters/files/staging.hpp"
#include "twoscale/adapters/turbines/positions.hpp"
#include "twoscale/plugin/command/commands.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

/// The pattern of a folder's output: its innermost WRF domain, or else its NetCDF files.
std::string output_pattern(const std::string& folder) {
    std::set<std::string> domains;
    for (const fs::path path : match_files("wrfout_d[0-9][0-9]*", folder))
        domains.insert(path.filename().string().substr(0, 10));
    if (!domains.empty()) return *domains.rbegin() + "*";
    if (!match_files("*.nc", folder).empty()) return "*.nc";
    throw InputError(folder + " holds no wrfout files and no .nc files", "Give the folder of a model's output.");
}

}  // namespace

void init_command(const InitOptions& options) {
    if (fs::exists(options.output))
        throw InputError(options.output + " exists already", "Name another file with --output, or remove it.");
    const fs::path base = fs::absolute(options.output).parent_path();
    const auto quoted = [&](const fs::path& path) {
        return yaml_string(fs::absolute(path).lexically_normal().lexically_proximate(base.lexically_normal()).string());
    };
    const std::string pattern = output_pattern(options.run_folder);
    const bool wrf = pattern != "*.nc";
    const fs::path grid = fs::path(options.run_folder) / ("wrfinput_" + (wrf ? pattern.substr(7, 3) : ""));
    const Survey survey = read_positions(options.layout);
    const auto line = [](bool given, const std::string& key, const std::string& value, const std::string& example,
                         const char* comment) {
        const std::size_t indent = key.find_first_not_of(' ');
        return fmt::format("{:<50} # {}\n",
                           fmt::format("{}{}{}: {}", key.substr(0, indent), given ? "" : "# ", key.substr(indent),
                                       given ? value : example),
                           comment);
    };
    const bool curves = !options.curves.empty();
    const std::string text =
        "# A twoscale case. Paths are relative to this file, and `twoscale keys` lists every key.\n" +
        line(true, "model", wrf ? "wrf" : "cf", "", "or cf, for any other model") +
        line(true, "control", quoted(fs::path(options.run_folder) / pattern), "", "the run without the farm") +
        line(!options.farm_run.empty(), "farm_run", quoted(fs::path(options.farm_run) / pattern), "farm/" + pattern,
             "the run with it") +
        line(wrf && fs::exists(grid), "grid", quoted(grid), "wrfinput_d01",
             "the whole domain, if the output is cropped") +
        line(true, "spin_up", "2h", "", "left out of all statistics") + "farms:\n" +
        line(true, "  - name", yaml_string(fs::path(options.layout).stem().string()), "", "in every result") +
        line(true, "    turbines", quoted(options.layout), "",
             fmt::format("{} positions", survey.points.size()).c_str()) +
        line(!options.crs.empty(), "    crs", yaml_string(options.crs), "EPSG:32631", "needed if they are x and y") +
        line(curves, "    turbine", "", "", survey.types.empty() ? "needed" : "the layout brings its own") +
        line(curves, "      curves", curves ? quoted(options.curves) : "", "turbine.csv", "wind speed, power and C_T") +
        line(curves && known(options.diameter), "      diameter", fmt::format("{}", options.diameter), "240",
             "m; needed with CSV") +
        line(curves && known(options.hub_height), "      hub_height", fmt::format("{}", options.hub_height), "150",
             "m; needed with CSV") +
        line(false, "    boundary", "", "boundary.geojson", "by default half a spacing outside the turbines") +
        line(true, "internal", "{model: layout_factor}", "", "or wake, for the real layout") +
        line(true, "output", "out", "", "the folder for results");
    write_file(options.output, text);
    fmt::print("Wrote {}. {} `twoscale check` on it.\n", options.output,
               curves || !survey.types.empty() ? "Now run" : "Fill in the turbine, then run");
}

}  // namespace twoscale
