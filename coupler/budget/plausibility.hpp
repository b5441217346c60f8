#pragma once

#include "coupler/budget/sample.hpp"
#include "coupler/budget/weather_file.hpp"

// The physical check behind every reader of weather. What no atmosphere does is an InputError, and what few do is a
// warning. Missing values pass, since their times are flagged.

namespace twoscale {

/// From a lowest level above this height, m, the log law does not reach the surface in stable air.
inline constexpr double highest_first_level = 35;

/// Checks each value that a farm's control volume uses.
void check_frame(const Frame& frame, const Footprint& farm, const std::string& source);

/// Throws InputError if a farm is on land, where output with neither a stress nor a roughness cannot be used. `land` is
/// each cell's share of land. If it is empty, the terrain and the pressure decide.
void require_sea(const Frame& frame, const Field& land, const Footprint& farm, const std::string& source);

/// Checks a sample whose stress is in Pa.
void check_sample(const Sample& sample, const std::string& source);

[[nodiscard]] inline bool layer_is_empty(const Conditions& air) {
    return known(air.lowest_level) && air.levels_in_layer == 0;
}
void warn_of_empty_layers(std::size_t times, const std::string& source, Warnings& warnings);

/// Checks what is typical of one farm's samples, which may be an even choice of a long run's.
void check_series(const std::vector<Sample>& samples, const std::string& source, Warnings& warnings);

/// Whether the heat flux mostly runs up the gradient of the lowest levels' potential temperature, as no true one does.
[[nodiscard]] bool heat_opposes_gradient(const std::vector<Sample>& samples);

/// Throws InputError unless the samples show enough of the surface layer for the flow model: a lowest level above
/// `highest_first_level` needs a heat flux, and stable air needs a level between that height and 150 m.
void check_surface_levels(const std::vector<Sample>& samples, const std::string& source);

/// Checks a stress that was estimated. Throws InputError if it came from a high level in air that is mostly stable.
void check_log_law(const std::vector<Sample>& samples, const std::string& source);

/// Checks the ascending times of a run on a real map.
void check_dates(const std::vector<Time>& times, const std::string& source, Warnings& warnings);

/// The median of |τ|/(½ρU²) over the times with wind and stress; missing if there are none.
[[nodiscard]] double typical_drag(const std::vector<Sample>& samples);

/// The typical levels, wind, density and friction coefficient, for the list that `twoscale check` prints.
[[nodiscard]] std::vector<Understood> account_of(const std::vector<Sample>& samples);

}  // namespace twoscale
