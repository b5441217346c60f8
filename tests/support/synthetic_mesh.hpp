#pragma once

#include <functional>
#include <string>

#include "coupler/core/numbers.hpp"

namespace twoscale::testing {

/// A made-up run in MPAS's format, on a sphere: 29 × 29 Voronoi cells that grow from 1.3 to 3.5 km, round 78°N on the
/// date line, where east turns by 2.5° across the farm. It has 10 layers of 50 m, air of 1.2 kg/m³, and 13 hourly
/// times. Places are metres along the east and the north of the middle, and the wind blows along that east.
struct SyntheticMesh {
    static constexpr int cells = 29 * 29;
    static constexpr double side = 12000;  ///< of the square farm in the middle
    /// Of the middle. It is no whole degree, so that the axes of a chart differ from east and north there.
    static constexpr double meridian = 179.8;

    std::function<double(Vec2)> wind = [](Vec2) { return 9; };
    double friction = 0.3;
    double tendency = 0;        ///< of the wind, by the boundary-layer scheme
    double pressure_slope = 0;  ///< along the wind at constant height, Pa/m
    double ground_slope = 0;    ///< likewise

    /// (longitude, latitude) of a place, and of a cell.
    [[nodiscard]] static Vec2 position(Vec2 place);
    [[nodiscard]] static Vec2 position_of(int cell);
    void write(const std::string& path) const;
    /// Writes case.yaml, on control.nc, and its files in a folder: 36 turbines, 2 km apart.
    static void write_case(const std::string& folder);
};

}  // namespace twoscale::testing
