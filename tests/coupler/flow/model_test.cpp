// The flow model against the limits that have exact answers, and against the choices that must not matter.

#include "coupler/flow/model.hpp"

#include <gtest/gtest.h>

#include "coupler/core/numerics.hpp"

namespace twoscale::flow {
namespace {

using Complex = std::complex<double>;

constexpr double speed = 10;
constexpr double depth = 400;

Outline box(double west, double south, double east, double north) {
    return {{{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}}};
}

/// A uniform westerly with no mixing, in even layers, and a drag that is even over the lowest `depth`.
Column slab(int layers, double top, double buoyancy = 0) {
    Column column{.faces = {0}, .buoyancy_above = buoyancy};
    for (int n = 1; n <= layers; ++n) {
        column.faces.push_back(top * n / layers);
        column.wind.push_back({speed, 0});
        column.stratification.push_back(square(buoyancy));
        column.drag.push_back(column.faces.back() <= depth ? top / layers / depth : 0);
    }
    column.viscosity.resize(layers - 1);
    return column;
}

Complex layer_response(const Column& column, Vec2 wavenumber, double top = depth) {
    return solve_waves(column, {&wavenumber, 1}, {&top, 1}).layers[0][0];
}

/// `Model` gives its results for a drag equal to the surface's stress. This one is too small to add any friction.
constexpr double faint = 1e-9;

/// Smith 2010: a layer under an inversion, with stratified air above and the same friction throughout.
struct TwoLayers {
    double reduced_gravity = 0.1;
    double buoyancy = 0.01;
    double friction = 1.0 / 1500;

    [[nodiscard]] Column column() const {
        constexpr double thin = 1e-3;
        return {.faces = {0, depth, depth + thin},
                .wind = {{speed, 0}, {speed, 0}},
                .stratification = {0, reduced_gravity / thin},
                .viscosity = {0},
                .drag = {1, 0},
                .stress = faint,
                .buoyancy_above = buoyancy,
                .damping = friction};
    }

    /// From D·u = −F − ik·p, D·v = −il·p, D·η = −H(ik·u + il·v) and p = (g′ + N·D/|k|)·η.
    [[nodiscard]] Complex response(Vec2 k) const {
        const Complex d(friction, k.x * speed);
        const Complex stiffness = k == Vec2{} ? 0 : depth * (reduced_gravity + buoyancy * d / norm(k));
        return (1.0 - square(k.x) * stiffness / (d * d + dot(k, k) * stiffness)) / (d * depth * speed);
    }

    /// The mean slowdown over one box from the drag on another, centred `offset` before it, on a plane that repeats.
    [[nodiscard]] double periodic_mean(Vec2 source, Vec2 receiver, Vec2 offset, double period, double spacing) const {
        const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(x) / x; };
        // The farm's sides stay sharp, so the grid is finer across the wind.
        const int count = static_cast<int>(period / spacing / 2);
        double sum = 0;
        for (int i = 0; i <= count; ++i) {
            for (int j = -3 * count; j <= 3 * count; ++j) {
                const Vec2 k = 2 * pi / period * Vec2{1.0 * i, 2.0 * j};
                sum += (i == 0 ? 1 : 2) * sinc(k.x * source.x / 2) * sinc(k.y * source.y / 2) *
                       sinc(k.x * receiver.x / 2) * sinc(k.y * receiver.y / 2) *
                       (response(k) * std::polar(1.0, dot(k, offset))).real();
            }
        }
        return 2 * sum * source.x * source.y / square(period);
    }
};

/// A veering wind in a boundary layer of 600 m, under an inversion and stable air, turned by an angle.
Profile sea_air(double turn = 0, double hand = 1) {
    Profile profile{.friction_velocity = 0.3, .boundary_layer_height = 600, .heat_flux = 0, .coriolis = hand * 1.2e-4};
    for (int level = 0; level < 40; ++level) {
        const double z = 10 * std::pow(1.16, level);
        const double within = std::min(z, 600.0);
        profile.height.push_back(z);
        profile.wind.push_back(rotated({0.75 * std::log(within / 2e-4), 0}, turn - hand * within / 3000));
        profile.theta.push_back(285 + 1.5 * (1 + std::tanh((z - 650) / 60)) + 0.004 * (z - within));
    }
    return profile;
}

const Outline hook{{{{0, 0}, {24e3, 0}, {24e3, 7e3}, {8e3, 7e3}, {8e3, 20e3}, {0, 20e3}, {0, 0}}}};

/// ζ of a concave farm, its wake on another farm, and the slowdown ahead of it.
std::array<double, 3> figures_of(const Profile& profile, const std::function<Vec2(Vec2)>& move,
                                 const Resolution& resolution = {}) {
    Model model({{transformed(hook, move), 375}, {transformed(box(40e3, -2e3, 50e3, 10e3), move), 300}}, resolution);
    const Influence found = model.influence(0, column_of(profile, 375, 7, resolution).value(), std::array{1UL});
    return {found.zeta(), found.on[1].layer, found.ahead};
}

void expect_alike(const std::array<double, 3>& a, const std::array<double, 3>& b, double tolerance) {
    for (std::size_t n = 0; n < a.size(); ++n) EXPECT_NEAR(a.at(n) / b.at(n), 1, (n == 0 ? 1 : 3) * tolerance) << n;
}

}  // namespace

