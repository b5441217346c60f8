#pragma once

#include <string>
#include <vector>

namespace twoscale {

/// The whole numbers that a WRF namelist gives a key of its group &physics, one for each domain, with 0 for one that is
/// passed over; empty if it does not set the key. It reads `key = 1, 2*0` and `key(2) = 1`, and throws InputError for
/// Fortran's other forms.
[[nodiscard]] std::vector<double> namelist_numbers(const std::string& text, const std::string& key,
                                                   const std::string& source = "the namelist");

}  // namespace twoscale
