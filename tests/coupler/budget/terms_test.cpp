// Each term on an analytic flow, against its integral over a farm of 8 × 8 km and 300 m.

#include <array>
#include <map>

#include "coupler/budget/accumulation.hpp"
#include "coupler/budget/diagnosis.hpp"
#include "coupler/budget/means.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

constexpr double side = 8000;
constexpr double top = 300;
constexpr double rho = 1.2;
constexpr double f = -1e-4;
constexpr double k1 = 1.5 / side;

using Scalar = std::function<double(double x, double y, double z)>;
const Scalar zero = [](double, double, double) { return 0.0; };

struct Flow {
    Scalar u = zero;
    Scalar v = zero;
    Scalar p = zero;
    Scalar mixing = zero;
    double slope = 0;  ///< of the surface along x
};

struct Scene {
    Footprint footprint;
    Frame frame;

    Scene(const Flow& flow, int cells, bool staggered) {
        const int n = cells + 6;
        const int levels = 3 * cells / 2;
        const double dx = side / cells;
        const double dz = top / cells;
        footprint = {{0, 0, n, n},
                     {},
                     std::vector<Vec2>(n * n, {dx, dx}),
                     std::vector<double>(n * n, f),
                     {},
                     side * side,
                     0,
                     f,
                     3,
                     120,
                     top,
                     top};
        for (int cell = 0; cell < n * n; ++cell)
            footprint.share.push_back(std::min(cell % n, cell / n) >= 3 && std::max(cell % n, cell / n) < n - 3 ? 1
                                                                                                                : 0);
        const auto fill = [&](const Scalar& value, int more_x, int more_y, int more_z = 0) {
            Field field(n + more_x, n + more_y, levels + more_z);
            for (int k = 0; k < field.nz; ++k) {
                for (int at = 0; at < field.nx * field.ny; ++at) {
                    const int row = at / field.nx;
                    field(k, at) = value((at % field.nx - 2.5 - 0.5 * more_x) * dx, (row - 2.5 - 0.5 * more_y) * dx,
                                         (k + 0.5 - 0.5 * more_z) * dz);
                }
            }
            return field;
        };
        const Scalar height = [](double, double, double z) { return z; };
        frame.staggered = staggered;
        frame.u = fill(flow.u, staggered ? 1 : 0, 0);
        frame.v = fill(flow.v, 0, staggered ? 1 : 0);
        frame.density = Field(n, n, levels, rho);
        frame.pressure = fill(
            [&](double x, double y, double z) { return 1e5 - rho * gravity * (z + flow.slope * x) + flow.p(x, y, z); },
            0, 0);
        frame.terrain = fill([&](double x, double, double) { return flow.slope * x; }, 0, 0);
        frame.height = fill(height, 0, 0);
        frame.interface = fill(height, 0, 0, 1);
        frame.mixing_x = frame.mixing_y = fill(flow.mixing, 0, 0);
        set_stress(frame, Field(n, n, 1, 0.3));
    }
};

void expect_second_order(const Flow& flow, const std::function<double(const Sample&)>& term, double exact,
                         int order = 5) {
    for (const bool staggered : {true, false}) {
        const auto error = [&](int cells) {
            const Scene scene(flow, cells, staggered);
            return std::abs(term(reduce(scene.frame, scene.footprint, {order})) / exact - 1);
        };
        EXPECT_LT(error(32), 2e-3) << staggered;
        EXPECT_GT(std::log2(error(16) / error(32)), 1.9) << staggered;
    }
}

const double mean_sine = (1 - std::cos(1.5)) / 1.5;  // of sin(k1·x) over the farm

}  // namespace

TEST(Budget, AdvectionWithFlowThroughTheTop) {
    // u = a(x)·z/H and w = −a′·z²/2H, so −(u·∂u/∂x + w·∂u/∂z) = −a·a′·z²/2H².
    const auto a = [](double x) { return 10 - 3 * std::sin(k1 * x); };
    const double exact = -rho * top / 6 * (square(a(side)) - square(a(0))) / 2 / side;
    for (int order = 2; order <= 6; ++order) {
        expect_second_order(
            {.u = [&](double x, double, double z) { return a(x) * z / top; }},
            [](const Sample& s) { return s.volume.advection.x; }, exact, order);
    }
    expect_second_order(
        {.v = [&](double, double y, double z) { return a(y) * z / top; }},
        [](const Sample& s) { return s.volume.advection.y; }, exact);
}

