#include "adapters/gridded/frames.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Gives a field the size of a window of a quantity, and returns the slab that fills it.
Slab slab_into(Field& field, const Quantity& quantity, const Window& window, int levels) {
    if (quantity.rank() < 2 || quantity.rank() > 3)
        throw InputError("wrong-dimensions", quantity.source() + " is no field on the grid",
                         "Keep the model's dimensions.");
    const std::size_t x = quantity.rank() - 1;
    Slab slab{.count = {static_cast<std::size_t>(levels)}};
    slab.start.at(x) = window.i;
    slab.count.at(x) = window.nx;
    slab.start.at(x - 1) = window.j;
    slab.count.at(x - 1) = window.ny;
    if (quantity.faces >= 0) ++slab.count.at(quantity.faces);
    field.resize(static_cast<int>(slab.count[x]), static_cast<int>(slab.count[x - 1]),
                 x == 2 ? static_cast<int>(slab.count[0]) : 1);
    slab.out = field.values.data();
    return slab;
}

}  // namespace

void FrameRequest::read(const Quantity& quantity, const std::function<Field&(std::size_t)>& target) const {
    std::vector<Slab> slabs;
    for (std::size_t n = 0; n < farms.size(); ++n) {
        if (!quantity) target(n) = {};
        if (quantity) slabs.push_back(slab_into(target(n), quantity, farms[n].window, levels));
    }
    if (!slabs.empty()) quantity.read(record, slabs);
}

void FrameRequest::fill(const Quantity& quantity, Field Frame::*field) const {
    read(quantity, [&](std::size_t n) -> Field& { return frames[n].*field; });
}

std::vector<Field> FrameRequest::fields(const Quantity& quantity) const {
    std::vector<Field> all(farms.size());
    read(quantity, [&](std::size_t n) -> Field& { return all[n]; });
    return all;
}

Field read_window(const Quantity& quantity, std::size_t record, const Window& window, int levels) {
    Field field;
    if (quantity) quantity.read(record, std::array{slab_into(field, quantity, window, levels)});
    return field;
}

void turn_to_grid(Field& x, Field& y, const std::function<double(int)>& rotation) {
    for (int cell = 0; cell < x.nx * x.ny; ++cell) {
        const Vec2 axis = rotated({1, 0}, rotation(cell));
        for (int k = 0; k < x.nz; ++k) {
            const Vec2 value{x(k, cell), y(k, cell)};
            x(k, cell) = dot(axis, value);
            y(k, cell) = cross(axis, value);
        }
    }
}

void count_from_surface(Frame& frame) {
    Field& bounds = frame.interface;
    const int cells = bounds.nx * bounds.ny;
    frame.terrain.resize(bounds.nx, bounds.ny, 1);
    frame.height.resize(bounds.nx, bounds.ny, bounds.nz - 1);
    frame.density.resize(bounds.nx, bounds.ny, bounds.nz - 1);
    std::copy_n(bounds.values.begin(), cells, frame.terrain.values.begin());
    for (int k = 0; k < bounds.nz; ++k) {
        for (int cell = 0; cell < cells; ++cell) bounds(k, cell) -= frame.terrain(0, cell);
    }
    for (std::size_t n = 0; n < frame.height.values.size(); ++n)
        frame.height.values[n] = (bounds.values[n] + bounds.values[n + cells]) / 2;
}

void set_model_stress(Frame& frame, const Field& friction_velocity) {
    set_stress(frame, friction_velocity);
    const bool first = frame.time == frame.start || frame.time == frame.resumed || frame.start == unknown_start;
    if (first && std::ranges::max(friction_velocity.values) < 0.002) frame.stress_x = frame.stress_y = {};
}

Quantity land_share(const Quantity& mask) {
    // WRF's XLAND is 1 over land and 2 over water.
    if (lower(mask.name) == "xland") return transformed(mask, [](double value) { return 2 - value; });
    if (mask.standard_name().starts_with("sea_")) return transformed(mask, [](double value) { return 1 - value; });
    if (lower(mask.name) != "lu_index") return mask;
    return transformed(mask,
                       [water = mask.global->number("ISWATER"), lake = mask.global->number("ISLAKE")](double use) {
                           return !known(use + water) ? missing : use == water || use == lake ? 0 : 1;
                       });
}

StressSource stress_source(bool has_stress, bool has_roughness) {
    if (has_stress) return StressSource::Model;
    return has_roughness ? StressSource::LogLawOverModelRoughness : StressSource::LogLaw;
}

void warn_of_partial_frame(const Dataset& file, Warnings& notes) {
    if (file.ends_in_partial_record())
        notes.add("partial-frame",
                  file.path() + " was cut short in the middle of a frame. Only its whole frames are used.");
}

std::vector<Time> times_in_text(Dataset& file, const Variable& variable) {
    std::vector<Time> times;
    for (const std::string& text : file.read_strings(variable)) {
        const std::optional<Time> time = parse_time(text);
        if (!time)
            throw InputError("damaged-file",
                             fmt::format("{}: frame {} has the time \"{}\", so the file is cut short or damaged",
                                         file.path(), times.size() + 1, printable(text)),
                             "Was the run killed? Remove the file from the case, or cut off that frame with ncks.");
        times.push_back(*time);
    }
    return times;
}

Understood understood_time(const Moment& moment) {
    return {"Time", "", "", moment.start == unknown_start ? "UTC" : "UTC, in a run from " + iso_time(moment.start),
            iso_time(moment.time)};
}

Understood understood(const std::string& role, const Quantity& quantity, const std::string& datum,
                      const std::string& winds_file, std::size_t record, const Window& window) {
    double typical = missing;
    for (int levels = 1; levels <= (quantity.rank() == 3 ? std::min<int>(3, static_cast<int>(quantity.shape[0])) : 1) &&
                         !known(typical);
         ++levels) {
        const Field field = read_window(quantity, record, window, levels);
        const auto level = field.values.begin() + std::ptrdiff_t{levels - 1} * field.nx * field.ny;
        typical = median({level, level + std::ptrdiff_t{field.nx} * field.ny});
    }
    const std::string elsewhere =
        quantity.file == winds_file ? "" : " in " + std::filesystem::path(quantity.file).filename().string();
    return {role, quantity.name + elsewhere, quantity.text("units"), datum, typical_text(typical, quantity.unit)};
}

}  // namespace twoscale
