#include "config/keys.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::schema {
namespace {

std::vector<Key> cluster_keys(ClusterSpec& cluster) {
    return {{"name", text(cluster.name), "Zone", "The cluster's name in every result.", required},
            {"farms", texts(cluster.farms), "[North, South]", "The names of its farms.", required}};
}

std::vector<Key> internal_keys(InternalSpec& internal) {
    Spellings names;
    for (const ModelKind& model : internal_models()) names.emplace_back(model.name);
    const auto choose = [&internal](std::size_t n) { internal.model = &internal_models()[n]; };
    return {{"model", choice(names, std::string(internal.model->name), choose), "wake",
             "The model of the turbines. `wake` with the flow model gives [each its own wind](turbines.md); see "
             "[theory](theory.md#internal-models) for the rest."},
            {"gamma", number(internal.gamma, 0.1, 10), "1.5", "The exponent γ of the surface friction."},
            {"c_chi", number(internal.c_chi, 0, 1), "0.2", "`layout_factor`: the coefficient C_χ."},
            {"ct_star", number(internal.ct_star, 0, 2), "0.75", "`constant`: C_T* while the turbines run."},
            {"ct_prime", number(internal.ct_prime, 0, 4), "1.33",
             "`actuator_disc`: the resistance C_T′. Without it, the thrust curve at U_F."},
            {"table", text(internal.table), "thrust.csv",
             "`table`: CSV of `direction`, `speed` (U_F), `C_T_star` and, if known, the farm's `power [MW]`."},
            {"polar", text(internal.polar), "polar.csv", "`rotor`: the aerofoil's polar."},
            {"drag_ratio", number(internal.drag_ratio, 1e-4, 0.2), "0.008",
             "`rotor`: the least C_D/C_L of the stand-in aerofoil, without a polar."},
            {"blade", text(internal.blade), "blade.csv",
             "`rotor`: a table from `twoscale rotor --write-blade`. By default, the best rotor for a lone turbine."},
            {"tip_speed_ratio", number(internal.tip_speed_ratio, 0.5, 20), "9",
             "`rotor`: below rated power. By default, the best."},
            {"pitch", number(internal.pitch, -15, 45), "2", "`rotor`: below rated power, degrees."},
            {"cf0", number(internal.cf0, 1e-4, 0.1), "0.002",
             "`wake`: the C_f0 that sets ambient turbulence. By default each time's own, or with an analytic "
             "or a given ζ their median."},
            {"direction_spread", number(internal.direction_spread, 0, 30), "5",
             "`wake`: the standard deviation of the wind's direction about each time's mean, degrees."}};
}

std::vector<Key> extractability_keys(ExtractabilitySpec& spec) {
    return {{"model", choice(spec.model), "rossby",
             "The model of ζ to try first. `auto` is `flow` where it can be; see [hindcasts](hindcast.md)."},
            {"zeta", number(spec.zeta, 0, 1000), "25", "A fixed ζ in place of any model."},
            {"calibration", text(spec.calibration), "twin/out/calibration.json",
             "A `calibration.json` from a twin. By default, this case's own twin is used."}};
}

std::vector<Key> loop_keys(LoopSpec& loop) {
    return {
        {"command", text(loop.command), R"(ln -s "$TWOSCALE_CASE_DIR"/inputs/* . && mpirun -n 32 ./wrf.exe)",
         "For `run`: the shell command that makes one farm run; see [WRF](wrf.md)."},
        {"model_output", text(loop.model_output), "history/wrfout_d02_*",
         "The pattern of that run's output in its folder. By default `wrfout_dNN_*`, or `history*.nc` for "
         "`mpas` and `*.nc` for `cf`."},
        {"max_runs", integer(loop.max_runs, 1, 1000), "4", "The most farm runs that `run` makes."},
        {"tolerance", number(loop.tolerance, 1e-6, 0.5), "0.01", "How near the model's β must be to the coupled β."},
        {"share", number(loop.share, 0.01, 1), "0.9", "The share of unsaturated times that must be that near."},
        {"max_z0_fraction", number(loop.max_z0_fraction, 1e-3, 10), "0.5",
         "The largest z0, over the height of the model's lowest level. By default 2 for `wrf` and `mpas`, "
         "whose hooks take any z0, and 0.2 for `cf`, whose own surface scheme has to take it."}};
}

Reader farm_layer(Case& settings) {
    Reader reader = number(settings.farm_layer, 10, 10000);
    reader.read = [&settings, as_number = reader.read](const Value& value) {
        settings.farm_layer_from_profile = lower(value.text()) == "profile";
        if (!settings.farm_layer_from_profile) as_number(value);
    };
    return reader;
}

}  // namespace

