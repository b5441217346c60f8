#pragma once

#include <memory>

#include "coupler/farm/farm.hpp"
#include "coupler/theory/disc.hpp"

namespace twoscale {

/// The wind inside the farm.
struct Inflow {
    double speed;      ///< U_F, m/s
    double direction;  ///< from, degrees clockwise from true north
    double density;    ///< kg/m³
    /// The wind that reaches the farm, m/s, where that is known. The wake model puts no turbine in a faster one.
    double ceiling = missing;
};

/// What the turbines do in it.
struct Response {
    double ct_star = 0;  ///< their thrust over ½ρ·U_F² and their rotor area
    double ct = 0;       ///< the same, referred to their own inflow
    double chi = 1;      ///< their inflow over U_F; its cube is η_int
    double power = 0;    ///< of all of them, W
};

/// The state a share `t` of the way from `a` to `b`.
[[nodiscard]] inline Response blend(const Response& a, const Response& b, double t) {
    return {std::lerp(a.ct_star, b.ct_star, t), std::lerp(a.ct, b.ct, t), std::lerp(a.chi, b.chi, t),
            std::lerp(a.power, b.power, t)};
}

/// The turbine scale of the two-scale problem. The direction and the speed are those inside the farm, so a model never
/// holds the farm-scale slowdown.
class InternalModel {
public:
    virtual ~InternalModel() = default;
    [[nodiscard]] virtual Response at(const Inflow& inflow) const = 0;
    /// Whether it works out each turbine's wake from a free stream, which at β = 1 can be above the undisturbed wind.
    [[nodiscard]] virtual bool has_wakes() const { return false; }
};

/// The model whose `at` is that function.
template <class At>
[[nodiscard]] std::unique_ptr<InternalModel> model_from(At at) {
    struct Model final : InternalModel {
        explicit Model(At function) : respond(std::move(function)) {}
        [[nodiscard]] Response at(const Inflow& inflow) const override { return respond(inflow); }
        At respond;
    };
    return std::make_unique<Model>(std::move(at));
}

/// The turbines' curves at χ·U_F, with the layout factor χ of Nishino & Smyth 2025. With C_χ = 0 it is the actuator
/// disc: every turbine stands in U_F.
[[nodiscard]] std::unique_ptr<InternalModel> layout_factor_model(const Layout& layout, double array_density,
                                                                 LayoutFactor factor);

/// One C_T* whenever the turbines run. The power comes from their curves at U_F, but is never more than that of
/// ideal discs with that thrust.
[[nodiscard]] std::unique_ptr<InternalModel> constant_model(const Layout& layout, double ct_star);

/// Discs of the resistance C_T′ whenever the turbines run. Their power is an ideal disc's, times the efficiency that
/// their rotor has at that thrust (Nishino & Smyth 2025, eq. 18), and never more than their curves give at U_F.
[[nodiscard]] std::unique_ptr<InternalModel> resistance_model(const Layout& layout, double ct_prime);

/// C_T*, and perhaps the farm's power, for each direction and each U_F at the standard density.
struct ThrustTable {
    std::vector<double> directions;  ///< ascending within 0 to 360; the last is followed by the first
    std::vector<double> speeds;      ///< ascending; the end values hold beyond them
    std::vector<double> ct_star;     ///< direction by direction
    std::vector<double> power;       ///< W, likewise; if empty, from the curves at the inflow that gives that C_T*
};
[[nodiscard]] std::unique_ptr<InternalModel> table_model(const Layout& layout, ThrustTable table);

}  // namespace twoscale
