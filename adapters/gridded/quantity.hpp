#pragma once

#include <functional>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/budget/weather_file.hpp"

// Variables apart from the files that hold them, so that NetCDF and GRIB, and one file or many, are read alike.

namespace twoscale {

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

[[nodiscard]] std::vector<Time> times_of(const Moments& moments);

/// A variable with its times taken out of its dimensions, or what a function below makes of one. No value is read until
/// `read` is called. The default one stands for a quantity that the files lack.
struct Quantity {
    std::string file;
    std::string name;
    std::vector<std::string> dimensions;
    std::vector<std::size_t> shape;
    Attributes attributes;
    Moments moments;  ///< null if it has no time
    std::function<void(std::size_t moment, std::span<const Slab>)> read;
    std::shared_ptr<const Attributes> global = std::make_shared<Attributes>();  ///< those of its file
    std::string unit = {};                                                      ///< that its values were converted to
    bool fixed = false;  ///< whether its value at any time serves for all
    int faces = -1;      ///< the axis along which it lies on the cells' faces, and so has one more value

    explicit operator bool() const { return static_cast<bool>(read); }
    [[nodiscard]] std::size_t rank() const { return shape.size(); }
    [[nodiscard]] std::string text(const std::string& key) const { return attributes.text(key); }
    [[nodiscard]] std::string standard_name() const { return text("standard_name"); }
    /// Its file and its name, to open a message.
    [[nodiscard]] std::string source() const;
    /// The place of a dimension, or the rank if it has no such one.
    [[nodiscard]] std::size_t axis(const std::string& dimension) const;
    /// All its values at its first time; none if they are more than a grid may have.
    [[nodiscard]] std::vector<double> values() const;
};

/// A variable of a file, which it keeps open. Its moments run through `time_dimensions`, with the last fastest.
[[nodiscard]] Quantity quantity_of(const std::shared_ptr<Dataset>& file, const Variable& variable,
                                   const std::vector<std::string>& time_dimensions, Moments moments);
/// Values in memory, as the coordinate of a dimension.
[[nodiscard]] Quantity listed(const std::string& dimension, std::vector<double> values);

/// One index of an axis, which is then gone.
[[nodiscard]] Quantity pinned(Quantity quantity, std::size_t axis, std::size_t index);
[[nodiscard]] Quantity transformed(Quantity quantity, std::function<double(double)> change);
[[nodiscard]] Quantity scaled(const Quantity& quantity, double factor);
/// Applies a function to the values of two quantities of one shape. The result is described as the first is.
[[nodiscard]] Quantity combined(Quantity first, const Quantity& second, double (*combine)(double, double));
/// Throws InputError if there is no conversion between the units.
[[nodiscard]] Quantity converted(Quantity quantity, const std::string& from, const std::string& to);
/// Gives a quantity other dimensions, among which its own may come in any order. It is the same along the rest. The set
/// of those that are `reversed` is looked at when values are read.
[[nodiscard]] Quantity arranged(Quantity quantity, const std::vector<std::string>& dimensions,
                                const std::vector<std::size_t>& shape, const std::set<std::string>* reversed = nullptr);

/// Whether two files' coordinates agree to single precision, or one is missing. Longitudes 360° apart agree.
[[nodiscard]] bool coordinates_agree(double a, double b);
/// One quantity at the `wanted` moments, from its parts in several files. It is missing where no part has it.
[[nodiscard]] Quantity joined(const std::vector<Quantity>& parts, const Moments& wanted, Warnings& notes);

}  // namespace twoscale
