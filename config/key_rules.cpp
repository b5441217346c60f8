#include "config/key_rules.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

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

void check_point_keys(const Case& settings) {
    const std::string reason =
        fmt::format("with model: {}, which is the wind at one point", spelling_of(settings.model));
    refuse_key(settings, "farm_run", reason + ", with no twin",
               "Remove farm_run. To use a twin, hindcast it in a case of its own, and name its calibration.json under "
               "extractability.calibration here.");
    for (const char* key : {"grid", "control_volume", "advection_order", "boundary_zone", "align_crops", "loop",
                            "farms.representation", "farms.z0", "farms.held_by"})
        refuse_key(settings, key, reason);
    if (settings.extractability.model == ZetaModel::StressRatio)
        refuse_key(settings, "extractability.model", reason,
                   "Choose flow, height or rossby: stress_ratio needs the stress aloft.");
    if (settings.model == WeatherKind::Climate && settings.spin_up > 0) refuse_key(settings, "spin_up", reason);
    if (settings.model == WeatherKind::Climate) {
        for (const char* key : {"period", "farms.in_service", "neighbours.in_service"})
            refuse_key(settings, key, "on a climate, which has no times", "Remove it, or give a series.");
    }
    for (const NeighbourSpec& neighbour : settings.neighbours) {
        if (neighbour.held_by == HeldBy::FarmRun)
            throw InputError("key-without-effect",
                             fmt::format("{}: held_by: farm_run has no effect {}", neighbour.where, reason),
                             "Set it to control if the wind already holds that farm's wake, or remove it.");
    }
    if (known(settings.surface_z0) && settings.point().surface == "sea")
        throw InputError(
            "conflicting-keys",
            fmt::format("{} has both surface_z0 and {}.surface: sea", settings.path, spelling_of(settings.model)),
            "Keep one.");
}

}  // namespace

void refuse_key(const Case& settings, const std::string& key, const std::string& reason, const std::string& remedy) {
    if (const auto stated = settings.stated.find(key); stated != settings.stated.end())
        throw InputError("key-without-effect", fmt::format("{}: {} has no effect {}", stated->second, key, reason),
                         remedy);
}

void check_keys(const Case& settings) {
    check_internal(settings);
    check_extractability(settings);
    if (settings.writes_turbine_values() && !settings.by_turbine())
        refuse_key(settings, settings.turbine_series ? "turbine_series" : "simulation_outputs",
                   "on the chosen models, which know only the farm as a whole",
                   "Remove internal.model and the keys of extractability, or this key.");
}

void check_keys_of_model(const Case& settings) {
    const std::string model = spelling_of(settings.model);
    for (const std::string& section : spellings(settings.model)) {
        if (section != model)
            refuse_key(settings, section, "with model: " + model,
                       fmt::format("Remove the key, or set model to {} if that is what the files are.", section));
    }
    if (settings.at_point()) check_point_keys(settings);
    if (settings.model != WeatherKind::Mpas) return;
    for (const char* key : {"advection_order", "align_crops"}) refuse_key(settings, key, "on a mesh");
}

}  // namespace twoscale
