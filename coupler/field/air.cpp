#include "coupler/field/air.hpp"

#include <cmath>

#include "coupler/field/kernels.hpp"

namespace twoscale::field {
namespace {

// The pressure follows from the volume that the turbines hold back, and hardly from the height at which they do it or
// from the mixing. So one column serves all turbines, with the drag in this layer (m) and this M.
constexpr double rotor_layer = 300;
constexpr double typical_stirring = 10;
/// The waves ride on the boundary layer's wind as farms leave it. Chosen on the 27 large-eddy simulations.
constexpr double wind_in_farms = 0.8;

/// From some waves to the Table: by a Fourier series in direction, and a Hankel transform of each of its terms. Only
/// the part that is the same to left and right is kept. The rest would slow a farm's left side in the north, but the
/// wakes' drift with the veer works against it, and in the large-eddy simulations the right side is the slower.
class Transform {
public:
    Transform() {
        for (int size = 0; size < sizes; ++size) {
            for (int n = 0; n < directions; ++n)
                wavenumbers_.push_back(rotated({least_size * std::exp2(size), 0}, angle_of(n)));
        }
        for (int order = 0; order < terms; ++order) {
            // Even orders come from the real part, and odd orders from the imaginary one.
            for (int n = 0; n < directions; ++n)
                to_terms_[(2 * n + order % 2) * terms + order] =
                    static_cast<float>(std::cos(order * angle_of(n)) / directions);
            const double weight = (order == 0 ? 1 : 2) * ((order + 1) / 2 % 2 == 0 ? 1 : -1) *
                                  std::exp(-square(order * angular_smoothing) / 2);
            for (int column = 0; column <= Table::bearings; ++column) {
                // This point has |x| + |y| = 1.
                const double x = 1 - 2.0 * column / Table::bearings;
                const Vec2 way{x, 1 - std::abs(x)};
                to_bearings_[order * Table::columns + column] =
                    static_cast<float>(weight * std::cos(order * std::atan2(way.y, way.x)) / norm(way));
            }
        }
        for (int row = 0; row < Table::rows; ++row) add_distance(row);
    }

    [[nodiscard]] const std::vector<Vec2>& wavenumbers() const { return wavenumbers_; }

    void to_ground(const std::vector<std::complex<double>>& waves, float* table) const {
        std::array<std::array<float, terms>, sizes> series{};
        for (int size = 0; size < sizes; ++size) {
            std::array<float, parts_of_waves> parts{};
            for (std::size_t n = 0; n < directions; ++n) {
                parts[2 * n] = static_cast<float>(waves[size * std::size_t{directions} + n].real());
                parts[2 * n + 1] = static_cast<float>(waves[size * std::size_t{directions} + n].imag());
            }
            add_rows(parts.data(), parts.size(), to_terms_.data(), terms, series[size].data());
        }
        for (std::size_t row = 0; row < Table::rows; ++row) {
            std::array<float, terms> here{};
            for (int size = 0; size < sizes; ++size) {
                for (int term = 0; term < terms; ++term) here[term] += hankel_[row][size][term] * series[size][term];
            }
            add_rows(here.data(), terms, to_bearings_.data(), Table::columns, table + row * Table::columns);
        }
    }

private:
    static constexpr int sizes = 9;        ///< one to an octave
    static constexpr int directions = 24;  ///< in half a turn
    static constexpr int terms = directions;
    static constexpr std::size_t parts_of_waves = std::size_t{2} * directions;
    static constexpr double least_size = 8e-6;         ///< rad/m
    static constexpr double least_smoothing = 1000;    ///< m
    static constexpr double angular_smoothing = 0.06;  ///< radians

    static double angle_of(int direction) { return pi * ((direction + 0.5) / directions - 0.5); }

    /// The spectrum is taken as linear in the logarithm of the wavenumber.
    void add_distance(int row) {
        constexpr int steps = 100;
        const double distance = std::exp2((Table::first_power + row) / 2.0);
        const double smoothing = std::hypot(least_smoothing, angular_smoothing * distance);
        const double step = 4.5 / smoothing / steps;
        for (int n = 0; n < steps; ++n) {
            const double k = (n + 0.5) * step;
            const double place = std::clamp(std::log2(k / least_size), 0.0, sizes - 1.001);
            const auto below = static_cast<std::size_t>(place);
            // A strength is 8/π times the volume that a turbine holds back in a second.
            const double weight = distance / 16 * k * step * std::exp(-square(k * smoothing) / 2);
            for (int order = 0; order < terms; ++order) {
                const double value = weight * jn(order, k * distance);
                hankel_[row][below][order] += static_cast<float>(value * (std::floor(place) + 1 - place));
                hankel_[row][below + 1][order] += static_cast<float>(value * (place - std::floor(place)));
            }
        }
    }

    std::vector<Vec2> wavenumbers_;
    std::array<float, parts_of_waves * terms> to_terms_{};
    std::array<std::array<std::array<float, terms>, sizes>, Table::rows> hankel_{};
    std::array<float, std::size_t{terms} * Table::columns> to_bearings_{};
};

}  // namespace

/// In a neutral surface layer σ_u is about 2.4 u*, and the stress falls linearly to the top of the boundary layer. A
/// quarter of the stress is kept at least, since the air above is not laminar.
double Air::turbulence_at(double height) const {
    return value_or(gustiness, 2.4 * friction * std::sqrt(std::max(1 - height / depth, 0.25)));
}

Air air_of(const flow::Profile& profile, Vec2 heading) {
    const double neutral = std::clamp(0.15 * profile.friction_velocity / std::abs(profile.coriolis), 500.0, 1500.0);
    return {heading,
            profile.friction_velocity,
            missing,
            value_or(flow::boundary_layer_depth(profile), neutral),
            value_or(flow::inverse_obukhov_length(profile), 0),
            profile.coriolis};
}

void tabulate_pressure(flow::Profile profile, const Air& air, float* table) {
    std::fill_n(table, Table::size, 0.0F);
    profile.boundary_layer_height = air.depth;
    std::optional<flow::Column> column =
        flow::column_of(profile, rotor_layer, typical_stirring, {.mixed_layers = 6, .upper_layers = 12});
    if (!column) return;
    for (std::size_t n = 0; n < column->wind.size(); ++n) {
        column->drag[n] = std::max(std::min(column->faces[n + 1], rotor_layer) - column->faces[n], 0.0) / rotor_layer;
        if (column->faces[n + 1] <= column->hydrostatic_depth) column->wind[n] = wind_in_farms * column->wind[n];
    }
    column->heading = {1, 0};
    static const Transform transform;
    transform.to_ground(flow::solve_waves(*column, transform.wavenumbers(), {}).pressure, table);
}

}  // namespace twoscale::field
