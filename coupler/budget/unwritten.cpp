#include "coupler/budget/unwritten.hpp"

#include <algorithm>
#include <span>

namespace twoscale {
namespace {

/// Whether `value(j, i)` changes by over `noise` between some neighbours along each axis. A mesh's cells are one row.
template <class Value>
bool varies_along_both_axes(const Frame& frame, double noise, Value value) {
    bool along_x = false;
    bool along_y = frame.density.ny == 1;
    for (int j = 0; j < frame.density.ny; ++j) {
        for (int i = 1; i < frame.density.nx; ++i) {
            along_x = along_x || std::abs(value(j, i) - value(j, i - 1)) > noise;
            along_y = along_y || (j > 0 && std::abs(value(j, i) - value(j - 1, i)) > noise);
        }
    }
    return along_x && along_y;
}

/// A speed that changes in all three directions with no farm to cause that is weather, whose wind has both components.
bool is_weather(const Frame& frame) {
    constexpr double noise = 1e-4;  // m/s
    return frame.levels() > 1 && std::abs(norm(frame.wind(1, 0)) - norm(frame.wind(0, 0))) > noise &&
           varies_along_both_axes(frame, noise, [&](int j, int i) { return norm(frame.wind(0, j, i)); });
}

/// Whether a component of the wind is zero on a whole level on which a stress or a tendency acts along it.
bool zero_under_force(const Field& wind, const Field& force) {
    const auto level = [](const Field& field, int k) {
        const std::size_t cells = static_cast<std::size_t>(field.nx) * field.ny;
        return std::span(field.values).subspan(k * cells, cells);
    };
    for (int k = 0; k < std::min(wind.nz, force.nz); ++k) {
        if (std::ranges::all_of(level(wind, k), [](double value) { return value == 0; }) &&
            !std::ranges::all_of(level(force, k), [](double value) { return std::abs(value) < 1e-7; }))
            return true;
    }
    return false;
}

}  // namespace

bool has_block_of_zeros(const Field& field, int lowest) {
    const int cells = field.nx * field.ny;
    std::ptrdiff_t zeros = 0;
    for (int k = lowest; k < field.nz && !field.empty(); ++k) {
        const auto level = field.values.begin() + static_cast<std::ptrdiff_t>(k) * cells;
        // A block reaches an end or the middle of its level, so sound levels need no count.
        if (level[0] != 0 && level[cells / 2] != 0 && level[cells - 1] != 0) continue;
        const std::ptrdiff_t own = std::count(level, level + cells, 0.0);
        zeros += own;
        if (own == cells || 4 * zeros >= static_cast<std::ptrdiff_t>(field.nz - lowest) * cells) return true;
    }
    return false;
}

void drop_if_unwritten(Frame& frame, bool has_farm) {
    const bool zeros = frame.zero_filled || has_block_of_zeros(frame.u) || has_block_of_zeros(frame.v);
    if (!zeros) return;
    const bool contradicted = zero_under_force(frame.u, frame.stress_x) || zero_under_force(frame.u, frame.mixing_x) ||
                              zero_under_force(frame.v, frame.stress_y) || zero_under_force(frame.v, frame.mixing_y);
    const bool uneven = varies_along_both_axes(frame, 0, [&](int j, int i) { return frame.density(0, j, i); });
    const bool real = (frame.time != frame.start && (contradicted || uneven)) || (!has_farm && is_weather(frame));
    if (!real) return;
    for (Field* field : {&frame.u, &frame.v, &frame.stress_x, &frame.stress_y})
        std::fill(field->values.begin(), field->values.end(), missing);
}

}  // namespace twoscale
