#include "coupler/internal/models.hpp"

#include "coupler/internal/rotor_curves.hpp"
#include "coupler/internal/wake_model.hpp"
#include "coupler/rotor/design.hpp"

namespace twoscale {
namespace {

using Model = std::unique_ptr<InternalModel>;

Model make_wake(const Layout& layout, double, double cf0, const InternalInputs& inputs) {
    return std::make_unique<WakeModel>(layout, value_or(inputs.cf0, cf0), inputs.direction_spread);
}

Model make_layout_factor(const Layout& layout, double array_density, double, const InternalInputs& inputs) {
    return layout_factor_model(layout, array_density, {.c_chi = inputs.c_chi});
}

Model make_constant(const Layout& layout, double, double, const InternalInputs& inputs) {
    return constant_model(layout, inputs.ct_star);
}

Model make_disc(const Layout& layout, double array_density, double, const InternalInputs& inputs) {
    return known(inputs.ct_prime) ? resistance_model(layout, inputs.ct_prime)
                                  : layout_factor_model(layout, array_density, {.c_chi = 0});
}

Model make_table(const Layout& layout, double, double, const InternalInputs& inputs) {
    return table_model(layout, inputs.table);
}

void use_rotor_curves(std::vector<TurbineType>& types, const InternalInputs& inputs) {
    const RotorBrief brief{inputs.polar ? *inputs.polar : generic_polar(inputs.drag_ratio)};
    const Rotor rotor = inputs.blade.empty() ? design_rotor(brief, {}, inputs.tip_speed_ratio).rotor
                                             : Rotor{brief.blades, brief.polar, inputs.blade};
    const double ratio = rate_rotor(rotor, {}, inputs.tip_speed_ratio, inputs.pitch).tip_speed_ratio;
    for (TurbineType& type : types) type = with_rotor(type, rotor, ratio, inputs.pitch);
}

}  // namespace

const std::vector<ModelKind>& internal_models() {
    static const std::vector<ModelKind> models{
        {"wake",
         {"cf0", "direction_spread"},
         make_wake,
         [](const EndlessArray& array, double ct) { return periodic_layout_factor(array.lattice(ct)); }},
        {"layout_factor",
         {"c_chi"},
         make_layout_factor,
         [](const EndlessArray& array, double ct) { return LayoutFactor{array.c_chi()}(ct, array.density()); }},
        {.name = "constant", .keys = {"ct_star"}, .make = make_constant, .needs_keys = true},
        {"actuator_disc", {"ct_prime"}, make_disc, [](const EndlessArray&, double) { return 1.0; }},
        {.name = "rotor",
         .keys = {"polar", "drag_ratio", "blade", "tip_speed_ratio", "pitch"},
         .make = make_disc,
         .set_curves = use_rotor_curves},
        {.name = "table", .keys = {"table"}, .make = make_table, .needs_keys = true, .for_any_farm = false}};
    return models;
}

const ModelKind* internal_model_named(std::string_view name) {
    for (const ModelKind& model : internal_models()) {
        if (model.name == name) return &model;
    }
    return nullptr;
}

Turbines turbines_of(const Farm& farm, const InternalInputs& inputs, double cf0) {
    Turbines turbines{farm.local, nullptr};
    if (inputs.model->set_curves != nullptr) inputs.model->set_curves(turbines.layout.types, inputs);
    turbines.model = inputs.model->make(turbines.layout, farm.array_density(), cf0, inputs);
    return turbines;
}

}  // namespace twoscale
