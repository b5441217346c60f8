#include "config/keys.hpp"

namespace twoscale::schema {
namespace {

std::vector<Key> variable_keys(CfSpec& cf) {
    const auto key = [&](const char* name, const char* example, const char* help) {
        return Key{name, text(cf.variables[name]), example, help};
    };
    return {
        key("u", "ua", "Wind, eastward or along x."),
        key("v", "va", "Wind, northward or along y."),
        key("speed", "wspd", "The wind's speed, in place of `u`."),
        key("direction", "wdir", "Its direction, in place of `v`."),
        key("height", "zg", "The levels' height, altitude or geopotential."),
        key("pressure", "pfull", "Pressure on levels."),
        key("temperature", "ta", "Temperature or potential temperature on levels."),
        key("potential_temperature", "theta", "In place of that, where the file does not say that it is potential."),
        key("humidity", "hus", "Specific humidity."),
        key("surface_pressure", "ps", "Pressure at the surface."),
        key("terrain", "orog", "The surface's altitude or geopotential."),
        key("stress_u", "tauu", "Surface stress along `u`, instant or accumulated."),
        key("stress_v", "tauv", "The same along `v`."),
        key("friction_velocity", "ustar", "u*, in place of the stress."),
        key("roughness", "z0m", "Roughness length for momentum."),
        key("mixing_u", "dudt_pbl", "The boundary-layer scheme's tendency of `u`."),
        key("mixing_v", "dvdt_pbl", "The same of `v`."),
        key("boundary_layer_height", "zmla", "Depth of the boundary layer."),
        key("heat_flux", "hfss", "Sensible heat flux at the surface.")};
}

}  // namespace

std::vector<Key> wrf_keys(WrfSpec& wrf) {
    return {{"fitch_tables", text(wrf.fitch_tables), "inputs",
             "The folder of the Fitch run's `windturbines.txt` and tables. By default that of its output, and "
             "failing that the case's turbines."},
            {"pert_coriolis", boolean(wrf.pert_coriolis), "true",
             "Whether an idealised run had `pert_coriolis`. Reads `U_BASE` and `V_BASE`."},
            {"geostrophic_wind", two_numbers(wrf.geostrophic_wind, {200, 200}), "[10, 0]",
             "Such a run's base wind `[u, v]`, m/s, in place of those."}};
}

std::vector<Key> cf_keys(CfSpec& cf) {
    const Spellings periods{"auto", "since_start", "per_step", "mean_since_start", "instant"};
    return {{"variables", section(variable_keys(cf)), "{u: U, v: V}",
             "Variables by name, where `standard_name` finds none or the wrong one. `none` leaves a quantity out."},
            {"member", number(cf.member, 0, 1e6), "3",
             "The ensemble member, by its number in the file. Needed if there are several."},
            {"accumulation", choice(cf.accumulation, periods), "per_step",
             "The period that the stress is summed or averaged over. Needed if the file does not say, and "
             "overrules it if it does."},
            {"heat_accumulation", choice(cf.heat_accumulation, periods), "since_start",
             "The same for the heat flux. By default a sum or a mean with no stated period follows `accumulation`."},
            {"accumulation_period", duration(cf.accumulation_period, "0"), "3h",
             "How long a `per_step` sum lasts: by default an hour for ERA5, and otherwise the output step. A "
             "sum or a mean since the start begins anew after it, as GFS's does after 6h."},
            {"heat_positive", choice(cf.heat_positive, {"auto", "up", "down"}), "down",
             "Which way a positive heat flux goes. Needed if the file does not say."},
            {"height_above", choice(cf.height_above, {"auto", "surface", "sea_level"}), "sea_level",
             "What the levels' heights count from."},
            {"direction", choice(cf.direction, {"auto", "from", "to"}), "to",
             "Whether a wind's direction is where it comes from or where it goes."},
            {"winds", choice(cf.winds, {"auto", "grid", "earth"}), "grid",
             "Whether vectors follow the grid or point east and north. `auto` goes by what the file states."}};
}

}  // namespace twoscale::schema
