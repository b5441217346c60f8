#pragma once

#include <map>
#include <string>

namespace twoscale {

/// A value in YAML for each key of the case file, by its path, such as `farms.turbine.diameter`.
extern const std::map<std::string, std::string> key_examples;

/// The example for a path, or an empty text. A neighbour's key that has none of its own takes a farm's.
[[nodiscard]] std::string key_example(const std::string& path);

}  // namespace twoscale
