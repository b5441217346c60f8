#include "tests/support/synthetic.hpp"

#include <fmt/format.h>

#include <fstream>

#include "adapters/netcdf/writing.hpp"
#include "adapters/projection/projection.hpp"

namespace twoscale::testing {
namespace {

std::vector<Vec2> positions(const SyntheticRun& run, std::vector<Vec2> points) {
    for (Vec2& point : points) point = run.centre + SyntheticRun::spacing * (point - Vec2{9.5, 9.5});
    to_longitude_latitude(run.system, points, "test");
    return points;
}

std::vector<Vec2> block(int first, int count) {
    std::vector<Vec2> points;
    for (int j = 0; j < count; ++j) {
        for (int i = 0; i < count; ++i) points.push_back({1.0 * first + i, 1.0 * first + j});
    }
    return points;
}

}  // namespace

Vec2 SyntheticRun::position(Vec2 index) const {
    return positions(*this, {index}).front();
}

void SyntheticRun::write(const std::string& path) const {
    const std::vector<Vec2> places = positions(*this, block(0, size));
    std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
    write_netcdf(path, true, [&](netCDF::NcFile& file) {
        file.putAtt("SIMULATION_START_DATE", wrf_time(start));
        file.putAtt("MAP_PROJ", netCDF::ncInt, 1);
        const auto time = file.addDim("Time");
        const auto stamps = file.addVar("Times", netCDF::ncChar, {time, file.addDim("DateStrLen", 19)});
        for (int n = 0; n < frames; ++n)
            stamps.putVar({static_cast<std::size_t>(n), 0}, {1, 19}, wrf_time(start + n * step).c_str());
        const auto dimension = [&](const std::string& name, int length, bool staggered) {
            const std::string full = name + (staggered ? "_stag" : "");
            return file.getDim(full).isNull() ? file.addDim(full, length + (staggered ? 1 : 0)) : file.getDim(full);
        };
        const auto put = [&](const char* name, char stagger, bool on_levels,
                             const std::function<double(Vec2, int, double)>& value) {
            std::vector<netCDF::NcDim> axes{time, dimension("south_north", size, stagger == 'Y'),
                                            dimension("west_east", size, stagger == 'X')};
            if (on_levels) axes.insert(axes.begin() + 1, dimension("bottom_top", levels, stagger == 'Z'));
            std::vector<float> values;
            for (int n = 0; n < frames; ++n) {
                for (int k = 0; k < (on_levels ? levels + (stagger == 'Z' ? 1 : 0) : 1); ++k) {
                    for (int j = 0; j < size + (stagger == 'Y' ? 1 : 0); ++j) {
                        for (int i = 0; i < size + (stagger == 'X' ? 1 : 0); ++i) {
                            values.push_back(static_cast<float>(
                                value({i - (stagger == 'X' ? 0.5 : 0), j - (stagger == 'Y' ? 0.5 : 0)}, k,
                                      static_cast<double>(n * step))));
                        }
                    }
                }
            }
            file.addVar(name, netCDF::ncFloat, axes).putVar(values.data());
        };
        put("XLAT", ' ', false, [&](Vec2 at, int, double) { return places[std::lround(at.y * size + at.x)].y; });
        put("XLONG", ' ', false, [&](Vec2 at, int, double) { return places[std::lround(at.y * size + at.x)].x; });
        put("U", 'X', true, [&](Vec2 at, int, double t) { return wind(at, t).x; });
        put("V", 'Y', true, [&](Vec2 at, int, double t) { return wind(at, t).y; });
        put("PHB", 'Z', true, [](Vec2, int k, double) { return gravity * depth * k; });
        put("PH", 'Z', true, [](Vec2, int, double) { return 0; });
        put("P", ' ', true, [](Vec2, int, double) { return 0; });
        put("PB", ' ', true, [](Vec2, int, double) { return 1e5; });
        put("T", ' ', true, [](Vec2, int, double) { return 1e5 / (287 * 1.225) - 300; });
        put("PBLH", ' ', false, [](Vec2, int, double) { return 600; });
        put("UST", ' ', false, [&](Vec2 at, int, double t) { return friction(at, t); });
        put("ZNT", ' ', false, [&](Vec2 at, int, double t) { return z0(at, t); });
    });
}

void SyntheticRun::write_case(const std::string& folder) const {
    std::ofstream layout(folder + "/turbines.csv");
    layout << "lat,lon\n";
    for (const Vec2 place : positions(*this, block(7, 6))) layout << fmt::format("{:.7f},{:.7f}\n", place.y, place.x);
    std::ofstream(folder + "/case.yaml")
        << "control: control/wrfout_d01_*\nspin_up: 2h\nfarms:\n  - name: Test\n    turbines: turbines.csv\n"
           "    turbine: {curves: '" SOURCE_DIR "/examples/northsea/turbine.csv', diameter: 240, hub_height: 150}\n";
}

TurbineType simple_turbine() {
    TurbineType type{"simple", 240, 150};
    for (int step = 60; step <= 500; ++step) {
        const double wind = 0.05 * step;
        const double unlimited = 0.489 * 0.5 * 1.225 * type.area() * cube(wind);
        type.speed.push_back(wind);
        type.power.push_back(std::min(unlimited, 15e6));
        type.ct.push_back(0.8 * type.power.back() / unlimited);
    }
    return type;
}

}  // namespace twoscale::testing
