#pragma once

#include <algorithm>

#include "coupler/farm/farm.hpp"
#include "coupler/theory/disc.hpp"

namespace twoscale {

/// The curves of a farm's turbines added up, with all of them in the same wind. Speeds are at the standard density.
class TotalCurves {
public:
    explicit TotalCurves(const Layout& layout)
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
    /// Their power, with each type held to the power coefficient that `most(type)` gives.
    template <class Most>
    [[nodiscard]] double power_up_to(double wind, Most most) const {
        return sum([&](const TurbineType& type) {
            return std::min(type.power_at(wind), most(type) * 0.5 * standard_density * type.area() * cube(wind));
        });
    }
    /// The same, held to the power of ideal discs with the thrust coefficient `ct`.
    [[nodiscard]] double power_with_thrust(double wind, double ct) const {
        const double ideal = disc_power(std::min(ct, 1.0));
        return power_up_to(wind, [&](const TurbineType&) { return ideal; });
    }
    [[nodiscard]] const std::vector<TurbineType>& types() const { return types_; }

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

}  // namespace twoscale
