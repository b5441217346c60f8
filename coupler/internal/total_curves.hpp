#pragma once

#include <algorithm>

#include "coupler/farm/farm.hpp"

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
    /// Their power, with each type held to the power coefficient that `most` gives for its number.
    template <class Most>
    [[nodiscard]] double power_up_to(double wind, Most most) const {
        return sum([&](const TurbineType& type) {
            const double flux = 0.5 * standard_density * type.area() * cube(wind);
            return std::min(type.power_at(wind), most(&type - types_.data()) * flux);
        });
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

}  // namespace twoscale
