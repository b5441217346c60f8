#include "coupler/core/numerics.hpp"
#include "coupler/internal/internal_model.hpp"
#include "coupler/internal/total_curves.hpp"

namespace twoscale {
namespace {

class LayoutFactorModel final : public InternalModel {
public:
    LayoutFactorModel(const Layout& layout, double array_density, LayoutFactor factor)
        : curves_(layout), array_density_(array_density), factor_(factor) {}

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const auto factor = [&](double chi) { return factor_(std::min(curves_.ct(chi * wind), 1.0), array_density_); };
        // χ depends on C_T, which is read at χ·U_F. Just above cut-in no χ satisfies both, and the bracket then ends
        // on the jump: its upper side has the turbines running.
        const double least = factor_(1, array_density_) - 1e-9;
        const double chi = factor(1) == 1 ? 1 : narrow_root([&](double x) { return x - factor(x); }, {least, 1}).high;
        const double ct = curves_.ct(chi * wind);
        return {square(chi) * ct, ct, chi, curves_.power(chi * wind)};
    }

private:
    TotalCurves curves_;
    double array_density_;
    LayoutFactor factor_;
};

}  // namespace

std::unique_ptr<InternalModel> layout_factor_model(const Layout& layout, double array_density, LayoutFactor factor) {
    return std::make_unique<LayoutFactorModel>(layout, array_density, factor);
}

}  // namespace twoscale
