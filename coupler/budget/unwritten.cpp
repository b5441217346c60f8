#include "twoscale/coupler/budget/unwritten.hpp"

#include <algorithm>

namespace twoscale {
namespace {

bool has_many_zeros(const Field& field) {
    return 4 * std::count(field.values.begin(), field.values.end(), 0.0) >= std::ssize(field.values);
}

bool varies_along_both_axes(const Field& field) {
    bool along_x = false;
    bool along_y = false;
    for (int j = 1; j < field.ny; ++j) {
        for (int i = 1; i < field.nx; ++i) {
            along_x = along_x || std::abs(field(0, j, i) - field(0, j, i - 1)) > 0;
            along_y = along_y || std::abs(field(0, j, i) - field(0, j - 1, i)) > 0;
        }
    }
    return along_x && along_y;
}

}  // namespace

void drop_unwritten_wind(Frame& frame) {
    if (frame.time == frame.start || !(has_many_zeros(frame.u) || has_many_zeros(frame.v)) ||
        !varies_along_both_axes(frame.density))
        return;
    for (Field* field : {&frame.u, &frame.v, &frame.stress_x, &frame.stress_y})
        std::fill(field->values.begin(), field->values.end(), missing);
}

}  // namespace twoscale
