#include "twoscale/coupler/internal/internal_model.hpp"

#include <algorithm>

#include "twoscale/coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// A farm's turbines, all in the same wind.
class Fleet {
public:
    explicit Fleet(const Layout& layout)
        : types_(layout.types), counts_(layout.count_by_type()), area_(layout.rotor_area()) {}

    [[nodiscard]] double ct(double wind) const {
        return sum([&](const TurbineType& type) { return type.ct_at(wind) * type.area(); }) / area_;
    }
    [[nodiscard]] double power(double wind) const {
        return sum([&](const TurbineType& type) { return type.power_at(wind); });
    }
    /// The share of the rotor area that turns.
    [[nodiscard]] double running(double wind) const {
        return sum([&](const TurbineType& type) { return type.ct_at(wind) > 0 ? type.area() : 0; }) / area_;
    }

private:
    template <class Each>
    [[nodiscard]] double sum(Each each) const {
        double total = 0;
        for (std::size_t type = 0; type < types_.size(); ++type) total += counts_[type] * each(types_[type]);
        return total;
    }

    std::vector<TurbineType> types_;
    std::vector<double> counts_;
    double area_;
};

class LayoutFactorModel final : public InternalModel {
public:
    LayoutFactorModel(const Layout& layout, double array_density, LayoutFactor factor)
        : fleet_(layout), array_density_(array_density), factor_(factor) {}

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const auto factor = [&](double chi) { return factor_(std::min(fleet_.ct(chi * wind), 1.0), array_density_); };
        // χ depends on C_T, which is read at χ·U_F. Just above cut-in no χ satisfies both, and the bracket then ends
        // on the jump: its upper side has the turbines running.
        const double least = factor_(1, array_density_) - 1e-9;
        const double chi = factor(1) == 1 ? 1 : narrow_root([&](double x) { return x - factor(x); }, {least, 1}).high;
        const double ct = fleet_.ct(chi * wind);
        return {square(chi) * ct, ct, chi, fleet_.power(chi * wind)};
    }

private:
    Fleet fleet_;
    double array_density_;
    LayoutFactor factor_;
};

class ConstantModel final : public InternalModel {
public:
    ConstantModel(const Layout& layout, double ct_star) : fleet_(layout), ct_star_(ct_star) {}

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const double ct = ct_star_ * fleet_.running(wind);
        return {ct, ct, 1, fleet_.power(wind)};
    }

private:
    Fleet fleet_;
    double ct_star_;
};

class TableModel final : public InternalModel {
public:
    TableModel(const Layout& layout, ThrustTable table) : fleet_(layout), table_(std::move(table)) {}

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        if (fleet_.running(wind) == 0) return {};
        const double ct_star = look_up(table_.ct_star, inflow.direction, wind);
        // Thrust falls with speed above rated, so C_T* tells the inflow only below it. The ratio to the curve's own
        // C_T at U_F is χ² there, and above rated the power hardly depends on χ.
        const double chi = std::min(std::sqrt(ct_star / fleet_.ct(wind)), 1.1);
        const double power = table_.power.empty()
                                 ? fleet_.power(fleet_.running(chi * wind) > 0 || chi < 1 ? chi * wind : wind)
                                 : look_up(table_.power, inflow.direction, wind);
        return {ct_star, chi > 0 ? ct_star / square(chi) : 0, chi, power};
    }

private:
    [[nodiscard]] double look_up(std::span<const double> values, double direction, double speed) const {
        const auto& directions = table_.directions;
        const std::size_t count = directions.size();
        direction = wrap_degrees(direction);
        const std::size_t after =
            (std::upper_bound(directions.begin(), directions.end(), direction) - directions.begin()) % count;
        const std::size_t before = (after + count - 1) % count;
        const auto row = [&](std::size_t index) {
            return interpolate(table_.speeds, values.subspan(index * table_.speeds.size(), table_.speeds.size()),
                               speed);
        };
        if (count == 1) return row(0);
        return std::lerp(
            row(before), row(after),
            wrap_degrees(direction - directions[before]) / wrap_degrees(directions[after] - directions[before]));
    }

    Fleet fleet_;
    ThrustTable table_;
};

}  // namespace

std::unique_ptr<InternalModel> layout_factor_model(const Layout& layout, double array_density, LayoutFactor factor) {
    return std::make_unique<LayoutFactorModel>(layout, array_density, factor);
}

std::unique_ptr<InternalModel> constant_model(const Layout& layout, double ct_star) {
    return std::make_unique<ConstantModel>(layout, ct_star);
}

std::unique_ptr<InternalModel> table_model(const Layout& layout, ThrustTable table) {
    return std::make_unique<TableModel>(layout, std::move(table));
}

}  // namespace twoscale
