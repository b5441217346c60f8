#include "adapters/results/turbine_table.hpp"

#include <fmt/format.h>

#include "adapters/results/cell.hpp"

namespace twoscale {
namespace {

std::string number_cell(double value, int digits = 9) {
    return known(value) ? fmt::format(",{:.{}g}", value + 0.0, digits) : ",";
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

std::vector<TurbineColumn> turbine_columns(const Results& results) {
    const bool mapped = known(results.farms.front().farm.position);
    std::vector<TurbineColumn> columns{
        mapped ? TurbineColumn{"lat", "degrees_north", "latitude"} : TurbineColumn{"x", "m", "distance east"},
        mapped ? TurbineColumn{"lon", "degrees_east", "longitude"} : TurbineColumn{"y", "m", "distance north"},
        {"gross_MWh", "MWh", "energy as a lone turbine"},
        {"net_MWh", "MWh", "energy among all other turbines"},
        {"net_alone_MWh", "MWh", "net energy without the other farms"},
        {"efficiency", "1", "net over gross energy"},
        {"capacity_factor", "1", "net energy over that at rated power"},
        {"net_MWh_per_year", "MWh", "net energy of a mean year"}};
    const auto has_xy = [](const FarmResult& result) { return !result.farm.on_map.own_xy.empty(); };
    if (mapped && std::any_of(results.farms.begin(), results.farms.end(), has_xy))
        columns.insert(columns.end(), {{"x", "", "x as the layout gives it"}, {"y", "", "y as the layout gives it"}});
    for (const FarmResult& result : results.farms) {
        const Layout& layout = result.farm.on_map;
        const YearlyEnergy& yearly = result.energy.yearly;
        const double to_year = yearly.basis == YearlyEnergy::None ? missing : yearly.mean.net / result.energy.total.net;
        for (std::size_t n = 0; n < result.turbines.size(); ++n) {
            const Vec2 place = layout.turbines[n].position;
            const Vec2 own = has_xy(result) ? layout.own_xy[n] : missing_vector;
            const TurbineEnergy& energy = result.turbines[n];
            const std::array values{mapped ? place.y : place.x,
                                    mapped ? place.x : place.y,
                                    energy.gross,
                                    energy.net,
                                    energy.alone,
                                    energy.net / energy.gross,
                                    turbine_capacity_factor(result, n),
                                    to_year * energy.net,
                                    own.x,
                                    own.y};
            for (std::size_t column = 0; column < columns.size(); ++column)
                columns[column].values.push_back(values.at(column));
        }
    }
    return columns;
}

std::vector<std::array<std::string, 3>> turbine_labels(const Results& results) {
    std::vector<std::array<std::string, 3>> labels;
    for (const FarmResult& result : results.farms) {
        const Layout& layout = result.farm.on_map;
        for (std::size_t n = 0; n < result.turbines.size(); ++n)
            labels.push_back(
                {result.farm.name, turbine_id(result.farm, n), layout.types[layout.turbines[n].type].name});
    }
    return labels;
}

std::string turbine_table(const Results& results) {
    const auto labels = turbine_labels(results);
    if (labels.empty()) return "";
    const std::vector<TurbineColumn> columns = turbine_columns(results);
    std::string text = "farm,id,type";
    for (const TurbineColumn& column : columns) text += "," + column.name;
    for (std::size_t n = 0; n < labels.size(); ++n) {
        const auto& [farm, id, type] = labels[n];
        text += "\n" + text_cell(farm) + "," + text_cell(id) + "," + text_cell(type);
        // A northing to the millimetre has more digits than a result needs.
        for (const TurbineColumn& column : columns)
            text += number_cell(column.values[n], column.units.empty() ? 15 : 9);
    }
    return text + "\n";
}

}  // namespace twoscale
