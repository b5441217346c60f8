#include <fmt/core.h>

#include <array>

#include "adapters/farm/rotor_files.hpp"
#include "coupler/core/text.hpp"
#include "coupler/hindcast/energy.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "coupler/internal/mixed_rotors.hpp"
#include "coupler/internal/rotor_curves.hpp"
#include "coupler/internal/wake_model.hpp"
#include "coupler/rotor/design.hpp"
#include "plugin/workflow/farms.hpp"

// The internal models that a case can name.

namespace twoscale {
namespace {

/// What an internal model is made from.
struct ModelInputs {
    const Layout& layout;
    double array_density;
    double cf0;
    const Case& settings;
    const InternalSpec& spec;
};

std::unique_ptr<InternalModel> make_layout_factor(const ModelInputs& in) {
    return layout_factor_model(in.layout, in.array_density, {.c_chi = in.spec.c_chi});
}

std::unique_ptr<InternalModel> make_constant(const ModelInputs& in) {
    return constant_model(in.layout, in.spec.ct_star);
}

std::unique_ptr<InternalModel> make_disc(const ModelInputs& in) {
    return known(in.spec.ct_prime) ? resistance_model(in.layout, in.spec.ct_prime)
                                   : layout_factor_model(in.layout, in.array_density, {.c_chi = 0});
}

std::unique_ptr<InternalModel> make_table(const ModelInputs& in) {
    return table_model(in.layout, read_thrust_table(in.settings.resolve(in.spec.table)));
}

std::unique_ptr<InternalModel> make_wake(const ModelInputs& in) {
    return std::make_unique<WakeModel>(in.layout, value_or(in.spec.cf0, in.cf0), WakeConstants{},
                                       in.spec.direction_spread);
}

Rotor rotor_of(const InternalSpec& spec, const Case& settings) {
    const RotorBrief brief{spec.polar.empty() ? generic_polar(spec.drag_ratio)
                                              : read_polar(settings.resolve(spec.polar))};
    return spec.blade.empty() ? design_rotor(brief, {}, spec.tip_speed_ratio).rotor
                              : Rotor{brief.blades, brief.polar, read_blade(settings.resolve(spec.blade))};
}

void use_rotor_curves(std::vector<TurbineType>& types, const Case& settings) {
    const InternalSpec& spec = settings.internal;
    const Rotor rotor = rotor_of(spec, settings);
    const double ratio = rate_rotor(rotor, {}, spec.tip_speed_ratio, spec.pitch).tip_speed_ratio;
    for (TurbineType& type : types) type = with_rotor(type, rotor, ratio, spec.pitch);
}

struct NamedModel {
    const char* name;
    std::unique_ptr<InternalModel> (*make)(const ModelInputs&);
    /// For a model that has curves of its own in place of the turbines'.
    void (*set_curves)(std::vector<TurbineType>&, const Case&) = nullptr;
    bool for_any_farm = true;  ///< and not only the one that the case's numbers came from
};

constexpr std::array<NamedModel, 6> internal_models{{{"layout_factor", make_layout_factor},
                                                     {"constant", make_constant},
                                                     {"actuator_disc", make_disc},
                                                     {"rotor", make_disc, use_rotor_curves},
                                                     {"table", make_table, nullptr, false},
                                                     {"wake", make_wake}}};

const NamedModel& model_named(const Case& settings) {
    std::vector<std::string> names;
    for (const NamedModel& model : internal_models) {
        if (settings.internal.model == model.name) return model;
        names.emplace_back(model.name);
    }
    throw InputError(fmt::format("{}: there is no internal model \"{}\"", settings.path, settings.internal.model),
                     "Choose one of " + join(names) + ".");
}

}  // namespace

Turbines internal_model_for(const Farm& farm, const Case& settings, double cf0, std::span<const double> wind_ratios) {
    const NamedModel& model = model_named(settings);
    Turbines turbines{farm.local, nullptr};
    if (model.set_curves != nullptr) model.set_curves(turbines.layout.types, settings);
    refer_to_one_wind(turbines.layout, wind_ratios);
    turbines.model = model.make({turbines.layout, farm.array_density(), cf0, settings, settings.internal});
    return turbines;
}

Turbines neighbour_model_for(const Farm& neighbour, Case settings, double cf0) {
    if (!model_named(settings).for_any_farm) settings.internal = {};
    return internal_model_for(neighbour, settings, cf0);
}

Turbines internal_model_for(const Farm& farm, const Case& settings, const std::vector<Row>& rows) {
    return internal_model_for(farm, settings, typical_friction(rows), wind_ratios(farm, rows, row_hours(rows)));
}

}  // namespace twoscale