TEST(FlowLimits, WithNoStratificationTheWindOnlyCarriesTheDeficit) {
    constexpr double length = 12e3;
    Column column = slab(4, 800);
    column.stress = faint;
    column.damping = 1.0 / 3000;
    Model model({{box(0, -20e3, length, 20e3), depth}});
    const Influence found = model.influence(0, column);

    // U·du/dx = F/H − damping·u, along each line of the wind by itself.
    const double decay = speed / column.damping;
    const double limit = faint / (depth * speed * column.damping);
    const double at_exit = limit * (1 - std::exp(-length / decay));
    EXPECT_NEAR(found.own.layer / (limit - at_exit * decay / length), 1, 0.01);
    EXPECT_NEAR(found.ahead / at_exit, 0, 0.005);
    const auto field =
        model.field(0, found.response, std::vector<Vec2>{{length / 2, 0}, {length + decay, 0}, {2e4, 4e4}});
    EXPECT_NEAR(field[0] / (limit * (1 - std::exp(-length / 2 / decay))), 1, 0.02);
    EXPECT_NEAR(field[1] / (at_exit / std::numbers::e), 1, 0.03);
    EXPECT_NEAR(field[2] / at_exit, 0, 0.005);
}

TEST(FlowLimits, WithNoMixingItIsAnInertiaGravityWave) {
    constexpr double buoyancy = 0.012;
    for (const double f : {0.0, 1.2e-4}) {
        Column column = slab(200, 2000, buoyancy);
        column.coriolis = f;
        for (const double k : {3e-6, 4e-5, 1e-3, -2e-4}) {
            // q = ∫u dz obeys q″ = μ²q but for a kink at the drag's top, and is zero at the surface and far above.
            const Complex d(column.damping, k * speed);
            const Complex turned = d + f * f / d;
            const Complex mu = std::sqrt(square(k * buoyancy) / (d * turned));
            const Complex exact = (1.0 - std::exp(-2 * depth * mu)) / (2 * depth * mu) / (turned * depth * speed);
            EXPECT_LT(std::abs(layer_response(column, {k, 0}) / exact - 1.0), 1e-4) << f << " " << k;
        }
    }
}

TEST(FlowLimits, AnEndlessFarmIsAnEkmanLayer) {
    constexpr double viscosity = 8;
    constexpr double top = 1200;
    Column column = slab(600, top, 0.01);
    column.viscosity.assign(599, viscosity);
    column.drag.assign(600, 0);
    column.drag[0] = 1;
    column.coriolis = 1e-4;
    column.stress = faint;
    Model model({{box(0, 0, 2e9, 2e9), depth}});
    const Influence found = model.influence(0, column);

    // u + iv = F·cosh γ(top − z)/(K·γ·sinh γ·top), with γ² = (damping + if)/K.
    const Complex gamma = std::sqrt(Complex(column.damping, column.coriolis) / viscosity);
    const Complex amplitude = faint / speed / (viscosity * gamma * std::sinh(gamma * top));
    const Complex mean = amplitude * (std::sinh(gamma * top) - std::sinh(gamma * (top - depth))) / (gamma * depth);
    EXPECT_NEAR(found.own.layer / mean.real(), 1, 0.005);
    EXPECT_NEAR(found.own.surface / (amplitude * std::cosh(gamma * (top - 1))).real(), 1, 0.005);
}

TEST(FlowLimits, AnEndlessFarmThatNothingFeedsHasNoExtractability) {
    Column column = slab(20, 1000);
    column.viscosity.assign(19, 10);
    column.stress = 0.09;
    column.damping = 1e-9;
    Model model({{box(0, 0, 1e13, 1e13), depth}});
    // All of the drag then comes out of the surface's own stress: M = 1, as in Nishino & Dunstan 2020.
    const Influence found = model.influence(0, column);
    EXPECT_NEAR(found.own.surface, 0.5, 0.002);
    EXPECT_NEAR(found.zeta(), 0, 0.01);
}

