#include "tests/benchmark/hindcasts.hpp"

#include <fmt/format.h>

#include <ctime>
#include <fstream>
#include <random>

#include "adapters/farm/farm_files.hpp"
#include "coupler/farm/ground.hpp"
#include "tests/benchmark/scaling.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/records.hpp"
#include "tests/support/scratch.hpp"

namespace twoscale::testing {
namespace {

/// Turbines like Hornsea One's at some longitudes and latitudes.
Layout layout_at(std::span<const Vec2> places) {
    Layout layout{{scaled_turbine(154.0 / 240)}};
    layout.types[0].hub_height = 113;
    for (const Vec2 place : places) layout.turbines.push_back({place});
    return layout;
}

FarmSet one_farm(std::span<const Vec2> places) {
    Warnings ignored;
    return {true, {farm_of("benchmark", layout_at(places), true, "the farm", ignored)}};
}

/// Hornsea One, then copies of it 17 km apart to the north, as far as there are `turbines`.
std::vector<Vec2> hornsea(const std::string& data, std::size_t turbines) {
    const std::vector<Vec2> points = read_positions(data + "/public/turbines/layouts/Hornsea_One.csv").points;
    std::vector<Vec2> places;
    for (double north = 0; places.size() < turbines; north += 0.153) {
        for (const Vec2 point : points) places.push_back(point + Vec2{0, north});
    }
    places.resize(turbines);
    return places;
}

/// 1.2 km apart.
std::vector<Vec2> square_of(int side, Vec2 corner = {2, 54}) {
    std::vector<Vec2> places;
    for (int row = 0; row < side; ++row) {
        for (int column = 0; column < side; ++column) places.push_back(corner + Vec2{0.018 * column, 0.0108 * row});
    }
    return places;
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

double milliseconds_a_state(const FarmSet& set, int states) {
    const ListedWeather weather(weather_over(set, states));
    Communicator alone;
    MemoryWriter writer;
    const std::clock_t start = std::clock();
    static_cast<void>(run_hindcast(alone, weather, set, options_with("wake"), writer));
    return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / states;
}

/// The same for TurbOPark, in the first of the same winds. Missing without PyWake.
double turbopark_milliseconds(const FarmSet& set, int states) {
    const char* python = std::getenv("TWOSCALE_PYWAKE");
    if (python == nullptr) return missing;
    std::string turbines;
    std::string winds;
    for (const Turbine& turbine : set.farms[0].local.turbines)
        turbines += fmt::format("{} {}\n", turbine.position.x, turbine.position.y);
    const Block<Diagnosis> weather = weather_over(set, states);
    for (const Diagnosis& hour : weather[0])
        winds += fmt::format("{} {}\n", hour.control.speed, hour.control.direction);
    const Scratch scratch;
    scratch.write("turbines", turbines);
    scratch.write("winds", winds);
    scratch.must(fmt::format(
        "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 '{}' '{}/tests/benchmark/turbopark.py' turbines winds > time", python,
        SOURCE_DIR));
    return std::stod(scratch.read("time"));
}

void time_neighbours() {
    FarmSet set = one_farm(square_of(10));
    for (int n = 0; set.neighbours.size() < 200; ++n) {
        const int row = n / 15;
        const Vec2 step{n % 15 - 7.0, row - 7.0};
        if (step != Vec2{})
            set.neighbours.push_back({boxed_farm(
                std::to_string(n), layout_at(square_of(10, {2 + 0.4 * step.x, 54 + 0.24 * step.y})), true)});
    }
    std::ofstream("/proc/self/clear_refs") << 5;  // which forgets the earlier peak
    const double time = milliseconds_a_state(set, 200);
    fmt::print("\n100 turbines among 200 neighbours of as many: {:.0f} ms a state, and {:.0f} MB\n", time,
               peak_megabytes());
}

}  // namespace

void time_hindcasts(const std::string& data) {
    time_neighbours();
    fmt::print("\n| Turbines | ms a state | TurbOPark | Ratio |\n|---|---|---|---|\n");
    for (const auto& [turbines, states] : {std::pair{174, 1440}, {500, 360}}) {
        const FarmSet set = one_farm(hornsea(data, turbines));
        double ours = missing;
        double theirs = missing;
        for (int turn = 0; turn < 3; ++turn) {
            ours = std::fmin(ours, milliseconds_a_state(set, 8760));
            theirs = std::fmin(theirs, turbopark_milliseconds(set, states));
        }
        fmt::print("| {} | {:.2f} | {:.1f} | {:.0f} |\n", turbines, ours, theirs, theirs / ours);
    }
    fmt::print("\n| Turbines in a square | ms a state | Power of N since the first |\n|---|---|---|\n");
    double first = missing;
    for (const int side : {14, 32, 71, 141}) {
        const double time = milliseconds_a_state(one_farm(square_of(side)), std::max(200, 1000000 / (side * side)));
        first = value_or(first, time);
        fmt::print("| {} | {:.2f} | {:.2f} |\n", side * side, time,
                   std::log(time / first) / std::log(square(side / 14.0)));
    }
}

}  // namespace twoscale::testing
