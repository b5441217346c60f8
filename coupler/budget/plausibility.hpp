#pragma once

#include "coupler/budget/levels.hpp"
#include "coupler/budget/weather_file.hpp"

// The physical check behind every reader of weather. What no atmosphere does is an InputError, and what few do is a
// warning. Missing values pass, since their times are flagged.

namespace twoscale {

/// Checks each value that a farm's control volume uses.
void check_frame(const Frame& frame, const Footprint& farm, const std::string& source);

/// Throws InputError if a farm is on land, where output with neither a stress nor a roughness cannot be used. `land` is
/// each cell's share of land. If it is empty, the terrain and the pressure decide.
void require_sea(const Frame& frame, const Field& land, const Footprint& farm, const std::string& source);

/// Checks a sample whose stress is in Pa.
void check_sample(const Sample& sample, const std::string& source);

/// Checks what is typical of one farm's samples, which may be an even choice of a long run's.
void check_series(const std::vector<Sample>& samples, const std::string& source, Warnings& warnings);

/// The median of one of the samples' conditions.
[[nodiscard]] double typical_condition(const std::vector<Sample>& samples, double Conditions::*member);

/// Checks the ascending times of a run on a real map.
void check_dates(const std::vector<Time>& times, const std::string& source, Warnings& warnings);

/// The typical levels, wind, density and friction coefficient, for the list that `twoscale check` prints.
[[nodiscard]] std::vector<Understood> account_of(const std::vector<Sample>& samples);

}  // namespace twoscale