TEST(FlowLimits, EachWaveInTwoLayersIsSmiths) {
    for (const TwoLayers air : {TwoLayers{}, TwoLayers{0.4, 0.01}, TwoLayers{0.1, 0}, TwoLayers{0, 0.02}}) {
        for (const Vec2 k : {Vec2{1e-4, 0}, Vec2{2e-4, -5e-4}, Vec2{-3e-5, 2e-5}, Vec2{0, 1e-3}})
            EXPECT_LT(std::abs(layer_response(air.column(), k) / air.response(k) - 1.0), 1e-4);
    }
}

TEST(FlowLimits, AFarmInTwoLayersIsSmithsWhateverThePaddingOrSpacingOfHisGrid) {
    const Vec2 farm{16e3, 10e3};
    const Vec2 other{8e3, 8e3};
    // Waves on the inversion are slower than the wind in the first, and outrun it in the second.
    for (const TwoLayers air : {TwoLayers{0.1}, TwoLayers{0.5}}) {
        Model model({{box(-8e3, -5e3, 8e3, 5e3), depth}, {box(16e3, -2e3, 24e3, 6e3), depth}});
        const Influence found = model.influence(0, air.column(), std::array{1UL});
        for (const auto& [period, spacing] : {std::pair{200e3, 1000.0}, std::pair{300e3, 1200.0}}) {
            const double own = faint * air.periodic_mean(farm, farm, {}, period, spacing);
            EXPECT_NEAR(found.own.layer / own, 1, 0.01);
            EXPECT_NEAR(found.on[1].layer, faint * air.periodic_mean(farm, other, {20e3, 2e3}, period, spacing),
                        0.01 * own);
            EXPECT_NEAR(found.ahead, faint * air.periodic_mean(farm, {0, farm.y}, {-10e3, 0}, period, spacing),
                        0.01 * own);
            EXPECT_GT(found.ahead, 0.05 * own);
        }
    }
}

TEST(FlowWaves, AllTermsTogetherMatchADenseSolution) {
    Column column{.faces = {0, 30, 80, 160, 280, 450, 700, 1200, 2000, 3000},
                  .viscosity = {10, 10, 10, 10, 10, 0, 0, 0},
                  .drag = {1, 0, 0, 0, 0, 0, 0, 0, 0},
                  .stress = 0.09,
                  .coriolis = 1.2e-4,
                  .buoyancy_above = std::sqrt(1.5e-4)};
    for (std::size_t n = 1; n < column.faces.size(); ++n) {
        const double z = (column.faces[n - 1] + column.faces[n]) / 2;
        column.wind.push_back({7 + 0.003 * z, 2 - 0.002 * z});
        column.stratification.push_back(z > 500 ? 1.5e-4 : 1e-6);
    }
    column.heading = column.wind[0] / norm(column.wind[0]);
    const double k = 2 * pi / 40e3;
    const Waves waves = solve_waves(column, std::vector<Vec2>{{k, 0}, {k, 3 * k}, {k, -2 * k}}, std::array{375.0});
    // From an independent program in NumPy, which eliminates w and p and solves the full matrix.
    const std::array<Complex, 3> layer{
        {{0.14814405, -0.18220918}, {0.04390879, -0.14288325}, {0.23137676, -0.42064885}}};
    const std::array<Complex, 3> surface{
        {{0.84268759, -0.58453653}, {0.55610554, -0.53718625}, {1.19046758, -0.76210362}}};
    for (std::size_t n = 0; n < layer.size(); ++n) {
        EXPECT_LT(std::abs(waves.layers[0][n] - layer.at(n)), 1e-7) << n;
        EXPECT_LT(std::abs(waves.surface[n] - surface.at(n)), 1e-7) << n;
    }
}

TEST(FlowWaves, EveryWidthOfVectorGivesTheSameBytes) {
    const Column column = column_of(sea_air(), 375, 7).value();
    std::vector<Vec2> wavenumbers = Wavenumbers(2e4, 1e4, {}).to_solve({9, 2});
    wavenumbers.pop_back();  // so that the last vector is not full
    const std::array tops{375.0, 900.0};
    const Waves narrow = solve_waves(column, wavenumbers, tops, 2);
    for (const int lanes : {4, 8}) {
        const Waves wide = solve_waves(column, wavenumbers, tops, lanes);
        EXPECT_EQ(wide.surface, narrow.surface);
        EXPECT_EQ(wide.layers, narrow.layers);
    }
}

