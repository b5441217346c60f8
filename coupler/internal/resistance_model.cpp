#include "coupler/internal/internal_model.hpp"
#include "coupler/internal/total_curves.hpp"

namespace twoscale {
namespace {

/// The power coefficient of a type's rotor at another thrust, from the point on its curves where it is best.
double power_coefficient_at(const TurbineType& type, double ct) {
    RotorEfficiency design{0, 0};
    for (std::size_t n = 0; n < type.speed.size(); ++n) {
        const double cp = type.power[n] / (0.5 * standard_density * type.area() * cube(type.speed[n]));
        if (type.speed[n] >= 2 && type.ct[n] > 0 && cp > design.cp_rated) design = {std::min(type.ct[n], 1.0), cp};
    }
    return design.cp_rated > 0 ? std::clamp(design(ct), 0.0, 1.0) * disc_power(ct) : 0;
}

class ResistanceModel final : public InternalModel {
public:
    ResistanceModel(const Layout& layout, double ct_prime)
        : curves_(layout), ct_(std::min(disc_thrust_from_resistance(ct_prime), 1.0)) {
        for (const TurbineType& type : layout.types) cp_.push_back(power_coefficient_at(type, ct_));
    }

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const double ct = ct_ * curves_.running(wind);
        return {ct, ct, 1, curves_.power_up_to(wind, [&](const TurbineType& type) {
                    return cp_[&type - curves_.types().data()];
                })};
    }

private:
    TotalCurves curves_;
    double ct_;
    std::vector<double> cp_;  ///< by type
};

}  // namespace

std::unique_ptr<InternalModel> resistance_model(const Layout& layout, double ct_prime) {
    return std::make_unique<ResistanceModel>(layout, ct_prime);
}

}  // namespace twoscale
