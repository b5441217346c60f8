#pragma once

#include "config/case.hpp"
#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"

// Turbines that start and stop.

namespace twoscale {

/// When a layout's turbines are in service, in words. It is empty if they all always are.
[[nodiscard]] std::string service_text(const Layout& layout);

/// Gives the layouts' turbines, in order, the stops that the file `source` lists for each.
void add_stops(std::vector<Layout>& layouts, const std::vector<std::vector<Interval>>& stops,
               const std::string& source);

/// Throws InputError if a turbine is out of service at one of the record's times and the case's model cannot follow
/// that, or if a farm never runs.
void check_service(const Case& settings, const FarmSet& set, const std::vector<Time>& times, Warnings& warnings);

}  // namespace twoscale
