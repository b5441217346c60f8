#include "config/case.hpp"

#include <fmt/format.h>

#include <set>

#include "config/keys.hpp"
#include "coupler/core/text.hpp"

// A key that would have no effect is refused, since its user expects one.

namespace twoscale {
namespace {

void check_names(const Case& settings) {
    std::set<std::string> farms;
    std::set<std::string> all;
    const auto claim = [&](const std::string& name, const std::string& where) {
        if (printable(name, 200) != name)
            throw InputError("unusable-name", where + ": the name is over 200 bytes long, or holds a control character",
                             "Give a name of one line.");
        if (!all.insert(name).second)
            throw InputError("name-used-twice", fmt::format("{}: the name \"{}\" is used twice", where, name),
                             "Give each farm, neighbour and cluster its own name.");
    };
    std::vector<FarmSpec> listed = settings.farms;
    listed.insert(listed.end(), settings.neighbours.begin(), settings.neighbours.end());
    for (const FarmSpec& farm : settings.farms) farms.insert(farm.name);
    for (const FarmSpec& farm : listed) {
        claim(farm.name, farm.where);
        if (!farm.crs.empty() && known(farm.origin))
            throw InputError("conflicting-keys", farm.where + ": the farm has both crs and origin", "Keep one.");
    }
    for (const ClusterSpec& cluster : settings.clusters) {
        claim(cluster.name, cluster.where);
        std::set<std::string> unused = farms;
        for (const std::string& name : cluster.farms) {
            if (unused.erase(name) == 1) continue;
            throw InputError("unknown-cluster-farm",
                             fmt::format("{}: the cluster names \"{}\" twice, or it is no farm of this case",
                                         cluster.where, printable(name)),
                             fmt::format("Did you mean \"{}\"?", nearest(name, {farms.begin(), farms.end()})));
        }
    }
}

void check_internal(const Case& settings) {
    const ModelKind& chosen = *settings.internal.model;
    for (const ModelKind& model : internal_models()) {
        for (const std::string_view name : model.keys) {
            const std::string key = fmt::format("internal.{}", name);
            if (&model != &chosen) {
                refuse_key(settings, key, fmt::format("on the model {}", chosen.name),
                           fmt::format("Set internal.model to {}, or remove the key.", model.name));
            } else if (model.needs_keys && !settings.stated.contains(key)) {
                throw InputError("missing-key",
                                 fmt::format("{}: the internal model {} needs {}", settings.path, model.name, key),
                                 "Add it.");
            }
        }
    }
    if (!settings.internal.polar.empty()) refuse_key(settings, "internal.drag_ratio", "beside a polar", "Keep one.");
}

void check_extractability(const Case& settings) {
    const ExtractabilitySpec& spec = settings.extractability;
    if (known(spec.zeta)) {
        if (spec.model != ZetaModel::Auto)
            refuse_key(settings, "extractability.model", "beside a fixed zeta", "Keep one.");
        refuse_key(settings, "extractability.calibration", "beside a fixed zeta", "Keep one.");
    }
    if (!settings.neighbours.empty() && !spec.allows_flow()) {
        throw InputError("neighbours-need-flow",
                         settings.neighbours.front().where + ": only the flow model gives the wakes of neighbours",
                         "Remove extractability.zeta and set extractability.model to flow, or remove the neighbours.");
    }
}

/// Refuses the keys, and the keys within them, whose rule is for other kinds of weather than the case's.
void check_kinds(const Case& settings, const std::vector<schema::Key>& keys, const std::string& prefix = "") {
    for (const schema::Key& key : keys) {
        const std::vector<WeatherKind>& kinds = key.rule.kinds;
        if (!kinds.empty() && std::ranges::find(kinds, settings.model) == kinds.end()) {
            Spellings models;
            for (const WeatherKind kind : kinds) models.push_back(spelling_of(kind));
            refuse_key(settings, prefix + key.name, "with model: " + spelling_of(settings.model),
                       "Remove it, or set model to " + join(models, " or ") + " if that is what the files are.");
        }
        check_kinds(settings, key.reader.members, prefix + key.name + ".");
    }
}

/// Refuses the values that the wind at one point cannot follow.
void check_point_values(const Case& settings) {
    const std::string model = spelling_of(settings.model);
    const std::string reason = "with model: " + model + ", which is the wind at one point";
    refuse_key(settings, "farm_run", reason + ", with no twin",
               "Remove farm_run. To use a twin, hindcast it in a case of its own, and name its calibration.json under "
               "extractability.calibration here.");
    if (settings.extractability.model == ZetaModel::StressRatio)
        refuse_key(settings, "extractability.model", reason,
                   "Choose flow, height or rossby: stress_ratio needs the stress aloft.");
    if (settings.model == WeatherKind::Climate && settings.spin_up > 0) refuse_key(settings, "spin_up", reason);
    if (std::ranges::count(settings.neighbours, HeldBy::FarmRun, &FarmSpec::held_by) > 0)
        refuse_key(settings, "neighbours.held_by", "as farm_run " + reason,
                   "Set it to control if the wind already holds that farm's wake, or remove it.");
    if (known(settings.surface_z0) && settings.point().surface == "sea")
        throw InputError("conflicting-keys", settings.path + " has both surface_z0 and " + model + ".surface: sea",
                         "Keep one.");
}

}  // namespace

void refuse_key(const Case& settings, const std::string& key, const std::string& reason, const std::string& remedy) {
    if (const auto stated = settings.stated.find(key); stated != settings.stated.end())
        throw InputError("key-without-effect", fmt::format("{}: {} has no effect {}", stated->second, key, reason),
                         remedy);
}

Case parse_case(const std::string& text, const std::string& path) {
    Case settings{path, text};
    const schema::Value root = schema::parse(settings);
    root.read(schema::case_keys(settings));
    if (settings.control.empty() == settings.climate.sectors.empty()) {
        if (!settings.control.empty())
            root.refuse("conflicting-keys", "has both control and climate.sectors", "Keep one.");
        root.refuse("missing-key", "lacks the key \"control\"",
                    "Add it. It names the output of the run without farms, or the series or climate.");
    }
    check_names(settings);
    check_internal(settings);
    check_extractability(settings);
    if (settings.writes_turbine_values() && !settings.by_turbine())
        refuse_key(settings, settings.turbine_series ? "turbine_series" : "simulation_outputs",
                   "on the chosen models, which know only the farm as a whole",
                   "Remove internal.model and the keys of extractability, or this key.");
    if (settings.model != WeatherKind::Auto) use_model(settings, settings.model);
    return settings;
}

void use_model(Case& settings, WeatherKind model) {
    settings.model = model;
    check_kinds(settings, schema::case_keys(settings));
    if (settings.at_point()) check_point_values(settings);
    settings.loop.max_z0_fraction = value_or(settings.loop.max_z0_fraction, settings.has_hook() ? 2 : 0.2);
    const bool twin = !settings.farm_run.empty() || !settings.loop.command.empty();
    if (settings.has_hook() || twin) settings.spin_up = forecast_spin_up(settings);
}

Time forecast_spin_up(const Case& settings) {
    return settings.stated.contains("spin_up") ? settings.spin_up : Time{2} * 3600;
}

void require_weather_model(const Case& settings, const std::string& work) {
    if (!settings.at_point()) return;
    throw InputError(
        "needs-weather-model",
        fmt::format("{} has model: {}, which is the wind at one point, and {} needs the runs of a weather model",
                    settings.path, spelling_of(settings.model), work),
        "Run `twoscale hindcast`, which needs no more.");
}

void require_whole_runs(const Case& settings, const std::string& work) {
    require_weather_model(settings, work);
    refuse_key(settings, "period", fmt::format("on {}, which feeds the model at all its times", work),
               "Remove it, and give runs of that period.");
}

std::vector<Time> times_in_period(const Case& settings, std::vector<Time> times, const std::string& record) {
    if (!times.empty() && count_within(times, settings.period) == 0) {
        throw InputError(
            "empty-period",
            fmt::format("{}: the period {} has no time of {}, which runs from {} to {}", settings.path,
                        interval_text(settings.period), record, iso_time(times.front()), iso_time(times.back())),
            "Widen the period, or remove it. Its dates are in UTC, and the time at until does not count.");
    }
    std::erase_if(times, [&](Time time) { return !settings.period.holds(time); });
    return times;
}

std::string case_reference() {
    Case defaults;
    return "# The case file\n\nA case is one YAML file. Paths in it are relative to the file. `twoscale init` writes a "
           "first one, and\n"
           "`twoscale keys` prints this page from the schema that reads it. A heading such as `farms.turbine` says "
           "under which keys\n"
           "those of its table stand.\n\n" +
           schema::reference_of(schema::case_keys(defaults));
}

std::string yaml_string(const std::string& text) {
    YAML::Emitter emitter;
    emitter << YAML::DoubleQuoted << text;
    return emitter.c_str();
}

}  // namespace twoscale
