#include <fmt/core.h>

#include <set>

#include "twoscale/adapters/farm_files/farm_files.hpp"
#include "twoscale/adapters/files/files.hpp"
#include "twoscale/adapters/files/staging.hpp"
#include "twoscale/adapters/netcdf/dataset.hpp"
#include "twoscale/adapters/netcdf/foreign.hpp"
#include "twoscale/adapters/point/files.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/plugin/command/commands.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

/// What a folder of model output holds.
struct Output {
    bool wrf = false;
    std::vector<std::string> patterns;
    std::string domain;                     ///< such as d02
    point::Kind kind = point::Kind::Other;  ///< if it is the wind at a point
};

/// The streams of the innermost WRF domain; else the NetCDF and GRIB files, which their contents tell.
Output output_in(const std::string& folder) {
    std::set<std::string> domains;
    for (const fs::path path : match_files("wrfout_d[0-9][0-9]*", folder))
        domains.insert(path.filename().string().substr(7, 3));
    if (!domains.empty()) {
        Output output{true, {"wrfout_" + *domains.rbegin() + "*"}, *domains.rbegin()};
        std::set<std::string> streams;
        for (const fs::path path : match_files("auxhist*_" + output.domain + "*", folder)) {
            const std::string name = path.filename().string();
            streams.insert(name.substr(0, name.find("_" + output.domain) + 4) + "*");
        }
        output.patterns.insert(output.patterns.end(), streams.begin(), streams.end());
        return output;
    }
    Output output;
    std::set<std::string> patterns;
    std::string packed;
    for (const fs::path path : match_files("*", folder)) {
        const std::string ending = path.extension().string();
        if (!fs::is_regular_file(path) || ending == ".idx") continue;
        if (one_of(ending, {".zip", ".gz", ".bz2", ".tar"})) packed = path.string();
        if (!is_grib(path) && !one_of(ending, {".nc", ".nc4", ".netcdf"}) && !is_netcdf(path)) continue;
        const bool shared = one_of(ending, {".nc", ".nc4", ".netcdf", ".grib", ".grib1", ".grib2", ".grb", ".grb2"});
        patterns.insert(shared ? "*" + ending : path.filename().string());
        if (is_grib(path) || output.wrf) continue;
        Dataset file(path, false);
        output.wrf = file.find("PH") != nullptr && file.find("U") != nullptr;
    }
    if (patterns.empty()) {
        throw InputError(folder + " holds no wrfout files, and no NetCDF or GRIB files, nor any series or climate",
                         packed.empty() ? "Give the folder of a model's output." : "Unpack " + packed + " first.");
    }
    output.patterns.assign(patterns.begin(), patterns.end());
    return output;
}

[[noreturn]] void refuse_as_wind(const std::string& path) {
    throw InputError(path + " is no series or climate that can be told by its contents",
                     "A series has columns such as time, speed_100m and direction_100m; for others, write the "
                     "case by hand, with series.columns. For a model's output, give its folder.");
}

/// The series or the climate that a file, a glob or a folder holds, by its paths. None where there is a model's output.
Output point_wind_in(const std::string& given) {
    const bool folder = fs::is_directory(given);
    if (folder && !match_files("wrfout_d[0-9][0-9]*", given).empty()) return {};
    std::map<point::Kind, std::vector<std::string>> found;
    std::vector<std::string> parts;
    for (const std::string& path : folder ? match_files("*", given) : match_files(given, "")) {
        if (!fs::is_regular_file(path)) continue;
        const point::Kind kind = point::kind_of(path);
        if (kind == point::Kind::Other && point::is_part_of_series(path)) {
            parts.push_back(path);
            continue;
        }
        if (kind == point::Kind::Other && !folder) refuse_as_wind(path);
        if (kind == point::Kind::Other && (is_netcdf(path) || is_grib(path))) return {};
        found[kind].push_back(path);
    }
    if (found.contains(point::Kind::Series)) {
        std::vector<std::string>& files = found[point::Kind::Series];
        // A pattern names its files, but a folder may hold anything, such as a turbine's own log.
        for (const std::string& path : parts) {
            if (folder) {
                fmt::print("{} has weather but no whole wind, and is left out. To use it, add it to control.\n", path);
            } else {
                files.push_back(path);
            }
        }
        return {false, files, "", point::Kind::Series};
    }
    if (!folder && !parts.empty()) refuse_as_wind(parts.front());
    const std::vector<std::string>& climates = found[point::Kind::Climate];
    if (climates.size() > 1)
        throw InputError(fmt::format("{} holds {} wind climates", given, climates.size()),
                         "Name one, such as " + climates.front() + ".");
    return climates.empty() ? Output() : Output{false, climates, "", point::Kind::Climate};
}