TEST(Budget, AdvectionAcrossTheWind) {
    const Flow flow{[](double, double y, double) { return std::sin(k1 * y); },
                    [](double, double, double) { return -7.0; }};
    expect_second_order(
        flow, [](const Sample& s) { return s.volume.advection.x; }, 7 * rho * top * std::sin(1.5) / side);
}

TEST(Budget, PressureGradientAtConstantHeightOverASlope) {
    const Flow flow{.p = [](double x, double, double) { return 20 * std::sin(k1 * x); }, .slope = 0.002};
    expect_second_order(
        flow, [](const Sample& s) { return s.volume.pressure.x; }, -20 * top * std::sin(1.5) / side);
}

TEST(Budget, CoriolisInTheSouthernHemisphere) {
    const Scalar wave = [](double x, double, double) { return std::sin(k1 * x); };
    expect_second_order(
        {.v = wave}, [](const Sample& s) { return s.volume.coriolis.x; }, rho * f * top * mean_sine);
    expect_second_order(
        {.u = wave}, [](const Sample& s) { return s.volume.coriolis.y; }, -rho * f * top * mean_sine);
}

TEST(Budget, DiffusionFromTheTendency) {
    // The stress is ρ·exp(−z/H).
    expect_second_order(
        {.mixing = [](double, double, double z) { return -std::exp(-z / top) / top; }},
        [](const Sample& s) { return s.volume.mixing.x; }, rho * (std::exp(-1) - 1));
}

TEST(Budget, UnsteadinessOfAWindThatTurnsThroughNorth) {
    const auto error = [](Time step, std::size_t at) {
        std::vector<Sample> samples;
        for (Time time = 0; time <= 7200; time += step) {
            const auto t = static_cast<double>(time);
            const Vec2 wind = rotated({8 * std::exp(t / 2e4), 0}, -1.8 + t / 1e4);
            samples.push_back(reduce(
                Scene({[&](double, double, double) { return wind.x; }, [&](double, double, double) { return wind.y; }},
                      4, true)
                    .frame,
                Scene({}, 4, true).footprint, {}));
            samples.back().time = time;
        }
        const RunState state = project(samples, {}, std::vector<bool>(samples.size()))[at / step];
        EXPECT_NEAR(state.direction, wrap_degrees(270 + (1.8 - static_cast<double>(at) / 1e4) / degree), 1e-9);
        return std::abs(state.budget.unsteadiness / (-rho * top * state.speed / 2e4) - 1);
    };
    for (const std::size_t at : {0, 3600}) {
        EXPECT_LT(error(300, at), 5e-3);
        EXPECT_GT(std::log2(error(600, at) / error(300, at)), 1.9);
    }
}

TEST(Budget, ACutCellsAddedDragCountsOnceAndWhole) {
    Scene scene({.u = [](double, double, double) { return 10.0; }}, 4, false);
    for (int j = 3; j < 7; ++j) scene.footprint.share[j * 10 + 3] = 0.5;
    scene.footprint.area = side * side * 14 / 16;
    for (const bool blended : {true, false}) {
        for (int cell = 0; cell < 100; ++cell)
            scene.frame.stress_x(0, cell) =
                0.1 + 0.5 * (blended ? scene.footprint.share[cell] : std::ceil(scene.footprint.share[cell]));
        const SurfaceDrag drag = surface_drag(scene.frame, scene.footprint, true);
        EXPECT_NEAR(drag.stress.x, 0.6, 1e-12);
        EXPECT_NEAR(drag.stray, blended ? 0 : 2.0 / 14, 1e-12);
    }
}

TEST(Budget, AccumulatedStressIsUndone) {
    const auto integral = [](double t) { return 0.2 * t + 400 * std::sin(t / 8000); };
    for (const bool per_step : {true, false}) {
        std::vector<Sample> samples;
        std::vector<OutputTime> times;
        for (Time time = 0; time <= 86400; time += 1800) {
            const auto t = static_cast<double>(time);
            samples.push_back({.time = time, .stress = {integral(t) - (per_step ? integral(t - 1800) : 0), 0}});
            times.push_back({time});
        }
        complete_periods(times, per_step);
        undo_sums(samples, times, {true, false, 1800});
        EXPECT_NEAR(samples[10].stress.x, 0.2 + 0.05 * std::cos(18000.0 / 8000), 5e-4);
    }
}

