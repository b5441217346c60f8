#include "adapters/results/turbine_table.hpp"

#include "adapters/results/cell.hpp"

namespace twoscale {

std::string turbine_id(const Farm& farm, std::size_t turbine) {
    const std::vector<std::string>& ids = farm.on_map.ids;
    return turbine < ids.size() && !ids[turbine].empty() ? ids[turbine] : std::to_string(turbine + 1);
}

double turbine_capacity_factor(const FarmResult& result, std::size_t turbine) {
    const Layout& layout = result.farm.local;
    return 1e6 * result.turbines[turbine].net /
           (layout.types[layout.turbines[turbine].type].rated_power() * result.energy.total.hours);
}

TurbineTable turbine_table(const Results& results) {
    const bool mapped = known(results.farms.front().farm.position);
    const auto has_xy = [](const FarmResult& result) { return !result.farm.on_map.own_xy.empty(); };
    const bool own_xy = mapped && std::ranges::any_of(results.farms, has_xy);
    TurbineTable table;
    for (const FarmResult& result : results.farms) {
        const Layout& layout = result.farm.on_map;
        const YearlyEnergy& yearly = result.energy.yearly;
        const double to_year = yearly.basis == YearlyEnergy::None ? missing : yearly.mean.net / result.energy.total.net;
        for (std::size_t n = 0; n < result.turbines.size(); ++n) {
            table.farms.push_back(result.farm.name);
            table.ids.push_back(turbine_id(result.farm, n));
            table.types.push_back(layout.types[layout.turbines[n].type].name);
            std::size_t column = 0;
            const auto add = [&](const char* name, const char* units, const char* meaning, double value) {
                if (column == table.columns.size()) table.columns.push_back({name, units, meaning});
                table.columns[column++].values.push_back(value);
            };
            const Vec2 place = layout.turbines[n].position;
            const TurbineEnergy& energy = result.turbines[n];
            mapped ? add("lat", "degrees_north", "latitude", place.y) : add("x", "m", "distance east", place.x);
            mapped ? add("lon", "degrees_east", "longitude", place.x) : add("y", "m", "distance north", place.y);
            add("gross_MWh", "MWh", "energy as a lone turbine", energy.gross);
            add("net_MWh", "MWh", "energy among all other turbines", energy.net);
            add("net_alone_MWh", "MWh", "net energy without the other farms", energy.alone);
            add("efficiency", "1", "net over gross energy", energy.net / energy.gross);
            add("capacity_factor", "1", "net energy over that at rated power", turbine_capacity_factor(result, n));
            add("net_MWh_per_year", "MWh", "net energy of a mean year", to_year * energy.net);
            if (!own_xy) continue;
            add("x", "", "x as the layout gives it", has_xy(result) ? layout.own_xy[n].x : missing);
            add("y", "", "y as the layout gives it", has_xy(result) ? layout.own_xy[n].y : missing);
        }
    }
    return table;
}

std::string turbine_energy_csv(const Results& results) {
    const TurbineTable table = turbine_table(results);
    if (table.ids.empty()) return "";
    std::string text = "farm,id,type";
    for (const TurbineTable::Numbers& column : table.columns) text += "," + column.name;
    for (std::size_t n = 0; n < table.ids.size(); ++n) {
        text += "\n" + text_cell(table.farms[n]) + "," + text_cell(table.ids[n]) + "," + text_cell(table.types[n]);
        // A northing to the millimetre has more digits than a result needs.
        for (const TurbineTable::Numbers& column : table.columns)
            text += "," + number_cell(column.values[n], column.units.empty() ? 15 : 9);
    }
    return text + "\n";
}

std::string turbine_losses_csv(const Results& results) {
    std::string rows;
    for (const FarmResult& result : results.farms) {
        for (std::size_t n = 0; n < result.turbines.size(); ++n) {
            const std::string turbine = text_cell(result.farm.name) + "," + text_cell(turbine_id(result.farm, n)) + ",";
            for (const Taking& taking : result.taken_by) {
                if (!taking.by_turbine.empty())
                    rows += turbine + text_cell(taking.name) + "," + number_cell(taking.by_turbine[n], 9) + "\n";
            }
        }
    }
    return rows.empty() ? "" : "farm,id,taken_by,energy_MWh\n" + rows;
}

}  // namespace twoscale