FileChoices layout_choices(const InitOptions& options) {
    FileChoices choices{.placed = !options.crs.empty()};
    if (!options.layer.empty()) choices.layer = {options.layer};
    for (const std::string& condition : options.select) {
        const std::size_t sign = condition.find('=');
        if (sign == std::string::npos || sign == 0) {
            throw InputError(fmt::format("--select \"{}\" names no column", printable(condition)),
                             "Give the column and its value, as in --select p_name=Mesa.");
        }
        choices.select[std::string(trim(condition.substr(0, sign)))].emplace_back(trim(condition.substr(sign + 1)));
    }
    return choices;
}

/// The readers' remedies are keys of the case file, which does not exist yet.
LayoutFile read_layout_file(const std::string& path, const FileChoices& choices) {
    try {
        return read_positions(path, choices);
    } catch (const InputError& error) {
        const std::string message = error.what();
        if (!contains(message, "select") && !contains(message, "layer")) throw;
        throw InputError(message, "To init, give that as --select 'COLUMN=VALUE' or --layer NAME.");
    }
}

/// The value of `turbines`: the path alone, or with the choices.
std::string turbines_value(const std::string& quoted_path, const FileChoices& choices) {
    std::vector<std::string> conditions;
    for (const auto& [column, values] : choices.select) {
        std::vector<std::string> texts;
        for (const std::string& value : values) texts.push_back(yaml_string(value));
        conditions.push_back(yaml_string(column) + ": " +
                             (texts.size() == 1 ? texts.front() : "[" + join(texts) + "]"));
    }
    const std::string keys = (choices.layer.empty() ? "" : ", layer: " + yaml_string(choices.layer.front())) +
                             (conditions.empty() ? "" : ", select: {" + join(conditions) + "}");
    return keys.empty() ? quoted_path : "{file: " + quoted_path + keys + "}";
}

}  // namespace

