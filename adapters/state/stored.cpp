#include "adapters/state/stored.hpp"

#include "adapters/files/files.hpp"
#include "adapters/state/upgrade.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/json.hpp"

namespace twoscale {
namespace {

/// Of both files.
constexpr int format = 2;

void check_format(const Json& root, const std::string& path, const char* kind) {
    if (root.at("kind") != kind)
        throw InputError("not-a-stored-file", path + " is not a twoscale " + kind + " file", "Check the path.");
    if (root.at("format") != format && root.at("format") != 1)
        throw InputError("later-format",
                         path + " has the format " + root.at("format").dump() + ", which a later twoscale wrote",
                         "Use that release or a later one.");
}

constexpr std::array<std::pair<const char*, double Trial::*>, 4> trial_fields{
    {{"z0", &Trial::z0}, {"slip", &Trial::u_plus}, {"error", &Trial::error}, {"z0_next", &Trial::z0_next}}};
constexpr std::array<std::pair<const char*, int Progress::*>, 4> progress_counts{{{"converged", &Progress::converged},
                                                                                  {"saturated", &Progress::saturated},
                                                                                  {"diverging", &Progress::diverging},
                                                                                  {"pending", &Progress::pending}}};
constexpr std::array<std::pair<const char*, double Progress::*>, 4> progress_figures{
    {{"median_error", &Progress::median_error},
     {"error_95", &Progress::error_95},
     {"saturated_shortfall", &Progress::saturated_shortfall},
     {"saturated_error", &Progress::saturated_error}}};
constexpr std::array<std::pair<const char*, ZetaSource>, 4> models{{{"stress_ratio", ZetaSource::StressRatio},
                                                                    {"height", ZetaSource::Height},
                                                                    {"rossby", ZetaSource::Rossby},
                                                                    {"flow", ZetaSource::Flow}}};
constexpr std::array weather_names{"U_F0", "direction0", "h0_over_H_F", "stress_ratio", "H_F_over_L", "length"};

FarmIteration farm_from(const Json& json) {
    FarmIteration farm{json.at("name").get<std::string>(), {}, {}};
    for (const Json& time : json.at("time")) {
        Trial trial{time.get<Time>()};
        for (const auto& [name, field] : trial_fields)
            trial.*field = number_or_missing(json.at(name).at(farm.trials.size()));
        trial.drag_next = number_or_missing(json.at("drag_next").at(farm.trials.size()));
        farm.trials.push_back(trial);
    }
    for (const auto& [name, field] : progress_counts) farm.progress.*field = json.at(name).get<int>();
    for (const auto& [name, field] : progress_figures) farm.progress.*field = number_or_missing(json.at(name));
    farm.progress.done = json.at("done").get<bool>();
    farm.progress.too_few = json.at("too_few").get<bool>();
    farm.progress.unjudged = json.at("unjudged").get<int>();
    return farm;
}

Json farm_json(const FarmIteration& farm) {
    Json json{{"name", farm.farm},
              {"done", farm.progress.done},
              {"too_few", farm.progress.too_few},
              {"unjudged", farm.progress.unjudged}};
    for (const auto& [name, field] : progress_counts) json[name] = farm.progress.*field;
    for (const auto& [name, field] : progress_figures) json[name] = farm.progress.*field;
    for (const Trial& trial : farm.trials) {
        json["time"].push_back(trial.time);
        json["drag_next"].push_back(trial.drag_next);
        for (const auto& [name, field] : trial_fields) json[name].push_back(trial.*field);
    }
    return json;
}

Iteration iteration_from(const Json& json) {
    Iteration iteration{json.at("fingerprint").get<std::string>(), {}};
    for (const Json& farm : json.at("farms")) iteration.farms.push_back(farm_from(farm));
    json.at("forces").get_to(iteration.forces);
    json.at("driven").get_to(iteration.driven);
    json.at("farm_run").get_to(iteration.named);
    json.at("inputs").get_to(iteration.inputs);
    return iteration;
}

}  // namespace

LoopState read_loop_state(const std::string& path) {
    LoopState state;
    if (!std::filesystem::exists(path)) return state;
    read_json(read_bytes(path, 16384 * megabyte), path,
              "Restore the file from a copy, or move it away to start the loop's history afresh.", [&](Json root) {
                  check_format(root, path, "loop");
                  if (root.at("format") == 1) upgrade_loop(root, std::filesystem::path(path).parent_path());
                  root.at("setup").get_to(state.setup);
                  root.at("basis").get_to(state.dependencies);
                  root.at("earlier_runs").get_to(state.earlier_runs);
                  root.at("period").get_to(state.period);
                  root.at("results").get_to(state.results);
                  state.farm_order = root.value("farm_order", state.farm_order);
                  state.setup_times = root.value("setup_times", state.setup_times);
                  for (const Json& json : root.at("iterations")) state.iterations.push_back(iteration_from(json));
              });
    return state;
}

std::string loop_state_json(const LoopState& state) {
    Json root{{"kind", "loop"},
              {"format", format},
              {"setup", state.setup},
              {"basis", state.dependencies},
              {"earlier_runs", state.earlier_runs},
              {"period", state.period},
              {"results", state.results},
              {"iterations", Json::array()}};
    if (!state.farm_order.empty()) root.update({{"farm_order", state.farm_order}, {"setup_times", state.setup_times}});
    for (const Iteration& iteration : state.iterations) {
        Json json{{"fingerprint", iteration.fingerprint}, {"forces", iteration.forces}, {"driven", iteration.driven},
                  {"farm_run", iteration.named},          {"inputs", iteration.inputs}, {"farms", Json::array()}};
        for (const FarmIteration& farm : iteration.farms) json["farms"].push_back(farm_json(farm));
        root["iterations"].push_back(std::move(json));
    }
    return json_text(root, -1);
}

Calibrations read_calibrations(const std::string& path, bool own_volume, Warnings& warnings) {
    Calibrations calibrations;
    const std::string remedy = "Give the calibration.json that `twoscale hindcast` wrote for a twin.";
    read_json(read_text(path, 256 * megabyte), path, remedy, [&](Json root) {
        check_format(root, path, "calibration");
        if (root.at("format") == 1 && upgrade_calibration(root, own_volume)) {
            warnings.add(
                "fit-set-aside",
                "The stress_ratio fit in " + path +
                    " seems to depend on its twin's control_volume, and is not used. Run `twoscale hindcast` on "
                    "the twin again for a file that does not.");
        }
        for (const auto& [farm, fits] : root.at("farms").items()) {
            for (const auto& [name, source] : models) {
                if (!fits.contains(name)) continue;
                const Json& fit = fits.at(name);
                Correction correction{fit.at("factor").get<double>(), fit.at("scatter").get<double>(),
                                      fit.at("correlation_time_s").get<double>(),
                                      fit.at("independent_times").get<double>(), fit.at("times").get<int>()};
                if (!(correction.factor > 0 && correction.scatter >= 0 && correction.correlation_time > 0 &&
                      correction.independent >= 2)) {
                    throw InputError("bad-calibration", path + " holds a fit with impossible values", remedy);
                }
                for (const Json& state : fit.value("weather", Json::array())) {
                    Weather& weather = correction.weather.emplace_back();
                    for (std::size_t n = 0; n < weather.size(); ++n)
                        weather.at(n) = number_or_missing(state.at(weather_names.at(n)));
                }
                correction.in_wakes = fit.at("shaded").get<bool>();
                calibrations[farm][source] = correction;
            }
        }
    });
    if (calibrations.empty()) throw InputError("bad-calibration", path + " holds no fit", remedy);
    return calibrations;
}

std::string calibrations_json(const Calibrations& calibrations) {
    Json root{{"kind", "calibration"}, {"format", format}, {"farms", Json::object()}};
    for (const auto& [farm, calibration] : calibrations) {
        for (const auto& [name, source] : models) {
            if (!calibration.contains(source)) continue;
            const Correction& fit = calibration.at(source);
            root["farms"][farm][name] = {{"factor", fit.factor},
                                         {"scatter", fit.scatter},
                                         {"correlation_time_s", fit.correlation_time},
                                         {"independent_times", fit.independent},
                                         {"times", fit.times},
                                         {"shaded", fit.in_wakes}};
            for (const Weather& weather : fit.weather) {
                Json state;
                for (std::size_t n = 0; n < weather.size(); ++n) state[weather_names.at(n)] = weather.at(n);
                root["farms"][farm][name]["weather"].push_back(state);
            }
        }
    }
    return json_text(root);
}

}  // namespace twoscale
