#include "config/model_keys.hpp"

namespace twoscale {

std::vector<Key> wrf_keys(WrfSpec& wrf) {
    return {text_key("fitch_tables", wrf.fitch_tables,
                     "The folder of the Fitch run's `windturbines.txt` and tables. By default that of its output, and "
                     "failing that the case's turbines."),
            switch_key("pert_coriolis", wrf.pert_coriolis,
                       "Whether an idealised run had `pert_coriolis`. Reads `U_BASE` and `V_BASE`."),
            pair_key("geostrophic_wind", wrf.geostrophic_wind, {200, 200},
                     "Such a run's base wind `[u, v]`, m/s, in place of those.")};
}

std::vector<Key> cf_keys(CfSpec& cf) {
    std::vector<Key> variables;
    for (const auto& [name, help] : std::vector<std::pair<std::string, std::string>>{
             {"u", "Wind, eastward or along x."},
             {"v", "Wind, northward or along y."},
             {"speed", "The wind's speed, in place of `u`."},
             {"direction", "Its direction, in place of `v`."},
             {"height", "The levels' height, altitude or geopotential."},
             {"pressure", "Pressure on levels."},
             {"temperature", "Temperature or potential temperature on levels."},
             {"potential_temperature", "In place of that, where the file does not say that it is potential."},
             {"humidity", "Specific humidity."},
             {"surface_pressure", "Pressure at the surface."},
             {"terrain", "The surface's altitude or geopotential."},
             {"stress_u", "Surface stress along `u`, instant or accumulated."},
             {"stress_v", "The same along `v`."},
             {"friction_velocity", "u*, in place of the stress."},
             {"roughness", "Roughness length for momentum."},
             {"mixing_u", "The boundary-layer scheme's tendency of `u`."},
             {"mixing_v", "The same of `v`."},
             {"boundary_layer_height", "Depth of the boundary layer."},
             {"heat_flux", "Sensible heat flux at the surface."}}) {
        variables.push_back(text_key(name, cf.variables[name], help));
    }
    return {
        section_key(
            "variables", variables,
            "Variables by name, where `standard_name` finds none or the wrong one. `none` leaves a quantity out."),
        number_key("member", cf.member, 0, 1e6,
                   "The ensemble member, by its number in the file. Needed if there are several."),
        choice_key("accumulation", cf.accumulation, {"auto", "since_start", "per_step", "mean_since_start", "instant"},
                   "The period that the stress is summed or averaged over. Needed if the file does not say, and "
                   "overrules it if it does."),
        choice_key(
            "heat_accumulation", cf.heat_accumulation,
            {"auto", "since_start", "per_step", "mean_since_start", "instant"},
            "The same for the heat flux. By default a sum or a mean with no stated period follows `accumulation`."),
        duration_key("accumulation_period", cf.accumulation_period,
                     "How long a `per_step` sum lasts: by default an hour for ERA5, and otherwise the output step. A "
                     "sum or a mean since the start begins anew after it, as GFS's does after 6h."),
        choice_key("heat_positive", cf.heat_positive, {"auto", "up", "down"},
                   "Which way a positive heat flux goes. Needed if the file does not say."),
        choice_key("height_above", cf.height_above, {"auto", "surface", "sea_level"},
                   "What the levels' heights count from."),
        choice_key("direction", cf.direction, {"auto", "from", "to"},
                   "Whether a wind's direction is where it comes from or where it goes."),
        choice_key("winds", cf.winds, {"auto", "grid", "earth"},
                   "Whether vectors follow the grid or point east and north. `auto` goes by what the file states.")};
}

}  // namespace twoscale