void init_command(const InitOptions& options) {
    if (fs::exists(options.output))
        throw InputError(options.output + " exists already", "Name another file with --output, or remove it.");
    const fs::path base = fs::absolute(options.output).parent_path();
    const auto quoted = [&](const fs::path& path) {
        return yaml_string(fs::absolute(path).lexically_normal().lexically_proximate(base.lexically_normal()).string());
    };
    const Output at_point = point_wind_in(options.run_folder);
    const bool runs = at_point.kind == point::Kind::Other;
    if (runs ? known(options.height) : !options.farm_run.empty()) {
        throw InputError(runs ? "--height is for a series or a climate" : "a series or a climate has no farm run",
                         runs ? "Leave it out." : "Leave out --farm-run.");
    }
    const Output output = runs ? output_in(options.run_folder) : at_point;
    const bool wrf = output.wrf;
    const auto files = [&](const fs::path& folder, const Output& held) {
        std::vector<std::string> patterns;
        for (const std::string& pattern : held.patterns) patterns.push_back(quoted(folder / pattern));
        return patterns.size() == 1 ? patterns.front() : "[" + join(patterns) + "]";
    };
    // The farm run may not have been made yet.
    const bool own_names = !wrf && fs::is_directory(options.farm_run) && !fs::is_empty(options.farm_run);
    const Output farm_output = own_names ? output_in(options.farm_run) : output;
    const fs::path grid = fs::path(options.run_folder) / ("wrfinput_" + output.domain);
    const FileChoices choices = layout_choices(options);
    const LayoutFile survey = read_layout_file(options.layout, choices);
    const std::string name = survey.name.empty() ? fs::path(options.layout).stem().string() : survey.name;
    const auto line = [](bool given, const std::string& key, const std::string& value, const std::string& example,
                         const char* comment) {
        const std::size_t indent = key.find_first_not_of(' ');
        return fmt::format("{:<50} # {}\n",
                           fmt::format("{}{}{}: {}", key.substr(0, indent), given ? "" : "# ", key.substr(indent),
                                       given ? value : example),
                           comment);
    };
    const bool curves = !options.curves.empty();
    const std::string model = output.kind == point::Kind::Series ? "series" : "climate";
    const std::string of_point = line(true, "model", model, "", "the wind at one point: series or climate") +
                                 line(true, "control", files("", output), "", "the undisturbed wind") +
                                 line(known(options.height), model, fmt::format("{{height: {}}}", options.height),
                                      "{height: 100}", "m, if the file does not say") +
                                 line(false, "surface_z0", "", "0.03", "m; on land, the roughness");
    const std::string of_runs =
        line(true, "model", wrf ? "wrf" : "cf", "", "wrf, or cf for any other NetCDF or GRIB") +
        line(true, "control", files(options.run_folder, output), "", "the run without the farm") +
        line(!options.farm_run.empty(), "farm_run", files(options.farm_run, farm_output),
             "farm/" + output.patterns.front(), "the run with it") +
        line(wrf && fs::exists(grid), "grid", quoted(grid), "wrfinput_d01",
             "the whole domain, if the output is cropped") +
        line(wrf || !options.farm_run.empty(), "spin_up", "2h", "2h",
             "left out of all statistics; a reanalysis needs none");
    const std::string text =
        "# A twoscale case. Paths are relative to this file, and `twoscale keys` lists every key.\n" +
        (runs ? of_runs : of_point) +
        line(true, "inflow", "rotor", "", "read the curves at the rotor-equivalent speed") + "farms:\n" +
        line(true, "  - name", yaml_string(name), "", "in every result") +
        line(true, "    turbines", turbines_value(quoted(options.layout), choices), "",
             fmt::format("{} positions", survey.points.size()).c_str()) +
        line(!options.crs.empty(), "    crs", yaml_string(options.crs), "EPSG:32631", "needed if they are x and y") +
        line(curves, "    turbine", "", "", survey.types.empty() ? "needed" : "the layout brings its own") +
        line(curves, "      curves", curves && options.curves != "generic" ? quoted(options.curves) : options.curves,
             "turbine.csv", "wind speed, power and C_T") +
        line(curves && known(options.diameter), "      diameter", fmt::format("{}", options.diameter), "240",
             "m; needed with CSV") +
        line(curves && known(options.hub_height), "      hub_height", fmt::format("{}", options.hub_height), "150",
             "m; needed with CSV") +
        line(false, "    boundary", "", "boundary.geojson", "by default half a spacing outside the turbines") +
        (runs ? line(true, "internal", "{model: layout_factor}", "", "or wake, for the real layout")
              : line(true, "internal", "{model: wake}", "", "the turbines' wakes, from the real layout")) +
        line(true, "output", "out", "", "the folder for results");
    write_file(options.output, text);
    fmt::print("Wrote {}. {} `twoscale check` on it.\n", options.output,
               curves || !survey.types.empty() ? "Now run" : "Fill in the turbine, then run");
    if (!runs && !known(options.height) && point::lacks_height(output.patterns.front()))
        fmt::print("The wind's file gives no height, so first fill in the line `{}: {{height: ...}}`.\n", model);
}

}  // namespace twoscale
