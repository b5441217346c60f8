#include "plugin/api/inline_columns.hpp"

namespace twoscale {

InputError bad_host_fields(const std::string& farm, const char* fault) {
    return {"bad-host-fields", "the host's fields over farm \"" + farm + "\" " + fault,
            "Hand over each cell once, without halos, on the control run's grid and levels."};
}

HostColumns::HostColumns(const Footprint& footprint, const Owners& owners, int rank, int levels)
    : footprint_(&footprint), levels_(levels) {
    std::size_t count = 0;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (owners[cell] == rank) count += 3 + 4 * levels_at(cells_.emplace_back(cell));
    }
    values_.resize(count);
}

void HostColumns::read(const HostAir& air, std::span<const HostPlace> places) {
    float* value = values_.data();
    for (std::size_t n = 0; n < cells_.size(); ++n) {
        for (const HostField* field : {&air.friction_velocity, &air.bare_z0, &air.z0})
            *value++ = static_cast<float>(field->get(places[n]));
        for (int k = 0, levels = levels_at(cells_[n]); k < levels; ++k) {
            for (const HostField* field : {&air.u, &air.v, &air.thickness, &air.density})
                *value++ = static_cast<float>(field->get(places[n], k));
        }
    }
}

bool HostColumns::fill(Frame& frame, Field& friction, Field& bare) const {
    const float* value = values_.data();
    bool sound = true;
    for (const int cell : cells_) {
        const Mesh& mesh = footprint_->mesh;
        const Vec2 east = mesh.empty() ? Vec2{1, 0} : rotated({1, 0}, -mesh.cells[cell].rotation);
        friction(0, cell) = *value++;
        bare(0, cell) = *value++;
        frame.z0(0, cell) = std::max<double>(*value++, bare(0, cell));
        sound = sound && bare(0, cell) > 0 && std::isfinite(friction(0, cell) + bare(0, cell) + frame.z0(0, cell));
        frame.interface(0, cell) = 0;
        for (int k = 0, levels = levels_at(cell); k < levels; ++k) {
            const double u = *value++;
            const double v = *value++;
            frame.u(k, cell) = u * east.x - v * east.y;
            frame.v(k, cell) = u * east.y + v * east.x;
            const double thickness = *value++;
            const double density = frame.density(k, cell) = *value++;
            frame.interface(k + 1, cell) = frame.interface(k, cell) + thickness;
            frame.height(k, cell) = frame.interface(k, cell) + thickness / 2;
            sound = sound && std::isfinite(u + v + thickness + density) && thickness > 0 && density > 0;
        }
    }
    return sound;
}

Field HostColumns::assemble(std::span<const HostColumns> parts, const std::string& farm, Frame& frame) {
    const Footprint& footprint = *parts.front().footprint_;
    const int cells = footprint.cells();
    const int levels = parts.front().levels_;
    for (Field* field : {&frame.u, &frame.v, &frame.density, &frame.height}) field->reset(cells, 1, levels, missing);
    frame.interface.reset(cells, 1, levels + 1, missing);
    frame.z0.reset(cells, 1, 1);
    Field bare = frame.z0;
    Field friction = frame.z0;
    for (const HostColumns& part : parts) {
        if (!part.fill(frame, friction, bare))
            throw bad_host_fields(farm, "hold a value that is not finite, or not positive");
    }
    for (int cell = 0; cell < cells; ++cell) {
        if (footprint.share[cell] > 0 && frame.interface(levels, cell) < footprint.layer_height)
            throw bad_host_fields(farm, "do not reach the top of the farm layer");
    }
    set_stress(frame, friction);
    return bare;
}

}  // namespace twoscale
