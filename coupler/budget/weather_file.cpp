#include "coupler/budget/weather_file.hpp"

#include <fmt/format.h>

#include <map>

namespace twoscale {
namespace {

/// How many levels are read at first. A look at the surface, which may take in many cells, needs few.
int first_try(std::span<const Footprint> farms) {
    return std::ranges::all_of(farms, [](const Footprint& farm) { return farm.volume_height <= 10; }) ? 4 : 16;
}

/// The first layer bound that lies above `top` in every cell, or one past the last if none does.
int first_bound_above(const Frame& frame, double top) {
    const int cells = frame.interface.nx * frame.interface.ny;
    for (int k = 1; k < frame.interface.nz; ++k) {
        bool above = true;
        for (int cell = 0; cell < cells && above; ++cell) above = !(frame.interface(k, cell) < top);
        if (above) return k;
    }
    return frame.interface.nz;
}

}  // namespace

std::string typical_text(double value, const std::string& unit) {
    static const std::map<std::string, std::string> spellings{
        {"m s-1", " m/s"},  {"m s-2", " m/s²"}, {"m2 s-2", " m²/s²"}, {"W m-2", " W/m²"},
        {"J m-2", " J/m²"}, {"1", " kg/kg"},    {"degree", "°"}};
    if (!known(value)) return "missing";
    const auto spelling = spellings.find(unit);
    return (std::abs(value) < 1000 ? fmt::format("{:.4g}", value + 0.0) : fmt::format("{:.0f}", value)) +
           (spelling != spellings.end() ? spelling->second : " " + unit);
}

void read_enough_levels(const std::function<void(int)>& read, std::span<const Footprint> farms,
                        std::span<const Frame> frames, int file_levels, int& hint, const std::string& source) {
    for (int levels = std::min(hint > 0 ? hint : first_try(farms), file_levels);;
         levels = std::min(2 * levels, file_levels)) {
        read(levels);
        // One layer above the top is needed, to interpolate the wind there.
        int spare = levels;
        for (std::size_t n = 0; n < farms.size(); ++n) {
            const double top = std::max(farms[n].layer_height, farms[n].volume_height);
            const int above = frames[n].levels() - first_bound_above(frames[n], top);
            if (levels == file_levels && (above < 0 || frames[n].levels() < 2)) {
                throw InputError(
                    "too-few-levels",
                    fmt::format("{}: its {} level(s) reach only {:.0f} m above the surface, and a farm needs {:.0f} m",
                                source, file_levels, frames[n].interface.values.back(), top),
                    "Keep more levels when you cut the output, or lower farm_layer and control_volume.");
            }
            spare =
                std::min({spare, above, frames[n].levels() - first_bound_above(frames[n], farms[n].profile_height)});
        }
        if (spare >= 1 || levels == file_levels) {
            // Later frames start from the most that any has needed, so that few are read twice.
            hint = std::max(hint, levels - std::max(spare - 1, 0));
            return;
        }
    }
}

}  // namespace twoscale
