#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

// The inner loops of the turbine field: what each of many sources does to one place. docs/turbines.md has the
// equations.

namespace twoscale::field {

/// Rows are worked out in groups of this many pairs, and padded with zeros to a whole group.
inline constexpr std::size_t lanes = 16;

[[nodiscard]] constexpr std::size_t padded(std::size_t count) {
    return (count + lanes - 1) / lanes * lanes;
}

/// What is known of a turbine, or of the turbines round one node of a mesh. Lengths are in metres.
enum Property {
    East,
    North,
    TableEast,  ///< of the unit vector along the x axis of its pressure table
    TableNorth,
    HeadingEast,  ///< of the unit vector along its wind
    HeadingNorth,
    Diameter,
    HubHeight,
    Thrust,       ///< the C_T that shapes its wake
    FirstWidth,   ///< σ at the rotor
    Growth,       ///< dσ/dx across the wind, from the ambient turbulence
    AddedGrowth,  ///< what the wakes that it stands in add to that at first
    Rise,         ///< the growth upward over that across
    Lid,          ///< 2π/H², where H is the depth that a wake soon fills
    Damping,      ///< the share of the wake that is lost in a metre
    Turning,      ///< f/U, by which the Coriolis force turns the wake in a metre
    PropertyCount
};

/// Those properties in columns, with room to read a whole group past the end.
class Sources {
public:
    void resize(std::size_t count) {
        stride_ = padded(count) + lanes;
        values_.resize(stride_ * PropertyCount, 1);
        tables.resize(stride_);
    }
    [[nodiscard]] float* operator[](int property) { return &values_[property * stride_]; }
    [[nodiscard]] const float* operator[](int property) const { return &values_[property * stride_]; }

    std::vector<std::int32_t> tables;  ///< where the pressure table of each one's weather begins

private:
    std::size_t stride_ = 0;
    std::vector<float> values_;
};

/// Some consecutive sources.
struct Run {
    std::size_t first;
    std::size_t count;
};

/// Where a slowdown is felt: a mean with Gaussian weights about a point.
struct Target {
    float east;
    float north;
    float height;
    float across;  ///< the weights' variance across the wind, m²
    float upward;
    float top = 0;  ///< if it is a layer from the surface, in which no wake counts as shallower
};

/// The distances at which a pair counts. Its weight rises from `inner` to 1.75 times that, and falls likewise from
/// `outer`.
struct Range {
    float inner;
    float outer;
    static constexpr float taper = 1.75F;
};

/// The spread in direction: wakes are worked out at 0 and ±`turn`, each blurred by `blur`. Both are in radians.
struct Spread {
    float turn;
    float blur;
};

/// The pressure's table has a row for each doubling of the squared distance from 128 m, and a column for each of some
/// bearings from the wind, to either side. It holds the slowdown for a unit strength, times |x| + |y|.
struct Table {
    static constexpr int rows = 24;
    static constexpr int bearings = 32;  ///< the steps in half a turn
    static constexpr int columns = 48;   ///< with padding
    static constexpr int size = rows * columns;
    static constexpr int first_power = 14;  ///< of 2, in the first squared distance
};

/// Where `wake_rows` puts the slowdown of a target for a unit strength of each source.
struct WakeRows {
    std::array<float*, 3> turned;  ///< in the mean direction, and to either side
    float* smoothed;               ///< the mean direction's, spread over `smoothing` metres; may be null
    float* stirring;               ///< the part that is still turbulent
};

// A source's strength is C_T·D² times its inflow. Each of these has the same bytes on every processor.

void wake_rows(const Sources& sources, Run run, const Target& target, Range range, Spread spread, float smoothing,
               const WakeRows& rows);
/// The wakes in one direction, with the blur alone.
void wake_row(const Sources& sources, Run run, const Target& target, Range range, float blur, float* row);
void pressure_row(const Sources& sources, Run run, const Target& target, Range range, const float* tables, float* row);

/// Both must have `count` values, padded.
[[nodiscard]] float weighted_sum(const float* row, const float* strengths, std::size_t count);
/// Adds to `width` sums each of `count` rows of that width, times its weight.
void add_rows(const float* weights, std::size_t count, const float* rows, std::size_t width, float* sums);

}  // namespace twoscale::field
