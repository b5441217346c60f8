#include "coupler/flow/waves.hpp"

#include <algorithm>

#include "coupler/flow/lanes.hpp"

// Each wave has its own axes: u along its wavenumber, of size k, and v across it. With q = ∫u dz, so that w = −ik·q,
// and with P = ik·p and B = ik·b, the equations are
//
//     D u − ik U′ q − f v + P = (K u′)′ + F_u        D B + k² N² q = (K B′)′
//     D v − ik V′ q + f u     = (K v′)′ + F_v        P′ = B
//
// u, v and B lie in the layers, and q, P and the turbulent fluxes on their faces. The system is block tridiagonal, and
// is solved by one sweep down from the top and a short one back up through the farm layer.

namespace twoscale::flow {
namespace {

using Complex = std::complex<double>;

struct Layer {
    double depth = 0;
    double conductance = 0;  ///< K/Δz at its lower face, m/s
    Vec2 wind;
    Vec2 shear;
    double stratification = 0;
    Vec2 force;
};

/// What all waves share.
struct Problem {
    const Column& column;
    std::vector<Layer> layers;
    std::size_t mixed = 1;  ///< how many layers feel mixing or drag, or are asked for
    /// For each mean that is asked for, the weight of each layer's wind in it.
    std::vector<std::vector<Vec2>> means;
    std::size_t seen = 1;  ///< how many layers those reach
};

double share_below(const Column& column, std::size_t layer, double top) {
    return std::max(std::min(column.faces[layer + 1], top) - column.faces[layer], 0.0) / top;
}

Problem problem_of(const Column& column, std::span<const double> tops) {
    Problem problem{column};
    const std::size_t count = column.wind.size();
    const auto middle = [&](std::size_t n) { return (column.faces[n] + column.faces[n + 1]) / 2; };
    const auto wind_on_face = [&](std::size_t face) {
        if (count == 1) return column.wind[0];
        const std::size_t above = std::clamp<std::size_t>(face, 1, count - 1);
        const double part = (column.faces[face] - middle(above - 1)) / (middle(above) - middle(above - 1));
        return column.wind[above - 1] + part * (column.wind[above] - column.wind[above - 1]);
    };
    problem.layers.reserve(count);
    for (std::size_t n = 0; n < count; ++n) {
        const double depth = column.faces[n + 1] - column.faces[n];
        const double conductance = n == 0 ? 0 : column.viscosity[n - 1] / (middle(n) - middle(n - 1));
        problem.layers.push_back({depth, conductance, column.wind[n], (wind_on_face(n + 1) - wind_on_face(n)) / depth,
                                  column.stratification[n], column.drag[n] * column.heading});
        if (conductance > 0 || column.drag[n] != 0) problem.mixed = n + 1;
    }
    problem.means.push_back({column.wind[0] / dot(column.wind[0], column.wind[0])});
    for (const double top : tops) {
        const Vec2 mean = column.mean_wind(top);
        auto& weights = problem.means.emplace_back();
        for (std::size_t n = 0; n < count && column.faces[n] < top; ++n)
            weights.push_back(share_below(column, n, top) / dot(mean, mean) * mean);
        problem.seen = std::max(problem.seen, weights.size());
    }
    problem.mixed = std::max(problem.mixed, problem.seen);
    return problem;
}

/// Solves `Count` waves side by side.
template <int Count>
class Sweep {
    using Real = Lanes<Count>;
    using Number = ComplexLanes<Count>;
    using Vector = Triple<Number>;
    using Matrix = Triple<Vector>;

    /// All the air above a face, as the fluxes and P that it returns for (u, v, B) below the face and q on it.
    struct Above {
        Matrix flux;
        Vector flux_by_q;
        Vector flux_forced;
        Vector pressure;
        Number pressure_by_q;
        Number pressure_forced;
    };

    /// A layer's (u, v, B), from those of the layer below and q between them.
    struct Step {
        Matrix inverse;
        Vector by_q;
        Vector forced;
    };

public:
    explicit Sweep(const Problem& problem) : problem_(problem), steps_(problem.mixed) {}

