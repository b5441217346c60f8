#include <fmt/format.h>

#include <set>

#include "adapters/farm/farm_files.hpp"
#include "adapters/files/files.hpp"
#include "adapters/files/staging.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/runs/recognition.hpp"
#include "adapters/series/files.hpp"
#include "adapters/windio/system.hpp"
#include "coupler/core/text.hpp"
#include "plugin/command/commands.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

const std::vector<std::string> shared_endings{".nc", ".nc4", ".netcdf", ".grib", ".grib1", ".grib2", ".grb", ".grb2"};

/// Each is a folder, and a pattern within it.
using Patterns = std::set<std::pair<fs::path, std::string>>;

/// A run's or a point's files, as the patterns of a case.
struct Source {
    WeatherKind model;
    Patterns patterns;
    std::string first_file;

    [[nodiscard]] bool at_point() const { return model == WeatherKind::Series || model == WeatherKind::Climate; }
};

/// The streams of the innermost WRF domain in a folder; none if it has no wrfout file.
Patterns wrf_patterns(const std::string& folder) {
    std::set<std::string> domains;
    for (const fs::path path : match_files("wrfout_d[0-9][0-9]*", folder))
        domains.insert(path.filename().string().substr(7, 3));
    if (domains.empty()) return {};
    const std::string domain = "_" + *domains.rbegin();
    Patterns patterns{{folder, "wrfout" + domain + "*"}};
    for (const fs::path path : match_files("auxhist*" + domain + "*", folder)) {
        const std::string name = path.filename().string();
        patterns.emplace(folder, as_pattern(name.substr(0, name.find(domain) + domain.size())) + "*");
    }
    return patterns;
}

/// The files of a folder that may hold weather. A folder may hold anything else too, such as a turbine's own log.
std::vector<std::string> weather_files(const std::string& folder) {
    refuse_adios2(folder);
    std::vector<std::string> files;
    std::string packed;
    for (const fs::path path : match_files("*", folder)) {
        if (!fs::is_regular_file(path) || path.extension() == ".idx") continue;
        if (one_of(path.extension().string(), {".zip", ".gz", ".bz2", ".tar"})) {
            packed = path.string();
            continue;
        }
        const bool binary = is_netcdf(path) || is_grib(path) || one_of(path.extension().string(), shared_endings);
        const point::Kind kind = binary ? point::Kind::Other : point::kind_of(path);
        if (binary || kind > point::Kind::Part) files.push_back(path.string());
        if (kind == point::Kind::Part) {
            fmt::print("{} has weather but no whole wind, and is left out. To use it, add it to control.\n",
                       path.string());
        }
    }
    if (files.empty()) {
        throw InputError("no-weather-files",
                         folder + " holds no wrfout files, and no NetCDF or GRIB files, nor any series or climate",
                         packed.empty() ? "Give the folder of a model's output, or name one file to hear what it lacks."
                                        : "Unpack " + packed + " first.");
    }
    return files;
}

/// What a file, a glob or a folder holds.
Source source_in(const std::string& given, const Case& hints) {
    const bool folder = fs::is_directory(given);
    if (const Patterns patterns = folder ? wrf_patterns(given) : Patterns(); !patterns.empty())
        return {WeatherKind::Wrf, patterns};
    const std::vector<std::string> files = folder ? weather_files(given) : find_files({given}, "", "init");
    Source source{model_of(files, hints), {}, files.front()};
    if (source.model == WeatherKind::Climate && files.size() > 1)
        throw InputError("several-climates", fmt::format("{} holds {} wind climates", given, files.size()),
                         "Name one, such as " + files.front() + ".");
    for (const fs::path path : files) {
        const std::string ending = path.extension().string();
        if (folder && !source.at_point() && !is_netcdf(path) && !is_grib(path) && !one_of(ending, shared_endings))
            continue;
        // A model goes on writing files, so those of a run are named by their ending.
        const bool by_ending = folder && !source.at_point() && one_of(ending, shared_endings);
        source.patterns.emplace(path.parent_path(), by_ending ? "*" + ending : as_pattern(path.filename().string()));
    }
    return source;
}

