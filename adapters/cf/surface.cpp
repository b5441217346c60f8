#include "adapters/cf/surface.hpp"

#include <fmt/format.h>

#include "adapters/cf/vocabulary.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using On = Catalogue::On;

/// The units of fluxes that were divided by the air's density, and by its heat capacity.
constexpr const char* kinematic_stress = "m2 s-2";
constexpr const char* kinematic_heat = "K m s-1";

/// 1 if a heat flux is positive upward, -1 if downward, and missing if nothing says so for certain.
double sign_of_heat(const Catalogue& catalogue, const Quantity& heat) {
    const Attributes& own = heat.attributes();
    for (const std::string& stated : {catalogue.options().heat_positive, lower(own.text("positive"))}) {
        if (one_of(stated, {"up", "down"})) return stated == "up" ? 1 : -1;
    }
    // GRIB does not say which way the flux goes, and ecCodes gives every centre's the names of ECMWF's.
    const std::string centre = own.text("GRIB_centre");
    if (centre.empty() ? !own.text("param").empty() && heat.name().ends_with("shf")
                       : !one_of(centre, {"ecmf", "kwbc", "edzw"}))
        return missing;
    if (contains(heat.standard_name, "downward")) return -1;
    // ECMWF's sshf is called upward although it is downward, so in another unit than its own it may be either.
    const bool converted = one_of("sshf", {heat.name(), own.text("GRIB_shortName")});
    return (converted ? centre == "kwbc" : contains(heat.standard_name, "upward")) ? 1 : missing;
}

void scale(Field& field, double factor) {
    for (double& value : field.values) value *= factor;
}

void times_density(Field& field, const Frame& frame, double factor) {
    for (int cell = 0; cell < field.nx * field.ny; ++cell) field(0, cell) *= factor * frame.density(0, cell);
}

std::string in_words(const Flux& flux, std::size_t record) {
    if (flux.kind() == Flux::Kind::Instant) return "";
    const auto [from, to] = flux.period(record);
    return std::string(flux.kind() == Flux::Kind::Sum ? ", summed " : ", averaged ") +
           (to > from                      ? fmt::format("over {:g} h", static_cast<double>(to - from) / 3600)
            : flux.setting() == "per_step" ? "over each step"
                                           : "since the start");
}

}  // namespace

Surface::Surface(const Catalogue& catalogue, const VectorField& wind, Warnings& notes) : catalogue_(catalogue) {
    roughness_ = catalogue.find(
        "roughness", {"surface_roughness_length_for_momentum_in_air", "surface_roughness_length"}, On::Surface, {"m"});
    depth_ = catalogue.find("boundary_layer_height", {"atmosphere_boundary_layer_thickness"}, On::Surface, {"m"});
    if (!depth_)
        catalogue.ask_about("boundary_layer_height",
                            {"boundarylayer", "pbl", "blh", "mixingheight", "mixingdepth", "mixinglayer"}, On::Surface,
                            {"m"});
    find_stress(wind);
    find_heat();
    check_keys();
    stress_flux_.warn(notes);
    heat_flux_.warn(notes);
    if (stress_ || friction_) return;
    catalogue.ask_about("friction_velocity", {"friction", "ustar", "velocityscale"}, On::Surface, {"m s-1"});
    catalogue.ask_about("stress_u", {"stress", "tau", "momentumflux"}, On::Surface, {"Pa", "Pa s", kinematic_stress});
    if (!roughness_) catalogue.ask_about("roughness", {"roughness"}, On::Surface, {"m"});
    if (!roughness_)
        land_ = catalogue.find("", {"land_area_fraction", "land_binary_mask", "sea_area_fraction", "sea_binary_mask"},
                               On::Surface, {"1"});
    notes.add("no-stress",
              "The output has no surface stress, so the neutral log law gives it, and the loss is off where the air is "
              "not neutral. Add the stress or the friction velocity, or name it under cf.variables.");
}

