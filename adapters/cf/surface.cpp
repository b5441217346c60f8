#include "adapters/cf/surface.hpp"

#include <fmt/format.h>

#include "adapters/cf/vocabulary.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The units of fluxes that were divided by the air's density, and by its heat capacity.
constexpr const char* kinematic_stress = "m2 s-2";
constexpr const char* kinematic_heat = "K m s-1";

/// 1 if a heat flux is positive upward, -1 if downward, and missing if nothing says so for certain.
double sign_of_heat(const Catalogue& catalogue, const Quantity& heat) {
    const Attributes& own = heat.attributes;
    for (const std::string& stated : {catalogue.options.heat_positive, lower(own.text("positive"))}) {
        if (one_of(stated, {"up", "down"})) return stated == "up" ? 1 : -1;
    }
    // GRIB does not say which way the flux goes, and ecCodes gives every centre's the names of ECMWF's.
    const std::string centre = own.text("GRIB_centre");
    if (centre.empty() ? !own.text("param").empty() && heat.name.ends_with("shf")
                       : !one_of(centre, {"ecmf", "kwbc", "edzw"}))
        return missing;
    if (contains(heat.standard_name(), "downward")) return -1;
    // ECMWF's sshf is called upward although it is downward, so in another unit than its own it may be either.
    const bool converted = one_of("sshf", {heat.name, own.text("GRIB_shortName")});
    return (converted ? centre == "kwbc" : contains(heat.standard_name(), "upward")) ? 1 : missing;
}

void scale(Field& field, double factor) {
    for (double& value : field.values) value *= factor;
}

void times_density(Field& field, const Frame& frame, double factor) {
    for (int cell = 0; cell < field.nx * field.ny; ++cell) field(0, cell) *= factor * frame.density(0, cell);
}

std::string in_words(const Flux& flux, std::size_t record) {
    if (flux.kind == Flux::Kind::Instant) return "";
    const auto [from, to] = flux.period(record);
    return std::string(flux.kind == Flux::Kind::Sum ? ", summed " : ", averaged ") +
           (to > from                    ? fmt::format("over {:g} h", static_cast<double>(to - from) / 3600)
            : flux.setting == "per_step" ? "over each step"
                                         : "since the start");
}

}  // namespace

Surface::Surface(Catalogue& catalogue, const VectorField& wind) : catalogue_(catalogue) {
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
    catalogue.notes.add(stress_flux_.notes);
    catalogue.notes.add(heat_flux_.notes);
    const std::size_t middle = catalogue.wind.moments->size() / 2;
    stress_.list(catalogue, "Stress",
                 in_words(stress_flux_, middle) + (stress_.x.unit == kinematic_stress ? ", times the density" : ""));
    catalogue.list("Friction velocity", friction_, "along the lowest wind");
    catalogue.list("Roughness", roughness_);
    catalogue.list("Boundary layer", depth_, "above the surface");
    catalogue.list("Heat flux", heat_,
                   (heat_sign_ < 0 ? "downward" : "upward") + in_words(heat_flux_, middle) +
                       (heat_.unit == kinematic_heat ? ", times the density and heat capacity" : ""));
    if (stress_flux_.kind == Flux::Kind::Instant) source_ = stress_source(stress_ || friction_, has_roughness());
    if (stress_ || friction_) return;
    catalogue.ask_about("friction_velocity", {"friction", "ustar", "velocityscale"}, On::Surface, {"m s-1"});
    catalogue.ask_about("stress_u", {"stress", "tau", "momentumflux"}, On::Surface, {"Pa", "Pa s", kinematic_stress});
    if (roughness_) return;
    catalogue.ask_about("roughness", {"roughness"}, On::Surface, {"m"});
    if (known(catalogue.options.surface_z0)) return;
    land_ = land_share(catalogue.find(
        "", {"land_area_fraction", "land_binary_mask", "sea_area_fraction", "sea_binary_mask"}, On::Surface, {"1"}));
    catalogue.list("", land_);
}

void Surface::find_stress(const VectorField& wind) {
    const CfOptions& options = catalogue_.options;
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
    const Flux flux = flux_of(catalogue_, stress_.x, "accumulation", options.accumulation, options.accumulation_period);
    if (flux.kind == Flux::Kind::Mean && friction_ && !named && options.accumulation == "auto") {
        stress_ = {};  // the friction velocity is that of the winds' own time
        return;
    }
    if (!flux.settled) refuse_period(stress_.x, "accumulation");
    stress_flux_ = flux;
    friction_ = {};
}

