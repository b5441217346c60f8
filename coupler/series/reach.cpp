#include "coupler/series/reach.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/grid.hpp"
#include "coupler/series/air.hpp"

namespace twoscale::point {

void check_height(const Series& series, const Site& site, const Farm& farm, const Remarks& remarks) {
    const Channel* own = series.nearest(Measure::Roughness, 0);
    const double roughness = value_or(site.roughness, own != nullptr ? median(own->values) : 0);
    if (site.sea || roughness <= roughest_sea || known(site.shear)) return;
    // On still nights over land, the wind near the ground says little of that aloft, whatever the heat flux.
    const double least = farm.footprint.hub_height / 4;
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    std::size_t times = 0;
    std::size_t low = 0;
    for (std::size_t n = 0; n < series.times.size(); ++n) {
        double top = missing;
        for (const Channel* speed : speeds) top = known(speed->values[n]) ? speed->height : top;
        times += known(top) ? 1 : 0;
        low += top < least ? 1 : 0;
    }
    if (10 * low <= times) return;
    throw InputError(
        "wind-too-low",
        fmt::format("{} has no wind at {:.3g} m or higher at {} of its {} times, and the hubs of farm \"{}\" are at "
                    "{:.0f} m. Over land, the energy from so low a wind can be a third off",
                    series.source, least, low, times, farm.name, farm.footprint.hub_height),
        fmt::format("Give a wind from higher up, such as ERA5's at 100 m. Or set {} to the site's mean exponent, and "
                    "leave out all but the highest wind under {}.",
                    remarks.key("shear"), remarks.key("columns")));
}

void check_distance(const Series& series, const Farm& farm, bool position_stated, Remarks& remarks) {
    // ERA5's points are about 25 km apart, and no place is 50 km from a point of any reanalysis that has hub winds.
    constexpr double far = 25e3;
    constexpr double too_far = 50e3;
    double apart = HUGE_VAL;
    for (const Turbine& turbine : farm.on_map.turbines)
        apart = std::min(apart, distance(true, turbine.position, series.position));
    if (apart < far) return;
    const std::string found = fmt::format("{} is for {}, which is {:.0f} km from farm \"{}\"", series.source,
                                          describe(true, series.position), apart / 1000, farm.name);
    if (apart > too_far && !position_stated) {
        throw InputError(
            "far-from-farm", found,
            fmt::format("Give the wind of a nearer point. To use this one all the same, set {} to [{:.2f}, {:.2f}].",
                        remarks.key("position"), series.position.y, series.position.x));
    }
    remarks.warnings.add("far-from-farm", found + ". It is used as it is, and may differ from the farm's own wind.");
}

}  // namespace twoscale::point
