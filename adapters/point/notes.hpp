#pragma once

#include "twoscale/coupler/point/series.hpp"

// What a file says of its wind beside the values: in its title and its descriptions.

namespace twoscale::point {

/// Whether a text has any of some words, which are in lower case.
[[nodiscard]] bool mentions(const std::string& text, const std::vector<std::string>& any);

/// Which way a text says that a direction points. It may say neither, or both.
struct Sense {
    bool from = false;
    bool toward = false;
};

[[nodiscard]] Sense sense_of(const std::string& text);

/// The unit of speed that the lines of a title give; empty if they give none. Throws InputError if it is unclear.
[[nodiscard]] std::string speed_unit_in(const std::vector<std::string>& title, const std::string& heading,
                                        const std::string& source);

}  // namespace twoscale::point
