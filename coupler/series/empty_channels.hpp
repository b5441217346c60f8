#pragma once

#include "coupler/series/series.hpp"

// The channels that end with no value, and what is said of them.

namespace twoscale::point {

/// Moves those of a series to `emptied`, without their room.
void set_aside_blank(Series& series, std::vector<Channel>& emptied);

/// Lists those of `emptied` for which no other file had values either.
void note_blank(const std::vector<Channel>& emptied, const Series& series, Remarks& remarks);

/// Throws InputError for a series that lacks the speed or the direction, saying what was found and what became of it.
[[noreturn]] void refuse_windless(const Series& series, Measure lacking, const std::vector<Channel>& emptied,
                                  const Remarks& remarks);

}  // namespace twoscale::point
