#include "config/case.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>

#include <set>

#include "config/key_rules.hpp"
#include "config/schema.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

std::vector<Key> cluster_keys(ClusterSpec& cluster) {
    return {required(text_key("name", cluster.name, "The cluster's name in every result.")),
            required(list_key("farms", cluster.farms, "The names of its farms."))};
}

std::vector<Key> neighbour_keys(NeighbourSpec& neighbour) {
    std::vector<Key> keys = farm_keys(neighbour);
    // A neighbour is never put into the weather model.
    std::erase_if(keys, [](const Key& key) { return one_of(key.name, {"representation", "z0", "held_by"}); });
    keys.push_back(
        choice_key("held_by", neighbour.held_by,
                   "The run that already holds its wake; `control` means both. `auto` looks in the output."));
    return keys;
}

std::vector<Key> internal_keys(InternalSpec& internal) {
    Spellings names;
    for (const ModelKind& model : internal_models()) names.emplace_back(model.name);
    return {choice_key(
                "model", names, std::string(internal.model->name),
                [&internal](std::size_t n) { internal.model = &internal_models()[n]; },
                "The model of the turbines. `wake` with the flow model gives [each its own wind](turbines.md); see "
                "[theory](theory.md#internal-models) for the rest."),
            number_key("gamma", internal.gamma, 0.1, 10, "The exponent γ of the surface friction."),
            number_key("c_chi", internal.c_chi, 0, 1, "`layout_factor`: the coefficient C_χ."),
            number_key("ct_star", internal.ct_star, 0, 2, "`constant`: C_T* while the turbines run."),
            number_key("ct_prime", internal.ct_prime, 0, 4,
                       "`actuator_disc`: the resistance C_T′. Without it, the thrust curve at U_F."),
            text_key("table", internal.table,
                     "`table`: CSV of `direction`, `speed` (U_F), `C_T_star` and, if known, the farm's `power [MW]`."),
            text_key("polar", internal.polar, "`rotor`: the aerofoil's polar."),
            number_key("drag_ratio", internal.drag_ratio, 1e-4, 0.2,
                       "`rotor`: the least C_D/C_L of the stand-in aerofoil, without a polar."),
            text_key(
                "blade", internal.blade,
                "`rotor`: a table from `twoscale rotor --write-blade`. By default, the best rotor for a lone turbine."),
            number_key("tip_speed_ratio", internal.tip_speed_ratio, 0.5, 20,
                       "`rotor`: below rated power. By default, the best."),
            number_key("pitch", internal.pitch, -15, 45, "`rotor`: below rated power, degrees."),
            number_key("cf0", internal.cf0, 1e-4, 0.1,
                       "`wake`: the C_f0 that sets ambient turbulence. By default each time's own, or with an analytic "
                       "or a given ζ their median."),
            number_key("direction_spread", internal.direction_spread, 0, 30,
                       "`wake`: the standard deviation of the wind's direction about each time's mean, degrees.")};
}

std::vector<Key> extractability_keys(ExtractabilitySpec& spec) {
    return {choice_key("model", spec.model,
                       "The model of ζ to try first. `auto` is `flow` where it can be; see [hindcasts](hindcast.md)."),
            number_key("zeta", spec.zeta, 0, 1000, "A fixed ζ in place of any model."),
            text_key("calibration", spec.calibration,
                     "A `calibration.json` from a twin. By default, this case's own twin is used.")};
}

std::vector<Key> loop_keys(LoopSpec& loop) {
    return {
        text_key("command", loop.command, "For `run`: the shell command that makes one farm run; see [WRF](wrf.md)."),
        text_key("model_output", loop.model_output,
                 "The pattern of that run's output in its folder. By default `wrfout_dNN_*`, or `history*.nc` for "
                 "`mpas` and `*.nc` for `cf`."),
        integer_key("max_runs", loop.max_runs, 1, 1000, "The most farm runs that `run` makes."),
        number_key("tolerance", loop.tolerance, 1e-6, 0.5, "How near the model's β must be to the coupled β."),
        number_key("share", loop.share, 0.01, 1, "The share of unsaturated times that must be that near."),
        number_key("max_z0_fraction", loop.max_z0_fraction, 1e-3, 10,
                   "The largest z0, over the height of the model's lowest level. By default 2 for `wrf` and `mpas`, "
                   "whose hooks "
                   "take any z0, and 0.2 for `cf`, whose own surface scheme has to take it.")};
}

