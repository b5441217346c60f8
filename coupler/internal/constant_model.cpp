#include "coupler/internal/internal_model.hpp"
#include "coupler/internal/total_curves.hpp"

namespace twoscale {
namespace {

class ConstantModel final : public InternalModel {
public:
    ConstantModel(const Layout& layout, double ct_star) : curves_(layout), ct_star_(ct_star) {}

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const double ct = ct_star_ * curves_.running(wind);
        return {ct, ct, 1, curves_.power_with_thrust(wind, ct_star_)};
    }

private:
    TotalCurves curves_;
    double ct_star_;
};

}  // namespace

std::unique_ptr<InternalModel> constant_model(const Layout& layout, double ct_star) {
    return std::make_unique<ConstantModel>(layout, ct_star);
}

}  // namespace twoscale
