#pragma once

#include "coupler/parallel/communicator.hpp"
#include "coupler/weather/source.hpp"

namespace twoscale {

/// For each farm, in proportion to its mean streamwise wind after spin-up, in layers of `profile_step`.
using MeanProfiles = std::vector<std::vector<double>>;

/// The farms with control volumes as tall as any farm layer may be, to take the profiles over.
[[nodiscard]] std::vector<Farm> for_profiles(std::vector<Farm> farms);

/// From the diagnoses' own profiles, or else their levels, up to each farm's control volume's top. Collective.
[[nodiscard]] MeanProfiles mean_profiles(Communicator& comm, const WeatherSource& source,
                                         const std::vector<Farm>& farms);

/// The height of the layer whose mean wind is the rotor's in that profile. It is missing if no layer's is.
[[nodiscard]] double matching_layer(const Farm& farm, const std::vector<double>& profile);

}  // namespace twoscale
