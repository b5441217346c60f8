#pragma once

#include <string>

namespace twoscale::testing {

/// Gives the same bytes to every parser that the project wrote, and returns how many accepted them. Anything thrown but
/// InputError is a fault, and is passed on.
int parse_every_way(const std::string& bytes);

}  // namespace twoscale::testing