TEST(Budget, AMeanStressOnUnevenStepsIsUndone) {
    // The stress is 0.2 + t/10⁵, so its mean since the start is 0.2 + t/(2·10⁵).
    std::vector<Sample> samples;
    std::vector<OutputTime> times;
    for (const Time time : {0, 1800, 3600, 6000, 7800}) {
        samples.push_back({.time = time, .hub_wind = {9, 0}, .stress = {-0.2 - static_cast<double>(time) / 2e5, 0}});
        times.push_back({time});
    }
    complete_periods(times, false);
    undo_sums(samples, times, {true, true, 1800});
    EXPECT_NEAR(samples[2].stress.x, -0.236, 1e-12);
    EXPECT_NEAR(samples[3].stress.x, -0.26, 1e-12);
    EXPECT_TRUE(stress_is_reversed(samples));
}

TEST(Budget, EachOrderOfAdvectionTakesItsOwnStencil) {
    // The weights that give a face's value from the six cells about it, upwind first (Wicker & Skamarock 2002).
    const std::map<int, std::array<double, 6>> stencils{{2, {0, 0, 30, 30, 0, 0}},
                                                        {3, {0, -10, 50, 20, 0, 0}},
                                                        {4, {0, -5, 35, 35, -5, 0}},
                                                        {5, {2, -13, 47, 27, -3, 0}},
                                                        {6, {1, -8, 37, 37, -8, 1}}};
    const auto jagged = [](double y) { return std::sin(y * y); };
    for (const double v : {7.0, -7.0}) {
        const Scene scene(
            {[&](double, double y, double) { return jagged(y); }, [&](double, double, double) { return v; }}, 4, true);
        for (const auto& [order, weights] : stencils) {
            double gain = 0;
            for (int n = 0; n < 6; ++n) {
                const double offset = std::copysign(side / 4, v) * (n - 2.5);
                gain += weights.at(n) / 60 * (jagged(offset) - jagged(side + offset));
            }
            EXPECT_NEAR(reduce(scene.frame, scene.footprint, {order}).volume.advection.x, rho * top * v * gain / side,
                        1e-12)
                << order;
        }
    }
}

TEST(Budget, AWindAlongAParallelIsPushedTowardTheEquator) {
    // Parallels that would meet 1,000 km to the north give the acceleration −u²/(1,000 km).
    Scene scene({.u = [](double, double, double) { return 10.0; }}, 4, true);
    for (int j = 0; j < 10; ++j) {
        for (int i = 0; i < 10; ++i) scene.footprint.spacing[10 * j + i].x *= 1 - (j - 4.5) * 2000 / 1e6;
    }
    const Vec2 advection = reduce(scene.frame, scene.footprint, {}).volume.advection;
    EXPECT_NEAR(advection.x, 0, 1e-12);
    EXPECT_NEAR(advection.y, -rho * top * 100 / 1e6, 1e-6);
}

TEST(Budget, ADrivingWindBalancesTheCoriolisForceOnItself) {
    Scene scene({[](double, double, double) { return 8.0; }, [](double, double, double) { return -3.0; }}, 4, true);
    scene.frame.driving_wind.assign(scene.frame.levels(), {8, -3});
    scene.footprint.volume_height = 320;  // within a layer
    const Sample sample = reduce(scene.frame, scene.footprint, {});
    EXPECT_NEAR(sample.volume.pressure.x, 3 * rho * f * 320, 1e-9);
    EXPECT_NEAR(norm(sample.volume.pressure + sample.volume.coriolis), 0, 1e-9);
    EXPECT_NEAR(sample.volume.momentum.y, -3 * rho * 320, 1e-9);
    EXPECT_NEAR(sample.volume.mass, rho * 320, 1e-9);
}

