#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "coupler/internal/endless_array.hpp"
#include "coupler/internal/internal_model.hpp"
#include "coupler/rotor/blade.hpp"

namespace twoscale {

struct ModelKind;

/// A choice of internal model, with the numbers that any of them takes. docs/case-file.md says what each means.
struct InternalParameters {
    const ModelKind* model = nullptr;
    double gamma = missing;
    double c_chi = missing;
    double ct_star = missing;
    double ct_prime = missing;
    double drag_ratio = missing;
    double tip_speed_ratio = missing;
    double pitch = missing;
    double cf0 = missing;
    double direction_spread = missing;
};

/// The same with the contents of its files.
struct InternalInputs : InternalParameters {
    ThrustTable table = {};
    std::optional<Polar> polar = {};
    std::vector<BladeElement> blade = {};
};

/// An endless array of discs. Each part is asked for only by a model that needs it.
struct EndlessArray {
    std::function<double()> density;
    std::function<double()> c_chi;
    std::function<PeriodicArray(double ct)> lattice;
};

/// One line of the table of internal models.
struct ModelKind {
    std::string_view name;
    std::vector<std::string_view> keys;  ///< the parameters and files that only this model takes
    std::unique_ptr<InternalModel> (*make)(const Layout& layout, double array_density, double cf0,
                                           const InternalInputs& inputs);
    /// The layout factor χ of an endless array of discs with the thrust `ct`. It is null for a model that has none.
    double (*in_array)(const EndlessArray& array, double ct) = nullptr;
    bool needs_keys = false;
    /// For a model that has curves of its own in place of the turbines'.
    void (*set_curves)(std::vector<TurbineType>& types, const InternalInputs& inputs) = nullptr;
    bool for_any_farm = true;  ///< and not only for the one that its numbers came from

    [[nodiscard]] bool takes(std::string_view key) const {
        return std::find(keys.begin(), keys.end(), key) != keys.end();
    }
};

/// All of them. The first needs nothing but the turbines, and serves the neighbours where another cannot.
[[nodiscard]] const std::vector<ModelKind>& internal_models();
/// Null if no model has that name.
[[nodiscard]] const ModelKind* internal_model_named(std::string_view name);

struct Turbines {
    Layout layout;  ///< with the curves that the model uses
    std::unique_ptr<InternalModel> model;
};

/// `cf0` is the site's typical friction coefficient.
[[nodiscard]] Turbines turbines_of(const Farm& farm, const InternalInputs& inputs, double cf0);

}  // namespace twoscale
