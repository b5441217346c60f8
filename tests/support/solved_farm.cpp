#include "tests/support/solved_farm.hpp"

#include <netcdf>

namespace twoscale::testing {
namespace {

/// Stops at a factor of e² either way.
double error_that_gives(const Function& modelled, double reference) {
    constexpr Bracket range{-2, 2};
    if (modelled(range.low) >= reference) return range.low;
    if (modelled(range.high) <= reference) return range.high;
    return narrow_root([&](double error) { return modelled(error) - reference; }, range).middle();
}

}  // namespace

std::vector<double> SolvedFarm::powers(std::size_t time, double error) const {
    return collect(times.at(time), [&](const TurbineValues& one) {
        const double inflow = one.inflow * one.wind / (one.inflow + std::exp(-error) * (one.wind - one.inflow));
        return std::max(one.power + type.power_at(inflow) - type.power_at(one.inflow), 0.0);
    });
}

double SolvedFarm::efficiency(double error, std::optional<std::size_t> time) const {
    Vec2 sums;
    for (std::size_t n = time.value_or(0); n < (time ? *time + 1 : times.size()); ++n)
        sums += {mean(powers(n, error)), type.power_at(times[n].front().wind)};
    return sums.x / sums.y;
}

IntervalCheck SolvedFarm::check(const Function& modelled, double reference) const {
    return {error_that_gives(modelled, reference),
            -error_that_gives([&](double error) { return efficiency(error); }, low_share * efficiency())};
}

IntervalCheck SolvedFarm::check(double reference_efficiency, std::optional<std::size_t> time) const {
    return check([&](double error) { return efficiency(error, time); }, reference_efficiency);
}

SolvedFarm read_solved_farm(const Scratch& scratch, TurbineType type) {
    const netCDF::NcFile file(scratch / "out/turbine_series.nc", netCDF::NcFile::read);
    const std::size_t turbines = file.getDim("turbine").getSize();
    Block<TurbineValues> times(file.getDim("time").getSize(), std::vector<TurbineValues>(turbines));
    const auto read = [&](const char* name, float TurbineValues::*member, float scale) {
        std::vector<float> values(times.size() * turbines);
        file.getVar(name).getVar(values.data());
        for (std::size_t n = 0; n < values.size(); ++n) times[n / turbines][n % turbines].*member = scale * values[n];
    };
    read("wind", &TurbineValues::wind, 1);
    read("inflow", &TurbineValues::inflow, 1);
    read("power", &TurbineValues::power, 1e6);
    // The farm's total comes first in the summary.
    const std::string summary = scratch.read("out/summary.json");
    const auto total = [&](const std::string& key) {
        return std::stod(summary.substr(summary.find(':', summary.find('"' + key + '"')) + 1));
    };
    return {std::move(type), std::move(times), total("net_low_MWh") / total("net_MWh")};
}

TurbineType power_curve(const std::vector<double>& speeds, const std::vector<double>& kilowatts) {
    return {.speed = speeds, .power = collect(kilowatts, [](double power) { return 1000 * power; })};
}

double mean_size(const std::vector<double>& errors) {
    return mean(collect(errors, [](double error) { return std::abs(error); }));
}

}  // namespace twoscale::testing