void Surface::find_stress(const VectorField& wind) {
    const CfOptions& options = catalogue_.options();
    friction_ = catalogue_.find(
        "friction_velocity",
        {"magnitude_of_surface_friction_velocity_in_air", "surface_friction_velocity", "friction_velocity"},
        On::Surface, {"m s-1"});
    const bool named = !options.variable("stress_u").empty();
    if (!named && friction_ && !options.variable("friction_velocity").empty()) return;
    stress_ =
        find_vector(catalogue_, wind, "stress",
                    {"surface_downward_@_stress", "mean_surface_downward_@_stress",
                     "integral_wrt_time_of_surface_downward_@_stress", "integral_of_surface_downward_@_stress_wrt_time",
                     "downward_@_momentum_flux_in_air", "surface_upward_@_stress", "mean_surface_upward_@_stress",
                     "integral_wrt_time_of_surface_upward_@_stress"},
                    On::Surface, {"Pa", "Pa s", kinematic_stress});
    if (!stress_) return;
    const Flux flux(catalogue_, stress_.x, "accumulation", options.accumulation, options.accumulation_period);
    if (flux.kind() == Flux::Kind::Mean && friction_ && !named && options.accumulation == "auto") {
        stress_ = {};  // the friction velocity is that of the winds' own time
        return;
    }
    if (!flux.settled()) flux.refuse();
    stress_flux_ = flux;
    friction_ = {};
}

void Surface::find_heat() {
    const CfOptions& options = catalogue_.options();
    const std::vector<std::string> units{"W m-2", "J m-2", kinematic_heat};
    heat_ = catalogue_.find(
        "heat_flux",
        {"surface_upward_sensible_heat_flux", "surface_downward_sensible_heat_flux",
         "mean_surface_downward_sensible_heat_flux", "integral_wrt_time_of_surface_downward_sensible_heat_flux",
         "integral_of_surface_downward_sensible_heat_flux_wrt_time", "sensible_heat_flux"},
        On::Surface, units);
    if (!heat_ && options.uses_heat) catalogue_.ask_about("heat_flux", {"sensible", "shf", "hfx"}, On::Surface, units);
    if (!heat_) return;
    const std::string& stress = options.accumulation;
    const std::string& own = options.heat_accumulation;
    // If the two fluxes are summed in different ways, cf.accumulation_period applies only to the stress.
    const bool others =
        !one_of(stress, {"auto", "instant"}) && (own == "auto" || (stress == "per_step") != (own == "per_step"));
    Flux flux(catalogue_, heat_, "heat_accumulation", own, others ? 0 : options.accumulation_period);
    const bool follows = flux.kind() == Flux::Kind::Sum ? one_of(stress, {"since_start", "per_step"})
                                                        : one_of(stress, {"mean_since_start", "per_step"});
    if (own == "auto" && follows && flux.kind() != Flux::Kind::Instant && !flux.has_periods())
        flux = Flux(catalogue_, heat_, "accumulation", stress, options.accumulation_period);
    heat_sign_ = sign_of_heat(catalogue_, heat_);
    const bool stepless = flux.setting() == "per_step" && catalogue_.records == 1 && flux.period(0) == unknown_period;
    // Beside a stress that is a mean, a heat flux that states nothing may be a mean too.
    const bool unstated = stress == "mean_since_start" && own == "auto" && flux.kind() == Flux::Kind::Instant &&
                          heat_.attributes().text("GRIB_stepType").empty() &&
                          heat_.attributes().text("cell_methods").empty();
    if (known(heat_sign_) && flux.settled() && !stepless && !unstated) {
        heat_flux_ = flux;
    } else if (!options.uses_heat) {
        heat_ = {};
    } else if (known(heat_sign_)) {
        flux.refuse();
    } else {
        throw InputError(
            "unstated-heat-sign",
            fmt::format("{}: nothing says for certain whether the heat flux {} is positive upward or downward",
                        catalogue_.file.path(), heat_.name()),
            "Set cf.heat_positive to up or down. ECMWF and DWD write down, and NCEP and WRF up.");
    }
}

/// Refuses a key that no flux needs. A farm run and the file of a forecast's start may lack the fluxes, and are exempt.
void Surface::check_keys() const {
    const CfOptions& options = catalogue_.options();
    if (options.has_farm || catalogue_.records == 1 || !options.uses_heat) return;
    const bool summed = stress_flux_.kind() != Flux::Kind::Instant || heat_flux_.kind() != Flux::Kind::Instant;
    for (const auto& [key, unused] : {std::pair{"accumulation", options.accumulation != "auto" && !stress_ &&
                                                                    heat_flux_.setting() != options.accumulation},
                                      {"heat_accumulation", options.heat_accumulation != "auto" && !heat_},
                                      {"heat_positive", options.heat_positive != "auto" && !heat_},
                                      {"accumulation_period", options.accumulation_period > 0 && !summed}}) {
        if (unused)
            throw InputError("unused-key",
                             fmt::format("{} has no flux that cf.{} applies to", catalogue_.file.path(), key),
                             "Remove the key, or name the flux under cf.variables.");
    }
}