TEST(FlowWaves, ShortWavesAcrossADeepNeutralLayerDoNotResonate) {
    // A streak along the wind is only mixed and turned, so its width hardly matters. Hydrostatic rolls change its sign.
    const Profile deep{
        .height = {100}, .wind = {{9, 0}}, .friction_velocity = 0.3, .boundary_layer_height = 1500, .coriolis = 1.2e-4};
    const Column column = column_of(deep, 375, 4).value();
    const double wide = layer_response(column, {0, 1e-4}).real();
    for (int step = 1; step < 20; ++step)
        EXPECT_NEAR(layer_response(column, {0, 1e-4 * std::pow(1.5, step)}).real() / wide, 1, 0.25) << step;
}

TEST(FlowModel, AFinerResolutionChangesLittle) {
    const auto usual = figures_of(sea_air(), std::identity());
    expect_alike(
        figures_of(sea_air(), std::identity(), {.per_octave = 2, .solved = 96, .directions = 720, .strips = 256}),
        usual, 0.005);
    expect_alike(figures_of(sea_air(), std::identity(), {.mixed_layers = 28, .upper_layers = 56}), usual, 0.005);
}

TEST(FlowModel, TheNarrowWakeOfAWindThatDoesNotVeerIsResolved) {
    // The hardest case for the sum over directions, since the wind also runs along the farm's edges.
    Profile even = sea_air();
    even.wind.assign(even.wind.size(), {9, 0});
    even.theta.clear();
    expect_alike(figures_of(even, std::identity(), {.per_octave = 2, .solved = 128, .directions = 720}),
                 figures_of(even, std::identity()), 0.025);
}

TEST(FlowModel, TurningMovingOrMirroringTheAxesChangesNothing) {
    const auto usual = figures_of(sea_air(), std::identity());
    for (const double turn : {0.3, pi / 2, 2.345, -1.9}) {
        const auto move = [&](Vec2 point) { return rotated(point, turn) + Vec2{3e5, -7e5}; };
        expect_alike(figures_of(sea_air(turn), move), usual, 0.005);
    }
    expect_alike(figures_of(sea_air(0, -1), [](Vec2 point) { return Vec2{point.x, -point.y}; }), usual, 0.002);
}

TEST(FlowModel, TheRingAndTheCoreOfAFarmAddUpToTheWhole) {
    const Outline core = box(4e3, 4e3, 12e3, 12e3);
    Outline ring = box(0, 0, 16e3, 16e3);
    Model whole({{ring, 375}, {core, 375}});
    ring[0].push_back(core[0][0]);
    Model parts({{ring, 375}, {core, 375}});
    const Column column = column_of(sea_air(0.4), 375, 7).value();
    const double sum = parts.influence(0, column, std::array{1UL}).on[1].layer + parts.influence(1, column).own.layer;
    EXPECT_NEAR(sum / whole.influence(0, column, std::array{1UL}).on[1].layer, 1, 0.005);
}

TEST(FlowModel, ThePointsAheadKeepTheirDistanceFromEveryEdge) {
    for (const double angle : {0.0, 0.05, 0.8, 2.5, 4.0}) {
        const Vec2 heading = rotated({1, 0}, angle);
        const std::vector<Vec2> points = points_ahead(hook, heading);
        ASSERT_EQ(points.size(), 24);
        const auto distance = [&](Vec2 point) {
            const Ring& ring = hook[0][0];
            double least = 1e9;
            for (std::size_t n = 1; n < ring.size(); ++n) {
                const Vec2 edge = ring[n] - ring[n - 1];
                const double part = std::clamp(dot(point - ring[n - 1], edge) / dot(edge, edge), 0.0, 1.0);
                least = std::min(least, norm(ring[n - 1] + part * edge - point));
            }
            return least;
        };
        for (const Vec2 point : points) {
            EXPECT_NEAR(distance(point), 2000, 1e-6);
            EXPECT_GT(distance(point - 10 * heading), 2000);
        }
    }
}

