#include "coupler/internal/fleet.hpp"
#include "coupler/internal/internal_model.hpp"

namespace twoscale {
namespace {

class ConstantModel final : public InternalModel {
public:
    ConstantModel(const Layout& layout, double ct_star) : fleet_(layout), ct_star_(ct_star) {}

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const double ct = ct_star_ * fleet_.running(wind);
        return {ct, ct, 1, fleet_.power_with_thrust(wind, ct_star_)};
    }

private:
    Fleet fleet_;
    double ct_star_;
};

}  // namespace

std::unique_ptr<InternalModel> constant_model(const Layout& layout, double ct_star) {
    return std::make_unique<ConstantModel>(layout, ct_star);
}

}  // namespace twoscale
