#pragma once

#include "twoscale/coupler/budget/source.hpp"
#include "twoscale/coupler/core/error.hpp"

namespace twoscale {

/// How one quantity was read, in words for the user.
struct Understood {
    std::string quantity;
    std::string variable;
    std::string unit;   ///< as the file states it
    std::string datum;  ///< what it is measured from or along, and over what period
    std::string typical;
};

/// A value in SI units, as Understood gives it.
[[nodiscard]] std::string typical_text(double value, const std::string& unit);

/// The start and end of the time that a value is summed over. Both are unknown_start where the file does not say.
using Period = std::pair<Time, Time>;
inline constexpr Period unknown_period{unknown_start, unknown_start};

/// Model output that can also say how it was read.
class WeatherFile : public OutputFile {
public:
    /// Typical values are over a farm's window, at the middle time.
    [[nodiscard]] virtual std::vector<Understood> account(const Footprint& farm) = 0;
    /// The forecast's reference time, where that is known without reading the frame.
    [[nodiscard]] virtual Time start(std::size_t /*record*/) const { return unknown_start; }
    /// For an accumulated stress. Unknown where it is the output step, or runs from a start that the file lacks.
    [[nodiscard]] virtual Period stress_period(std::size_t /*record*/) { return unknown_period; }

    /// What has come to light in the values read so far.
    Warnings notes;
};

/// A file that holds the winds, then those that add variables to its times.
using FileGroup = std::vector<std::string>;
using OpenWeather = std::function<std::unique_ptr<WeatherFile>(const FileGroup&)>;

}  // namespace twoscale