    void solve(std::span<const Vec2> wavenumbers, Waves& waves) {
        for (std::size_t first = 0; first < wavenumbers.size(); first += Count) {
            const std::size_t used = std::min<std::size_t>(Count, wavenumbers.size() - first);
            aim(wavenumbers.subspan(first, used));
            Above above{};
            above.pressure_by_q = radiation();
            for (std::size_t n = problem_.layers.size(); n-- > problem_.mixed;)
                above.pressure_by_q = through_still_layer(problem_.layers[n], above.pressure_by_q);
            for (std::size_t n = problem_.mixed; n-- > 0;) through_mixed_layer(n, above);
            for (std::size_t lane = 0; lane < used; ++lane) {
                const Number& force = above.pressure_forced;
                waves.pressure[first + lane] =
                    Complex{-force.im.values[lane], force.re.values[lane]} / size_.values[lane];
            }
            climb();
            for (std::size_t mean = 0; mean < problem_.means.size(); ++mean) {
                const Number value = mean_of(problem_.means[mean]);
                Complex* out = &(mean == 0 ? waves.surface : waves.layers[mean - 1])[first];
                for (std::size_t lane = 0; lane < used; ++lane)
                    out[lane] = {value.re.values[lane], value.im.values[lane]};
            }
        }
    }

private:
    void aim(std::span<const Vec2> wavenumbers) {
        for (std::size_t lane = 0; lane < Count; ++lane) {
            const Vec2 wavenumber = wavenumbers[std::min(lane, wavenumbers.size() - 1)];
            east_.values[lane] = wavenumber.x;
            north_.values[lane] = wavenumber.y;
            const double size = norm(wavenumber);
            const double shortness = square(size * problem_.column.hydrostatic_depth);
            size_.values[lane] = size;
            lifting_.values[lane] = size / std::sqrt(std::sqrt(1 + square(shortness)));
        }
        const Real scale = 1 / size_;
        east_ = scale * east_;
        north_ = scale * north_;
    }

    [[nodiscard]] Real along(Vec2 vector) const { return vector.x * east_ + vector.y * north_; }
    [[nodiscard]] Real across(Vec2 vector) const { return vector.y * east_ - vector.x * north_; }
    /// D, the rate of change that follows the wind.
    [[nodiscard]] Number carried(const Layer& layer) const {
        return {Real{} + problem_.column.damping, size_ * along(layer.wind)};
    }

    /// P/q at the top, for waves that only leave.
    [[nodiscard]] Number radiation() const {
        const Number slow = carried(problem_.layers.back()).reciprocal();
        return (problem_.column.buoyancy_above * lifting_) *
               (square(problem_.column.coriolis) * (slow * slow) + 1).root();
    }

    /// With no mixing, v and B follow from u and q, and P/q is all that passes down.
    [[nodiscard]] Number through_still_layer(const Layer& layer, const Number& pressure_by_q) const {
        const double f = problem_.column.coriolis;
        const Number d = carried(layer);
        const Real lift = (layer.depth * layer.stratification) * (lifting_ * lifting_);
        const Number tilt = Number{{}, -(lifting_ * along(layer.shear))} * d +
                            Number{0.5 * lift, -f * (lifting_ * across(layer.shear))};
        const Number pushed = d * pressure_by_q;
        const Number growth =
            -layer.depth * ((tilt + pushed) * (d * d + f * f + layer.depth * (0.5 * tilt + pushed)).reciprocal());
        return pressure_by_q * (growth + 1) + lift * ((0.5 * growth + 1) * d.reciprocal());
    }

    /// The quadratic drag law, linearised: twice as stiff along the wind as across it.
    void add_surface_drag(Matrix& system) const {
        const Vec2 wind = problem_.layers[0].wind;
        const double rate = problem_.column.stress / norm(wind);
        const Real x = along(wind / norm(wind));
        const Real y = across(wind / norm(wind));
        system[0][0].re = system[0][0].re + rate * (x * x + 1);
        system[0][1].re = system[0][1].re + rate * (x * y);
        system[1][0].re = system[1][0].re + rate * (x * y);
        system[1][1].re = system[1][1].re + rate * (y * y + 1);
    }