std::vector<Key> case_keys(Case& settings) {
    const auto only = [](WeatherKind kind) { return Rule{{kind}}; };
    return {
        {"model", choice(settings.model), "cf",
         "What wrote the runs; or the wind at one point, as a [series or a climate](series.md). `auto` goes "
         "by what the files hold."},
        {"control", texts(settings.control), "control/wrfout_d01_*",
         "The output of the run without farms, or the series or climate: a path, a glob or a list of those. "
         "Required, unless `climate.sectors` is given."},
        {"farm_run", texts(settings.farm_run), "[march/wrfout_d01_*, april/wrfout_d01_*]",
         "The output of the run with them."},
        {"grid", text(settings.grid), "wrfinput_d01",
         "A file on the whole domain, to write the roughness on if the output is cropped. By default WRF's "
         "`wrfinput_dNN`, beside the output or the case. For [MPAS](mpas.md), the file with the mesh, if the "
         "output lacks any of that.",
         for_runs},
        {"spin_up", duration(settings.spin_up, ""), "90min",
         "How long after each start of the model to leave out of the statistics. By default "
         "`2h` for WRF, MPAS, a twin or a forecast, and none for a reanalysis or a series."},
        {"period", interval(settings.period), "{from: 2005-01-01, until: 2020-01-01}",
         "The [times to use](inputs.md#a-part-of-the-record): `from` a date or time in UTC, `until` before "
         "another. By default all.",
         for_times},
        {"turbine_series", boolean(settings.turbine_series), "true",
         "Also write each turbine's wind and power at each time, in `turbine_series.nc`."},
        {"simulation_outputs", boolean(settings.simulation_outputs), "true",
         "Also write those as [windIO's](layouts.md#a-whole-system) `simulation_outputs.yaml`."},
        {"farms", records(settings.farms, farm_keys),
         "[{name: North, turbines: north.yaml}, {name: South, turbines: south.yaml}]", "The farms.", required},
        {"neighbours", records(settings.neighbours, neighbour_keys), "[{name: Upwind, turbines: upwind.yaml}]",
         "Farms that slow the wind but get no results. They may lie off the grid, and one entry may be [a "
         "whole register](layouts.md#a-register-of-neighbours); see [the flow model](flow.md)."},
        {"clusters", records(settings.clusters, cluster_keys), "[{name: Zone, farms: [North, South]}]",
         "Groups of farms to treat as one as well."},
        {"farm_layer", farm_layer(settings), "profile",
         "H_F in m, or `profile` to take it from the mean wind profile. By default 2.5 hub heights, or the highest "
         "tip."},
        {"inflow", choice(settings.inflow), "layer",
         "Whether the curves are read at the [rotor-equivalent speed](hindcast.md#the-rotors-inflow) or at "
         "the farm layer's mean. `auto` is the default."},
        {"control_volume", number(settings.control_volume, 10, 20000), "600",
         "The height of the budget's control volume, m. By default H_F.", for_runs},
        {"advection_order", integer(settings.advection_order, 2, 6), "3",
         "The model's order of horizontal momentum advection (`h_mom_adv_order`).", for_grids},
        {"boundary_zone", number(settings.boundary_zone, 0, 1000), "10",
         "Cells along the domain's edge in which no farm may lie. By default 5 for real-data WRF, 7 for "
         "limited-area MPAS, otherwise 0.",
         for_runs},
        {"surface_z0", number(settings.surface_z0, 1e-6, 10), "0.03",
         "The surface's roughness, m, if the output has neither a stress nor a roughness. By default Charnock's sea."},
        {"align_crops", boolean(settings.align_crops), "true", "Accept twins that are different cuts of one grid.",
         for_grids},
        {"cache", boolean(settings.cache), "false",
         "Keep what was read of a model's output in the output folder, to be used until it changes."},
        {"internal", section(internal_keys(settings.internal)), "{model: layout_factor}", "The turbine scale."},
        {"extractability", section(extractability_keys(settings.extractability)),
         "{calibration: twin/out/calibration.json}", "ζ at times when no twin gives it."},
        {"loop", section(loop_keys(settings.loop)), "{max_runs: 4, tolerance: 0.01}", "The iteration on roughness.",
         for_runs},
        {"wrf", section(wrf_keys(settings.wrf)), "{fitch_tables: inputs}", "For WRF's output.", only(WeatherKind::Wrf)},
        {"cf", section(cf_keys(settings.cf)), "{member: 3}", "For any other model's NetCDF or GRIB.",
         only(WeatherKind::Cf)},
        {"series", section(series_keys(settings.series)), "{height: 100, surface: sea}", "For a [series](series.md).",
         only(WeatherKind::Series)},
        {"climate", section(climate_keys(settings.climate)), "{height: 100, shear: 0.11}",
         "For a [climate](series.md#climates).", only(WeatherKind::Climate)},
        {"output", text(settings.output), "results/2024", "The folder for [results](outputs.md)."}};
}

}  // namespace twoscale::schema