void Surface::find_heat() {
    const CfOptions& options = catalogue_.options;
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
    Flux flux = flux_of(catalogue_, heat_, "heat_accumulation", own, others ? 0 : options.accumulation_period);
    const bool follows = flux.kind == Flux::Kind::Sum ? one_of(stress, {"since_start", "per_step"})
                                                      : one_of(stress, {"mean_since_start", "per_step"});
    if (own == "auto" && follows && flux.kind != Flux::Kind::Instant && !flux.has_periods)
        flux = flux_of(catalogue_, heat_, "accumulation", stress, options.accumulation_period);
    heat_sign_ = sign_of_heat(catalogue_, heat_);
    const bool stepless =
        flux.setting == "per_step" && catalogue_.wind.moments->size() == 1 && flux.period(0) == unknown_period;
    // Beside a stress that is a mean, a heat flux that states nothing may be a mean too.
    const bool unstated = stress == "mean_since_start" && own == "auto" && flux.kind == Flux::Kind::Instant &&
                          heat_.text("GRIB_stepType").empty() && heat_.text("cell_methods").empty();
    if (known(heat_sign_) && flux.settled && !stepless && !unstated) {
        heat_flux_ = flux;
    } else if (!options.uses_heat) {
        heat_ = {};
    } else if (known(heat_sign_)) {
        refuse_period(heat_, "heat_accumulation");
    } else {
        throw InputError("unstated-heat-sign",
                         heat_.source() + " is a heat flux that may be positive upward or downward",
                         "Set cf.heat_positive to up or down. ECMWF and DWD write down, and NCEP and WRF up.");
    }
}

/// Refuses a key that no flux needs. A farm run and the file of a forecast's start may lack the fluxes, and are exempt.
void Surface::check_keys() const {
    const CfOptions& options = catalogue_.options;
    if (options.has_farm || catalogue_.wind.moments->size() == 1 || !options.uses_heat) return;
    const bool summed = stress_flux_.kind != Flux::Kind::Instant || heat_flux_.kind != Flux::Kind::Instant;
    for (const auto& [key, unused] : {std::pair{"accumulation", options.accumulation != "auto" && !stress_ &&
                                                                    heat_flux_.setting != options.accumulation},
                                      {"heat_accumulation", options.heat_accumulation != "auto" && !heat_},
                                      {"heat_positive", options.heat_positive != "auto" && !heat_},
                                      {"accumulation_period", options.accumulation_period > 0 && !summed}}) {
        if (unused)
            throw InputError("unused-key", fmt::format("{} has no flux that cf.{} applies to", catalogue_.path(), key),
                             "Remove the key, or name the flux under cf.variables.");
    }
}

double Surface::heat_period(std::size_t record) const {
    if (heat_flux_.kind == Flux::Kind::Instant) return 0;
    if (const auto [from, to] = heat_flux_.period(record); from != unknown_start) return static_cast<double>(to - from);
    if (heat_flux_.setting != "per_step") return heat_flux_.kind == Flux::Kind::Mean ? HUGE_VAL : -HUGE_VAL;
    const std::vector<Moment>& moments = *catalogue_.wind.moments;
    const std::size_t later = std::max<std::size_t>(record, 1);
    return static_cast<double>(std::abs(moments[later].time - moments[later - 1].time));
}

void Surface::read(const FrameRequest& request) const {
    const std::size_t record = request.record;
    request.fill(roughness_, &Frame::z0);
    request.fill(depth_, &Frame::boundary_layer_height);
    request.fill(heat_, &Frame::heat_flux);
    stress_.read(request, &Frame::stress_x, &Frame::stress_y);
    const std::vector<Field> friction = request.fields(friction_);
    const std::vector<Field> land = request.fields(land_);
    const auto [from, to] = stress_period(record);
    const bool to_sum = stress_flux_.kind == Flux::Kind::Mean && !stress_is_mean();
    const double span = heat_period(record);
    const double seconds = heat_flux_.kind == Flux::Kind::Sum && span >= 0 ? span : 1;
    const CfOptions& options = catalogue_.options;
    for (std::size_t n = 0; n < request.frames.size(); ++n) {
        Frame& frame = request.frames[n];
        scale(frame.heat_flux, seconds > 0 ? heat_sign_ / seconds : missing);
        frame.heat_period = span;
        if (heat_.unit == kinematic_heat) times_density(frame.heat_flux, frame, heat_capacity);
        for (Field* field : {&frame.stress_x, &frame.stress_y}) {
            if (to_sum) scale(*field, static_cast<double>(to - from));
            if (stress_.x.unit == kinematic_stress) times_density(*field, frame, 1);
        }
        if (friction_) set_stress(frame, friction[n]);
        if (stress_ || friction_) continue;
        if (!roughness_ && !known(options.surface_z0)) require_sea(frame, land[n], request.farms[n], catalogue_.path());
        estimate_stress(frame, request.farms[n], options.surface_z0, options.has_farm);
    }
}

}  // namespace twoscale