double Surface::heat_period(std::size_t record) const {
    if (heat_flux_.kind() == Flux::Kind::Instant) return 0;
    if (const auto [from, to] = heat_flux_.period(record); from != unknown_start) return static_cast<double>(to - from);
    if (heat_flux_.setting() != "per_step") return heat_flux_.kind() == Flux::Kind::Mean ? HUGE_VAL : -HUGE_VAL;
    const std::vector<Moment>& moments = *catalogue_.view.moments;
    const std::size_t later = std::max<std::size_t>(record, 1);
    return static_cast<double>(std::abs(moments[later].time - moments[later - 1].time));
}

StressSource Surface::source() const {
    if (stress_flux_.kind() != Flux::Kind::Instant) return StressSource::Accumulated;
    if (stress_ || friction_) return StressSource::Model;
    return roughness_ ? StressSource::LogLawOverModelRoughness : StressSource::LogLaw;
}

void Surface::read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) const {
    read_each(catalogue_, roughness_, record, farms, 1, frames, &Frame::z0);
    read_each(catalogue_, depth_, record, farms, 1, frames, &Frame::boundary_layer_height);
    read_each(catalogue_, heat_, record, farms, 1, frames, &Frame::heat_flux);
    stress_.read(catalogue_, record, farms, 1, frames, &Frame::stress_x, &Frame::stress_y);
    const auto [from, to] = stress_period(record);
    const bool to_sum = stress_flux_.kind() == Flux::Kind::Mean && !stress_is_mean();
    const double span = heat_period(record);
    const double seconds = heat_flux_.kind() == Flux::Kind::Sum && span >= 0 ? span : 1;
    const CfOptions& options = catalogue_.options();
    for (std::size_t n = 0; n < frames.size(); ++n) {
        Frame& frame = frames[n];
        scale(frame.heat_flux, seconds > 0 ? heat_sign_ / seconds : missing);
        frame.heat_period = span;
        if (heat_.unit == kinematic_heat) times_density(frame.heat_flux, frame, heat_capacity);
        for (Field* field : {&frame.stress_x, &frame.stress_y}) {
            if (to_sum) scale(*field, static_cast<double>(to - from));
            if (stress_.x.unit == kinematic_stress) times_density(*field, frame, 1);
        }
        if (friction_) set_stress(frame, catalogue_.read(friction_, record, farms[n].window, 1));
        if (stress_ || friction_) continue;
        if (!roughness_ && !known(options.surface_z0)) {
            Field land = land_ ? catalogue_.read(land_, record, farms[n].window, 1) : Field();
            if (land_) to_land_share(land.values, *land_.variable, catalogue_.file.attributes());
            require_sea(frame, land, farms[n], catalogue_.file.path());
        }
        estimate_stress(frame, farms[n], options.surface_z0, options.has_farm);
    }
}

std::vector<Part> Surface::parts() const {
    const std::size_t middle = catalogue_.records / 2;
    const std::string stress = stress_.datum() + in_words(stress_flux_, middle) +
                               (stress_.x.unit == kinematic_stress ? ", times the density" : "");
    std::vector<Part> all{{"Stress, u", stress_.x, stress},
                          {"Stress, v", stress_.y, stress},
                          {"Friction velocity", friction_, "along the lowest wind"},
                          {"Roughness", roughness_, ""},
                          {"Boundary layer", depth_, "above the surface"},
                          {"Heat flux", heat_,
                           (heat_sign_ < 0 ? "downward" : "upward") + in_words(heat_flux_, middle) +
                               (heat_.unit == kinematic_heat ? ", times the density and heat capacity" : "")}};
    std::erase_if(all, [](const Part& part) { return !std::get<Quantity>(part); });
    return all;
}

}  // namespace twoscale