TEST(Budget, TurningOrMirroringAnyFlowTurnsOrMirrorsEveryTerm) {
    Draws draw(5);
    const auto wave = [&](double mean, double size) -> Scalar {
        return
            [=, k = std::array{draw(-6, 6) / side, draw(-6, 6) / side, draw(-3, 3) / top, draw(0, 6)}](
                double x, double y, double z) { return mean + size * std::sin(k[0] * x + k[1] * y + k[2] * z + k[3]); };
    };
    for (int trial = 0; trial < 8; ++trial) {
        const bool staggered = trial % 2 == 0;
        const bool mirror = trial >= 4;
        // Swapping the axes mirrors the flow. Reversing x as well makes that a quarter turn.
        const double sign = mirror ? 1 : -1;
        const auto moved = [&](const Scalar& field, double factor) -> Scalar {
            return [=](double x, double y, double z) { return factor * field(y, mirror ? x : side - x, z); };
        };
        const Flow flow{wave(6, 3), wave(-1, 4), wave(0, 20)};
        Scene one(flow, 4, staggered);
        Scene other({moved(flow.v, sign), moved(flow.u, 1), moved(flow.p, 1)}, 4, staggered);
        other.footprint.coriolis.assign(100, -sign * f);
        one.footprint.share[3 * 10 + 4] = other.footprint.share[4 * 10 + (mirror ? 3 : 6)] = draw(0.1, 0.9);
        const Sample a = reduce(one.frame, one.footprint, {});
        const Sample b = reduce(other.frame, other.footprint, {});
        for (const auto term : {&Sample::hub_wind, &Sample::layer_wind, &Sample::stress})
            EXPECT_NEAR(norm(b.*term - Vec2{sign * (a.*term).y, (a.*term).x}), 0, 1e-8) << trial;
        for (const auto term : {&VolumeIntegrals::momentum, &VolumeIntegrals::advection, &VolumeIntegrals::pressure,
                                &VolumeIntegrals::coriolis})
            EXPECT_NEAR(norm(b.volume.*term - Vec2{sign * (a.volume.*term).y, (a.volume.*term).x}), 0, 1e-8) << trial;
    }
}

TEST(Budget, AdvectionInAirWhoseDensityChangesAlongTheWind) {
    // With s = x/side, −∫ρ·u·∂u/∂x dz has the mean (3·top/side)·ρ·∫(1 + s/2)(10 − 3s) ds.
    Scene scene({.u = [](double x, double, double) { return 10 - 3 * x / side; }}, 16, true);
    Field& density = scene.frame.density;
    for (std::size_t n = 0; n < density.values.size(); ++n)
        density.values[n] *= 1 + (static_cast<double>(n % density.nx) - 2.5) / 32;
    EXPECT_NEAR(reduce(scene.frame, scene.footprint, {}).volume.advection.x / (3 * top / side * rho), 10.5, 0.01);
}

TEST(Budget, ALayerThatTheTopCutsIsAdvectedByItsShare) {
    Scene scene({[](double, double y, double) { return y / side; }, [](double, double, double) { return -7.0; }}, 4,
                true);
    scene.footprint.volume_height = 320;
    EXPECT_NEAR(reduce(scene.frame, scene.footprint, {}).volume.advection.x, 7 * rho * 320 / side, 1e-12);
}

TEST(Budget, AxesThatTurnAlongJPushTheWindAsThoseThatTurnAlongI) {
    Scene scene({.v = [](double, double, double) { return 10.0; }}, 4, true);
    for (int cell = 0; cell < 100; ++cell) scene.footprint.spacing[cell].y *= 1 - (cell % 10 - 4.5) * 2000 / 1e6;
    EXPECT_NEAR(reduce(scene.frame, scene.footprint, {}).volume.advection.x, -rho * top * 100 / 1e6, 1e-6);
}

TEST(Budget, AirAtRestFeelsNoForceAlongLevelsThatSlopeOverFlatGround) {
    Scene scene({}, 4, true);
    for (std::size_t n = 0; n < scene.frame.height.values.size(); ++n) {
        const double lift = 0.3 * static_cast<double>(n % 10);
        scene.frame.height.values[n] += lift;
        scene.frame.pressure.values[n] -= rho * gravity * lift;
    }
    EXPECT_NEAR(reduce(scene.frame, scene.footprint, {}).volume.pressure.x, 0, 1e-9);
}

}  // namespace twoscale::testing
