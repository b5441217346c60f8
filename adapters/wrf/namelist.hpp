#pragma once

#include <string>
#include <vector>

namespace twoscale {

/// The whole numbers that a WRF namelist gives a key of its group &physics, one for each domain, with 0 for one that is
/// passed over; empty if it does not set the key. It reads as Fortran does, and throws InputError where that would
/// fail.
[[nodiscard]] std::vector<double> namelist_numbers(const std::string& text, const std::string& key,
                                                   const std::string& source = "the namelist");

}  // namespace twoscale