std::vector<Key> case_keys(Case& settings) {
    Key layer = number_key("farm_layer", settings.farm_layer, 10, 10000,
                           "H_F in m, or `profile` to take it from the mean wind profile. By default 2.5 hub heights.");
    layer.read = [&settings, as_number = layer.read](const Value& value) {
        settings.farm_layer_from_profile = lower(value.text()) == "profile";
        if (!settings.farm_layer_from_profile) as_number(value);
    };
    Key spin_up = duration_key("spin_up", settings.spin_up,
                               "How long after each start of the model to leave out of the statistics. By default "
                               "`2h` for WRF, MPAS, a twin or a forecast, and none for a reanalysis or a series.");
    spin_up.fallback.clear();
    return {
        choice_key("model", settings.model,
                   "What wrote the runs; or the wind at one point, as a [series or a climate](series.md). `auto` goes "
                   "by what the files hold."),
        list_key("control", settings.control,
                 "The output of the run without farms, or the series or climate: a path, a glob or a list of those. "
                 "Required, unless `climate.sectors` is given."),
        list_key("farm_run", settings.farm_run, "The output of the run with them."),
        text_key("grid", settings.grid,
                 "A file on the whole domain, to write the roughness on if the output is cropped. By default WRF's "
                 "`wrfinput_dNN`, beside the output or the case. For [MPAS](mpas.md), the file with the mesh, if the "
                 "output lacks any of that."),
        spin_up,
        interval_key("period", settings.period,
                     "The [times to use](inputs.md#a-part-of-the-record): `from` a date or time in UTC, `until` before "
                     "another. By default all."),
        switch_key("turbine_series", settings.turbine_series,
                   "Also write each turbine's wind and power at each time, in `turbine_series.nc`."),
        switch_key("simulation_outputs", settings.simulation_outputs,
                   "Also write those as [windIO's](layouts.md#a-whole-system) `simulation_outputs.yaml`."),
        required(records_key("farms", settings.farms, farm_keys, "The farms.")),
        records_key("neighbours", settings.neighbours, neighbour_keys,
                    "Farms that slow the wind but get no results. They may lie off the grid, and one entry may be [a "
                    "whole register](layouts.md#a-register-of-neighbours); see [the flow model](flow.md)."),
        records_key("clusters", settings.clusters, cluster_keys, "Groups of farms to treat as one as well."),
        layer,
        choice_key("inflow", settings.inflow,
                   "Whether the curves are read at the [rotor-equivalent speed](hindcast.md#the-rotors-inflow) or at "
                   "the farm layer's mean. `auto` is the default."),
        number_key("control_volume", settings.control_volume, 10, 20000,
                   "The height of the budget's control volume, m. By default H_F."),
        integer_key("advection_order", settings.advection_order, 2, 6,
                    "The model's order of horizontal momentum advection (`h_mom_adv_order`)."),
        number_key("boundary_zone", settings.boundary_zone, 0, 1000,
                   "Cells along the domain's edge in which no farm may lie. By default 5 for real-data WRF, 7 for "
                   "limited-area MPAS, otherwise 0."),
        number_key("surface_z0", settings.surface_z0, 1e-6, 10,
                   "The surface's roughness, m, if the output has neither a stress nor a roughness. By default "
                   "Charnock's sea."),
        switch_key("align_crops", settings.align_crops, "Accept twins that are different cuts of one grid."),
        switch_key("cache", settings.cache,
                   "Keep what was read of a model's output in the output folder, to be used until it changes."),
        section_key("internal", internal_keys(settings.internal), "The turbine scale."),
        section_key("extractability", extractability_keys(settings.extractability),
                    "ζ at times when no twin gives it."),
        section_key("loop", loop_keys(settings.loop), "The iteration on roughness."),
        section_key("wrf", wrf_keys(settings.wrf), "For WRF's output."),
        section_key("cf", cf_keys(settings.cf), "For any other model's NetCDF or GRIB."),
        section_key("series", series_keys(settings.series), "For a [series](series.md)."),
        section_key("climate", climate_keys(settings.climate), "For a [climate](series.md#climates)."),
        text_key("output", settings.output, "The folder for [results](outputs.md).")};
}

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

/// Notes where each key is, down to those of a section and of a list's entries. The first entry that has it counts.
void note_keys(const Value& root, Case& settings) {
    for (const auto& [name, value] : root.entries()) {
        settings.stated.emplace(name, value.where());
        for (const Value& item : value.items()) {
            if (!item.is_mapping() || item.blank()) continue;
            for (const auto& [member, inner] : item.entries())
                settings.stated.emplace(name + "." + member, inner.where());
        }
    }
}

}  // namespace

Case parse_case(const std::string& text, const std::string& path) {
    Case settings;
    settings.path = path;
    settings.text = text;
    const Value root = Value::parse(text, path);
    root.read(case_keys(settings));
    note_keys(root, settings);
    const bool sectors = !settings.climate.sectors.empty();
    if (settings.control.empty() && !sectors)
        root.refuse("missing-key", "lacks the key \"control\"",
                    "Add it. It names the output of the run without farms, or the series or climate.");
    if (!settings.control.empty() && sectors)
        throw InputError("conflicting-keys", path + " has both control and climate.sectors", "Keep one.");
    check_names(settings);
    check_keys(settings);
    if (settings.model != WeatherKind::Auto) use_model(settings, settings.model);
    return settings;
}

void use_model(Case& settings, WeatherKind model) {
    settings.model = model;
    check_keys_of_model(settings);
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
           reference_of(case_keys(defaults));
}

std::string yaml_string(const std::string& text) {
    YAML::Emitter emitter;
    emitter << YAML::DoubleQuoted << text;
    return emitter.c_str();
}

}  // namespace twoscale
