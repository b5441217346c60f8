#pragma once

#include "coupler/series/series.hpp"

// From what files hold to one record that can be trusted. Nothing is dropped without a remark.

namespace twoscale::point {

struct Screening {
    double height = missing;      ///< of a wind whose file does not say
    double direction_offset = 0;  ///< degrees
    bool keep_stuck = false;
    bool wakes = true;  ///< whether single wakes are modelled, for which coarse directions matter
};

/// One series in ascending time from those of several files, which may share times or variables. Impossible values and
/// stuck sensors become gaps, components become speed and direction, and each measure has one channel at each height.
/// Throws InputError if the files are of different places, or hold no usable wind.
[[nodiscard]] Series screened(std::vector<Series> files, const Screening& options, Remarks& remarks);

/// Averages a series with steps under ten minutes, and refuses one whose steps are too long to show the wind's spread.
void settle_step(Series& series, Remarks& remarks);

}  // namespace twoscale::point
