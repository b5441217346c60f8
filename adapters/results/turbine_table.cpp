#include "adapters/results/turbine_table.hpp"

#include <fmt/format.h>

#include "adapters/results/cell.hpp"

namespace twoscale {
namespace {

std::string number_cell(double value) {
    return known(value) ? fmt::format(",{:.9g}", value + 0.0) : ",";
}

}  // namespace

std::string turbine_id(const Farm& farm, std::size_t turbine) {
    const std::vector<std::string>& ids = farm.on_map.ids;
    return turbine < ids.size() && !ids[turbine].empty() ? ids[turbine] : std::to_string(turbine + 1);
}

double turbine_capacity_factor(const FarmResult& result, std::size_t turbine) {
    const Layout& layout = result.farm.local;
    return 1e6 * result.turbines[turbine].net /
           (layout.types[layout.turbines[turbine].type].rated_power() * result.energy.total.hours);
}

std::string turbine_losses_table(const Results& results) {
    std::string rows;
    for (const FarmResult& result : results.farms) {
        for (std::size_t n = 0; n < result.turbines.size(); ++n) {
            const std::string turbine = text_cell(result.farm.name) + "," + text_cell(turbine_id(result.farm, n)) + ",";
            for (const Taking& taking : result.taken_by) {
                if (!taking.by_turbine.empty())
                    rows += turbine + text_cell(taking.name) + number_cell(taking.by_turbine[n]) + "\n";
            }
        }
    }
    return rows.empty() ? "" : "farm,id,taken_by,energy_MWh\n" + rows;
}

std::string turbine_table(const Results& results) {
    std::string rows;
    for (const FarmResult& result : results.farms) {
        const Layout& layout = result.farm.on_map;
        const YearlyEnergy& yearly = result.energy.yearly;
        const double to_year = yearly.basis == YearlyEnergy::None ? missing : yearly.mean.net / result.energy.total.net;
        for (std::size_t n = 0; n < result.turbines.size(); ++n) {
            const Turbine& turbine = layout.turbines[n];
            const TurbineEnergy& energy = result.turbines[n];
            const Vec2 place =
                known(result.farm.position) ? Vec2{turbine.position.y, turbine.position.x} : turbine.position;
            rows += text_cell(result.farm.name) + "," + text_cell(turbine_id(result.farm, n)) + "," +
                    text_cell(layout.types[turbine.type].name);
            for (const double value :
                 {place.x, place.y, energy.gross, energy.net, energy.alone, energy.net / energy.gross,
                  turbine_capacity_factor(result, n), to_year * energy.net})
                rows += number_cell(value);
            rows += "\n";
        }
    }
    if (rows.empty()) return "";
    return fmt::format("farm,id,type,{},gross_MWh,net_MWh,net_alone_MWh,efficiency,capacity_factor,net_MWh_per_year\n",
                       known(results.farms.front().farm.position) ? "lat,lon" : "x,y") +
           rows;
}

}  // namespace twoscale
