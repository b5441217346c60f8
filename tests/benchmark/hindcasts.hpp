#pragma once

#include <string>

namespace twoscale::testing {

/// Prints the processor time of a hindcast's solving for farms of 174 to 20,000 turbines, and its memory with 200
/// neighbours. If TWOSCALE_PYWAKE names a Python that has PyWake, its TurbOPark is timed too.
void time_hindcasts(const std::string& data);

}  // namespace twoscale::testing
