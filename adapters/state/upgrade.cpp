#include "adapters/state/upgrade.hpp"

#include <fmt/format.h>

#include <fstream>

#include "adapters/netcdf/dataset.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/state/result_folder.hpp"
#include "adapters/state/stored.hpp"
#include "adapters/text/json.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool is_marked_result(const std::filesystem::path& path) {
    const std::string name = path.filename().string();
    if (name == "timeseries.nc" || name == "deficit.nc")
        return is_netcdf(path) && Dataset(path).text(nullptr, "source").starts_with("twoscale ");
    static const std::map<std::string, std::string> marks{
        {"timeseries.csv", "time,farm,flag,U_F0,"}, {"turbine_energy.csv", "farm,id,type,"},
        {"summary.json", "\"X_dif_source\""},       {"calibration.json", "\"kind\": \"calibration\""},
        {"report.html", "<title>twoscale report"},  {"energy_resource.yaml", ": inflow corrected for the farm"}};
    const bool resource = name.starts_with("energy_resource_") && name.ends_with(".yaml");
    const auto mark = marks.find(resource ? "energy_resource.yaml" : name);
    if (mark == marks.end()) return false;
    std::string opening(4096, '\0');
    std::ifstream(path).read(opening.data(), std::ssize(opening));
    return contains(opening, mark->second);
}

/// The files for the model have no mark. The loop's state names them, and in the folder of a pass all are its own.
Digests stated_model_inputs(const std::filesystem::path& folder) {
    if (folder.parent_path().filename() == "iterations") return model_inputs_in(folder);
    try {
        const LoopState loop = read_loop_state((folder / "loop.json").string());
        return loop.iterations.empty() ? Digests() : loop.iterations.back().inputs;
    } catch (const InputError&) {
        return {};  // the commands that need the state refuse it themselves
    }
}

}  // namespace

void upgrade_loop(Json& root, const std::filesystem::path& folder) {
    root.update({{"basis", Json::object()}, {"earlier_runs", 0}, {"period", {0, 0}}, {"results", ""}});
    Json& iterations = root.at("iterations");
    int runs = 0;
    for (Json& iteration : iterations) {
        const bool run = !iteration.at("fingerprint").get<std::string>().empty();
        const bool driven = run && exists(folder / fmt::format("iterations/{:03}/model.done", ++runs));
        iteration.update({{"forces", ""}, {"driven", driven}, {"farm_run", Json::array()}, {"inputs", Json::object()}});
        for (Json& farm : iteration.at("farms")) {
            farm.update({{"too_few", false}, {"unjudged", 0}});
            farm.update({{"drag_next", std::vector<Json>(farm.at("time").size())}});
        }
    }
    if (iterations.empty()) return;
    iterations.back()["inputs"] = model_inputs_in(folder);
    // The fingerprints were of the last farm run's times, with the farms in the case's order.
    Json order = Json::array();
    Json times = Json::array();
    for (const Json& farm : iterations.back().at("farms")) {
        order.push_back(farm.at("name"));
        times = farm.at("time");
    }
    root.update({{"farm_order", order}, {"setup_times", times}});
}

bool upgrade_calibration(Json& root, bool own_volume) {
    bool dropped = false;
    for (Json& fits : root.at("farms")) {
        // The stress ratio was taken at the top of the control volume, and the factor made up for that. Such a fit is
        // known by this case's own control_volume, or by a factor that no sound fit has.
        if (fits.contains("stress_ratio") && (own_volume || fits["stress_ratio"].at("factor") < 0.5))
            dropped = fits.erase("stress_ratio") > 0;
        for (Json& fit : fits) fit["shaded"] = false;
    }
    return dropped;
}

Digests model_inputs_in(const std::filesystem::path& folder) {
    Digests inputs;
    for (const std::filesystem::path path : match_files("*", folder)) {
        if (is_model_input(path.filename().string())) inputs[path.filename().string()] = fingerprint_file(path);
    }
    return inputs;
}

Digests unlisted_results(const std::filesystem::path& folder) {
    const Digests for_model = stated_model_inputs(folder);
    Digests results;
    for (const std::filesystem::path path : match_files("*", folder)) {
        const std::string name = path.filename().string();
        if (!is_regular_file(symlink_status(path))) continue;
        if (for_model.contains(name) ? for_model.at(name) == fingerprint_file(path) : is_marked_result(path))
            results[name] = checksum_file(path);
    }
    return results;
}

}  // namespace twoscale
