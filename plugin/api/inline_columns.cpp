#include "plugin/api/inline_columns.hpp"

namespace twoscale {

InputError bad_host_fields(const std::string& farm, const char* fault) {
    return {"bad-host-fields", "the host's fields over farm \"" + farm + "\" " + fault,
            "Hand over each cell once, without halos, on the control run's grid and levels."};
}

HostColumns::HostColumns(const Footprint& footprint, const Window& patch, int levels)
    : footprint_(&footprint), patch_(patch), levels_(levels) {
    std::size_t count = 0;
    for_cells_in(footprint.window, patch, [&](int cell, int, int) { count += 3 + 4 * levels_at(cell); });
    values_.resize(count);
}

void HostColumns::read(const twoscale_patch& patch) {
    float* value = values_.data();
    for_cells_in(footprint_->window, patch_, [&](int cell, int i, int j) {
        for (const twoscale_field* field : {&patch.friction_velocity, &patch.bare_z0, &patch.z0})
            *value++ = host_value(*field, i, j);
        for (int k = 0, levels = levels_at(cell); k < levels; ++k) {
            for (const twoscale_field* field : {&patch.u, &patch.v, &patch.thickness, &patch.density})
                *value++ = host_value(*field, i, j, k);
        }
    });
}

bool HostColumns::fill(Frame& frame, Field& friction, Field& bare) const {
    const float* value = values_.data();
    bool sound = true;
    for_cells_in(footprint_->window, patch_, [&](int cell, int, int) {
        friction(0, cell) = *value++;
        bare(0, cell) = *value++;
        frame.z0(0, cell) = std::max<double>(*value++, bare(0, cell));
        sound = sound && bare(0, cell) > 0 && std::isfinite(friction(0, cell) + bare(0, cell) + frame.z0(0, cell));
        frame.interface(0, cell) = 0;
        for (int k = 0, levels = levels_at(cell); k < levels; ++k) {
            const double u = frame.u(k, cell) = *value++;
            const double v = frame.v(k, cell) = *value++;
            const double thickness = *value++;
            const double density = frame.density(k, cell) = *value++;
            frame.interface(k + 1, cell) = frame.interface(k, cell) + thickness;
            frame.height(k, cell) = frame.interface(k, cell) + thickness / 2;
            sound = sound && std::isfinite(u + v + thickness + density) && thickness > 0 && density > 0;
        }
    });
    return sound;
}

Field HostColumns::assemble(std::span<const HostColumns> parts, const std::string& farm, Frame& frame) {
    const Footprint& footprint = *parts.front().footprint_;
    const Window& window = footprint.window;
    const int levels = parts.front().levels_;
    for (Field* field : {&frame.u, &frame.v, &frame.density, &frame.height})
        field->reset(window.nx, window.ny, levels, missing);
    frame.interface.reset(window.nx, window.ny, levels + 1, missing);
    frame.z0.reset(window.nx, window.ny, 1);
    Field bare = frame.z0;
    Field friction = frame.z0;
    for (const HostColumns& part : parts) {
        if (!part.fill(frame, friction, bare))
            throw bad_host_fields(farm, "hold a value that is not finite, or not positive");
    }
    for (int cell = 0; cell < window.cells(); ++cell) {
        if (footprint.share[cell] > 0 && frame.interface(levels, cell) < footprint.layer_height)
            throw bad_host_fields(farm, "do not reach the top of the farm layer");
    }
    set_stress(frame, friction);
    return bare;
}

}  // namespace twoscale
