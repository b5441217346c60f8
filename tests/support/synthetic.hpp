#pragma once

#include <functional>
#include <string>

#include "coupler/core/time.hpp"
#include "coupler/farm/turbine.hpp"

namespace twoscale::testing {

/// A made-up run in WRF's format: 20 × 20 cells of 2 km, 10 layers of 50 m, air of one density and temperature.
struct SyntheticRun {
    static constexpr int size = 20;
    static constexpr int levels = 10;
    static constexpr double spacing = 2000;
    static constexpr double depth = 50;

    std::string system = "+proj=lcc +lat_0=55 +lat_1=55 +lon_0=2 +R=6370000";
    Vec2 centre;  ///< of the grid in that system
    Time start = 1710028800;
    int frames = 25;
    Time step = 1800;
    /// Along the grid, at fractional (i, j) and seconds from the start.
    std::function<Vec2(Vec2, double)> wind = [](Vec2, double) { return Vec2{9, 0}; };
    std::function<double(Vec2, double)> friction = [](Vec2, double) { return 0.3; };
    std::function<double(Vec2, double)> z0 = [](Vec2, double) { return 2e-4; };

    [[nodiscard]] Vec2 position(Vec2 index) const;
    void write(const std::string& path) const;
    /// Writes case.yaml and its files in a folder, for 36 turbines on cells 7 to 12.
    void write_case(const std::string& folder) const;
    [[nodiscard]] static bool in_farm(Vec2 index) {
        return index.x > 6.4 && index.x < 12.6 && index.y > 6.4 && index.y < 12.6;
    }
};

/// 15 MW and 240 m, with C_T = 0.8 and C_P = 0.489 below rated speed.
[[nodiscard]] TurbineType simple_turbine();

}  // namespace twoscale::testing