TEST(FlowProfile, OneLevelAndADepthAreCompletedAsStated) {
    const Profile mast{.height = {100}, .wind = {{0, 9}}, .friction_velocity = 0.3, .boundary_layer_height = 700};
    const Assumed assumed = assumed_of(mast);
    EXPECT_TRUE(assumed.temperature && assumed.upper_air && assumed.stability && !assumed.depth);
    const Column column = column_of(mast, 375, 4).value();
    double warming = 0;
    for (std::size_t n = 0; n < column.wind.size(); ++n) {
        const double face = column.faces[n + 1];
        EXPECT_NEAR(column.wind[n].y, 9 + 0.75 * std::log(std::min((column.faces[n] + face) / 2, 700.0) / 100), 1e-9);
        EXPECT_EQ(column.stratification[n] > 0, face > 700);
        warming += column.stratification[n] * (face - column.faces[n]) / gravity;
        if (n + 1 == column.wind.size()) continue;
        EXPECT_NEAR(column.viscosity[n], 0.4 * 0.6 * face * square(std::max(1 - face / 700, 0.0)), 1e-9);
    }
    EXPECT_NEAR(warming, std::log((288 + 2 + 3.3 * 2.3) / 288), 1e-4);
}

TEST(FlowProfile, EvaporationOffsetsADownwardFluxOfSensibleHeat) {
    // WRF's air over the North Sea, with 6 W/m² downward and 65 W/m² of latent heat upward. Its own 1/L is 0.0014/m.
    Profile moist{.height = {15, 46, 400},
                  .wind = {{7, 0}, {7.9, 0}, {9.5, 0}},
                  .theta = {285, 285.015, 285.1},
                  .friction_velocity = 0.24,
                  .heat_flux = -0.005};
    EXPECT_NEAR(inverse_obukhov_length(moist), 0.0014, 0.0005);
    // Stable air may lie wholly below high levels.
    moist.height = {110, 320, 540};
    EXPECT_NEAR(inverse_obukhov_length(moist), von_karman * gravity * 0.005 / (285 * cube(0.24)), 1e-9);
}

TEST(FlowProfile, TheDepthAndTheStabilityComeFromTheProfileIfNeedBe) {
    // Log-linear θ for L = 100 m, whose heat flux is u*·θ*.
    Profile given = sea_air();
    const double scale = square(0.3) * 285 / (von_karman * gravity * 100);
    for (std::size_t n = 0; n < given.theta.size(); ++n)
        given.theta[n] = 285 + scale / von_karman * (std::log(given.height[n] / 10) + 5 * (given.height[n] - 10) / 100);
    given.heat_flux = -0.3 * scale;
    Profile unknown = given;
    unknown.heat_flux = missing;
    const double viscosity = column_of(given, 375, 4).value().viscosity[5];
    EXPECT_NEAR(column_of(unknown, 375, 4).value().viscosity[5], viscosity, 1e-6);
    unknown.theta.clear();
    for (std::size_t n = 0; n < unknown.wind.size(); ++n)
        unknown.wind[n] = {0, 0.75 * (std::log(unknown.height[n] / 2e-4) + 5 * unknown.height[n] / 100)};
    EXPECT_NEAR(column_of(unknown, 375, 4).value().viscosity[5], viscosity, 1e-6);
    EXPECT_LT(viscosity, 0.5 * column_of(sea_air(), 375, 4).value().viscosity[5]);

    // In a uniform wind and stratification, Ri = (N·z/U)², which is a quarter at U/2N.
    Profile even{.friction_velocity = 0.3};
    for (int level = 0; level < 100; ++level) {
        even.height.push_back(0.01 + 10 * level);
        even.wind.push_back({10, 0});
        even.theta.push_back(285 * (1 + 1e-4 * 10 * level / gravity));
    }
    EXPECT_NEAR(boundary_layer_depth(even), 500, 0.1);
    for (const auto& [reported, taken] : {std::pair{46.0, 400.0}, {450.0, 450.0}, {900.0, 900.0}}) {
        Profile with_height = even;
        with_height.boundary_layer_height = reported;
        EXPECT_NEAR(boundary_layer_depth(with_height), taken, 0.1);
    }
    even.theta.resize(20);
    EXPECT_FALSE(column_of(even, 375, 4));
}

TEST(FlowProfile, MoreMixingFeedsAFarmMore) {
    const auto zeta = [](double heat_flux, double stirring) {
        Profile profile = sea_air();
        profile.heat_flux = heat_flux;
        return Model({{hook, 375}}).influence(0, column_of(profile, 375, stirring).value()).zeta();
    };
    EXPECT_GT(zeta(0.1, 7), zeta(0, 7));
    EXPECT_GT(zeta(0, 7), zeta(-0.02, 7));
    EXPECT_GT(zeta(0, 7), zeta(0, 1));
}

}  // namespace twoscale::flow
