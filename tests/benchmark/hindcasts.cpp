#include "tests/benchmark/hindcasts.hpp"

#include <fmt/core.h>

#include <ctime>
#include <random>

#include "adapters/farm/farm_files.hpp"
#include "coupler/farm/ground.hpp"
#include "tests/support/records.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {
namespace {

/// Hornsea One, then copies of it 17 km apart to the north, as far as there are `turbines`.
FarmSet farms_of(const std::string& data, std::size_t turbines) {
    FarmSet set;
    Warnings ignored;
    const std::vector<Vec2> points = read_positions(data + "/public/turbines/layouts/Hornsea_One.csv").points;
    TurbineType type = simple_turbine();
    type.diameter = 154;
    type.hub_height = 113;
    for (double& power : type.power) power *= square(154.0 / 240);
    for (double north = 0; turbines > 0; north += 0.153) {
        Layout layout{{type}};
        for (std::size_t n = 0; n < std::min(turbines, points.size()); ++n)
            layout.turbines.push_back({points[n] + Vec2{0, north}});
        turbines -= layout.turbines.size();
        set.farms.push_back(farm_of(std::to_string(set.farms.size()), layout, true, "benchmark", ignored));
    }
    return set;
}

/// Hourly winds from every side, in boundary layers of 200 to 1,200 m, on 24 levels.
Block<Diagnosis> weather_over(const FarmSet& set, int states) {
    Block<Diagnosis> weather(set.farms.size());
    std::mt19937 random(1);
    for (int state = 0; state < states; ++state) {
        const double speed = std::weibull_distribution<>(2.2, 11)(random);
        const double direction = std::uniform_real_distribution<>(0, 360)(random);
        const double depth = std::uniform_real_distribution<>(200, 1200)(random);
        Diagnosis hour{.control = {Time{3600} * state, 0, speed, direction, 0.001 * 1.225 * square(speed)},
                       .cf0 = 0.002};
        Conditions& air = hour.control.conditions = {.density = 1.225, .boundary_layer_height = depth, .heat_flux = 0};
        for (int level = 0; level < 24; ++level) {
            const double z = 15 * std::pow(1.26, level);
            const double within = std::min(z, depth);
            const Vec2 wind =
                speed * std::log(within / 2e-4) / std::log(110 / 2e-4) * downwind(direction + within / 60);
            const double theta = 285 + (z > depth ? 2 + 0.004 * (z - depth) : 0);
            air.levels.push_back({static_cast<float>(z), static_cast<float>(wind.x), static_cast<float>(wind.y),
                                  static_cast<float>(theta)});
        }
        for (std::size_t n = 0; n < weather.size(); ++n) {
            hour.length = set.farms[n].length(direction);
            weather[n].push_back(hour);
        }
    }
    return weather;
}

double milliseconds_a_state(const FarmSet& set, const char* internal, ZetaSource model) {
    constexpr int states = 8760;
    const ListedWeather weather(weather_over(set, states));
    Communicator alone;
    MemoryWriter writer;
    const std::clock_t start = std::clock();
    static_cast<void>(run_hindcast(alone, weather, set, options_with(internal, model), writer));
    return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / states;
}

}  // namespace

void time_hindcasts(const std::string& data) {
    fmt::print(
        "\n| Turbines | Internal model | ms a state in an hourly year: `height` | `flow` |\n|---|---|---|---|\n");
    for (const std::size_t turbines : {174, 500}) {
        const FarmSet set = farms_of(data, turbines);
        for (const char* internal : {"layout_factor", "wake"}) {
            fmt::print("| {} | `{}` | {:.2f} | {:.2f} |\n", turbines, internal,
                       milliseconds_a_state(set, internal, ZetaSource::Height),
                       milliseconds_a_state(set, internal, ZetaSource::Flow));
            std::fflush(stdout);
        }
    }
}

}  // namespace twoscale::testing
