#include "adapters/cf/vocabulary.hpp"

#include "adapters/netcdf/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

enum class Shape { Levels, Surface, Any };

struct Term {
    const char* names;  ///< with spaces between; case and punctuation count only in those of one or two letters
    Shape shape;
    const char* standard_name;
    const char* units;  ///< that the variable's own must convert to
    int code = 0;       ///< in ECMWF's table 128, which cdo gives in place of a name and unit that it does not know
    bool overrules = false;
};

/// The usual names, in order of preference. ECMWF's fluxes are positive downward, though its files call them upward.
const std::vector<Term>& terms() {
    using enum Shape;
    static const std::vector<Term> all{
        {"lat XLAT", Any, "latitude", "degree"},
        {"lon XLONG XLON", Any, "longitude", "degree"},
        {"uvmet_u wind_east", Levels, "eastward_wind", "m s-1"},
        {"uvmet_v wind_north", Levels, "northward_wind", "m s-1"},
        {"u U ua uwnd ugrd u_component_of_wind", Levels, "u_wind", "m s-1", 131},
        {"v V va vwnd vgrd v_component_of_wind", Levels, "v_wind", "m s-1", 132},
        {"ws WS wspd uvmet_wspd", Levels, "wind_speed", "m s-1"},
        {"wdir uvmet_wdir", Levels, "wind_from_direction", "degree"},
        {"WD wd", Levels, "wind_direction", "degree"},
        {"t ta tk tc TK temp tmp temperature", Levels, "air_temperature", "K", 130},
        {"pt th theta potential_temperature", Levels, "air_potential_temperature", "K"},
        {"q Q qv QV hus spfh", Levels, "specific_humidity", "1", 133},
        {"QVAPOR water_vapor_mixing_ratio", Levels, "humidity_mixing_ratio", "1"},
        {"pres pressure pfull PL", Levels, "air_pressure", "Pa"},
        {"gh zg", Levels, "geopotential_height", "m", 156},
        {"z geopt", Levels, "geopotential", "m2 s-2", 129},
        {"height_agl height z", Levels, "level_height", "m"},
        {"RUBLTEN", Levels, "tendency_of_x_wind_due_to_boundary_layer_mixing", "m s-2"},
        {"RVBLTEN", Levels, "tendency_of_y_wind_due_to_boundary_layer_mixing", "m s-2"},
        {"sp SP ps PS aps PSFC psurf PRES_surface surface_pressure", Surface, "surface_air_pressure", "Pa", 134},
        {"lnsp", Surface, "surface_air_pressure", "ln(re 1 Pa)", 152, true},
        {"orog orography HGT ter terrain terrain_height HSURF topo elevation", Surface, "surface_altitude", "m"},
        {"z PHIS geopotential_at_surface", Surface, "geopotential", "m2 s-2", 129},
        {"lsm land landmask land_sea_mask sftlf fr_land landfrac land_fraction lsmask LAND_surface", Surface,
         "land_area_fraction", "1", 172},
        {"XLAND LU_INDEX", Surface, "land_area_fraction", "1", 172},
        {"sftof FROCEAN ocnfrac sea_mask", Surface, "sea_area_fraction", "1", 172},
        {"2t t2m T2 tas", Surface, "air_temperature", "K", 167},
        {"iews tauu", Surface, "surface_downward_eastward_stress", "Pa", 229},
        {"inss tauv", Surface, "surface_downward_northward_stress", "Pa", 230},
        {"taux", Surface, "surface_downward_u_stress", "Pa"},
        {"tauy", Surface, "surface_downward_v_stress", "Pa"},
        {"metss avg_iews", Surface, "mean_surface_downward_eastward_stress", "Pa", 0, true},
        {"mntss avg_inss", Surface, "mean_surface_downward_northward_stress", "Pa", 0, true},
        {"ewss", Surface, "integral_wrt_time_of_surface_downward_eastward_stress", "Pa s", 180, true},
        {"nsss", Surface, "integral_wrt_time_of_surface_downward_northward_stress", "Pa s", 181, true},
        {"uflx UMFL_S", Surface, "surface_upward_eastward_stress", "Pa"},
        {"vflx VMFL_S", Surface, "surface_upward_northward_stress", "Pa"},
        {"AUMFL_S", Surface, "mean_surface_upward_eastward_stress", "Pa"},
        {"AVMFL_S", Surface, "mean_surface_upward_northward_stress", "Pa"},
        {"uflx tisemf", Surface, "integral_wrt_time_of_surface_upward_eastward_stress", "Pa s"},
        {"vflx tisnmf", Surface, "integral_wrt_time_of_surface_upward_northward_stress", "Pa s"},
        {"zust fricv UST ustar", Surface, "friction_velocity", "m s-1"},
        {"fsr sfcr ZNT z0m", Surface, "surface_roughness_length", "m", 244},
        {"sr z0 Z0 roughness roughness_length", Surface, "surface_roughness_length", "m"},
        {"blh hpbl PBLH ABLH zi zmla pbl_height boundary_layer_height", Surface, "atmosphere_boundary_layer_thickness",
         "m", 159},
        {"HFX shtfl hfss SHFLX HFLUX", Surface, "surface_upward_sensible_heat_flux", "W m-2"},
        {"ishf msshf avg_ishf", Surface, "surface_downward_sensible_heat_flux", "W m-2", 231, true},
        {"SHFL_S", Surface, "surface_downward_sensible_heat_flux", "W m-2"},
        {"ASHFL_S", Surface, "mean_surface_downward_sensible_heat_flux", "W m-2"},
        {"sshf", Surface, "integral_wrt_time_of_surface_downward_sensible_heat_flux", "J m-2", 146, true},
        {"sshf shf H SH sh heat_flux surface_sensible_heat_flux", Surface, "sensible_heat_flux", "W m-2"}};
    return all;
}

