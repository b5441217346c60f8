#pragma once

#include "config/schema.hpp"

// The keys of each section of a case file, bound to the settings that they set.

namespace twoscale::schema {

[[nodiscard]] std::vector<Key> case_keys(Case& settings);
[[nodiscard]] std::vector<Key> farm_keys(FarmSpec& farm);
[[nodiscard]] std::vector<Key> neighbour_keys(NeighbourSpec& neighbour);
[[nodiscard]] std::vector<Key> wrf_keys(WrfSpec& wrf);
[[nodiscard]] std::vector<Key> cf_keys(CfSpec& cf);
[[nodiscard]] std::vector<Key> series_keys(PointSpec& series);
[[nodiscard]] std::vector<Key> climate_keys(PointSpec& climate);

}  // namespace twoscale::schema
