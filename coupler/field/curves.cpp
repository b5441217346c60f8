#include "coupler/field/curves.hpp"

namespace twoscale::field {

Curves::Curves(const TurbineType& type)
    : diameter(type.diameter),
      hub_height(type.hub_height),
      rated_power(type.rated_power()),
      cut_out(type.speed.back()),
      cut_in_(type.speed.front()) {
    for (std::size_t n = 1; n < type.speed.size(); ++n) {
        const double width = type.speed[n] - type.speed[n - 1];
        pieces_.push_back({type.speed[n - 1], type.speed[n], type.ct[n - 1], (type.ct[n] - type.ct[n - 1]) / width,
                           type.power[n - 1], (type.power[n] - type.power[n - 1]) / width});
        index_.resize(static_cast<std::size_t>(type.speed[n] * steps) + 1, static_cast<int>(n) - 1);
    }
}

}  // namespace twoscale::field
