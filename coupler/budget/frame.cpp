#include "coupler/budget/frame.hpp"

#include "coupler/budget/drag.hpp"

namespace twoscale {

void set_stress(Frame& frame, const Field& friction_velocity) {
    frame.stress_x.reset(frame.density.nx, frame.density.ny, 1);
    frame.stress_y.reset(frame.density.nx, frame.density.ny, 1);
    for (int cell = 0; cell < frame.density.nx * frame.density.ny; ++cell) {
        const Vec2 wind = frame.wind(0, cell);
        const double speed = norm(wind);
        const double friction = friction_velocity(0, cell);
        // Models keep a small u* in a calm. A larger one under no wind at all has no direction.
        const double scale = speed == 0 && !(friction > 0.1) ? 0 : frame.density(0, cell) * square(friction) / speed;
        frame.stress_x(0, cell) = scale * wind.x;
        frame.stress_y(0, cell) = scale * wind.y;
    }
}

void estimate_stress(Frame& frame, const Footprint& footprint, double surface_z0, bool has_farm) {
    Field friction(frame.density.nx, frame.density.ny, 1);
    for (int cell = 0; cell < friction.nx * friction.ny; ++cell) {
        const double speed = norm(frame.wind(0, cell));
        const double height = frame.height(0, cell);
        double roughness = frame.z0.empty() ? surface_z0 : frame.z0(0, cell);
        if (!(roughness > 0)) {
            roughness = 1e-4;
            for (int pass = 0; pass < 8; ++pass)
                roughness = sea_roughness(speed * std::sqrt(neutral_drag(roughness, height)));
        }
        double drag = neutral_drag(roughness, height);
        if (has_farm && frame.z0.empty() && known(footprint.stated_z0))
            drag = std::lerp(drag, neutral_drag(footprint.stated_z0, height), footprint.share[cell]);
        friction(0, cell) = speed * std::sqrt(drag);
    }
    set_stress(frame, friction);
}

}  // namespace twoscale
