#pragma once

#include <memory>
#include <span>

#include "adapters/netcdf/variable.hpp"
#include "coupler/budget/weather_file.hpp"

// Variables apart from the files that hold them, so that NetCDF and GRIB, and one file or many, are read alike.

namespace twoscale {

class Dataset;

/// When a field holds.
struct Moment {
    Time time = 0;
    Time start = unknown_start;  ///< of its forecast or run
    Period period = unknown_period;
    bool may_be_start = false;  ///< the file leaves it open whether `time` is that of the forecast's start

    /// The end of its period if its time lies inside that, as a mean's may. Winds at that end can use it.
    [[nodiscard]] Time end() const { return period.first < time && time < period.second ? period.second : time; }
};
using Moments = std::shared_ptr<const std::vector<Moment>>;

/// One variable of one file, with its times taken out of its dimensions.
struct Piece {
    std::string file;
    std::string name;
    std::vector<std::string> dimensions;
    std::vector<std::size_t> shape;
    Attributes attributes;
    Moments moments;  ///< null if it has no time
    std::function<void(std::size_t moment, std::span<const Slab>)> read;

    /// The place of a dimension, or the number of dimensions if it has no such one.
    [[nodiscard]] std::size_t axis(const std::string& dimension) const;
    /// How many dimensions are longer than one.
    [[nodiscard]] std::size_t extents() const;
    /// All values of a small variable, at its first time.
    [[nodiscard]] std::vector<double> values() const;
};

/// The dimensions of a variable that run through time, and its moments with the last of those fastest.
struct Timeline {
    std::vector<std::string> dimensions;
    Moments moments;
};

/// The numeric variables of a file, which they keep open, and its scalars of any type.
[[nodiscard]] std::vector<Piece> pieces_of(const std::shared_ptr<Dataset>& file,
                                           const std::function<Timeline(const Variable&)>& timeline_of);

/// Values in memory, along one dimension.
[[nodiscard]] Piece listed(const std::string& name, const std::string& dimension, std::vector<double> values);

/// One index of an axis, which is then gone.
[[nodiscard]] Piece pinned(const Piece& piece, std::size_t axis, std::size_t index);
/// The first value along an axis that is not missing.
[[nodiscard]] Piece coalesced(const Piece& piece, std::size_t axis);
/// The means of neighbours along a staggered axis, which is then one shorter and has the name `dimension`.
[[nodiscard]] Piece centred(const Piece& piece, std::size_t axis, const std::string& dimension);

}  // namespace twoscale
