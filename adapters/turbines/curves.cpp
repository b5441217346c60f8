#include "twoscale/adapters/turbines/curves.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <numeric>

#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/adapters/text/table.hpp"
#include "twoscale/adapters/windio/windio.hpp"
#include "twoscale/adapters/wrf/fitch_files.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

/// A column in SI units. `factors` has the units that it may be in; the empty one stands for none given.
std::vector<double> in_si(const Table& table, std::size_t column, const std::map<std::string, double>& factors,
                          const std::string& source, const std::string& remedy) {
    const auto factor = factors.find(table.unit(column));
    if (factor == factors.end())
        throw InputError(
            fmt::format("{}: column {} has the unit \"{}\"", source, column + 1, printable(table.unit(column))),
            remedy);
    std::vector<double> values = table.numbers(column);
    for (double& value : values) value *= factor->second;
    return values;
}

void sort_by_speed(TurbineType& type) {
    std::vector<std::size_t> order(type.speed.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return type.speed[a] < type.speed[b]; });
    for (std::vector<double>* values : {&type.speed, &type.power, &type.ct}) {
        const std::vector<double> before = *values;
        for (std::size_t n = 0; n < order.size(); ++n) (*values)[n] = before[order[n]];
    }
}

void settle_size(double& own, double stated, const char* key, const std::string& path) {
    if (own > 0 && std::abs(own - stated) > 0.5) {
        throw InputError(fmt::format("{} gives a {} of {:g} m and the case file {:g} m", path, key, own, stated),
                         fmt::format("Mend one, or leave {} out of the case file.", key));
    }
    if (!(own > 0)) own = stated;
    if (!known(own))
        throw InputError(fmt::format("{} does not give the turbine's {}", path, key),
                         fmt::format("Set {} beside curves in the case file.", key));
}

}  // namespace

TurbineType parse_curves(const std::string& text, const std::string& source, double diameter) {
    const Names speed{"windspeed", "speed", "ws",  "wind",       "windvelocity",      "velocity",
                      "u",         "v",     "wsp", "windspeeds", "hubheightwindspeed"};
    const Names power{"power", "electricalpower", "activepower", "poweroutput", "p", "output", "powerkw"};
    const Names cp{"cp", "powercoefficient"};
    const Names ct{"ct", "thrustcoefficient", "thrustcoef", "thrustcoeff"};
    const Names thrust{"thrust", "thrustforce", "rotorthrust"};
    const Table table(text, source, {{speed, power, ct}, {speed, cp, ct}, {speed, power, thrust}},
                      "Head the columns wind_speed [m/s], power [kW] and C_T.");
    TurbineType type;
    type.diameter = diameter;
    type.speed = in_si(table, table.column(speed),
                       {{"", 1},
                        {"ms", 1},
                        {"ms1", 1},
                        {"mps", 1},
                        {"msec", 1},
                        {"kmh", 1 / 3.6},
                        {"kt", 0.514444},
                        {"knots", 0.514444},
                        {"mph", 0.44704}},
                       source, "Give the wind speed in m/s.");
    const auto dynamic_force = [&](std::size_t row) {
        return 0.5 * standard_density * type.area() * square(type.speed[row]);
    };
    const std::map<std::string, double> pure{{"", 1}, {"1", 1}, {"%", 0.01}};

    if (const auto column = table.find(ct)) {
        type.ct =
            in_si(table, *column, pure, source, "C_T has no unit. If the column is a force, head it \"thrust [kN]\".");
    } else {
        type.ct = in_si(table, table.column(thrust), {{"n", 1}, {"kn", 1e3}, {"mn", 1e6}}, source,
                        "Head a force \"thrust [kN]\", and a coefficient C_T.");
        for (std::size_t row = 0; row < type.ct.size(); ++row)
            type.ct[row] = type.speed[row] > 0 ? type.ct[row] / dynamic_force(row) : 0;
    }
    if (const auto column = table.find(power)) {
        type.power = in_si(table, *column, {{"", 1}, {"w", 1}, {"kw", 1e3}, {"mw", 1e6}}, source,
                           "Give the power in W, kW or MW.");
        // The units lie a factor of 1,000 apart, so only one of them gives a possible power coefficient.
        for (int step = 0; step < 2 && table.unit(*column).empty() && peak_power_coefficient(type) < 0.01; ++step) {
            for (double& value : type.power) value *= 1000;
        }
    } else {
        type.power = in_si(table, table.column(cp), pure, source, "C_P has no unit.");
        for (std::size_t row = 0; row < type.power.size(); ++row)
            type.power[row] *= dynamic_force(row) * type.speed[row];
    }
    sort_by_speed(type);
    return type;
}

void trim_idle_rows(TurbineType& type) {
    const auto idle = [&](std::size_t row) { return type.power[row] == 0 && type.ct[row] == 0; };
    // An idle row next to a running one stays as the foot of a ramp, unless it only marks a step.
    const auto needless = [&](std::size_t row, std::size_t inner) {
        return type.speed.size() > 2 && idle(row) &&
               (idle(inner) || std::abs(type.speed[row] - type.speed[inner]) < 0.11);
    };
    const auto drop = [&](std::size_t row) {
        for (std::vector<double>* values : {&type.speed, &type.power, &type.ct})
            values->erase(values->begin() + static_cast<std::ptrdiff_t>(row));
    };
    while (needless(0, 1)) drop(0);
    while (needless(type.speed.size() - 1, type.speed.size() - 2)) drop(type.speed.size() - 1);
}

TurbineType read_turbine(const TurbineFile& file) {
    const std::filesystem::path path(file.path);
    TurbineType type;
    if (is_windio(file.path)) {
        type = read_windio_turbine(file.path);
    } else if (lower(path.extension().string()) == ".tbl") {
        type = parse_fitch_table(read_text(file.path, table_limit), file.path);
    } else {
        settle_size(type.diameter, file.diameter, "diameter", file.path);
        type = parse_curves(read_text(file.path, table_limit), file.path, type.diameter);
    }
    settle_size(type.diameter, file.diameter, "diameter", file.path);
    // One turbine stands on towers of many heights, so the case file's word is final.
    type.hub_height = value_or(file.hub_height, type.hub_height);
    settle_size(type.hub_height, file.hub_height, "hub_height", file.path);
    if (type.name.empty()) type.name = path.stem().string();
    validate(type, file.path);
    trim_idle_rows(type);
    return type;
}

}  // namespace twoscale