bool has_shape(const Quantity& variable, Shape shape) {
    return shape == Shape::Any || (shape == Shape::Levels ? variable.rank() >= 3 : variable.rank() == 2);
}

bool unnamed(const Quantity& variable) {
    // ICON repeats a variable's own name there.
    const std::string standard = variable.standard_name();
    return one_of(standard, {"", "unknown"}) || (standard.ends_with("fl_s") && standard == lower(variable.name));
}

bool matches(const Quantity& variable, const Term& term) {
    if (!has_shape(variable, term.shape)) return false;
    const Attributes& own = variable.attributes;
    const bool coded = term.code != 0 && own.number("table") == 128 && own.number("code") == term.code;
    const auto names = words(std::string(term.names) + " " + (term.overrules ? "" : term.standard_name));
    const auto listed = [&](const std::string& name) {
        const std::string plain = plain_name(name);
        return std::ranges::any_of(
            names, [&](const std::string& one) { return one.size() > 2 ? plain_name(one) == plain : one == name; });
    };
    if (!(coded || listed(variable.name) || listed(own.text("GRIB_shortName")) || listed(own.text("short_name"))))
        return false;
    // lnsp and masks are written with units that UDUNITS does not know.
    return own.text("units").empty() || term.code == 152 || term.code == 172 ||
           convertible(own.text("units"), term.units);
}

/// Corrects the standard names of surface fields that some writers name as if they were on levels.
void name_by_level(Quantity& variable) {
    std::string& standard = variable.attributes.texts["standard_name"];
    const std::string level = variable.text("GRIB_typeOfLevel");
    // xwrf's names for WRF's own fields, and cdo's for the terrain of GRIB 2.
    if (variable.name == "PSFC" && standard == "air_pressure") standard = "surface_air_pressure";
    if (variable.name == "HFX" && standard == "surface_upward_heat_flux_in_air") standard.clear();
    if (variable.name == "orog" && standard == "geopotential_height") standard.clear();
    if (level == "surface" && variable.name == "pres") standard = "surface_air_pressure";
    if (level == "surface" && one_of(variable.name, {"gh", "h"})) standard = "surface_altitude";
}

/// Whether a geopotential is that of one pressure level, which has the same shape as the terrain's.
bool on_one_pressure_level(const Quantity& variable, const std::vector<Quantity>& variables) {
    const auto listed = words(variable.text("coordinates"));
    const auto is_level = [&](const Quantity& other) {
        return other.file == variable.file && other.rank() == 0 && one_of(other.name, listed) &&
               convertible(other.text("units"), "Pa");
    };
    return variable.rank() == 2 &&
           (variable.text("GRIB_typeOfLevel").starts_with("isobaric") || std::ranges::any_of(variables, is_level));
}

}  // namespace

std::string plain_name(const std::string& name) {
    std::string plain = lower(name);
    std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return plain;
}

bool described_with(const Attributes& attributes, const std::vector<std::string>& parts) {
    const std::string text = plain_name(attributes.text("long_name") + attributes.text("description"));
    return std::ranges::any_of(parts, [&](const std::string& part) { return contains(text, part); });
}

void name_variables(std::vector<Quantity>& variables) {
    for (Quantity& variable : variables) name_by_level(variable);
    for (const Term& term : terms()) {
        // The variable that has this meaning, which may be in several files.
        std::string holder;
        for (const Quantity& variable : variables) {
            if (variable.standard_name() == term.standard_name && has_shape(variable, term.shape))
                holder = variable.name;
        }
        for (Quantity& variable : variables) {
            if (!(unnamed(variable) || term.overrules) || !matches(variable, term)) continue;
            auto& texts = variable.attributes.texts;
            if (term.code == 152 || (texts["units"].empty() && known(variable.attributes.number("code"))))
                texts["units"] = term.units;
            if (term.code == 172 && texts["units"] != "%") texts["units"] = "1";
            if (holder.empty()) holder = variable.name;
            texts["standard_name"] = holder == variable.name ? term.standard_name : "";
            if (texts["standard_name"] == "wind_from_direction" && described_with(variable.attributes, {"toward"}))
                texts["standard_name"] = "wind_direction";
        }
    }
    for (Quantity& variable : variables) {
        std::string& standard = variable.attributes.texts["standard_name"];
        // ecCodes gives NCEP's heat flux, which is upward, the name of ECMWF's.
        if (standard == "surface_downward_sensible_heat_flux" && variable.text("GRIB_centre") == "kwbc")
            standard = "surface_upward_sensible_heat_flux";
        if (standard == "geopotential" && on_one_pressure_level(variable, variables)) standard.clear();
    }
}

}  // namespace twoscale
