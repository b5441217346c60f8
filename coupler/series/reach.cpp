#include "coupler/series/reach.hpp"

#include <fmt/format.h>

#include "coupler/farm/grid.hpp"
#include "coupler/series/air.hpp"
#include "coupler/series/surface.hpp"

namespace twoscale::point {

void check_height(const Series& series, const Site& site, const Farm& farm, Remarks& remarks) {
    const double hub = farm.footprint.hub_height;
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    const Channel& best = *series.nearest(Measure::Speed, hub);
    std::size_t times = 0;
    std::size_t low = 0;
    std::size_t thin = 0;
    for (std::size_t n = 0; n < series.times.size(); ++n) {
        double top = missing;
        for (const Channel* speed : speeds) top = known(speed->values[n]) ? speed->height : top;
        if (!known(top)) continue;
        ++times;
        low += top < hub / 4 ? 1 : 0;
        thin += known(best.values[n]) ? 0 : 1;
    }
    const std::string hubs = fmt::format("The hubs of farm \"{}\" are at {:.0f} m", farm.name, hub);
    // On still nights over land, the wind near the ground says little of that aloft, whatever the heat flux.
    if (10 * low > times && !known(site.shear) && usual_roughness(series, site) > roughest_sea) {
        throw InputError(
            "wind-too-low",
            fmt::format("{}, and {} has no wind a quarter as high at {} of its {} times", hubs, series.source, low,
                        times),
            fmt::format(
                "Over land, the energy could be a third off. Give a higher wind, such as ERA5's at 100 m. Or set "
                "{} to the site's mean exponent, and leave out all but the highest wind under {}.",
                remarks.key("shear"), remarks.key("columns")));
    }
    if (thin > 0) {
        remarks.warn_or_note(
            20 * thin > series.times.size(), "missing-hub-wind",
            fmt::format("At {} time(s) the wind at {:g} m is missing, and other heights stand in.", thin, best.height));
    }
    if (const double apart = std::max(hub / speeds.back()->height, speeds.front()->height / hub); apart > 1.3) {
        const std::string text = fmt::format(
            "{}, and the nearest wind is at {:.4g} m. An error of 1% in carrying it there "
            "is 1 to 2% of the energy, which the interval does not hold.",
            hubs, best.height);
        if (apart <= 2) remarks.warnings.assume("wind-far-from-hubs", text);
        if (apart > 2) remarks.warnings.add("wind-far-from-hubs", text + " Give a wind nearer to the hubs.");
    }
}

void check_distance(const Series& series, const Farm& farm, bool position_stated, Remarks& remarks) {
    double apart = HUGE_VAL;
    for (const Turbine& turbine : farm.on_map.turbines)
        apart = std::min(apart, distance(true, turbine.position, series.position));
    // ERA5's points are about 25 km apart, and no place is 50 km from a point of any reanalysis that has hub winds.
    if (apart < 25e3) return;
    const bool refused = apart > 50e3 && !position_stated;
    remarks.refuse_or_warn(refused, "far-from-farm",
                           fmt::format("{} is for {}, which is {:.0f} km from farm \"{}\"", series.source,
                                       describe(true, series.position), apart / 1000, farm.name),
                           refused ? fmt::format("Give a nearer point. To use this one, set {} to [{:.2f}, {:.2f}].",
                                                 remarks.key("position"), series.position.y, series.position.x)
                                   : "It is used as it is, and may differ from the farm's own wind.");
}

}  // namespace twoscale::point