FileChoices layout_choices(const InitOptions& options) {
    FileChoices choices{.placed = true};  // only the turbines are counted here, and `check` places them
    if (!options.layer.empty()) choices.layer = {options.layer};
    for (const std::string& condition : options.select) {
        const std::size_t sign = condition.find('=');
        if (sign == std::string::npos || sign == 0) {
            throw InputError("bad-usage", fmt::format("--select \"{}\" names no column", printable(condition)),
                             "Give the column and its value, as in --select p_name=Mesa.");
        }
        choices.select[std::string(trim(condition.substr(0, sign)))].emplace_back(trim(condition.substr(sign + 1)));
    }
    return choices;
}

/// The readers' remedies are keys of the case file, which does not exist yet.
LayoutFile read_layout_file(const std::string& path, FileChoices choices) {
    try {
        return read_positions(path, choices);
    } catch (const InputError& error) {
        // What a column of dates means is left for `check` to ask.
        if (error.parts().code == "unclear-dates") {
            choices.columns = {{"commissioned", "none"}, {"decommissioned", "none"}};
            return read_layout_file(path, choices);
        }
        throw error.with_remedy(
            "To choose among a file's turbines, init takes --select 'COLUMN=VALUE' and --layer NAME.");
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

constexpr const char* case_title =
    "# A twoscale case. Paths are relative to this file, and `twoscale keys` lists every key.\n";

/// With no layout, the one file must be a whole windIO system. `seen_as` is its path from the case's folder.
void init_from_system(const InitOptions& options, const std::string& seen_as) {
    if (!is_windio_system(options.run_folder))
        throw InputError("bad-usage", "the layout is missing, and " + options.run_folder + " is no windIO system",
                         "Give the turbines' positions after it.");
    if (!(options.farm_run + options.curves + options.crs + options.layer).empty() || !options.select.empty() ||
        known(options.height) || known(options.diameter) || known(options.hub_height))
        throw InputError("bad-usage", "a windIO system by itself takes no option but --output",
                         "Set those keys in the case file afterwards, or name a layout too.");
    write_file(options.output, case_title + case_of_system(options.run_folder, seen_as));
    fmt::print("Wrote {}. Now run `twoscale check` on it.\n", options.output);
}

}  // namespace

void init_command(const InitOptions& options) {
    if (fs::exists(options.output))
        throw InputError("case-exists", options.output + " exists already",
                         "Name another file with --output, or remove it.");
    const fs::path base = fs::absolute(options.output).parent_path();
    const auto from_case = [&](const fs::path& path) {
        return fs::absolute(path.empty() ? "." : path).lexically_normal().lexically_proximate(base.lexically_normal());
    };
    if (options.layout.empty()) return init_from_system(options, from_case(options.run_folder).string());
    const auto quoted = [&](const fs::path& path) { return yaml_string(from_case(path).string()); };
    const auto files = [&](const Patterns& patterns) {
        std::vector<std::string> texts;
        for (const auto& [folder, pattern] : patterns)
            texts.push_back(
                yaml_string((as_pattern(from_case(folder).string()) / fs::path(pattern)).lexically_normal().string()));
        return texts.size() == 1 ? texts.front() : "[" + join(texts) + "]";
    };
    const bool twin = !options.farm_run.empty();
    const Case hints{.farm_run = twin ? std::vector{options.farm_run} : std::vector<std::string>()};
    const Source control = source_in(options.run_folder, hints);
    const bool runs = !control.at_point();
    if (runs ? known(options.height) : twin) {
        throw InputError("bad-usage",
                         runs ? "--height is for a series or a climate" : "a series or a climate has no farm run",
                         runs ? "Leave it out." : "Leave out --farm-run.");
    }
    if (!runs && control.patterns.size() == 1 && point::kind_of(control.first_file) <= point::Kind::Part) {
        point::Remarks ignored;
        static_cast<void>(point::read_wind(control.first_file, {}, {}, ignored));  // which names what it lacks
    }
    Patterns farm_run;
    for (const auto& [folder, pattern] : control.patterns) farm_run.emplace(twin ? options.farm_run : "farm", pattern);
    // WRF names the files of both runs alike, and a farm run may not have been made yet.
    if (fs::is_regular_file(options.farm_run) ||
        (control.model != WeatherKind::Wrf && fs::is_directory(options.farm_run) && !fs::is_empty(options.farm_run)))
        farm_run = source_in(options.farm_run, hints).patterns;
    FileChoices choices = layout_choices(options);
    choices.dated = control.model != WeatherKind::Climate;
    const LayoutFile layout = read_layout_file(options.layout, choices);
    const std::string name = layout.name.empty() ? fs::path(options.layout).stem().string() : layout.name;
    const auto line = [](bool given, const std::string& key, const std::string& value, const std::string& example,
                         const char* comment) {
        const std::size_t indent = key.find_first_not_of(' ');
        return fmt::format("{:<50} # {}\n",
                           fmt::format("{}{}{}: {}", key.substr(0, indent), given ? "" : "# ", key.substr(indent),
                                       given ? value : example),
                           comment);
    };
    const bool curves = !options.curves.empty();
    const std::string weather =
        runs ? line(true, "control", files(control.patterns), "", "the run without the farm") +
                   line(twin, "farm_run", files(farm_run), files(farm_run), "the run with it")
             : line(true, "control", files(control.patterns), "", "the undisturbed wind") +
                   line(known(options.height), spelling_of(control.model),
                        fmt::format("{{height: {}}}", options.height), "{height: 100}", "m, if the file does not say") +
                   line(false, "surface_z0", "", "0.03", "m; on land, the roughness");
    const std::string text =
        case_title + weather + "farms:\n" + line(true, "  - name", yaml_string(name), "", "in every result") +
        line(true, "    turbines", turbines_value(quoted(options.layout), choices), "",
             fmt::format("{} positions", layout.points.size()).c_str()) +
        line(!options.crs.empty(), "    crs", yaml_string(options.crs), "EPSG:32631", "needed if they are x and y") +
        line(curves, "    turbine", "", "", layout.types.empty() ? "needed" : "the layout brings its own") +
        line(curves, "      curves", curves && options.curves != "generic" ? quoted(options.curves) : options.curves,
             "turbine.csv", "wind speed, power and C_T") +
        line(curves && known(options.diameter), "      diameter", fmt::format("{}", options.diameter), "240",
             "m; needed with CSV") +
        line(curves && known(options.hub_height), "      hub_height", fmt::format("{}", options.hub_height), "150",
             "m; needed with CSV") +
        line(false, "    boundary", "", "boundary.geojson", "by default half a spacing outside the turbines");
    const bool from_register = !choices.select.empty() && !layout.name.empty();
    const std::string others = fmt::format("[{{name: Others, turbines: {}, turbine: {{curves: generic}}}}]",
                                           turbines_value(quoted(options.layout), {.layer = choices.layer}));
    write_file(options.output,
               text + (from_register ? line(false, "neighbours", "", others, "the file's other farms") : ""));
    fmt::print("Wrote {}. {} `twoscale check` on it.\n", options.output,
               curves || !layout.types.empty() ? "Now run" : "Fill in the turbine, then run");
    if (from_register) fmt::print("For the wakes of the file's other farms, remove the # before `neighbours`.\n");
    if (!runs && !known(options.height) && point::lacks_height(control.first_file))
        fmt::print("The wind's file gives no height, so first fill in the line `{}: {{height: ...}}`.\n",
                   spelling_of(control.model));
}

}  // namespace twoscale
