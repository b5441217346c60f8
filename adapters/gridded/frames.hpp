#pragma once

#include "adapters/gridded/quantity.hpp"

// The steps that the readers of all models take alike. A quantity here lies along y and x, or levels, y and x.

namespace twoscale {

/// The lowest levels of the farms' windows at one of a file's times, and the frames that they go into.
struct FrameRequest {
    std::size_t record;
    std::span<const Footprint> farms;
    std::span<Frame> frames;
    int levels = 1;

    /// Each of these gives a field for each farm, which is empty if there is no such quantity.
    void read(const Quantity& quantity, const std::function<Field&(std::size_t farm)>& target) const;
    void fill(const Quantity& quantity, Field Frame::*field) const;
    [[nodiscard]] std::vector<Field> fields(const Quantity& quantity) const;
};

[[nodiscard]] Field read_window(const Quantity& quantity, std::size_t record, const Window& window, int levels = 1);

/// Turns a vector from east and north to the grid's axes. `rotation` gives each cell's angle from east to the i axis.
void turn_to_grid(Field& x, Field& y, const std::function<double(int cell)>& rotation);

/// Takes a frame whose interfaces count from sea level, and gives it its terrain and its heights above that.
void count_from_surface(Frame& frame);

/// Sets the stress from a model's own u*, unless that is the placeholder that it has before its first step.
void set_model_stress(Frame& frame, const Field& friction_velocity);

/// Each cell's share of land, from a mask of land or sea, or from WRF's classes of land use.
[[nodiscard]] Quantity land_share(const Quantity& mask);

[[nodiscard]] StressSource stress_source(bool has_stress, bool has_roughness);

void warn_of_partial_frame(const Dataset& file, Warnings& notes);

/// The times in a variable of texts, as WRF and MPAS write them.
[[nodiscard]] std::vector<Time> times_in_text(Dataset& file, const Variable& variable);

/// Lines of WeatherFile::account. The typical value is the median on the lowest level that has values.
[[nodiscard]] Understood understood_time(const Moment& moment);
[[nodiscard]] Understood understood(const std::string& role, const Quantity& quantity, const std::string& datum,
                                    const std::string& winds_file, std::size_t record, const Window& window);

}  // namespace twoscale
