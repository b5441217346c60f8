#include "adapters/farm/service.hpp"

#include <fmt/format.h>

namespace twoscale {
namespace {

std::size_t times_in_service(const Turbine& turbine, const std::vector<Time>& times) {
    const Interval life{turbine.from, turbine.until};
    std::size_t count = count_within(times, life);
    for (const Interval stop : turbine.stops) count -= count_within(times, stop.within(life));
    return count;
}

}  // namespace

std::string service_text(const Layout& layout) {
    const std::vector<Turbine>& turbines = layout.turbines;
    if (std::all_of(turbines.begin(), turbines.end(), std::mem_fn(&Turbine::always_in_service))) return "";
    Interval any{turbines.front().from, turbines.front().until};
    Interval all;
    std::size_t stops = 0;
    for (const Turbine& turbine : turbines) {
        any = {std::min(any.from, turbine.from), std::max(any.until, turbine.until)};
        all = all.within({turbine.from, turbine.until});
        stops += turbine.stops.size();
    }
    const auto when = [](Interval one) {
        return one.empty() ? "at no time" : one == Interval{} ? "throughout" : interval_text(one);
    };
    return (any == all ? "" : "some turbines " + when(any) + ", and ") + "all " + when(all) +
           (stops > 0 ? fmt::format(", apart from {} stop(s)", stops) : "");
}

void add_stops(std::vector<Layout>& layouts, const std::vector<std::vector<Interval>>& stops,
               const std::string& source) {
    std::size_t count = 0;
    for (const Layout& layout : layouts) count += layout.turbines.size();
    if (count != stops.size()) {
        throw InputError(
            "operating-count",
            fmt::format("{} has operating for {} turbine(s), and the case's farms have {}", source, stops.size(),
                        count),
            "Give it one flag for each turbine along wind_turbine, in the order of the farms and their layouts.");
    }
    auto next = stops.begin();
    for (Layout& layout : layouts) {
        for (Turbine& turbine : layout.turbines) {
            for (const Interval stop : *next++) {
                if (stop.until == Interval{}.until) {
                    turbine.limit_service({.until = stop.from});
                } else if (stop.from == Interval{}.from) {
                    turbine.limit_service({.from = stop.until});
                } else {
                    turbine.stops.push_back(stop);
                }
            }
        }
    }
}

void check_service(const Case& settings, const FarmSet& set, const std::vector<Time>& times, Warnings& warnings) {
    const char* ignore =
        "remove in_service and windIO's operating, and set turbines: {file: ..., columns: {commissioned: none, "
        "decommissioned: none}}";
    const auto check = [&](const Farm& farm, bool own) {
        std::size_t idle = 0;
        std::size_t running = 0;
        for (const Turbine& turbine : farm.on_map.turbines) {
            const std::size_t count = times_in_service(turbine, times);
            idle += count < times.size() ? 1 : 0;
            running += count;
        }
        if (idle == 0) return;
        const std::string found =
            fmt::format("{} of the {} turbines of \"{}\" are out of service at some times from {} to {}", idle,
                        farm.on_map.turbines.size(), farm.name, iso_time(times.front()), iso_time(times.back()));
        if (!settings.by_turbine())
            throw InputError("service-needs-wake-model",
                             fmt::format("{}: {}, and only a hindcast by the wake and flow models can follow that",
                                         settings.path, found),
                             fmt::format("Use the default internal and extractability, or choose a period in which all "
                                         "run. To run them throughout, {}.",
                                         ignore));
        if (own && running == 0)
            throw InputError("never-in-service",
                             fmt::format("{}: farm \"{}\" has no turbine in service from {} to {}", settings.path,
                                         farm.name, iso_time(times.front()), iso_time(times.back())),
                             fmt::format("To run it in this weather, {}.", ignore));
        if (own)
            warnings.assume("out-of-service",
                            found +
                                ", and then make no energy. The capacity factor and the yearly energy "
                                "count those times too: to leave them out, set period.");
    };
    for (std::size_t n = 0; n < set.own(); ++n) check(set.farms[n], true);
    for (const Farm& neighbour : set.neighbours) check(neighbour, false);
}

}  // namespace twoscale