    /// Solves layer `n` in terms of what lies below it, and moves `above` down to its lower face.
    void through_mixed_layer(std::size_t n, Above& above) {
        const Layer& layer = problem_.layers[n];
        const double dz = layer.depth;
        const double c = layer.conductance;
        const Vector lifted{Number{{}, -dz * (lifting_ * along(layer.shear))},
                            Number{{}, -dz * (lifting_ * across(layer.shear))},
                            Number{(dz * layer.stratification) * (lifting_ * lifting_), {}}};
        Vector pressure = above.pressure;
        pressure[0] = pressure[0] + dz * above.pressure_by_q;
        pressure[2] = pressure[2] + -dz;

        Matrix system;
        Vector by_q;
        const Number diagonal = dz * carried(layer) + c;
        for (int i = 0; i < 3; ++i) {
            for (int j = 0; j < 3; ++j) system[i][j] = i == j ? diagonal - above.flux[i][j] : -above.flux[i][j];
            system[i][0] = system[i][0] + dz * (0.5 * lifted[i] - above.flux_by_q[i]);
            by_q[i] = above.flux_by_q[i] - lifted[i];
        }
        for (int j = 0; j < 3; ++j) system[0][j] = system[0][j] + dz * pressure[j];
        system[0][2] = system[0][2] + dz * dz / 2;
        system[0][1] = system[0][1] + -dz * problem_.column.coriolis;
        system[1][0] = system[1][0] + dz * problem_.column.coriolis;
        by_q[0] = by_q[0] - dz * above.pressure_by_q;
        if (n == 0) add_surface_drag(system);
        const Vector forced{above.flux_forced[0] + Number{along(layer.force), {}} - dz * above.pressure_forced,
                            above.flux_forced[1] + Number{across(layer.force), {}}, above.flux_forced[2]};

        Step& step = steps_[n];
        invert(system, step.inverse);
        step.by_q = times(step.inverse, by_q);
        step.forced = times(step.inverse, forced);
        for (int i = 0; i < 3; ++i) {
            for (int j = 0; j < 3; ++j) above.flux[i][j] = c * c * step.inverse[i][j];
            above.flux[i][i] = above.flux[i][i] + -c;
            above.flux_by_q[i] = c * step.by_q[i];
            above.flux_forced[i] = c * step.forced[i];
            above.pressure[i] = c * inner(pressure, {step.inverse[0][i], step.inverse[1][i], step.inverse[2][i]});
        }
        above.pressure_by_q = above.pressure_by_q + inner(pressure, step.by_q);
        above.pressure_forced = above.pressure_forced + inner(pressure, step.forced);
    }

    /// Leaves the solution in each step's `forced`.
    void climb() {
        Number q;
        for (std::size_t n = 1; n < problem_.seen; ++n) {
            const Vector& below = steps_[n - 1].forced;
            Step& step = steps_[n];
            q = q + problem_.layers[n - 1].depth * below[0];
            const Vector mixed = times(step.inverse, below);
            for (int i = 0; i < 3; ++i)
                step.forced[i] = step.forced[i] + problem_.layers[n].conductance * mixed[i] + step.by_q[i] * q;
        }
    }

    [[nodiscard]] Number mean_of(const std::vector<Vec2>& weights) const {
        Number sum;
        for (std::size_t n = 0; n < weights.size(); ++n)
            sum = sum + along(weights[n]) * steps_[n].forced[0] + across(weights[n]) * steps_[n].forced[1];
        return sum;
    }

    const Problem& problem_;
    std::vector<Step> steps_;
    Real size_;
    Real lifting_;  ///< the size as the vertical motion feels it
    Real east_;
    Real north_;
};

// Flattened, so that all of the sweep is compiled for the instructions that each one names.
[[gnu::flatten]] void solve_by_two(const Problem& problem, std::span<const Vec2> wavenumbers, Waves& waves) {
    Sweep<2>(problem).solve(wavenumbers, waves);
}

#ifdef __x86_64__
[[gnu::flatten, gnu::target("avx2")]] void solve_by_four(const Problem& problem, std::span<const Vec2> wavenumbers,
                                                         Waves& waves) {
    Sweep<4>(problem).solve(wavenumbers, waves);
}

[[gnu::flatten, gnu::target("avx512f")]] void solve_by_eight(const Problem& problem, std::span<const Vec2> wavenumbers,
                                                             Waves& waves) {
    Sweep<8>(problem).solve(wavenumbers, waves);
}
#endif

}  // namespace

Vec2 Column::mean_wind(double top) const {
    Vec2 sum;
    for (std::size_t n = 0; n < wind.size(); ++n) sum += share_below(*this, n, top) * wind[n];
    return sum;
}

int widest_lanes() {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f")) return 8;
    if (__builtin_cpu_supports("avx2")) return 4;
#endif
    return 2;
}

Waves solve_waves(const Column& column, std::span<const Vec2> wavenumbers, std::span<const double> tops,
                  [[maybe_unused]] int lanes) {
    Waves waves{std::vector<Complex>(wavenumbers.size()), {}};
    waves.pressure = waves.surface;
    waves.layers.assign(tops.size(), waves.surface);
    auto* solve = solve_by_two;
#ifdef __x86_64__
    if (const int usable = std::min(lanes, widest_lanes()); usable >= 4)
        solve = usable >= 8 ? solve_by_eight : solve_by_four;
#endif
    solve(problem_of(column, tops), wavenumbers, waves);
    return waves;
}

}  // namespace twoscale::flow
