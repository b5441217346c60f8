#include "coupler/core/numerics.hpp"
#include "coupler/internal/internal_model.hpp"
#include "coupler/internal/total_curves.hpp"

namespace twoscale {
namespace {

/// The turbines' inflow is taken to be at most this much faster than U_F.
constexpr double largest_chi = 1.1;

/// The speed above which a type's thrust has peaked, for the first type that gets there.
double peak_thrust_speed(const std::vector<TurbineType>& types) {
    double least = std::numeric_limits<double>::infinity();
    for (const TurbineType& type : types) {
        std::size_t peak = 0;
        const auto thrust = [&](std::size_t n) { return type.ct[n] * square(type.speed[n]); };
        for (std::size_t n = 1; n < type.speed.size(); ++n) peak = thrust(n) > thrust(peak) ? n : peak;
        least = std::min(least, type.speed[peak]);
    }
    return least;
}

/// The depth of a wake, 1 − √(1 − C_T).
double wake_depth(double ct) {
    return 1 - std::sqrt(1 - std::min(ct, 1.0));
}

class TableModel final : public InternalModel {
public:
    TableModel(const Layout& layout, ThrustTable table)
        : curves_(layout), table_(std::move(table)), peak_speed_(peak_thrust_speed(layout.types)) {
        // Between its rows a table cuts the corner at the peak, so the last row before that is the last to trust.
        const auto beyond = std::upper_bound(table_.speeds.begin(), table_.speeds.end(), peak_speed_);
        trusted_speed_ = beyond == table_.speeds.begin() || beyond == table_.speeds.end() ? peak_speed_ : *(beyond - 1);
        // Nor is a row at which some turbines may be idle.
        if (curves_.running(trusted_speed_ / largest_chi) < 0.999) trusted_speed_ = peak_speed_;
    }

    [[nodiscard]] Response at(const Inflow& inflow) const override {
        const double wind = density_corrected(inflow.speed, inflow.density);
        if (curves_.running(wind) == 0) return {};
        const double ct_star = look_up(table_.ct_star, inflow.direction, wind);
        const double chi =
            wind <= trusted_speed_ ? chi_from_thrust(ct_star, wind) : chi_from_wakes(inflow.direction, wind);
        const double ct = chi > 0 ? ct_star / square(chi) : 0;
        const auto ideal = [&](std::size_t) { return disc_power(std::min(ct, 1.0)); };
        return {ct_star, ct, chi,
                table_.power.empty() ? curves_.power_up_to(chi * wind, ideal)
                                     : look_up(table_.power, inflow.direction, wind)};
    }

private:
    /// Solves χ²·C_T(χ·U_F) = C_T*, where the thrust still rises with the wind.
    [[nodiscard]] double chi_from_thrust(double ct_star, double wind) const {
        if (!(ct_star > 0)) return 0;
        const auto excess = [&](double chi) { return square(chi) * curves_.ct(chi * wind) - ct_star; };
        const double most = std::min(largest_chi, peak_speed_ / wind);
        return excess(most) <= 0 ? most : narrow_root(excess, {0, most}).high;
    }

    /// Past the peak one thrust goes with two winds. There 1 − χ follows the depth of the wakes instead, as in the
    /// layout factor, in the proportion that the table shows below the peak.
    [[nodiscard]] double chi_from_wakes(double direction, double wind) const {
        const double below = chi_from_thrust(look_up(table_.ct_star, direction, trusted_speed_), trusted_speed_);
        const double gain = value_or((1 - below) / wake_depth(curves_.ct(below * trusted_speed_)), 0);
        const auto excess = [&](double chi) { return chi - 1 + gain * wake_depth(curves_.ct(chi * wind)); };
        if (gain <= 0) return curves_.running(largest_chi * wind) > 0 ? 1 - excess(1) : 1;
        // Deep wakes allow several roots. This is the one that a wind slowing from U_F meets first.
        constexpr double step = 1.0 / 32;
        double low = 1 - step;
        while (low > 0 && excess(low) > 0) low -= step;
        return narrow_root(excess, {low, low + step}).high;
    }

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

    TotalCurves curves_;
    ThrustTable table_;
    double peak_speed_;
    double trusted_speed_;
};

}  // namespace

std::unique_ptr<InternalModel> table_model(const Layout& layout, ThrustTable table) {
    return std::make_unique<TableModel>(layout, std::move(table));
}

}  // namespace twoscale
